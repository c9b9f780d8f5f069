"""The cocotb bench behind the data sheet. It writes what a core's ports held on each clock."""

import json
import os
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge

from rtl_gen.control.registers import ASSIGNMENT_BASE, FORMULA_BASE, START, Register

CORE_PORTS = ("address", "write", "write_data", "read_data", "busy", "solved", "cost")
AXI_PORTS = ("awaddr", "awvalid", "awready", "wdata", "wvalid", "wready", "bvalid")
AXI_PORTS += ("araddr", "arvalid", "arready", "rdata", "rvalid")
SEED = 7


class Recorder:
    """Changes inputs just after a rising edge, and notes the ports in the middle of the clock."""

    def __init__(self, dut, ports, prefix=""):
        self.dut, self.ports, self.prefix, self.clocks = dut, ports, prefix, []

    async def clock(self, **inputs):
        await RisingEdge(self.dut.clk)
        for name, value in inputs.items():
            getattr(self.dut, name if name == "rst" else self.prefix + name).value = value
        await FallingEdge(self.dut.clk)
        values = {name: getattr(self.dut, self.prefix + name).value for name in self.ports}
        self.clocks.append({k: int(v) if v.is_resolvable else None for k, v in values.items()})
        return self.clocks[-1]

    async def power_up(self, **inputs):
        self.dut.rst.value = 1
        for name, value in inputs.items():
            getattr(self.dut, self.prefix + name).value = value
        Clock(self.dut.clk, 10, "ns").start(start_high=False)
        await self.clock()
        await self.clock(rst=0)
        self.take()

    async def write(self, address, word):
        await self.clock(address=address, write=1, write_data=word)

    async def read(self, *addresses):
        for address in addresses:
            await self.clock(address=address, write=0)

    async def until(self, port):
        while not (await self.clock())[port]:
            pass

    def take(self):
        """The clocks since the last call."""
        clocks, self.clocks = self.clocks, []
        return clocks


async def native(dut, folder):
    core, found = Recorder(dut, CORE_PORTS), {}
    await core.power_up(address=Register.STATUS.address, write=0, write_data=0)
    formula = json.loads((folder / "lagonn_core.manifest.json").read_text())["formula"]
    await core.read(Register.STATUS.address)
    await core.write(Register.VARIABLES.address, formula["network_variables"])
    await core.write(Register.CLAUSES.address, formula["network_clauses"])
    for place, word in enumerate((folder / "lagonn_core.formula.hex").read_text().split()):
        await core.write(FORMULA_BASE + place, int(word, 16))
    found["load"] = core.take()[:7]

    await core.read(Register.STATUS.address)
    await core.write(Register.SEED.address, SEED)
    await core.write(Register.COMMAND.address, START)
    await core.read(*[Register.STATUS.address] * 4)
    found["start"] = core.take()

    await core.until("solved")
    await core.read(Register.BEST_COST.address, ASSIGNMENT_BASE, ASSIGNMENT_BASE)
    found["result"] = core.take()[-8:]

    for register in Register:
        if register.access == "rw" and register.address < Register.VARIABLES.address:
            await core.write(register.address, 3)
    await core.clock(write=0, rst=1)
    await core.clock(rst=0)
    core.take()
    await core.read(*(each.address for each in Register), 0)
    words = [clock["read_data"] for clock in core.take()[1:]]
    return found | {"reset": dict(zip(Register.__members__, words, strict=True))}


async def axi4lite(dut):
    bus, address = Recorder(dut, AXI_PORTS, "s_axi_"), 4 * Register.SEED.address
    idle = dict.fromkeys(("awaddr", "awvalid", "wdata", "wvalid", "araddr", "arvalid"), 0)
    await bus.power_up(**idle, wstrb=0b1111, bready=1, rready=1)
    await bus.clock()
    await bus.clock(awaddr=address, awvalid=1, wdata=SEED, wvalid=1)
    await bus.until("awready")
    await bus.clock(awvalid=0, wvalid=0)
    await bus.clock(araddr=address, arvalid=1)
    await bus.until("arready")
    await bus.clock(arvalid=0)
    await bus.until("rvalid")
    await bus.clock()
    return {"axi4lite": bus.take()}


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def record(dut):
    folder = Path(os.environ["LAGONN_DATA_SHEET"])
    found = await (axi4lite(dut) if hasattr(dut, "s_axi_awaddr") else native(dut, folder))
    (folder / f"{dut._name}.json").write_text(json.dumps(found))
