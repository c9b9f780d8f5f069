"""Follows each tutorial as a reader would, in an empty folder, and checks what it shows.

A `console` block has commands after `$ `, and their output, in which `...` stands for anything.
Any other block is a file, whose first line is a comment with its name. A command that fails must
be followed by `echo $?`. Before a block, `<!-- varies: PATTERN -->` marks the lines whose numbers
differ from one computer to another, such as the float model's.
"""

import io
import os
import re
import shlex
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from lagonn_hw.cli import main
from sim.simulators.choice import choose_simulator

ROOT = Path(__file__).resolve().parent.parent
GUIDES = [ROOT / f"docs/guides/{name}.md" for name in ("max-sat", "parity", "ising", "constraints")]
PAGES = [*sorted(ROOT.glob("docs/tutorials/*.md")), *GUIDES]

BLOCK = re.compile(r"(?m)(?:^<!-- varies: (.*) -->\n)?^```(\w*)\n((?s:.*?))^```$")
COMMAND = re.compile(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)")
SOLVED = (10, 30)


def run(command):
    """Its exit status, and both its streams. In this process, lagonn starts a second sooner."""
    command = command.replace("\\\n", "")
    if re.fullmatch(r"lagonn [^|<>&*]*", command):
        printed = io.StringIO()
        with redirect_stdout(printed), redirect_stderr(printed):
            status = main(shlex.split(command)[1:])
        return status * (status not in SOLVED), printed.getvalue()
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        command,
        shell=True,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    return done.returncode, done.stdout


def matches(shown, printed, varies):
    def plain(text):
        lines = (
            re.sub(r"\d[\d.,]*k?|inf", "#", line) if varies and re.search(varies, line) else line
            for line in text.splitlines()
        )
        return "".join(" ".join(line.split()) + "\n" for line in lines)

    parts = re.split(r"(?m)^\.\.\.\n|\.\.\.", plain(shown))
    return re.fullmatch(".*".join(map(re.escape, parts)), plain(printed), re.DOTALL)


def follow(blocks):
    status, count = 0, 0
    for varies, language, text in blocks:
        if language != "console":
            Path(re.match(r"# (\S+)\n", text)[1]).write_text(text)
            continue
        assert text.startswith("$ ")
        for command, shown in COMMAND.findall(text):
            if command == "echo $?":
                status, printed = 0, f"{status}\n"
            else:
                assert status == 0, f"the command before `{command}` failed"
                status, printed = run(command)
            assert matches(shown, printed, varies), f"$ {command}\n{printed}"
            count += 1
    assert status == 0 and count


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_shows_what_its_commands_print(page):
    for simulator in ("verilator", "icarus"):
        choose_simulator(simulator)
    follow(BLOCK.findall(page.read_text()))


def test_the_readme_shows_what_its_commands_print(examples):
    Path("examples").symlink_to(examples)
    text = (ROOT / "README.md").read_text()
    follow([block for block in BLOCK.findall(text) if block[1] == "console"])


def test_the_plot_of_the_oscillators_comes_from_the_command_that_is_named(examples):
    Path("examples").symlink_to(examples)
    text = (ROOT / "docs/reference/architecture.md").read_text()
    assert run(re.search(r"simulated by `(.*?)`", text)[1]) == (0, "")
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "text",
    [
        "$ echo 1 a\n2 a\n",
        "$ echo 1 float\n2 float b\n",
        "$ echo a\n",
        "$ echo a b\n...\nc\n",
        "$ false\n",
        "$ false\n$ true\n",
        "$ false\n$ echo $?\n0\n",
    ],
)
def test_a_wrong_page_is_noticed(text):
    with pytest.raises(AssertionError):
        follow([("float", "console", text)])
