import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from golden_model.errors import InputError, LagonnError
from lagonn_hw.cli import main, random


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"lagonn {version('lagonn-hw')}\n"


@pytest.mark.parametrize("argv", [[], ["slove"], ["solve", "--max-step", "5"]])
def test_usage_errors_exit_with_2(capsys, argv):
    assert main(argv) == 2
    assert "--help" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (InputError("bad file"), 2, "error: bad file"),
        (PermissionError(13, "Permission denied", "out"), 2, "error: out: Permission denied"),
        (LagonnError("tool failed"), 1, "error: tool failed"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_a_failure_is_one_line_and_a_status(monkeypatch, capsys, error, status, message):
    def fail(args):
        raise error

    monkeypatch.setattr(random, "run", fail)
    assert main(["random"]) == status
    assert capsys.readouterr().err == f"lagonn: {message}\n"


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "lagonn_hw", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "solve" in done.stdout and "argparse" in imported
    assert not imported & {"numpy", "numba", "amaranth", "matplotlib"}


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "lagonn_hw", "random"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
