import csv
import json
import shutil

import pytest

from lagonn_hw.cli import main


def test_the_example_exports_the_figures_of_tts(examples, tmp_path, capsys):
    table = tmp_path / "sweep.csv"
    sweep = [
        "sweep",
        str(examples / "sweep.yaml"),
        "-o",
        str(tmp_path / "out"),
        "--csv",
        str(table),
    ]
    assert main(sweep) == 0
    assert "2400 trials, of which 0 were stored already" in capsys.readouterr().out
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert len({(row["file"], row["n_states"], row["gain"]) for row in rows}) == len(rows) == 12

    row = rows[-1]
    flags = [
        f"--{key}={row[key.replace('-', '_')]}" for key in ("n-states", "gain", "seed", "trials")
    ]
    main(["tts", str(examples / row["file"]), "--model=digital", "--json", *flags])
    (result,) = json.loads(capsys.readouterr().out)["results"]
    assert (int(row["variables"]), int(row["total_steps"])) == (50, result["total_steps"])
    assert float(row["tts99_clocks_high"]) == result["tts99"]["clocks"]["high"]


@pytest.mark.filterwarnings("ignore:.*these models have changed")
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0", "0.3.0", "0.4.0"])
def test_a_folder_of_any_release_gives_its_tables_and_plot_without_a_trial(
    examples, tmp_path, monkeypatch, capsys, release
):
    stored = examples.parent / "tests" / "releases" / release
    shutil.copytree(stored / "sweep", tmp_path / "out")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("lagonn_hw.running.chunks.Chunk.run", pytest.fail)
    exports = ["--table=a.md", "--table=a.tex", "--plot=a.svg", "--unit=steps"]
    assert main(["sweep", str(stored / "inputs" / "sweep.yaml"), "-o", "out", *exports]) == 0
    printed = capsys.readouterr().out
    for text in printed, (tmp_path / "a.md").read_text(), (tmp_path / "a.tex").read_text():
        assert all(word in text for word in ("long-clause.cnf", "TTS99 steps", "over float"))
    assert "TTS99 in steps" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--csv taken/a.csv", "taken/a.csv: Not a directory"),
        ("--csv .", "Is a directory"),
        ("--csv out/trials.jsonl", "the sweep uses this path already"),
        ("--csv a.md --table a.md", "the sweep uses this path already"),
        ("--table a.doc", "must end in .md or .tex"),
        ("--plot a.doc", "must end in .png"),
        ("--plot taken/a.png", "Not a directory"),
        ("--plot a.png --against dt", "against n_states or gain or size, and not 'dt'"),
        ("--against gain", "add --plot"),
        ("-o taken", "taken: Not a directory"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(
    examples, tmp_path, monkeypatch, capsys, flags, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    assert main(["sweep", str(examples / "sweep.yaml"), "-o", "out", *flags.split()]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]
