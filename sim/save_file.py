"""A GTKWave save file, which opens a core's waveform with the wires worth seeing, in order."""

import io
import math
import re
from pathlib import Path

from vcd.gtkw import GTKWSave

_MOST_OSCILLATORS = 8
# The wires of the first clause module, in the order of cause and effect. Each core has some.
_CLAUSE_WIRES = {
    "x": "X",
    "y": "Y",
    "z": "Z",
    "variables": "its variables",
    "phase": "Lagrange phase",
    "lagrange_wave": "Lagrange oscillator",
    "lagrange_tap": "Lagrange delay",
    "delayed_x": "X, delayed by Lagrange",
    "delayed_z": "Z, delayed by Lagrange",
    "z_phase": "delay by Z",
    "delayed_y": "Y, delayed by Z",
    **{f"angle_{port}": f"{port.upper()}, delayed by Lagrange" for port in "xyz"},
    "count": "count",
    "amplitude": "amplitude",
    **{f"force_{port}": f"force on {port.upper()}" for port in "xyz"},
}
_CLOCKS_IN_VIEW, _PIXELS_PER_CLOCK = 96, 10
# GTKWave's zoom is the logarithm of the time that it fits into so many pixels.
_ZOOM_PIXELS = 200
_CLOCK_NS, _PER_NS = 10, {"ns": 1, "ps": 1000}


def save_file(vcd: bytes, vcd_path: Path, last_clock: int) -> str:
    """The save file for a waveform that is stored at `vcd_path`. Its view ends at `last_clock`."""
    header = vcd[: vcd.find(b"$enddefinitions")].decode()
    widths = _wire_widths(header)
    top = next(path for path in widths if ".controller." in path).partition(".controller.")[0]
    unit = re.search(r"\$timescale\s+1\s*(\w+)", header)
    clock_time = _CLOCK_NS * _PER_NS.get(unit[1] if unit else "", 1)

    text = io.StringIO()
    save = GTKWSave(text)
    if str(vcd_path.absolute()).isprintable():  # a line break would end the path
        save.dumpfile(str(vcd_path))
    save.timestart(max(0, last_clock - _CLOCKS_IN_VIEW) * clock_time)
    save.size(1500, 850)
    save.signals_width(240)
    save.zoom_markers(-math.log2(clock_time * _ZOOM_PIXELS / _PIXELS_PER_CLOCK))

    def group(title: str, wires: dict[str, str]) -> None:
        """Those that the core has, by their labels."""
        with save.group(title):
            for wire, label in wires.items():
                if width := widths.get(path := f"{top}.{wire}"):
                    is_signed = width > 1 and ".force_" in wire
                    save.trace(
                        _with_bits(path, width), label, datafmt="signed" if is_signed else "dec"
                    )

    if variables := widths.get(waves := f"{top}.waves"):
        with save.group("Oscillators"):
            save.trace(f"{top}.reference_wave", "reference")
            for i in range(min(variables, _MOST_OSCILLATORS)):
                bit = f"({variables - 1 - i})" * (variables > 1)  # counted from the left
                save.trace(bit + _with_bits(waves, variables), f"x{i + 1}")
    if any(path.startswith(f"{top}.engine.c1.") for path in widths):
        group("Clause 1", {f"engine.c1.{wire}": label for wire, label in _CLAUSE_WIRES.items()})
    group("Cost checker", {name: name for name in ("cost", "busy", "solved", "clk")})
    return text.getvalue()


def _wire_widths(header: str) -> dict[str, int]:
    """The wires that a VCD file declares, by their paths."""
    scopes: list[str] = []
    widths = {}
    for keyword, rest in re.findall(r"(?m)^\s*\$(scope|upscope|var) (.*)", header):
        words = rest.split()
        if keyword == "scope":
            scopes.append(words[1])
        elif keyword == "upscope":
            scopes.pop()
        else:
            widths[".".join([*scopes, words[3]])] = int(words[1])
    return widths


def _with_bits(path: str, width: int) -> str:
    return f"{path}[{width - 1}:0]" if width > 1 else path
