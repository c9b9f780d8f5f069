from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """Benchmark files and reference vectors, which are kept beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the SATLIB files and reference vectors in ../shared are absent")
    return folder


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"
