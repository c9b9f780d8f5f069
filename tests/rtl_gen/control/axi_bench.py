"""Runs in the simulator. test_axi.py appends the values that it expects."""

from itertools import cycle

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp

from rtl_gen.control.registers import ASSIGNMENT_BASE, IDENTITY, SOLVED, START, Register

WRITES, STEP, ASSIGNMENT = [], None, None


async def powered_up(dut):
    """Start the clock, reset the core, and return a master on its bus."""
    Clock(dut.clk, 10, "ns").start()
    dut.rst.value = 1
    await ClockCycles(dut.clk, 2)
    bus = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axi"), dut.clk, dut.rst)
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    return bus


@cocotb.test(timeout_time=100, timeout_unit="us")
@cocotb.parametrize(pauses=[False, True])
async def solves(dut, pauses):
    bus = await powered_up(dut)
    if pauses:
        write, read = bus.write_if, bus.read_if
        channels = (
            write.aw_channel,
            write.w_channel,
            write.b_channel,
            read.ar_channel,
            read.r_channel,
        )
        for length, channel in enumerate(channels, start=1):
            channel.set_pause_generator(cycle([1] * length + [0]))

    reads = [cocotb.start_soon(bus.read_dword(4 * Register.IDENTITY.address)) for _ in range(20)]
    for address, word in WRITES:
        await bus.write_dword(4 * address, word)
    assert [await each for each in reads] == [IDENTITY] * 20

    assert (await bus.write(4 * Register.SEED.address, b"\xff")).resp == AxiResp.SLVERR
    assert await bus.read_dword(4 * Register.SEED.address) == 7

    await bus.write_dword(4 * Register.COMMAND.address, START)
    while await bus.read_dword(4 * Register.STATUS.address) != SOLVED:
        pass
    assert await bus.read_dword(4 * Register.BEST_STEP.address) == STEP
    assert await bus.read_dword(4 * ASSIGNMENT_BASE) == ASSIGNMENT
