import subprocess
import sys
import time

import pytest

from golden_model.errors import InputError
from lagonn_hw.sweeps.store import LOG, RESULTS
from lagonn_hw.sweeps.sweep import run_sweep

SMALL = "files: a.cnf\nmodels: [digital, float]\nseed: [1, 2]\ntrials: 150\nmax_steps: 200\n"


def test_a_killed_sweep_resumes_to_the_same_results(sweep_file, tmp_path):
    path = sweep_file("files: a.cnf\nmodels: [digital, float]\ntrials: 3840\nmax_steps: 100\n")
    log = tmp_path / "killed" / LOG
    command = [sys.executable, "-m", "lagonn_hw", "sweep", path, "-o", log.parent, "--jobs=1"]
    with subprocess.Popen(command) as process:
        while process.poll() is None and not (log.exists() and log.stat().st_size):
            time.sleep(0.002)
        process.kill()

    resumed = run_sweep(path, log.parent, jobs=3)
    assert 0 < resumed.resumed_trials < resumed.trials
    run_sweep(path, tmp_path / "whole", jobs=1)
    assert (log.parent / RESULTS).read_bytes() == (tmp_path / "whole" / RESULTS).read_bytes()


def test_a_finished_sweep_runs_nothing_even_from_another_folder(sweep_file, tmp_path):
    path = sweep_file(SMALL)
    run_sweep(path, tmp_path / "out")
    log = (tmp_path / "out" / LOG).read_bytes()
    sweep_file("# the same, reworded\n" + SMALL.replace("200", "2e2"))
    moved = path.parent.rename(tmp_path / "moved") / path.name
    assert run_sweep(moved, tmp_path / "out").resumed_trials == 600
    assert (tmp_path / "out" / LOG).read_bytes() == log


@pytest.mark.parametrize(
    ("name", "old", "new", "difference"),
    [
        ("sweep.yaml", "200", "300", "max_steps was 200 and is now 300"),
        ("sweep.yaml", "digital, float", "digital", "the number of models was 2 and is now 1"),
        ("a.cnf", "-8 -2 15", "8 -2 15", "the formula in a.cnf has changed"),
    ],
)
def test_a_changed_sweep_is_refused(sweep_file, tmp_path, name, old, new, difference):
    path = sweep_file(SMALL)
    run_sweep(path, tmp_path / "out")
    before = {file: file.read_bytes() for file in (tmp_path / "out").iterdir()}
    changed = path.with_name(name)
    changed.write_text(changed.read_text().replace(old, new))
    with pytest.raises(InputError, match=difference):
        run_sweep(path, tmp_path / "out")
    assert {file: file.read_bytes() for file in (tmp_path / "out").iterdir()} == before
