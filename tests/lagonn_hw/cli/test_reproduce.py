import json

import pytest

from lagonn_hw.cli import main


def test_phase_copying_takes_a_graph_and_its_couplings(tmp_path, capsys):
    flags = "--edge 1 3 -1 --edge 2 3 1 --copy 1 2 --copy-coupling 0.4 --lagrange-coupling 2"
    assert main(["reproduce", "phase-copying", "-o", str(tmp_path), *flags.split()]) == 0
    assert "penalty: the copies end equal in 0 of 100 trials" in capsys.readouterr().out
    assert json.loads((tmp_path / "phase-copying.json").read_text())["figures"]["graph"] == {
        "edges": [[1, 3, -1], [2, 3, 1]],
        "copies": [[1, 2]],
        "copy_coupling": 0.4,
        "lagrange_coupling": 2,
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("figure-9", "invalid choice"),
        ("solvers --copy-coupling 1", "are for phase-copying, not for solvers"),
        ("solvers --trials 0", "trials must be a whole number from 1 to"),
        ("solvers --max-variables 10", "max_variables must be a whole number from 20 to 200"),
        ("solvers --satlib absent", "no such folder"),
        ("solvers --satlib .", "no file such as uf20-01.cnf"),
        ("solvers -o taken", "this is a file, and a folder is expected"),
        ("phase-copying --edge 1.5 2 1", "a node of an edge must be a whole number"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(
    arguments, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    assert main(["reproduce", "-o", "out", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
