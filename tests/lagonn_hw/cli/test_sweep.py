import csv
import json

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
