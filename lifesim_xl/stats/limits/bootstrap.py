"""Bounds by simulation: the user's own test, run again many times on the fitted life."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Values
from ..distributions.location_scale import LocationScale, LocationSpreadLife
from ..fitting.estimators import Estimator
from ..fitting.nonparametric import kaplan_meier
from ..fitting.observations import Observations
from ..fitting.samples import Samples
from ..parallel import Progress
from ..simulation.decisions import MOST_UNFITTED
from ..simulation.replications import Experiment, Replications
from ..simulation.sampling import LifeTest, tally
from ..simulation.summary import percentile
from .bounds import BoundsInTurn
from .quantities import Transform
from .watch import Watch

MOST_REPLICATIONS = 4_000_000
FEWEST_REPLICATIONS = 2000
# With late entry, a repeat that has no fit is slow to find out, however few its rows.
_MOST_WATCHES = 40_000
# Simulated rows, which is what the time goes on: a first pass, and at most.
_FIRST_ROWS, _MOST_ROWS = 1_000_000, 40_000_000
# How many rows of a plain life test each row is worth in time.
_REPEATED_COST, _LATE_ENTRY_COST, _NUMERICAL_COST = 4, 10, 40


@dataclass(frozen=True)
class DrawnBounds(BoundsInTurn):
    """Limits that are percentiles over a batch of lives, such as `pivotal_draws` gives."""

    draws: LocationSpreadLife

    def limits(self, transform: Transform, tail: float) -> tuple[float, float]:
        ordered = np.sort(transform(self.draws))
        return percentile(ordered, tail), percentile(ordered, 1 - tail)

    def monte_carlo_error(self, transform: Transform, tail: float) -> float:
        """The larger standard error of the two limits, from the spacing of the draws about each."""
        ordered = np.sort(transform(self.draws))
        reach = min(2 * math.sqrt(tail * (1 - tail) / len(ordered)), tail)
        return max(percentile(ordered, at + reach) - percentile(ordered, at - reach) for at in (tail, 1 - tail)) / 4


@dataclass(frozen=True)
class RepeatedTest:
    """A test whose units leave as the observed ones did, and are inspected when they were."""

    life: LocationSpreadLife
    data: Observations

    @property
    def rows(self) -> int:
        return self.data.units

    @cached_property
    def _leaving(self) -> tuple[Floats, Floats]:
        """The x at which units leave, and the chance of having left by each: Kaplan-Meier with the roles swapped."""
        steps = kaplan_meier(self.data)
        left = 1 - np.cumprod(1 - steps.suspended / (steps.at_risk - steps.failed).clip(1))
        return np.append(self.life.distribution.to_x(steps.time), np.inf), left

    def draw(self, random: np.random.Generator, count: int) -> Samples:
        size = (self.data.units, count)
        x: Values = self.life.x_at_hazard(random.standard_exponential(size))
        if self.data.has_intervals:
            x = self._next_inspection(x)
        places, left = self._leaving
        leaves = places[np.searchsorted(left, random.random(size), side="right")]
        order = np.argsort(np.minimum(x, leaves), axis=0)
        seen, failed = (np.take_along_axis(each, order, axis=0) for each in (np.minimum(x, leaves), x <= leaves))
        if not self.data.has_intervals:
            return Samples(seen, failed.astype(float), 1.0 - failed)
        found, failures, suspensions = tally(seen, failed)
        return Samples(
            found,
            failures,
            suspensions,
            np.append(-np.inf, self._inspections)[np.searchsorted(self._inspections, found)],
        )

    def _next_inspection(self, x: Floats) -> Values:
        return self._inspections[np.searchsorted(self._inspections, x).clip(max=len(self._inspections) - 1)]

    @cached_property
    def _inspections(self) -> Floats:
        """Those in the data, and then more at the last spacing, for units that outlast them."""
        times = np.unique([self.data.start, self.data.time])
        later = times[-1] + (times[-1] - times[-2]) * np.arange(1, 200)
        return self.life.distribution.to_x(np.append(times[times > 0], later))  # type: ignore[no-any-return]

    def duration(self, samples: Samples) -> Floats:
        return self.life.distribution.to_time(samples.x[-1])  # type: ignore[no-any-return]


class RepeatedWatch(RepeatedTest):
    """The same with late entry. Each unit enters when it did, alive, and a survivor leaves when it did."""

    @cached_property
    def _watch(self) -> Watch:
        return Watch.of(self.data)

    def draw(self, random: np.random.Generator, count: int) -> Samples:
        data, to_x = self.data, self.life.distribution.to_x
        rows = np.repeat(np.arange(len(data.time)), np.rint(data.failed + data.suspended).astype(np.intp))[:, None]
        is_late, size = self._watch.entry[rows] > 0, (len(rows), count)
        entry = np.where(is_late, to_x(self._watch.entry[rows]), -np.inf)
        with np.errstate(all="ignore"):
            survived = np.where(is_late, self.life.hazard_at_x(entry), 0)
        x = self.life.x_at_hazard(survived + random.standard_exponential(size))
        leaves = to_x(self._watch.leaving(rows, random.standard_exponential(size)))
        if data.has_intervals:
            x, leaves = self._next_inspection(x), self._next_inspection(leaves - 1e-9)
        columns = (np.minimum(x, leaves), x <= leaves, np.broadcast_to(entry, size))
        order = np.lexsort((x > leaves, columns[0]), axis=0)
        seen, failed, entry = (np.take_along_axis(each, order, axis=0) for each in columns)
        start = None
        if data.has_intervals:
            start = np.maximum(entry, np.append(-np.inf, self._inspections)[np.searchsorted(self._inspections, seen)])
        return Samples(seen, failed.astype(float), 1.0 - failed, start, entry)


def repeat_of(data: Observations, fitted: LocationSpreadLife, stopped_at_a_failure: bool) -> Experiment | None:
    """The test behind the data, to run on the fitted life.

    None where the data do not show how the units were watched, or the test is too large to repeat.
    """
    test: Experiment = RepeatedTest(fitted, data)
    if data.entry is not None:
        test = RepeatedWatch(fitted, data)
    elif stopped_at_a_failure:
        test = LifeTest(fitted, data.units, censor_failures=data.failures)
    mixed = data.has_intervals and (data.failed[~data.is_interval] > 0).any()
    return None if mixed or data.has_overlaps or _cost(test) * FEWEST_REPLICATIONS > _MOST_ROWS else test


def _cost(test: Experiment) -> int:
    if not isinstance(test.life.distribution, LocationScale):
        return test.rows * _NUMERICAL_COST
    if isinstance(test, RepeatedWatch):
        return test.rows * _LATE_ENTRY_COST
    return test.rows * (1 if isinstance(test, LifeTest) else _REPEATED_COST)


def drawn_bounds(
    test: Experiment, estimator: Estimator, seed: int, excess_error: Callable[[DrawnBounds], float], progress: Progress
) -> DrawnBounds | None:
    """A parametric bootstrap of the test, with pivotal limits. None if too many repeats cannot be fitted.

    It draws until `excess_error`, the Monte Carlo error over that wanted, is below 1 or the work allowed is done.
    """
    most = min(_MOST_WATCHES if isinstance(test, RepeatedWatch) else MOST_REPLICATIONS, _MOST_ROWS // _cost(test))
    count = min(most, max(FEWEST_REPLICATIONS, _FIRST_ROWS // _cost(test)))
    for _ in range(2):
        refits = Replications(test, seed).analyse(estimator, count, progress).fitted
        refits = refits[refits.is_fitted]
        if 1 - len(refits.location) / count > MOST_UNFITTED:
            return None
        found = DrawnBounds(pivotal_draws(test.life, refits))
        excess = excess_error(found)
        if not excess > 1 or count == most:
            break
        count = math.ceil(min(most, 1.3 * count * excess**2))
    return found


def pivotal_draws(fitted: LocationSpreadLife, refits: LocationSpreadLife) -> LocationSpreadLife:
    """Generalized pivotal draws of (location, sigma) from bootstrap refits (Meeker, Hahn and Escobar, 2017).

    There is a draw for each refit. A percentile of their x at any fraction failed is the limit from the pivot
    (estimate - truth) / estimated sigma.
    """
    sigma = fitted.sigma**2 / refits.sigma
    return fitted.distribution.at(fitted.location - (refits.location - fitted.location) * sigma / fitted.sigma, sigma)
