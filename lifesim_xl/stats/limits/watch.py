"""How units that entered late would have been watched, had they not failed. Repeats of the data need that."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..fitting.nonparametric import kaplan_meier
from ..fitting.observations import Observations
from ..fitting.samples import Samples

# Exponentials at evenly spaced chances, which stand for all the ages at which a failed unit might have left.
_TYPICAL_DRAWS = -np.log1p(-(np.arange(8) + 0.5) / 8)
_BANDS, _MOST_INSPECTIONS = 6, 32


@dataclass(frozen=True)
class Watch:
    """A survivor left when it did. A failed unit would have left later, as Kaplan-Meier says with the roles swapped.

    Records may end at an age, or after a time under watch. The clock is that on which the survivors agree the better.
    """

    data: Observations
    entry: Floats
    origin: Floats  # each row's age when the clock starts
    readings: Floats  # of the clock, when units fail or leave
    hazard: Floats  # the cumulative hazard of leaving, by each reading

    @classmethod
    def of(cls, data: Observations) -> "Watch":
        entry = np.zeros(len(data.time)) if data.entry is None else data.entry

        def scatter(readings: Floats) -> float:
            mean = data.suspended @ readings / max(data.suspended.sum(), 1)
            return float(data.suspended @ np.abs(readings - mean))

        origin = entry * (scatter(data.time - entry) <= scatter(data.time))
        reading = data.time - origin
        steps = kaplan_meier(Observations(reading, reading, data.failed, data.suspended, entry - origin))
        leaving = steps.suspended / (steps.at_risk - steps.failed).clip(1e-9)
        return cls(data, entry, origin, steps.time, np.cumsum(-np.log1p(-leaving.clip(max=1 - 1e-15))))

    def leaving(self, rows: Values, exponentials: Floats) -> Floats:
        """The age at which a unit of each of these rows leaves, given a standard exponential. Infinite for never."""
        time, origin = self.data.time[rows], self.origin[rows]
        outlasted = np.append(0, self.hazard)[np.searchsorted(self.readings, time - origin)]
        later = np.append(self.readings, np.inf)[np.searchsorted(self.hazard, outlasted + exponentials)]
        return np.where(self.data.failed[rows] > 0, origin + later, time)


@dataclass(frozen=True)
class WatchGroups:
    """Units that are watched alike, in arrays of shape (groups,), on the scale of a life's cumulative hazard."""

    units: Floats
    entered: Floats
    exposure: Floats  # from entering to leaving
    inspections: Floats | None  # None if the failures are timed, or found on no common schedule

    @classmethod
    def of(cls, sample: Samples, life: Life, most_exposure: float) -> "WatchGroups":
        data = _in_time(sample, life)
        watch, failing, leaving = Watch.of(data), np.flatnonzero(data.failed), np.flatnonzero(data.suspended)
        rows = np.append(np.repeat(failing, len(_TYPICAL_DRAWS)), leaving)
        units = data.failed[rows] / len(_TYPICAL_DRAWS) + data.suspended[rows]
        leaves, inspections = watch.leaving(rows, np.resize(_TYPICAL_DRAWS, len(rows))), None
        if (data.start == watch.entry)[failing].all() and data.has_overlaps:
            leaves, inspections = data.time[rows], np.zeros(0)  # each unit was inspected once
        elif data.is_interval[failing].all() and not data.has_overlaps:
            ages = np.unique([data.start, data.time])
            ages = ages[ages > 0]
            leaves = leaves.clip(max=ages[-1])
            inspections = life.cumulative_hazard(ages[:: -(-len(ages) // _MOST_INSPECTIONS)])
        entered = np.where(watch.entry[rows] > 0, life.cumulative_hazard(watch.entry[rows]), 0)
        exposure = (life.cumulative_hazard(leaves) - entered).clip(1e-280, most_exposure)
        failures = -units * np.expm1(-exposure)
        _, group = np.unique(_band(entered, failures) * _BANDS + _band(exposure, failures), return_inverse=True)
        totals = np.bincount(group, units).astype(float)
        entered = np.bincount(group, failures * entered) / np.bincount(group, failures)
        return cls(totals, entered, np.bincount(group, units * exposure) / totals, inspections)


def _in_time(sample: Samples, life: Life) -> Observations:
    assert sample.x_entry is not None
    x_start = sample.x if sample.x_start is None else sample.x_start
    start, time, entry = (
        np.tile(np.where(np.isfinite(x), life.distribution.to_time(x), 0)[:, 0], 2)
        for x in (x_start, sample.x, sample.x_entry)
    )
    units = np.append(sample.failed, sample.suspended)
    used = np.flatnonzero(units)
    return Observations.of(start[used], time[used], used < len(sample.x), units[used], entry[used])


def _band(values: Floats, failures: Floats) -> Values:
    """Each value's place among bands that expect about as many failures. Equal values share one."""
    _, place = np.unique(values, return_inverse=True)
    expected = np.bincount(place, failures)
    share = (np.cumsum(expected) - expected / 2) / expected.sum()
    return (share * _BANDS).astype(np.intp).clip(0, _BANDS - 1)[place]
