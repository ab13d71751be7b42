"""How many returns will really come: their chance scatter, mixed over the lives that the records leave open."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import CHUNK, Floats, Values
from .cohorts import Cohorts
from .plausible_lives import PlausibleLives

# The mixture is taken at these normal scores of the mean count.
_SCORES = np.linspace(-5.5, 5.5, 441)
_WEIGHTS = special.softmax(-(_SCORES**2) / 2)
_MOST_COHORTS, _FEWEST_LIVES = 160, 32


@dataclass(frozen=True)
class CountMixture:
    """The count in each of some periods, as a mixture of binomials. Arrays of shape (scores, periods)."""

    mean: Floats
    chance: Floats

    @classmethod
    def of(cls, mean: Floats, chance: Floats, weights: Floats) -> "CountMixture":
        """From arrays of shape (periods, lives), and each life's weight."""
        levels, found = special.ndtr(_SCORES), np.empty((2, len(_SCORES), len(mean)))
        for period, order in enumerate(np.argsort(mean, axis=1)):
            below = np.cumsum(weights[order]) - weights[order] / 2
            found[..., period] = [np.interp(levels, below, each[period, order]) for each in (mean, chance)]
        return cls(*found)

    def at_most(self, count: Values) -> Floats:
        """The chance of this count or fewer, in each period."""
        spare = self.mean / self.chance - count
        more = np.where(spare > 1e-6, special.betainc(count + 1, spare.clip(1e-6), self.chance), 0 * spare)
        chance: Floats = 1 - _WEIGHTS @ np.where(count < 0, 1, more)
        return chance

    def quantile(self, probability: float) -> Floats:
        """The least count that is not passed, with this probability."""
        low, high = np.full(self.mean.shape[1], -1.0), np.ceil(self.mean[-1] + 8 * np.sqrt(self.mean[-1]) + 12)
        while (high - low > 1).any():
            middle = np.floor((low + high) / 2)
            is_enough = self.at_most(middle) >= probability
            low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
        return np.asarray(high)


@dataclass(frozen=True)
class Forecast:
    """Of the returns between each date and the next. Each limit is missed with a chance of at most `tail`."""

    for_lower: CountMixture
    for_upper: CountMixture

    def lower(self, tail: float) -> Floats:
        return np.nan_to_num(self.for_lower.quantile(tail))

    def upper(self, tail: float) -> Floats:
        return self.for_upper.quantile(1 - tail)


def forecast(cohorts: Cohorts, plausible: PlausibleLives, dates: ArrayLike) -> Forecast:
    """A sum of binomials is taken as the one binomial with the same mean and variance."""
    dates, few = np.asarray(dates, dtype=float), cohorts.merged(_MOST_COHORTS)
    at_once = max(_FEWEST_LIVES, CHUNK // (len(dates) * max(1, len(few.age))))
    means, squares = [], []
    for first in range(0, len(plausible.for_upper), at_once):
        chances = few.chances(plausible.lives[first : first + at_once], dates)
        means.append(few.units @ chances)
        squares.append(few.units @ chances**2)
    mean = np.hstack(means)
    chance = (np.hstack(squares) / mean.clip(1e-300)).clip(1e-12, 1)
    if few is not cohorts:
        exact, rough = (each.expected(plausible.centre, dates)[:, None] for each in (cohorts, few))
        mean = np.where(rough > 0, mean * exact / rough.clip(1e-300), exact)
    upper = CountMixture.of(mean, chance, plausible.for_upper)
    is_same = np.array_equal(plausible.for_lower, plausible.for_upper)
    return Forecast(upper if is_same else CountMixture.of(mean, chance, plausible.for_lower), upper)
