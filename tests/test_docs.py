import html
import json
import re
import tomllib
from pathlib import Path

import pytest
import yaml
from PIL import Image

import lagonn_hw as lagonn
from docs.scripts import performance, reference, times_plot, timing_diagrams
from docs.scripts.markdown_text import PAGES, PART, ROOT, filled
from docs.scripts.write import PARTS
from lagonn_hw.cli import main
from rtl_gen.control.registers import Register
from rtl_gen.tools import run_tool
from sim.simulators.choice import find_icarus

STALE = "run make pages"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    """In the repository. `make docs` checks the site, whose anchors are made another way."""
    links = [
        (page, *link)
        for page in PAGES
        for link in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    assert links
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), f"{page.name} links to {file}"
        assert not anchor or anchor in anchors(target), f"{page.name} links to {file}#{anchor}"


def test_the_index_lists_every_page():
    docs = ROOT / "docs"
    listed = set(re.findall(r"\]\(([^)#]*)", (docs / "README.md").read_text()))
    assert {page.relative_to(docs).as_posix() for page in docs.rglob("*.md")} - listed == {
        "README.md"
    }


def test_the_generated_parts_are_current():
    texts = {page: page.read_text() for page in PAGES}
    assert sorted(name for text in texts.values() for name in PART.findall(text)) == sorted(PARTS)
    assert [page.name for page, text in texts.items() if filled(text, PARTS) != text] == [], STALE


def test_a_changed_figure_is_noticed(monkeypatch):
    monkeypatch.setitem(performance.TIMES["microseconds"]["probsat"]["uf50"], "mean", 1.0)
    text = (ROOT / "README.md").read_text()
    assert filled(text, PARTS) != text


def test_the_plot_of_times_is_current():
    with Image.open(times_plot.PATH) as image:
        assert image.info["Description"] == times_plot.description(), STALE


def test_a_time_is_clocks_over_the_clock_of_a_core_that_was_simulated(monkeypatch):
    record = lagonn.Parameters(arch="crossbar").as_record()
    core = {"parameters": record, "clocks": {"uf20": {"mean": 500, "tts99": [9e4, 5e4, 1e5]}}}
    monkeypatch.setitem(performance.TIMES["cores"], "mine", core)
    monkeypatch.setitem(performance.DESIGNS, "mine", {})
    assert performance.row("mine", ["uf20", "uf50"]) == ["500 clocks", ""]

    routed = performance.DESIGNS["mine"]["routed"] = {"parameters": record, "clock_mhz": 40}
    assert performance.row("mine", ["uf20"]) == ["12.5 µs"]
    assert performance.row("mine", ["uf20"], "tts99") == ["2.25 [1.25, 2.5] ms"]
    routed["parameters"] = record | {"interleave": 2}
    with pytest.raises(SystemExit, match="routed with other parameters"):
        performance.row("mine", ["uf20"])


def test_a_verdict_names_losses_beside_wins_and_needs_a_bitstream(monkeypatch):
    clocks = {name: {"mean": 1000} for name in "abc"}
    monkeypatch.setitem(performance.TIMES["cores"], performance.FOLDED, {"clocks": clocks})
    monkeypatch.setattr(performance, "clock_mhz", lambda _: 100)
    assert performance.verdict("X", {"a": 25, "b": 9, "c": 120}) == (
        "The folded core beats X on 2 of these 3, by 2.5 to 12 times. **It loses on b.**"
    )
    monkeypatch.setattr(performance, "clock_mhz", lambda _: None)
    assert "no checked bitstream" in performance.verdict("X", {"a": 25})


def test_the_data_sheet_shows_what_a_simulated_core_does():
    found = timing_diagrams.simulate()
    for name in timing_diagrams.DIAGRAMS:
        shown = re.search("<desc>(.*)</desc>", timing_diagrams.path_of(name).read_text())[1]
        waves = timing_diagrams.wave_json(name, found[name])
        assert json.loads(html.unescape(shown)) == waves, STALE

    stated = {each.name: reference.reset_value(each) for each in Register}
    numbers = {name: value for name, value in stated.items() if isinstance(value, int)}
    numbers["LEAK_PERIOD"] = 0  # the paper's machine has no use for it
    assert {name: found["reset"][name] for name in numbers} == numbers
    kept = [found["reset"][name] for name, value in stated.items() if value == "kept"]
    assert kept == [6, 24, 0]


def test_the_data_sheet_has_every_port(tmp_path):
    manifest = lagonn.generate([[1, 2, 3, 4, 5]] * 2 + [[1]], tmp_path).manifest
    rows = re.findall(
        r"(?m)^\| (`.*`) \| (in|out) \|", (ROOT / "docs/reference/registers.md").read_text()
    )
    top_bit = {"N-1": manifest["parameters"]["variables"] - 1, "": 0}
    shown = {
        name: (f"{way}put", int(top_bit.get(top, top)) + 1)
        for cell, way in rows
        for name, top in re.findall(r"`(\w+)(?:\[(.*?):0\])?`", cell)
    }
    ports = {each["name"]: (each["direction"], each["width"]) for each in manifest["ports"]}
    assert shown == ports | {"cost": ("output", 1)}  # its width goes by the formula


@pytest.mark.parametrize(
    ("settings", "period"),
    [
        ({"n_states": 16}, 16),
        ({"n_states": 16, "interleave": 3}, 16 * 3),
        ({"lagrange": "locked", "rule": {"phase_states": 16}, "interleave": 2}, 2 * 16 * 2),
    ],
)
def test_the_waves_have_the_period_of_the_data_sheet(settings, period, tmp_path):
    lagonn.generate([[1, 2]], tmp_path, parameters=lagonn.Parameters(**settings))
    Path(tmp_path, "bench.v").write_text("""
    module bench;
      reg clk = 0, rst = 1;
      wire wave;
      lagonn_core core(.clk(clk), .rst(rst), .write(1'b0), .reference_wave(wave));
      initial repeat (200) begin #1 clk = 1; #1 clk = 0; rst = 0; $write("%b", wave); end
    endmodule
    """)
    run_tool([find_icarus().path, "lagonn_core.v", "bench.v"], tmp_path)
    assert len(re.search("(?<=0)1+0+(?=1)", run_tool(["vvp", "a.out"], tmp_path))[0]) == period


def test_the_citation_has_the_version_of_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == project["version"]


def test_the_sample_of_solve_is_what_it_prints(monkeypatch, capsys):
    text = (ROOT / "docs/guides/solve.md").read_text()
    command, output = re.search(r"\$ lagonn (solve .*?)\n(.*?)```", text, re.DOTALL).groups()
    monkeypatch.chdir(ROOT)
    assert main(command.split()) == 10
    assert capsys.readouterr().out == output
