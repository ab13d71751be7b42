"""A group's test, run again on another life. The work grows with the failures, and not with the units."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..distributions.location_scale import LocationScaleLife
from ..fitting.observations import Observations
from ..fitting.samples import Samples
from ..limits.watch import Watch

# A group with more failures than this is repeated with fewer units, since it is past the small-sample errors anyway.
MOST_FAILURES = 50
_MOST_LOTS = 12
_LAST_HAZARD = 40.0
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class GroupTest:
    """Units go on test in lots, each with an age of entry and of leaving. Arrays of shape (lots,).

    A test that stopped at a failure, or ran to the end, is repeated to the same number of `failures`.
    """

    units: Floats
    entry: Floats
    leaving: Floats
    inspections: Floats | None
    failures: int | None

    @classmethod
    def of(cls, data: Observations, may_stop_at_a_failure: bool = True) -> "GroupTest":
        """Inspections that follow no one schedule are repeated as if the failures had been timed."""
        is_inspected = data.has_intervals and data.is_interval[data.failed > 0].all() and not data.has_overlaps
        inspections = np.unique([data.start, data.time]) if is_inspected else None
        ends_in_failure = data.last_failure == data.time[-1] and data.is_singly_censored
        # Several failures at the time when the survivors stop were found together, at a time that was fixed.
        ends_in_failure &= data.failed[data.time == data.time[-1]].sum() == 1 or not data.suspended.any()
        is_plain = not data.has_intervals and data.entry is None
        if is_plain and ends_in_failure and (may_stop_at_a_failure or not data.suspended.any()):
            return cls(np.array([float(data.units)]), np.zeros(1), np.full(1, np.inf), None, data.failures)
        data = data.one_failure_a_row() if data.failures <= MOST_FAILURES else data
        watch, rows = Watch.of(data), np.arange(len(data.time))
        # When a failed unit would have left is filled in evenly, not at random.
        leaving = watch.leaving(rows, -np.log((0.5 + _GOLDEN * rows) % 1))
        if inspections is not None:
            leaving = np.minimum(leaving, inspections[-1])
        return cls(*_in_lots(data.failed + data.suspended, watch.entry, leaving), inspections, None)

    def draw(self, life: LocationScaleLife, random: np.random.Generator, count: int) -> Samples:
        if self.failures is not None:
            return self._to_a_failure(self.failures, life, random, count)
        entered = life.cumulative_hazard(self.entry)
        last = np.minimum(life.cumulative_hazard(self.leaving), entered + _LAST_HAZARD)
        chance = -np.expm1(entered - last)
        kept = min(1, MOST_FAILURES / max(self.units @ chance, 1e-9))
        units = np.diff(np.ceil(np.cumsum(self.units * kept) - 1e-9), prepend=0).astype(np.int64)
        failures = random.binomial(units[:, None], chance[:, None], (len(units), count))
        place = np.arange(max(1, failures.sum(axis=0).max()))[:, None]
        lot = (place[:, None] >= np.cumsum(failures, axis=0)).sum(axis=1)
        is_failure, lot = lot < len(units), lot.clip(max=len(units) - 1)
        x = life.x_at_hazard(entered[lot] - np.log1p(-random.random(lot.shape) * chance[lot]).clip(max=-1e-300))
        with np.errstate(divide="ignore"):
            left = np.minimum(np.log(self.leaving), life.x_at_hazard(np.where(last > 0, last, np.inf)))
            entry = np.log(self.entry)[np.vstack([lot, np.repeat(np.arange(len(units))[:, None], count, axis=1)])]
        start, x = self._as_found(x)
        failed = np.vstack([is_failure, 0.0 * failures])
        suspended = np.vstack([0.0 * is_failure, units[:, None] - failures])
        start, x = (np.vstack([each, np.repeat(left[:, None], count, axis=1)]) for each in (start, x))
        # A row with no units must not be so late that its hazard overflows.
        is_used, first = failed + suspended > 0, np.where(failed + suspended > 0, x, np.inf).min(axis=0)
        start, x, entry = (
            np.where(is_used, start, first),
            np.where(is_used, x, first),
            np.where(is_used, entry, -np.inf),
        )
        found_since = None if self.inspections is None else np.maximum(start, entry)
        return Samples(x, failed, suspended, found_since, entry if self.entry.any() else None)

    def _as_found(self, x: Floats) -> tuple[Floats, Floats]:
        if self.inspections is None:
            return x, x
        edges = np.append(-np.inf, np.log(self.inspections[self.inspections > 0]))
        after = np.searchsorted(edges, x).clip(1, len(edges) - 1)
        return edges[after - 1], edges[after]

    def _to_a_failure(self, failures: int, life: LocationScaleLife, random: np.random.Generator, count: int) -> Samples:
        kept = min(failures, MOST_FAILURES)
        at_risk = round(self.units[0] * kept / failures) - np.arange(kept)[:, None]
        x = life.x_at_hazard(np.cumsum(random.standard_exponential((kept, count)) / at_risk, axis=0))
        suspended = np.zeros_like(x)
        suspended[-1] = at_risk[-1] - 1
        return Samples(x, np.ones_like(x), suspended)


def _in_lots(units: Floats, entry: Floats, leaving: Floats) -> tuple[Floats, Floats, Floats]:
    """Units that leave at about the same age make a lot. Those that never would are one of their own."""
    distinct, lot = np.unique(leaving + 1j * entry, return_inverse=True)
    if len(distinct) > _MOST_LOTS:
        lot = np.unique(np.where(np.isinf(leaving), -1, lot * _MOST_LOTS // len(distinct)), return_inverse=True)[1]
    total = np.bincount(lot, units).astype(float)

    def mean(ages: Floats) -> Values:
        return np.bincount(lot, units * ages) / total

    return total, mean(entry), mean(leaving)
