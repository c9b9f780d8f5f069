"""The USB chips that carry a board's serial line."""

from dataclasses import dataclass

from boards.protocol import BAUD_TOLERANCE
from golden_model.errors import InputError


@dataclass(frozen=True)
class Adapter:
    """A USB chip. FTDI's divide `fastest_baud` by 1, 1.5, or any number of eighths from 2 on."""

    fastest_baud: int
    ftdi: bool = False

    def nearest_baud(self, baud: int) -> int:
        if not self.ftdi:
            return min(baud, self.fastest_baud)
        divisors = (1, 1.5, max(2, round(8 * self.fastest_baud / baud) / 8))
        rates = (round(self.fastest_baud / each) for each in divisors)
        return min(rates, key=lambda rate: abs(rate - baud))

    def check(self, baud: int, board: str) -> None:
        if abs((nearest := self.nearest_baud(baud)) / baud - 1) > BAUD_TOLERANCE:
            raise InputError(
                f"the USB chip of {board} cannot make {baud} baud; its nearest rate is {nearest}"
            )


FT231X = Adapter(3_000_000, ftdi=True)
FT2232H = Adapter(12_000_000, ftdi=True)
