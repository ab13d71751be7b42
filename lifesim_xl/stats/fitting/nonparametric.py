"""Estimates that assume no distribution."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from ..arrays import Floats, running_sum
from ..distributions.life import Life
from .observations import Observations


@dataclass(frozen=True)
class KaplanMeier:
    """Arrays of shape (times,), for each time at which units failed or left.

    It counts no failures in the `unwatched` spans of age. So with no unit watched from new, it is the reliability of
    those that reach the age `since`.
    """

    time: Floats
    at_risk: Floats
    failed: Floats
    suspended: Floats
    reliability: Floats
    unwatched: Floats = field(default_factory=lambda: np.zeros((0, 2)))  # as `Observations` has them

    @property
    def since(self) -> float:
        return float(self.unwatched[0, 1]) if len(self.unwatched) and not self.unwatched[0, 0] else 0.0

    def unwatched_hazard(self, life: Life) -> Floats:
        """What this life adds to the cumulative hazard, by each time, at the ages that the estimate does not see."""
        if not len(self.unwatched):
            return np.zeros(len(self.time))
        before, after = np.where(self.unwatched > 0, life.cumulative_hazard(self.unwatched), 0).T
        return np.append(0, np.cumsum(after - before))[np.searchsorted(self.unwatched[:, 1], self.time)]

    def expected_of(self, life: Life) -> Floats:
        """What the estimate would tend to at each time, were this life true."""
        expected: Floats = np.exp(self.unwatched_hazard(life) - life.cumulative_hazard(self.time))
        return expected

    def at(self, time: float, values: Floats) -> float:
        """Read reliabilities, or their limits, at a time. NaN outside the data, unless no unit is left."""
        if time < self.since or (time > self.time[-1] and self.reliability[-1] > 0):
            return math.nan
        return float(np.append(1.0, values)[np.searchsorted(self.time, time * (1 + 1e-12), side="right")])

    def limits(self, tail: float) -> tuple[Floats, Floats]:
        """Lower and upper limits that each miss with probability `tail`, from Greenwood's (1926) variance.

        They are found on the scale of ln(-ln R), which keeps them between 0 and 1.
        """
        with np.errstate(all="ignore"):
            variance = np.cumsum(self.failed / (self.at_risk * (self.at_risk - self.failed)))
            power = np.exp(special.ndtri(tail) * np.sqrt(variance) / np.log(self.reliability))
            known = np.where((self.reliability > 0) & (self.reliability < 1), self.reliability, np.nan)
            return known**power + 0 * known, known ** (1 / power) + 0 * known

    def cumulative_hazard(self) -> Floats:
        return nelson_hazard(self.failed[:, None], self.at_risk[:, None])[:, 0]


def nelson_hazard(failed: Floats, at_risk: Floats) -> Floats:
    """Nelson's (1972) cumulative hazard: each failed unit adds one over its reverse rank. Shapes (rows, samples)."""
    if ((failed == 0) | (failed == 1)).all():
        return running_sum(failed / at_risk.clip(1))
    # 1/n + 1/(n - 1) + ..., with a term for each failure in the row
    return running_sum(special.digamma(at_risk + 1) - special.digamma(at_risk - failed + 1))


def kaplan_meier(data: Observations) -> KaplanMeier:
    """The product-limit estimate (Kaplan and Meier, 1958). A failure found at an inspection counts at that time."""
    times, row = np.unique(data.time, return_inverse=True)
    counts = np.array([np.bincount(row, each) for each in (data.failed, data.suspended)], dtype=float)
    used = counts.any(axis=0)
    failures, suspensions = counts[:, used]
    at_risk = np.cumsum((failures + suspensions)[::-1])[::-1]
    if data.entry is not None:
        at_risk = np.maximum(at_risk - _yet_to_enter(data, times[used]), failures + suspensions)
    reliability = np.cumprod(1 - failures / at_risk)
    return KaplanMeier(times[used], at_risk, failures, suspensions, reliability, data.unwatched)


def _yet_to_enter(data: Observations, times: Floats) -> Floats:
    assert data.entry is not None
    order = np.argsort(data.entry)
    later = np.append(np.cumsum((data.failed + data.suspended)[order][::-1])[::-1], 0)
    return later[np.searchsorted(data.entry[order], times)]


def informative_kaplan_meier(data: Observations) -> KaplanMeier:
    """If all the units at risk fail before others enter, the estimate falls to 0 and the others cannot raise it.

    Such ages part the data into stretches. This estimate starts with the stretch that has the most failures.
    """
    steps = kaplan_meier(data)
    ends = np.flatnonzero(steps.failed[:-1] > steps.at_risk[:-1] * (1 - 1e-9))
    if data.entry is None or not len(ends):
        return steps
    # Of equal stretches the last is taken, since the estimate then stays above 0 to the end.
    passed_over = len(ends) - int(np.add.reduceat(steps.failed, np.append(0, ends + 1))[::-1].argmax())
    return kaplan_meier(data.at_ages_over(steps.time[ends[passed_over - 1]])) if passed_over else steps


@dataclass(frozen=True)
class TimeOnTest:
    """The scaled total-time-on-test plot, and how many standard errors it lies above the diagonal."""

    share_of_failures: Floats
    share_of_time: Floats
    score: float


def time_on_test(observations: Observations) -> TimeOnTest:
    """The scaled total time on test at each failure (Barlow and Campo, 1975), and a test of a constant failure rate.

    At a constant rate, the shares of time at which units fail are uniform on 0 to 1. The intervals must not overlap.
    Their failures are spread evenly over them.
    """
    ages, totals = _time_watched(observations.at_midpoints())
    rows = observations.failed > 0
    before, after = (np.interp(each[rows], ages, totals) for each in (observations.start, observations.time))
    failed = observations.failed[rows]
    if observations.failures < 2:
        return TimeOnTest(np.zeros(0), np.zeros(0), math.nan)
    # A last failure that was timed exactly sets the scale, and so tells nothing.
    scaling = int(not observations.is_interval[rows][-1])
    count = observations.failures - scaling
    score = ((failed * (before + after) / (2 * after[-1])).sum() - scaling - count / 2) / math.sqrt(count / 12)
    return TimeOnTest(np.append(0, np.cumsum(failed) / failed.sum()), np.append(0, after / after[-1]), float(score))


def _time_watched(data: Observations) -> tuple[Floats, Floats]:
    """Ages, and the time that all units together had spent under watch by each. It is linear between them."""
    units = data.failed + data.suspended
    entry = np.zeros(len(units)) if data.entry is None else data.entry
    ages, place = np.unique(np.append(entry, data.time), return_inverse=True)
    watched = np.cumsum(np.bincount(place, np.append(units, -units)))[:-1]
    return ages, np.append(0, np.cumsum(watched * np.diff(ages)))
