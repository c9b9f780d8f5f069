import shutil

import pytest


@pytest.fixture
def sweep_file(tmp_path, examples):
    """Writes a sweep file beside a.cnf, in a folder whose name looks like a pattern."""
    folder = tmp_path / "run [1]"
    folder.mkdir()
    shutil.copy(examples / "random-20-91.cnf", folder / "a.cnf")

    def sweep_file(text):
        (folder / "sweep.yaml").write_text(text)
        return folder / "sweep.yaml"

    return sweep_file
