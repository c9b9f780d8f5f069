"""The tables of performance, from benchmarks/routed.json and benchmarks/times.json."""

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath

from benchmarks import published
from benchmarks.common import rounded
from docs.scripts.markdown_text import ROOT, table
from golden_model.parameters import Parameters

DESIGNS = json.loads((ROOT / "benchmarks/routed.json").read_text())
TIMES = json.loads((ROOT / "benchmarks/times.json").read_text())
SIZES = (20, 50, 100, 150, 200)
HARDWIRED, FOLDED = "locked-uf100-0285", "locked-folded"
SOFTWARE = {
    "locked": "Locked, in software on one processor core",
    "probsat": "probSAT, on one processor core",
}


def title(design: Mapping) -> str:
    """What a routed design is, in a few words."""
    record = design["routed"]["parameters"]
    size = f"{record['variables']}/{record['clauses']}"
    words = ["Paper's" if record["lagrange"] == "free" else "Locked"]
    words += ["waves"] * (record.get("signals") == "waves")
    words += [f"{record['arch']} {PurePath(design['formula'] or '').stem or size}"]
    if example := re.search(r"examples/(\S+)", design["flags"]):
        words += [f"`{example[1]}`"]
    return ", ".join(words)


def routed_designs() -> str:
    def order(design: Mapping) -> tuple:
        record = design["routed"]["parameters"]
        return record["lagrange"], record.get("signals") == "waves", not design["formula"]

    designs = sorted((each for each in DESIGNS.values() if "routed" in each), key=order)
    rows, misses, tools = [], [], {}
    for design in designs:
        routed = design["routed"]
        area = [f"{routed[key]:,}" for key in ("luts", "flip_flops", "ram_blocks")]
        rates = [f"{routed['routed_mhz']:.1f}", f"{routed['clock_mhz']:.4g}"]
        build = [routed["placer_seed"], f"{routed['processor_minutes']:.0f}"]
        shape = [title(design), f"`{routed['board']}`", routed["parameters"]["interleave"]]
        rows.append([*shape, *area, *rates, *build])
        tools |= dict.fromkeys(" ".join(each) for each in routed["tools"].items())
        misses += [
            f"{title(design)}: placer seed {each['placer_seed']} missed its timing, "
            f"at {each['routed_mhz']:.1f} MHz."
            for each in routed["placements"][:-1]
        ]
    headings = ["Design", "Board", "`interleave`", "LUTs", "Flip-flops", "RAM blocks"]
    headings += ["Routed, MHz", "Clock, MHz", "Placer seed", "Build, processor minutes"]
    notes = "\n".join([*misses, f"The tools were {', '.join(tools)}."])
    return f"{table(headings, rows, left=2)}\n\n{notes}"


def clock_mhz(core: str) -> float | None:
    """The clock of a design's bitstream, or None if it has none."""
    if not (routed := DESIGNS[core].get("routed")):
        return None
    simulated = TIMES["cores"][core]["parameters"]
    # A build fills these in, from its formula or from the other parameters.
    unset = {key: None for key, value in simulated.items() if value is None}
    if Parameters(**routed["parameters"] | unset) != Parameters(**simulated):
        raise SystemExit(
            f"{core} was routed with other parameters than it was simulated with;"
            f" run python benchmarks/times.py FILES --only {core}"
        )
    return routed["clock_mhz"]


def measured(solver: str, formulas: str, statistic: str) -> tuple[list[float | None], str]:
    """A value and any bounds, and their unit, which is clocks if the core has no bitstream."""
    is_software = solver in SOFTWARE
    results = TIMES["microseconds"][solver] if is_software else TIMES["cores"][solver]["clocks"]
    if formulas not in results:
        return [], ""
    stored = results[formulas][statistic]
    mhz = 1 if is_software else clock_mhz(solver)
    values = stored if isinstance(stored, list) else [stored]
    return [each and each / (mhz or 1) for each in values], "µs" if mhz else "clocks"


def shown(values: list[float | None], unit: str = "µs") -> str:
    if not values:
        return ""
    if values[0] is None:
        return "**None**"
    if unit == "µs" and values[0] >= 1000:
        values, unit = [each / 1000 for each in values], "ms"
    value, *bounds = map(rounded, values)
    return value + f" [{', '.join(bounds)}]" * bool(bounds) + f" {unit}"


def row(solver: str, formulas: Iterable[str], statistic: str = "mean") -> list[str]:
    return [shown(*measured(solver, each, statistic)) for each in formulas]


def published_row(times: Mapping, keys: Iterable) -> list[str]:
    return [shown([times[key]] if key in times else []) for key in keys]


def verdict(rival: str, times: Mapping[str, float], statistic: str = "mean") -> str:
    """Where the folded core wins and loses against a rival's microseconds, by formula or set."""
    if not clock_mhz(FOLDED):
        return f"The folded core has no checked bitstream, so it is not compared with {rival}."
    ratios = {each: us / measured(FOLDED, each, statistic)[0][0] for each, us in times.items()}
    wins = [ratio for ratio in ratios.values() if ratio > 1]
    text = f"The folded core beats {rival} on {len(wins)} of these {len(ratios)}"
    text += f", by {min(wins):.2g} to {max(wins):.2g} times." if wins else "."
    losses = [each.partition(",")[0] for each, ratio in ratios.items() if ratio <= 1]
    return text + f" **It loses on {', '.join(losses)}.**" * bool(losses)


def headline() -> str:
    sizes = (50, 100, 200)
    solvers = {
        HARDWIRED: "Locked, hardwired: a build for each formula",
        FOLDED: "Locked, folded: one bitstream",
    } | SOFTWARE
    rows = [[label, *row(name, (f"uf{n}" for n in sizes))] for name, label in solvers.items()]
    return table(["Variables", *map(str, sizes)], rows, left=1)


def mean_times() -> str:
    sets = [f"uf{size}" for size in SIZES]
    solvers = {
        "default-uf50-01": "Paper's, hardwired: the default core",
        "crossbar": "Paper's, crossbar",
        "waves-crossbar": "Paper's, waves, crossbar",
        HARDWIRED: "Locked, hardwired",
        FOLDED: "Locked, folded",
        "locked-folded-250": "Locked, folded, on the iCEBreaker",
    } | SOFTWARE
    rows = [[label, *row(name, sets)] for name, label in solvers.items()]
    rows += [["MEDUSA", *published_row(published.MEDUSA, SIZES)]]
    software = {each: measured("locked", each, "mean")[0][0] for each in sets}
    return table(["", *sets], rows, left=1) + "\n\n" + verdict("its own software", software)


def against_klima() -> str:
    sizes = (20, 50, 100)
    sets = [f"uf{size}, last 80" for size in sizes]
    klima = "Programmable resistive memory, modelled at 6 ns a flip"
    neurosa = "One circuit per formula, recorded on an RFSoC; its own choice of files"
    rows = [
        ["Locked, hardwired", "One circuit per formula, simulated", *row(HARDWIRED, sets, "tts99")],
        ["Locked, folded", "Programmable, simulated", *row(FOLDED, sets, "tts99")],
        ["KLIMA", klima, *published_row(published.KLIMA, sizes)],
        ["NeuroSA-HO", neurosa, *published_row(published.NEUROSA_HO, sizes)],
    ]
    theirs = {each: published.KLIMA[size] for each, size in zip(sets, sizes, strict=True)}
    text = table(["", "What it is", *(f"uf{size}" for size in sizes)], rows, left=2)
    return f"{text}\n\n{verdict('KLIMA', theirs, 'tts99')}"


def against_amoebasat() -> str:
    files = list(published.AMOEBASAT)
    theirs = published_row(published.AMOEBASAT, files)
    rows = zip(files, theirs, row(FOLDED, files), row(HARDWIRED, files), strict=True)
    text = table(["Formula", "AmoebaSAT", "Locked, folded", "Locked, hardwired"], rows, left=1)
    return f"{text}\n\n{verdict('AmoebaSAT', published.AMOEBASAT)}"


def problem_times() -> str:
    rows = []
    for folded in ("general-folded", "maxsat-folded"):
        files = list(TIMES["cores"][folded]["clocks"])
        rows += zip(files, row(folded, files), row("maxsat", files), strict=True)
    return table(["File", "Folded", "Hardwired"], rows, left=1)


def parity_times() -> str:
    sizes = (48, 64, 80, 100)
    others = {
        "p-bit FPGA, projected by its authors above 56 variables": published.P_BIT_FPGA,
        "NeuroSA-HO, FPGA": published.NEUROSA_HO_XORSAT,
        "Fujitsu's Digital Annealer, by a fit": published.DIGITAL_ANNEALER,
        "SATonGPU, software, by a fit": published.SAT_ON_GPU,
    }
    rows = [["Locked, hardwired", *row("xorsat-80", map(str, sizes), "tts99")]]
    rows += [[label, *published_row(times, sizes)] for label, times in others.items()]
    return table(["Variables", *map(str, sizes)], rows, left=1)


def curves() -> dict[str, dict[str, list[tuple[int, float]]]]:
    """The points of the plot in microseconds, by solver and statistic."""

    def points(solver: str, statistic: str) -> list[tuple[int, float]]:
        times = {size: measured(solver, f"uf{size}", statistic) for size in SIZES}
        return [(size, values[0]) for size, (values, unit) in times.items() if unit == "µs"]

    solvers = (HARDWIRED, FOLDED, *SOFTWARE)
    ours = {name: {each: points(name, each) for each in ("mean", "tts99")} for name in solvers}
    by_size = [(int(re.search(r"\d+", file)[0]), us) for file, us in published.AMOEBASAT.items()]
    return ours | {
        "AmoebaSAT": {"mean": by_size},
        "MEDUSA": {"mean": list(published.MEDUSA.items())},
        "KLIMA": {"tts99": list(published.KLIMA.items())},
        "NeuroSA-HO": {"tts99": list(published.NEUROSA_HO.items())},
    }


PARTS = {
    "routed-designs": routed_designs,
    "headline": headline,
    "mean-times": mean_times,
    "against-klima": against_klima,
    "against-amoebasat": against_amoebasat,
    "problem-times": problem_times,
    "parity-times": parity_times,
}
