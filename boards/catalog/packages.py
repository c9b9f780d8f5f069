"""The packages of Lattice's devices, from the databases of the tools that route them."""

from collections.abc import Collection
from dataclasses import dataclass

from boards.catalog import ecp5_database
from boards.catalog.devices import Device
from boards.catalog.ice40_database import ice40_database

# How nextpnr's name of an ECP5's package starts, and how the part number's does.
_ECP5_KINDS = {"CABGA": "BG", "CSFBGA": "MG", "TQFP": "TG"}
_ICE40_DIES = {"1K": "1k", "4K": "8k", "5K": "5k", "8K": "8k"}
# nextpnr knows which other packages leave a PLL's supply unconnected. This one is from Lattice's
# iCE40 LP/HX data sheet.
_WITHOUT_PLL = "qn84"


@dataclass(frozen=True)
class Package:
    """An FPGA's package. The device's only PLL takes over the input buffer of any `pll_pin`."""

    nextpnr_name: str
    pins: Collection[str]
    has_pll: bool = True
    pll_pin: str | None = None


def packages(device: Device) -> dict[str, Package]:
    """The packages of an ECP5 or an iCE40, by their names in part numbers and in Amaranth."""
    if device.family.name == "ice40":
        return _ice40_packages(device.name[-2:])
    return {
        name.replace(kind, short): Package(name, pins)
        for name, pins in ecp5_database.packages(device.name).items()
        for kind, short in _ECP5_KINDS.items()
        if name.startswith(kind)
    }


def _ice40_packages(size: str) -> dict[str, Package]:
    database = ice40_database(_ICE40_DIES[size])
    plls = {name: site for name, site in database.sites.items() if site.kind == "pll"}
    found = {}
    for listed, pins in database.packages().items():
        name, _, for_4k = listed.partition(":")  # a 4K is an 8K's die, in packages of its own
        if bool(for_4k) == (size == "4K"):
            pads = [
                database.wire_name(pll.pins["PLLOUTGLOBAL"]).partition(":")[0].replace("_", "")
                for site, pll in plls.items()
                if f"LOCKED_{listed}" not in database.site_settings(site) and name != _WITHOUT_PLL
            ]
            pll_pin = next((pin for pin, site in pins.items() if [site] == pads), None)
            found[name.upper()] = Package(name, pins, bool(pads), pll_pin)
    return found
