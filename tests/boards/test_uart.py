import pytest
from amaranth.sim import Simulator

from boards.uart import Receiver, bit_rate
from golden_model.errors import InputError


@pytest.mark.parametrize("sender_error", [-0.025, 0, 0.025])
def test_bytes_arrive_at_an_uneven_clock_from_an_inexact_sender(sender_error):
    receiver, sent, heard = Receiver(bit_rate(12.5e6, 1_000_000)), [0x00, 0xFF, 0x55, 0x81], []

    async def sender(context):
        for level, seconds in ((1, 3e-6), (0, 0.2e-6), (1, 2e-6)):  # a glitch
            context.set(receiver.rx, level)
            await context.delay(seconds)
        for byte in sent:
            for bit in range(10):
                context.set(receiver.rx, (byte << 1 | 0x200) >> bit & 1)
                await context.delay(1e-6 * (1 + sender_error))
        await context.delay(20e-6)

    async def listener(context):
        async for *_, valid, data in context.tick().sample(receiver.valid, receiver.data):
            if valid:
                heard.append(data)

    simulator = Simulator(receiver)
    simulator.add_clock(1 / 12.5e6)
    simulator.add_testbench(sender)
    simulator.add_process(listener)
    simulator.run()
    assert heard == sent


def test_a_baud_rate_too_fast_for_the_clock_is_refused():
    with pytest.raises(InputError, match="at 12 MHz baud must be from 1201 to 1500000"):
        bit_rate(12e6, 3_000_000)
