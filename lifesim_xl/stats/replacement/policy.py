"""The long-run cost of replacing a part at a set age, or at failure if that comes first (Barlow and Proschan, 1965).

Each replacement makes it as good as new. Where a life has mass below 0, that share fails as soon as it is fitted.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life

_PANELS = 1000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_LAST_HAZARD = 30.0
# A saving below this is lost in the error of the integrals.
_LEAST_SAVING = 1e-7


class Costs(NamedTuple):
    planned: float
    failure: float


class Policy(NamedTuple):
    """An infinite age is running to failure. `saving` is a share of what that costs."""

    age: float
    cost_rate: float
    saving: float


@dataclass(frozen=True)
class CostCurve:
    """For one life, not a batch."""

    life: Life
    costs: Costs

    def at(self, age: Values) -> Values:
        """The cost per unit of time: (planned cost * R + failure cost * F) / the integral of R."""
        with np.errstate(all="ignore"):
            return self._cost_of_a_cycle(age) / self._time_in_service(age)

    @cached_property
    def run_to_failure(self) -> float:
        """The cost rate with no planned replacement. It is 0 if some units never fail."""
        if self._last_x == math.inf:
            return 0.0
        mean = self.life.mean() if self.life.distribution.logarithmic else self._served[-1]
        with np.errstate(all="ignore"):
            return float(np.divide(self.costs.failure, mean))

    def best(self) -> Policy:
        """A failure rate that rises and then falls can leave a dip in the curve that is dearer than never replacing."""
        if self.costs.planned < self.costs.failure and 0 < self.run_to_failure < math.inf:
            cheapest = self.cheapest_up_to(math.inf)
            if cheapest.saving > _LEAST_SAVING:
                return cheapest
        return Policy(math.inf, self.run_to_failure, 0.0)

    def cheapest_up_to(self, latest: float) -> Policy:
        """The lowest point of the curve up to an age, whether or not it saves anything."""
        from scipy import optimize  # slow to import, and most runs never need it

        ages = self._ages[1:] if latest > self._ages[-1] else np.append(self._ages[self._ages < latest][1:], latest)
        with np.errstate(all="ignore"):
            lowest = int(np.nan_to_num(self.at(ages), nan=np.inf).argmin())
            age, before, after = ages[np.clip([lowest, lowest - 1, lowest + 1], 0, len(ages) - 1)]
            if self._slope(before) < 0 < self._slope(after):
                age = optimize.brentq(self._slope, before, after, xtol=1e-14 * age)
            rate = self.at(age)
            return Policy(float(age), float(rate), float(1 - rate / self.run_to_failure))

    def _slope(self, age: float) -> float:
        """Has the sign of the curve's slope."""
        extra = self.costs.failure - self.costs.planned
        return float(extra * self.life.hazard(age) * self._time_in_service(age) - self._cost_of_a_cycle(age))

    def _cost_of_a_cycle(self, age: Values) -> Values:
        return self.costs.planned + (self.costs.failure - self.costs.planned) * self.life.cdf(age)

    @cached_property
    def _last_x(self) -> float:
        return float(self.life.x_at_hazard(_LAST_HAZARD))

    @cached_property
    def _ages(self) -> Floats:
        """At even steps of x, from well before any best age until no unit is left."""
        first = self.life.x_at_hazard(1e-7 * min(1, self.costs.planned / self.costs.failure))
        low, high = (-600, 600) if self.life.distribution.logarithmic else (0, 1e300)
        first, last = np.clip([first, self._last_x], low, high)
        ages: Floats = self.life.distribution.to_time(np.linspace(first, last, _PANELS))
        return ages

    @cached_property
    def _served(self) -> Values:
        """The integral of R up to each of the ages. Hardly any unit fails before the first."""
        return self._ages[0] + np.append(0, np.cumsum(self._integral(self._ages[:-1], self._ages[1:])))

    def _time_in_service(self, age: Values) -> Values:
        place = (np.searchsorted(self._ages, age) - 1).clip(0)
        return np.where(age > self._ages[0], self._served[place] + self._integral(self._ages[place], age), age)

    def _integral(self, start: Values, end: Values) -> Values:
        half = (np.asarray(end) - start) / 2
        return half * (self.life.sf(np.asarray(start + half)[..., None] + half[..., None] * _NODES) @ _WEIGHTS)
