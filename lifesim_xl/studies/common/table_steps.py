"""The rows of the reliability tables, at the user's own steps."""

import math

import numpy as np

from ...model.scales import tidy
from ...model.words import typed
from ...stats.arrays import Floats
from .settings import StepSettings

MOST_TIME_STEPS = 200


def reliabilities(settings: StepSettings) -> Floats:
    """Each multiple of the step between 1% and 99%, and those two."""
    step = settings["reliability_step"] or 0.1
    multiples = (tidy(step * count) for count in range(1, math.ceil(1 / step)))
    return np.array([0.01, *(each for each in multiples if 0.01 < each < 0.99), 0.99])


def stepped_times(settings: StepSettings, usual: Floats) -> tuple[Floats, str]:
    """From one step on to the end of the `usual` times, with a note if the table stops short of that."""
    if not (step := settings["time_step"]):
        return usual, ""
    count = math.ceil(tidy(min(usual[-1] / step, MOST_TIME_STEPS + 1)))
    times = np.array([tidy(step * (index + 1)) for index in range(min(count, MOST_TIME_STEPS))])
    if count <= MOST_TIME_STEPS:
        return times, ""
    return times, f"The first {MOST_TIME_STEPS} steps only. To reach {typed(usual[-1])}, set a longer time_step."
