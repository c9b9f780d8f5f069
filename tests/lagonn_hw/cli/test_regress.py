import os
import shlex
import signal
import time
from pathlib import Path

from boards.regression.cases import CASES
from lagonn_hw.cli import main
from rtl_gen.machines.paper import synapse


def test_the_cases_can_be_listed(capsys):
    assert main(["regress", "--list"]) == 0
    listed = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines())
    assert list(listed) == list(CASES) and listed["crossbar"].startswith("crossbar 8/34, 64 states")


def test_one_case_writes_junit_and_its_coverage(tmp_path, capsys):
    files = ["--junit", str(tmp_path / "r.xml"), "--coverage-report", str(tmp_path / "c.txt")]
    assert main(["regress", "folded", *files]) == 0
    verdict, _, _, summary = capsys.readouterr().out.splitlines()[:4]
    assert verdict.endswith("clocks  ok")
    assert summary.startswith("free folded")
    assert 'tests="21" failures="0"' in (tmp_path / "r.xml").read_text()
    # A lone trial has no second slot, and a core of three variables no bit for a fourth.
    report = (tmp_path / "c.txt").read_text()
    assert "cond_then at column" in report
    assert "best_word 58" in report


def test_a_failure_prints_the_command_that_repeats_it(capsys, monkeypatch):
    monkeypatch.setitem(synapse.TERM_SIGNS, "y", 1)
    assert main(["regress", "folded", "--sim", "icarus", "--seed", "9", "--random-runs", "0"]) == 1
    printed = capsys.readouterr().out
    assert main(shlex.split(printed.partition("repeat it with: lagonn ")[2])) == 1
    assert capsys.readouterr().out == printed
    assert "--seed 9" in printed


def test_an_unknown_case_gets_the_nearest(capsys):
    assert main(["regress", "crosbar"]) == 2
    assert "crossbar" in capsys.readouterr().err


def test_terminated_it_leaves_no_simulator_and_no_folder(start, tmp_path):
    arguments = ["regress", "folded", "serial", "--sim", "icarus", "--random-runs", "100000"]
    process = start("-m", "lagonn_hw", *arguments, "--jobs", "2", TMPDIR=str(tmp_path))
    while len(list(tmp_path.glob("*/design.vvp"))) < 2:
        assert process.poll() is None
        time.sleep(0.1)
    process.send_signal(signal.SIGTERM)
    assert process.wait(60) != 0
    assert list(tmp_path.iterdir()) == []
    working_folders = [os.path.realpath(each) for each in Path("/proc").glob("[0-9]*/cwd")]
    assert not [each for each in working_folders if each.startswith(f"{tmp_path}/")]
