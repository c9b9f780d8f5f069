"""Writes down what a release shows and stores, for `test_releases.py` to hold later ones to.

With the release installed, and a copy of an earlier folder's `inputs` in FOLDER:

    python tests/releases/record.py FOLDER
"""

import argparse
import contextlib
import dataclasses
import gzip
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
import typing
from importlib import import_module
from pathlib import Path

import lagonn_hw as lagonn
from lagonn_hw import cli

CORES = {
    "hardwired": "formula.cnf --interleave 2 --bus axi4lite",
    "crossbar": "--arch crossbar --variables 8 --clauses 30 --gain adaptive --n-states 256",
    "folded": "--config config.yaml",
    "locked": "formula.cnf --lagrange locked --interleave 5",
    "locked_folded": "--config locked.yaml",
    "columns": "--config locked.yaml --rule general --row-variables 2 --weight-bits 3",
    "wave_core": "formula.cnf --signals waves",
}
# Their Verilog too, for `verify --verilog`.
KEPT_WHOLE = ("locked", "locked_folded", "columns", "wave_core")
BOARD_HZ = 12e6
RUNS = [
    {},
    {"gain": "adaptive", "seed": 7, "first_trial": 1000},
    {"n_states": 16, "lagrange_speed": 0.3, "target_cost": 1},
    {"n_states": 256, "table": "sine", "tap_bits": 5, "shil_max": 1.0, "shil_ramp": 50},
    {"n_states": 1024, "gain": "adaptive", "freeze_step": 40},
    {"lagrange": "locked"},
    {"lagrange": "locked", "seed": 7, "first_trial": 1000, "leak_period": 3},
    {"lagrange": "locked", "freeze_step": 4, "target_cost": 1},
    {"lagrange": "locked", "formula": "every-length.cnf", "leak_period": 40},
    {"rule": "general", "formula": "every-length.cnf"},
    {"rule": "general", "formula": "weighted.wcnf", "pause": 0.25, "max_steps": 12},
    {"rule": {"pull": "ramped", "jitter_limit": 2}, "jitter": 1.25, "shil_max": 1, "shil_ramp": 90},
]
# Each writes one stored format: to the file that it is named after, or else to standard output.
STORING = {
    "tts.json": "tts formula.cnf --model digital --clock-mhz 50 --trials 8 --json",
    "estimate.json": "estimate --config config.yaml --board icebreaker --json",
    "trace.json": "trace formula.cnf --samples 2 -o {out}",
    "one-clause.json": "reproduce one-clause --trials 1 -o {out}",
}
REQUESTS = [(0, None, 0), (0x20, 0xDEADBEEF, 5), (0xFFFFF, 0, 7)]


def command(line, **places):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert cli.main([word.format(**places) for word in line.split()]) == 0
    return printed.getvalue()


def stored(name, out):
    printed = command(STORING[name], out=out)
    return (out / name).read_text() if (out / name).exists() else printed


def arguments(function):
    """Each as Python writes it, with a * before it if it can only be given by name."""
    return [
        {each.KEYWORD_ONLY: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        + each.name
        + ("" if each.default is each.empty else "=" + re.sub("^<.*", "...", repr(each.default)))
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def names():
    """The public names, and the classes that their results lead to, each with its members."""
    found, waiting = {}, [(name, getattr(lagonn, name)) for name in lagonn.__all__]
    while waiting:
        name, thing = waiting.pop(0)
        if name in found:
            continue
        if inspect.isclass(thing):
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            members = {each.name for each in fields} | vars(thing).keys()
            found[name] = {"members": sorted(each for each in members if each[0] != "_")}
            if name in lagonn.__all__ and not issubclass(thing, Exception):
                found[name]["arguments"] = arguments(thing)
            methods = inspect.getmembers(thing, callable)
            waiting += [(f"{name}.{a}", b) for a, b in methods if a in found[name]["members"]]
            results = [each.type for each in fields]
        else:
            found[name] = {"arguments": arguments(thing)}
            results = [inspect.signature(thing).return_annotation]
        while results:
            results += typing.get_args(result := results.pop())
            if dataclasses.is_dataclass(result):
                waiting.append((result.__name__, result))
    return found


def flags():
    """For each command: its flags and operands, whether each must be given, and its choices."""
    found = {}
    for name in cli.COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        import_module(f"lagonn_hw.cli.{name}").add_arguments(parser)
        found[name] = {
            flag: " ".join(
                [f"takes:{1 if action.nargs is None else action.nargs}"]
                + ["required"] * (action.required and action.nargs != "*")
                + list(action.choices or ())
            )
            for action in parser._actions
            for flag in action.option_strings or [action.metavar]
        }
    return found


def core(name, out):
    """The manifest, and the ports in the Verilog of the modules that users instantiate."""
    command(f"generate {CORES[name]} --name {name} -o {{out}}", out=out)
    modules = re.findall(
        rf"(?ms)^module ({name}|{name}__axi4lite)\b(.*?)^endmodule", (out / f"{name}.v").read_text()
    )
    port = r"(?m)^\s*(input|output)(?: wire| reg)? *(\[\d+:0\])? *(\w+)"
    ports = {
        module: {each: direction + width for direction, width, each in re.findall(port, text)}
        for module, text in modules
    }
    return (out / f"{name}.manifest.json").read_text(), ports


def trials(settings):
    given = lagonn.load_settings(overrides={"trials": 40, "max_steps": 150} | settings)
    formula = given.formula or "formula.cnf"
    given = {"parameters": given.parameters, "controls": given.controls}
    outcomes = lagonn.compare(formula, ["digital"], **given).results[0].outcomes
    return {
        "steps": outcomes.steps.tolist(),
        "best_cost": outcomes.best_cost.tolist(),
        "literals": lagonn.solve(formula, **given).literals,
    }


def run_on(driver, configuration="config.yaml"):
    settings = lagonn.load_settings(configuration)
    network = lagonn.Network.from_formula(lagonn.read_cnf("formula.cnf"))
    run = driver.run(network, settings.parameters, settings.controls)
    return [run.solved, run.best_trial, run.best_step, run.best_assignment.tolist()]


def bitstream(configuration):
    """The Verilog that a bitstream holds, which stands in for one, and its top module."""
    from boards.gateware.bridge import bridged_verilog
    from boards.gateware.uart import bit_rate
    from boards.protocol import DEFAULT_BAUD
    from rtl_gen.design import Design

    design = Design.of(lagonn.load_settings(configuration).parameters)
    return bridged_verilog(design, bit_rate(BOARD_HZ, DEFAULT_BAUD))


def device():
    """One run on the virtual board: the last word written to each address, and read from it."""
    from boards.host.driver import CoreDriver
    from boards.host.virtual import VirtualBoard
    from boards.protocol import DEFAULT_BAUD, REPLY_BYTES, encode_request

    board = VirtualBoard(*bitstream("config.yaml"), BOARD_HZ)
    requests = [encode_request(*request) for request in REQUESTS]
    # The last request is for the bridge, which would change its rate.
    sent = [*requests[:-1], encode_request(0x20, None, 3)]
    replies = [board.exchange(request, DEFAULT_BAUD)[:REPLY_BYTES].hex() for request in sent]
    written, read = {}, {}
    with board.port() as port, lagonn.open_device(port) as opened:
        bus = opened.driver._bus

        class Tapped:
            wait = bus.wait

            def write(self, writes):
                written.update(writes)
                bus.write(writes)

            def read(self, addresses):
                read.update(zip(addresses, words := bus.read(addresses), strict=True))
                return words

        result = run_on(CoreDriver(Tapped(), "board"))
    return {
        "requests": [[*a, b.hex()] for a, b in zip(REQUESTS, requests, strict=False)],
        "replies": [[replies[0], 0, read[0]], [replies[-1], 3, REQUESTS[1][1]]],
        "written": list(written.items()),
        "read": list(read.items()),
        "result": result,
    }


def write_json(path, document):
    """A line for each entry."""
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def write_packed(path, text):
    path.write_bytes(gzip.compress(text.encode(), mtime=0))


def record(folder, out):
    write_json(folder / "names.json", names())
    write_json(folder / "flags.json", flags())
    write_json(folder / "trials.json", {json.dumps(run): trials(run) for run in RUNS})
    write_json(folder / "device.json", device())
    ports = {}
    for name in CORES:
        manifest, ports[name] = core(name, out)
        (folder / f"{name}.manifest.json").write_text(manifest)
    write_json(folder / "ports.json", ports)
    for name in KEPT_WHOLE:
        write_packed(folder / f"{name}.v.gz", (out / f"{name}.v").read_text())
        shutil.copy(out / f"{name}.formula.hex", folder)
    write_packed(folder / "locked-bitstream.v.gz", bitstream("locked.yaml")[0])
    for name in STORING:
        (folder / name).write_text(stored(name, out))
    command("sweep sweep.yaml -o {folder}/sweep --csv {folder}/sweep.csv --jobs 1", folder=folder)
    command("build --config config.yaml --board icebreaker -o {out}", out=out)
    shutil.copy(out / "report.json", folder)


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    with contextlib.chdir(release / "inputs"), tempfile.TemporaryDirectory() as scratch:
        record(release, Path(scratch))
