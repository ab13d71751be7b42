"""The edge of a two-parameter likelihood region that is bent or open, found one slope at a time.

Late entry can draw a gamma's region into a ridge that narrows towards a shape of 0, and a search loses its way there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..fitting.log_likelihood import LogLikelihood
from ..golden_section import lowest_between
from .outline import top_of
from .outward_search import first_root
from .quantities import Transform

# A slope this far below the fit's stands for zero: the likelihood then sets no limit on the spread.
LEAST_SLOPE = 1e-4
_MOST_SLOPE, _FARTHEST_SHIFT = 100.0, 50.0
_SLICES, _HALVINGS, _SECTIONS = 65, 32, 44

# From shifts and slopes to how far the log-likelihood there is below its maximum.
Drop = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True)
class Slices:
    """`lives` run up one side from the least slope, and back down the other."""

    lives: Life
    slopes: Floats
    is_open: bool

    @classmethod
    def of(cls, likelihood: LogLikelihood, radius: float) -> "Slices | None":
        """Where the log-likelihood has dropped by radius**2 / 2. None if that is open anywhere but at a slope of 0."""

        def drop(shifts: Floats, slopes: Floats) -> Floats:
            drops = likelihood.maximum - likelihood.values(np.array([shifts, slopes]))
            return np.where(np.isnan(drops), np.inf, drops)

        ends = _ends(drop, radius)
        if not np.isfinite(ends[1]) or np.isnan(ends[0]):
            return None
        low, high = max(ends[0], math.log(LEAST_SLOPE)), ends[1]
        # Crowded at the ends, where the edge turns.
        slopes = np.exp(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, _SLICES)) ** 2)
        inside, slopes = np.tile(_ridge(drop, slopes), 2), np.tile(slopes, 2)
        outside = np.repeat([-_FARTHEST_SHIFT, _FARTHEST_SHIFT], _SLICES) * np.maximum(slopes, 1)
        if (drop(outside, slopes) < radius**2 / 2).any():
            return None
        for _ in range(_HALVINGS):
            middle = (inside + outside) / 2
            is_inside = drop(middle, slopes) < radius**2 / 2
            inside, outside = np.where(is_inside, middle, inside), np.where(is_inside, outside, middle)
        is_open = math.isinf(ends[0])
        around = np.r_[:_SLICES, 2 * _SLICES - 2 : _SLICES - is_open : -1]
        return cls(likelihood.life_at(np.array([inside, slopes])[:, around]), slopes[around], is_open)

    def extremes(self, transform: Transform) -> tuple[float, float] | None:
        values = np.broadcast_to(transform(self.lives), len(self.slopes))
        return None if np.isnan(values).any() else (-self._highest(-values), self._highest(values))

    def _highest(self, values: Floats) -> float:
        """A quantity that still climbs as the slope vanishes has no limit. A reliability settles."""
        place, highest = int(values.argmax()), float(values.max())
        if self.is_open and place in (0, len(values) - 1):
            return math.inf if highest > values[self.slopes > 10 * LEAST_SLOPE].max() + 0.5 else highest
        return top_of(values) if np.isfinite(values.take([place - 1, place, place + 1], mode="wrap")).all() else highest


def _ends(drop: Drop, radius: float) -> Floats:
    """The least and the greatest ln slope in the region. Infinite where it is open."""
    sides = np.array([-1.0, 1.0])

    def beyond(distances: Floats, chosen: Values) -> Values:
        slopes = np.exp(sides[chosen] * distances)
        return 10 * (np.sqrt(2 * drop(_ridge(drop, slopes), slopes).clip(0)) - radius)

    farthest = np.log([1 / LEAST_SLOPE, _MOST_SLOPE])
    ends: Floats = sides * first_root(beyond, np.zeros(2), np.full(2, -10 * radius), np.full(2, 0.5), farthest)
    return ends


def _ridge(drop: Drop, slopes: Floats) -> Floats:
    """The best shift at each slope. Where two shifts are both impossible, their lives are too short."""
    farthest = _FARTHEST_SHIFT * np.maximum(slopes, 1)
    return lowest_between(lambda shifts: drop(shifts, slopes), -farthest, farthest, _SECTIONS)
