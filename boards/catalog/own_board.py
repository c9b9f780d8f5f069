"""A board that the user describes: a platform of amaranth-boards, or a device and three pins."""

import re
from dataclasses import dataclass, replace
from typing import Any

from amaranth.build import Attrs, Clock, Pins, Resource, Subsignal
from amaranth.vendor import LatticePlatform, SiliconBluePlatform, XilinxPlatform

from boards.catalog.adapters import Adapter
from boards.catalog.boards import BOARDS, Board
from boards.catalog.devices import DEVICES, Device
from boards.catalog.packages import Package, packages
from boards.catalog.platforms import find_platform
from golden_model.options import Option, OptionError

NUMBERS = {
    "clock_mhz": Option(float, "rate of the board's oscillator", low=1, high=800),
    "adapter_baud": Option(int, "fastest rate of the USB chip", low=300, high=12_000_000),
}
# These words reach constraint files, Tcl and command lines, where nothing else is safe.
_PIN = r"[A-Za-z]{0,2}[0-9]{1,3}", "a pin, such as P3 or 35"
_LOADER = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}", "a name that openFPGALoader lists"
_WORDS = {
    "package": (r"[A-Za-z]{2,6}[0-9]{2,4}", "a package, such as BG381, sg48 or csg324"),
    "speed": (r"-?[1-8][Ll]?", "a speed grade, such as 6 or 1L"),
    "io_standard": (r"(?i)LVCMOS(33|25|18|15|12)", "LVCMOS33, 25, 18, 15 or 12"),
    **dict.fromkeys(("clock_pin", "rx_pin", "tx_pin"), _PIN),
    **dict.fromkeys(("loader_board", "loader_cable"), _LOADER),
}
# Amaranth's platform, its attribute for the I/O standard, and a safe clock rate in MHz.
_FAMILIES: dict[str, tuple[Any, str, float]] = {
    "ecp5": (LatticePlatform, "IO_TYPE", 12.5),
    "ice40": (SiliconBluePlatform, "", 12),
    "xc7": (XilinxPlatform, "IOSTANDARD", 25),
}
_UNKNOWN_ADAPTER = Adapter(3_000_000)
_USE_THE_VERILOG = "`lagonn generate` writes Verilog for any FPGA's own tools"


@dataclass(frozen=True)
class Description:
    """The keys of a board file. Pins that are given take the place of a platform's own."""

    platform: str | None = None
    device: str | None = None
    package: str | None = None
    speed: str | None = None
    clock_pin: str | None = None
    clock_mhz: float | None = None
    rx_pin: str | None = None
    tx_pin: str | None = None
    io_standard: str = "LVCMOS33"
    adapter_baud: int | None = None
    loader_board: str | None = None
    loader_cable: str | None = None

    def __post_init__(self) -> None:
        given = {key: value for key, value in vars(self).items() if value is not None}
        pins: dict[str, str] = {}
        for key, value in given.items():
            if key in NUMBERS:
                object.__setattr__(self, key, NUMBERS[key].checked(key, value))
            elif key in _WORDS and not re.fullmatch(_WORDS[key][0], value):
                raise OptionError(key, f"must be {_WORDS[key][1]}, not {value[:60]!r}")
            if key.endswith("_pin") and pins.setdefault(value.upper(), key) != key:
                raise OptionError(key, f"is the same pin as {pins[value.upper()]}")
        for pair in (("clock_pin", "clock_mhz"), ("rx_pin", "tx_pin")):
            for key, other in (pair, pair[::-1]):
                if key in given and other not in given:
                    raise OptionError(key, f"needs {other} as well")
        if self.platform and (chip := {"device", "package", "speed"} & given.keys()):
            raise OptionError(min(chip), "comes from the platform; give only one of the two")
        if not self.platform and not self.device:
            raise OptionError("platform", "or device must be given")


def own_device(name: str, described: Description) -> Device:
    """The board's FPGA under the board's name, for which no pins are needed."""
    return replace(_device(described), name=name)


def own_board(name: str, described: Description) -> Board:
    """The board that is described. Raises OptionError, with the key that is at fault."""
    key, device = "platform" if described.platform else "device", _device(described)
    base = find_platform(described.platform) if described.platform else _bare(described, device)
    platform = _with_pins(base, described, device)
    resources = {(each.name, each.number): each for each in platform.resources}
    if ("uart", 0) not in resources:
        raise OptionError(
            key,
            "has no serial port on the FPGA's own pins. Give the rx_pin and tx_pin of a USB serial"
            " adapter. Or, where a processor is to drive the core, as on a Zynq, put the core of"
            " `lagonn generate --bus axi4lite` into that design",
        )
    if (clock := resources.get((platform.default_clk, 0))) is None:
        raise OptionError(key, "has no oscillator on a pin; give clock_pin and clock_mhz")

    # Another size of a built-in board has its USB chip, and the same pins to hold.
    module = base.__module__.rpartition(".")[2]
    kin = (each for each in BOARDS.values() if str(each.platform).startswith(f"{module}."))
    plain = Board(name, platform, device.family, device.capacity, 0, adapter=_UNKNOWN_ADAPTER)
    board = next(kin, plain)
    adapter = _UNKNOWN_ADAPTER if described.rx_pin else board.adapter
    named = {"board": described.loader_board, "cable": described.loader_cable}
    loader = {option: value for option, value in named.items() if value}
    if device.family.tools:
        package = _package(device, platform.package, described)
        speed = f" --speed {platform.speed}" if device.family.name == "ecp5" else ""
        plain = replace(
            plain,
            nextpnr_options=f"{device.nextpnr_option} --package {package.nextpnr_name}{speed}",
            has_pll=package.has_pll,
            pll_on_clock_pad=getattr(clock.ios[0], "names", None) == [package.pll_pin],
        )
    return replace(
        plain,
        default_mhz=_default_mhz(plain, clock.clock.frequency / 1e6),
        adapter=Adapter(described.adapter_baud) if described.adapter_baud else adapter,
        held_high=board.held_high,
        loader=loader or board.loader,
        revision_loaders={} if loader else board.revision_loaders,
    )


def _device(described: Description) -> Device:
    key, name = "device", described.device or ""
    if described.platform:
        key, base = "platform", find_platform(described.platform)
        name = getattr(base, "device", None) or base.part  # as Gowin's call it
    if name.lower() not in DEVICES:
        raise OptionError(
            key,
            f"names {name[:60]!r}, which is none of the ECP5, iCE40 and Xilinx 7-series devices"
            f" that build knows, such as LFE5U-25F, iCE40UP5K or xc7a35t. {_USE_THE_VERILOG}",
        )
    return DEVICES[name.lower()]


def _package(device: Device, name: str, described: Description) -> Package:
    """The package with either of its names, which must have the pins that were given."""
    known = packages(device)
    package = known.get(name) or next((p for p in known.values() if p.nextpnr_name == name), None)
    if package is None:
        choices = ", ".join(sorted(known))
        raise OptionError("package", f"must be one of {choices} for an {device.name}, not {name}")
    for key in ("clock_pin", "rx_pin", "tx_pin"):
        if (pin := getattr(described, key)) and pin.upper() not in package.pins:
            raise OptionError(key, f"{pin} is no input or output of an {device.name} in {name}")
    return package


def _bare(described: Description, device: Device) -> Any:
    """A platform that has the device, and no pins yet."""
    if not described.package:
        raise OptionError("device", "needs package as well")
    family, package = device.family.name, described.package.upper()
    speed = (described.speed or "").lstrip("-").upper()
    grades = {"ecp5": ("6", "7", "8"), "xc7": ("1", "1L", "2", "2L", "3"), "ice40": ()}[family]
    grades = ("8",) if "5G" in device.name else grades
    if speed and speed not in grades:
        problem = f"must be one of {', '.join(grades)}" if grades else "must be left out"
        raise OptionError("speed", f"of {device.name} {problem}")
    members: dict[str, Any] = {"device": device.name, "resources": [], "connectors": []}
    members["package"] = package.lower() if family == "xc7" else package
    members["speed"] = speed or (grades[0] if grades else "")
    if device.family.tools:  # we run those ourselves, also for packages that Amaranth lacks
        members["command_templates"] = []
    return type("OwnBoard", (_FAMILIES[family][0],), members)


def _with_pins(base: Any, described: Description, device: Device) -> Any:
    attribute = _FAMILIES[device.family.name][1]  # an iCE40's levels follow its supply
    standard = Attrs(**{attribute: described.io_standard.upper()} if attribute else {})
    resources, clock = list(base.resources), base.default_clk
    if described.clock_pin and described.clock_mhz:
        clock, pin = "own_clock", Pins(described.clock_pin.upper(), dir="i")
        resources.append(Resource(clock, 0, pin, Clock(described.clock_mhz * 1e6), standard))
    if described.rx_pin and described.tx_pin:
        rx = Subsignal("rx", Pins(described.rx_pin.upper(), dir="i"))
        tx = Subsignal("tx", Pins(described.tx_pin.upper(), dir="o"))
        resources = [each for each in resources if each.name != "uart"]
        resources.append(Resource("uart", 0, rx, tx, standard))
    return type(base.__name__, (base,), {"resources": resources, "default_clk": clock})


def _default_mhz(board: Board, own_mhz: float) -> float:
    """The family's safe rate, or the nearest to it that the oscillator and the PLL allow."""
    settings = board.family.pll_settings(own_mhz) if board.has_pll else ()
    slowest = min((each.mhz for each in settings), default=own_mhz)
    return min(own_mhz, max(_FAMILIES[board.family.name][2], slowest))
