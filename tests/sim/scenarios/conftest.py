import re

import pytest

from sim.regression import Case


@pytest.fixture
def plant(monkeypatch):
    """Replaces a pattern in the Verilog of every case."""
    sound = Case.verilog

    def plant(pattern, replacement):
        def faulty(case):
            verilog, count = re.subn(pattern, replacement, sound(case))
            assert count
            return verilog

        monkeypatch.setattr(Case, "verilog", faulty)

    return plant
