"""What a machine's trace function is asked for, and how it follows a digital trial."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from golden_model.controls import Controls
from golden_model.core.trace import sampled
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters

State = TypeVar("State")


@dataclass
class TraceRequest:
    """Trial `controls.first_trial` of a model, to be run exactly as the model does.

    Its first and last states are kept. If it has more than `samples`, so is every second, fourth,
    eighth... `initial_phases`, in radians, replace the random ones of the first oscillators.
    """

    network: Network
    parameters: Parameters
    controls: Controls
    model: str = "float"
    samples: int | None = None
    initial_phases: ArrayLike = ()
    stop_at_target: bool = True

    def __post_init__(self) -> None:
        self.controls = replace(self.controls, trials=1)

    def stepped(
        self,
        state: State,
        advance: Callable[[State, int], State],
        succeeds: Callable[[State], bool],
        parts: Callable[[State], tuple[ArrayLike, ...]],
        oscillators: int,
    ) -> list[np.ndarray]:
        """Advance a digital trial from `state`, and sample its steps and its states' `parts`."""
        step, max_steps = np.zeros(1, np.int64), self.controls.max_steps

        def take(most_steps: int) -> bool:
            nonlocal state
            while step[0] < max_steps and not (self.stop_at_target and succeeds(state)):
                if not most_steps:
                    return True
                state, most_steps = advance(state, int(step[0])), most_steps - 1
                step[0] += 1
            return False

        return sampled(take, step, lambda: (step[0], *parts(state)), self.samples, oscillators)
