import subprocess
import sys

SCRIPT = """
import sim
import lagonn_hw
lagonn_hw.generate(lagonn_hw.Formula.from_clauses([[1, 2]]), "out")
print(len(lagonn_hw.doctor()) > 5)
import boards, sim as again
print(again.whose, boards.whose)
"""


def test_a_script_keeps_its_own_sim_and_boards(tmp_path):
    (tmp_path / "boards").mkdir()
    for file in ("sim.py", "boards/__init__.py"):
        (tmp_path / file).write_text("whose = 'mine'")
    (tmp_path / "script.py").write_text(SCRIPT)
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)
    assert printed == "True\nmine mine\n"
    assert (tmp_path / "out" / "lagonn_core.v").is_file()
