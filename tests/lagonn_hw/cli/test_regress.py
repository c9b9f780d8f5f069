from lagonn_hw.cli import main


def test_one_case_writes_junit(tmp_path, capsys):
    assert main(["regress", "folded", "--junit", str(tmp_path / "r.xml")]) == 0
    assert capsys.readouterr().out.endswith("ok\n")
    assert 'tests="8" failures="0"' in (tmp_path / "r.xml").read_text()


def test_an_unknown_case_gets_the_nearest(capsys):
    assert main(["regress", "crosbar"]) == 2
    assert "crossbar" in capsys.readouterr().err
