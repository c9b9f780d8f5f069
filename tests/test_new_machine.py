"""Follows "Adding a machine" of CONTRIBUTING.md, in a copy of the source."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from golden_model.formulas.dimacs import format_cnf
from golden_model.formulas.random_formula import random_formula

ROOT = Path(__file__).parent.parent

ENTRY = """
    Machine(
        name="slow",
        lagrange="slow",
        title="the slow machine",
        scheme="scheme:PaperScheme",
        digital="kernel:run_paper",
        float="floating.simulation:run_float",
        trace="trace:trace_trial",
        rounds="schedule:paper_rounds",
        architectures={"hardwired": Architecture("engines:PaperParallelModel")},
        owners=(owners.PAPER, owners.INTEGRATOR, owners.SHIL, owners.SLOW),
    ),
"""
ENGINE = """
from rtl_gen.machines.slow.hardwired import PaperHardwiredEngine as SlowEngine
ENGINES["slow", "hardwired"] = SlowEngine
"""
OWNER = '\nSLOW = Owner("slow machine", CORE_MODELS)\n'
SETTING = '    stride: int = SLOW.setting(3, "most states moved a step", low=1, high=7)\n'

# Runs each command line in one process, and prints its status, its output and its warnings.
RUNNER = """
import contextlib, io, json, sys
from lagonn_hw.cli import main
results = {}
for line in sys.argv[1:]:
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        results[line] = main(line.split()), out.getvalue(), err.getvalue()
print(json.dumps(results))
"""
SOLVE = "solve easy.cnf --trials 64 --max-steps 500"
TTS = "tts easy.cnf --model digital --trials 16 --max-steps 500"
GENERATE = "generate easy.cnf -o"
VERIFY = "verify easy.cnf --sim icarus --max-clocks 20"
WITHOUT = [
    "solve easy.cnf",
    "solve contrary.cnf --no-simplify --trials 400",
    "solve weighted.wcnf --target-cost 2",
    "solve easy.cnf --pause 0.125",
    TTS,
    f"{GENERATE} usual",
    VERIFY,
]
WITH = [f"{line} --lagrange slow" for line in (SOLVE, TTS, f"{GENERATE} slow", VERIFY)]
OTHERS = [f"{SOLVE} --stride 3", f"{SOLVE} --slew-limit 3", f"{TTS} --stride 2"]


def edit(path, old, new):
    text = path.read_text()
    assert old in text, f"the recipe no longer fits {path.name}"
    path.write_text(text.replace(old, new, 1) if old else text + new)


def add_the_machine(root):
    """It is the paper's, with a slew limit of its own."""
    for package in ("golden_model", "rtl_gen"):
        folder = root / package / "machines/slow"
        shutil.copytree(folder.with_name("paper"), folder, ignore=shutil.ignore_patterns("__pyc*"))
        for path in folder.rglob("*.py"):
            path.write_text(path.read_text().replace("machines.paper", "machines.slow"))
    model = root / "golden_model"
    edit(model / "machines/slow/scheme.py", "slew_limit=p.slew_limit", "slew_limit=p.stride")
    edit(model / "catalog.py", "\n]\n\nMACHINES", f"{ENTRY}]\n\nMACHINES")
    edit(root / "rtl_gen/machines/__init__.py", "", ENGINE)
    edit(model / "owners.py", "", OWNER)
    edit(model / "parameters.py", "    PAPER,\n", "    PAPER,\n    SLOW,\n")
    edit(model / "parameters.py", "    def __post_init__", f"{SETTING}\n    def __post_init__")


def run(root, folder, lines):
    folder.mkdir()
    (folder / "easy.cnf").write_text(format_cnf(random_formula(6, 22, seed=1, satisfiable=True)))
    (folder / "contrary.cnf").write_text("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
    (folder / "weighted.wcnf").write_text("h 1 2 0\n2 -1 0\n3 -2 0\n")
    program = f"import sys; sys.path.insert(0, {str(root)!r})\n{RUNNER}"
    ran = subprocess.run(
        [sys.executable, "-c", program, *lines], cwd=folder, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """The folder, and what the commands gave before the machine was added and after."""
    folder = tmp_path_factory.mktemp("recipe")
    before = run(ROOT, folder / "before", WITHOUT)
    for package in ("golden_model", "rtl_gen", "sim", "boards", "lagonn_hw"):
        shutil.copytree(ROOT / package, folder / "source" / package)  # with its compiled kernels
    add_the_machine(folder / "source")
    return folder, before, run(folder / "source", folder / "after", WITHOUT + WITH + OTHERS)


def test_a_new_machine(results):
    """One test, so that parallel workers do not each make the copy."""
    folder, before, after = results

    assert {line: after[line] for line in WITHOUT} == before
    assert "going on with the locked machine" in before[WITHOUT[1]][1]
    usual = [(folder / each / "usual/lagonn_core.v").read_text() for each in ("before", "after")]
    assert usual[0] == usual[1]

    solved, measured, generated, verified = (after[line] for line in WITH)
    assert [each[0] for each in (solved, measured, generated, verified)] == [10, 0, 0, 0]
    assert measured[1] != after[TTS][1]
    assert "The RTL agrees with the model" in verified[1]
    manifest = json.loads((folder / "after/slow/lagonn_core.manifest.json").read_text())
    assert (manifest["parameters"]["lagrange"], manifest["parameters"]["stride"]) == ("slow", 3)

    by_its_setting, as_the_papers, ignored = (after[line] for line in OTHERS)
    assert solved == by_its_setting == as_the_papers
    assert "--stride has no effect while lagrange is free" in ignored[2]
