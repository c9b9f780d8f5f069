import numpy as np
import pytest

from golden_model.errors import InputError
from golden_model.trials import Trials
from lagonn_hw.sweeps.store import LOG, MANIFEST, RESULTS, Store

IDENTITY = {"package_version": "1.0", "models": ["float"]}
TRIALS = Trials(
    steps=np.array([3, 9]),
    solved=np.array([True, False]),
    best_cost=np.array([0, 2], np.int32),
    best_assignment=np.empty((2, 0), bool),
    cycles=np.array([0.1 + 0.2, 1.35]),
)


def test_trials_read_back_exactly(tmp_path):
    Store(tmp_path, IDENTITY).add(4, 128, TRIALS)
    stored = Store(tmp_path, IDENTITY).parts[4][128]
    for name in ("steps", "solved", "best_cost", "cycles"):
        assert getattr(stored, name).tolist() == getattr(TRIALS, name).tolist()


def test_a_line_cut_short_costs_only_its_own_chunk(tmp_path):
    store = Store(tmp_path, IDENTITY)
    store.add(0, 0, TRIALS)
    store.add(1, 0, TRIALS)
    (tmp_path / LOG).write_bytes((tmp_path / LOG).read_bytes()[:-20])
    Store(tmp_path, IDENTITY).add(2, 0, TRIALS)
    assert Store(tmp_path, IDENTITY).parts.keys() == {0, 2}


def test_lines_of_another_sweep_are_ignored(tmp_path):
    Store(tmp_path / "ours", IDENTITY)
    Store(tmp_path / "theirs", IDENTITY | {"models": ["onn"]}).add(0, 0, TRIALS)
    (tmp_path / "theirs" / LOG).rename(tmp_path / "ours" / LOG)
    assert not Store(tmp_path / "ours", IDENTITY).parts


def test_another_package_version_does_not_resume(tmp_path):
    Store(tmp_path, IDENTITY)
    with pytest.raises(InputError, match=r"package_version was '1\.0' and is now '1\.1'"):
        Store(tmp_path, IDENTITY | {"package_version": "1.1"})


@pytest.mark.parametrize("name", [MANIFEST, LOG, RESULTS])
def test_files_of_the_user_are_left_alone(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="choose another folder"):
        Store(tmp_path, IDENTITY)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
