"""Real life data, in the user's own times, and what kind of test they came from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Floats
from ..distributions.life import Distribution
from .risk_sets import RiskSets
from .samples import Samples, starts_since_entry


@dataclass(frozen=True)
class Observations:
    """Distinct rows, in arrays of shape (rows,), in order of time with failures first.

    A failure happened in (start, time], or at time if the two are equal. `entry` is the age at which a row's units came
    under watch, or None if all were watched from new.
    """

    start: Floats
    time: Floats
    failed: Floats
    suspended: Floats
    entry: Floats | None = None

    @classmethod
    def of(
        cls, start: ArrayLike, time: ArrayLike, is_failure: ArrayLike, quantity: ArrayLike, entry: ArrayLike = 0
    ) -> "Observations":
        """From rows in any order. Rows that say the same are merged."""
        start, time, is_failure, quantity, entry = np.broadcast_arrays(start, time, is_failure, quantity, entry)
        start = starts_since_entry(np.where(is_failure, start, time), time, entry)
        keys = np.array([entry, start, ~is_failure.astype(bool), time], dtype=float)
        order = np.lexsort(keys)
        keys = keys[:, order]
        firsts = np.flatnonzero(np.diff(keys, prepend=np.nan).any(axis=0))
        units = np.add.reduceat(quantity[order].astype(float), firsts)
        entries, starts, left, times = keys[:, firsts]
        return cls(starts, times, units * (1 - left), units * left, entries if entries.any() else None)

    def samples(self, distribution: Distribution) -> Samples:
        logarithmic = distribution.logarithmic
        return Samples.of(self.time, self.failed, self.suspended, self.start, self.entry, logarithmic=logarithmic)

    @property
    def failures(self) -> int:
        return round(float(self.failed.sum()))

    @property
    def units(self) -> int:
        return round(float(self.failed.sum() + self.suspended.sum()))

    @cached_property
    def is_interval(self) -> Flags:
        return self.start < self.time

    @property
    def has_intervals(self) -> bool:
        return bool(self.is_interval.any())

    @cached_property
    def has_overlaps(self) -> bool:
        """Whether any time or entry falls inside another's interval, which leaves the order of events unknown."""
        edges = np.unique([self.start, self.time, *([] if self.entry is None else [self.entry])])
        inside = np.searchsorted(edges, self.time) - np.searchsorted(edges, self.start)
        return bool((inside > 1).any())

    @property
    def first_entry(self) -> float:
        """The youngest age at which any unit was under watch."""
        return 0.0 if self.entry is None else float(self.entry.min())

    @cached_property
    def unwatched(self) -> Floats:
        """The spans of age at which no unit was under watch, as rows of (from, to). Shape (spans, 2)."""
        if self.entry is None:
            return np.zeros((0, 2))
        entry = np.where(self.entry > 0, self.entry, -np.inf)
        sets = RiskSets.of(entry[:, None], self.time[:, None], (self.failed + self.suspended)[:, None])
        return np.column_stack([sets.x_before[sets.ends_a_gap].clip(0), sets.x[sets.ends_a_gap]])

    def at_ages_over(self, age: float) -> "Observations":
        """As if no record had begun before this age, which must fall within no interval."""
        kept = self.time > age
        entry = np.maximum(0 if self.entry is None else self.entry[kept], np.full(kept.sum(), age))
        return Observations(self.start[kept], self.time[kept], self.failed[kept], self.suspended[kept], entry)

    @property
    def last_failure(self) -> float:
        return float(self.time[self.failed > 0].max(initial=0))

    @property
    def is_singly_censored(self) -> bool:
        """Whether all survivors, if any, left together at the end."""
        return bool((self.time[self.suspended > 0] == self.time[-1]).all())

    def at_midpoints(self) -> "Observations":
        middle = (self.start + self.time) / 2
        entry = 0 if self.entry is None else self.entry
        return Observations.of(middle, middle, self.failed > 0, self.failed + self.suspended, entry)

    def one_failure_a_row(self) -> "Observations":
        """For plotting, where three failures at one time are three points. An inspection's failures stay one."""
        repeats = np.where((self.failed > 0) & ~self.is_interval, np.rint(self.failed), 1).clip(1).astype(np.intp)
        columns = (self.start, self.time, self.failed / repeats, self.suspended)
        start, time, failed, suspended = (np.repeat(column, repeats) for column in columns)
        entry = None if self.entry is None else np.repeat(self.entry, repeats)
        return Observations(start, time, failed, suspended, entry)
