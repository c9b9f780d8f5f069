"""Adaptive clause gain, this project's extension: a clause that stays false pulls harder."""

from typing import NamedTuple

from numba.extending import register_jitable

from golden_model.kernels.lanes import Lanes


class GainRule(NamedTuple):
    """The numbers of adaptive gain in the float model.

    Each step, a counter loses `leak` of itself, and gains `rise` if its clause reads FALSE.
    """

    start: float = 0.25
    leak: float = 1 / 512
    rise: float = 1 / 16
    cap: float = 4.0
    # Nothing limits the slew here as in the digital model, and the full gain of 4 overshoots.
    scale: float = 0.75


@register_jitable(forceinline=True)
def next_counter(rule: GainRule, counter: Lanes, is_false: Lanes, stepped: Lanes) -> Lanes:
    """A gain counter after a step. `stepped` is 0 in a lane whose step was rejected, else 1."""
    counter = counter + stepped * (rule.rise * is_false - rule.leak * counter)
    return counter - (counter >= rule.cap) * (counter - rule.cap)


@register_jitable(forceinline=True)
def will_change(rule: GainRule, counter: Lanes, is_false: Lanes) -> Lanes:
    """1 where the gain has yet to reach that of a clause which reads as it does now for good."""
    gap = gain_of(rule, counter) - gain_of(rule, rule.cap * is_false)
    return 0 < gap * gap  # noqa: SIM300 (lanes have no >)


@register_jitable(forceinline=True)
def gain_of(rule: GainRule, counter: Lanes) -> Lanes:
    """0.75 + counter, rounded down to ½, 1, 2 or 4, times the rule's scale."""
    return rule.scale * (0.5 + 0.5 * (counter >= 0.25) + (counter >= 1.25) + 2 * (counter >= 3.25))
