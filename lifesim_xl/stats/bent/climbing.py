"""Climbing from many starts at once, where most may lead nowhere: Levenberg's damped Newton method."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Values
from ..fitting.newton import Derivatives

_LONGEST_STEP, _LAST_STEP = 2.0, 1e-5
# A top that curves by less than this, in steps of the order of the spread of lives, is a ridge and no peak.
LEAST_CURVATURE = 1e-4


class Peaks(NamedTuple):
    points: Floats  # shape (parameters, starts)
    values: Floats  # minus infinity where no peak was reached


def climb(
    evaluate: Callable[[Floats, Values], Derivatives],
    starts: Floats,
    units_at: Callable[[Floats], Floats],
    most_steps: int = 150,
) -> Peaks:
    """The peak uphill of each start. `evaluate` gets the points still climbing, and their indices.

    `units_at` gives the natural size of a step in each coordinate, or NaN at a point from which to go no further.
    """
    peaks = Peaks(starts.copy(), np.full(starts.shape[1], -np.inf))
    active, point, damping = np.arange(starts.shape[1]), starts, np.ones(starts.shape[1])
    with np.errstate(all="ignore"):
        here = evaluate(point, active)
        for _ in range(most_steps):
            units = units_at(point)
            information, gradient = (here.information * units * units[:, None]).T, (here.gradient * units).T
            is_alive = np.isfinite(information).all(axis=(1, 2)) & np.isfinite(here.value + gradient.sum(axis=1))
            curvatures, axes = np.linalg.eigh(np.where(is_alive[:, None, None], information, 0))
            slopes = np.einsum("kij,ki->kj", axes, gradient)
            newton = np.einsum("kij,kj->ik", axes, slopes / curvatures)
            done = is_alive & (curvatures[:, 0] > LEAST_CURVATURE) & (np.abs(newton).max(axis=0) < _LAST_STEP)
            peaks.points[:, active[done]] = (point + newton * units)[:, done]
            peaks.values[active[done]] = here.value[done]
            going = is_alive & ~done & (damping < 1e12) & (np.abs(slopes).max(axis=1) > 1e-9)
            if not going.any():
                break
            step = np.einsum("kij,kj->ik", axes, slopes / (np.abs(curvatures) + damping[:, None]))
            trial = (point + units * step / np.maximum(1, np.abs(step).max(axis=0) / _LONGEST_STEP))[:, going]
            active, point = active[going], point[:, going]
            here = Derivatives(*(each[..., going] for each in here))
            there = evaluate(trial, active)
            rose = there.value >= here.value - 1e-12 * np.abs(here.value)
            point, damping = np.where(rose, trial, point), damping[going]
            damping = np.where(rose, damping / 5, np.maximum(10 * damping, curvatures[going, 0].clip(0.01)))
            here = Derivatives(*(np.where(rose, new, old) for new, old in zip(there, here, strict=True)))
    return peaks
