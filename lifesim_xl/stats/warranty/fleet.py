"""Field records: what became of each group of units, and how old it is by now."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ..arrays import Flags, Floats, Values
from ..fitting.observations import Observations
from .cohorts import Cohorts

# Ages that differ by less than this share are the same, but for rounding.
_SAME = 1e-9


@dataclass(frozen=True)
class Fleet:
    """Arrays of shape (rows,). A failure came in (start, time], and a survivor was last known to work at `time`.

    A row's failures would have been recorded between the ages `entry` and `watched`. `age_now` is its age when the
    records end, whether it failed or not. It is below 0 for units that are yet to ship. Both are NaN for a failure in
    records with no dates.
    """

    start: Floats
    time: Floats
    is_failure: Flags
    quantity: Floats
    entry: Floats
    watched: Floats
    age_now: Floats
    is_removed: Flags  # taken out of service unfailed
    lot: Values
    warranty: float = np.inf

    def __getitem__(self, rows: Values) -> "Fleet":
        columns = (each.name for each in fields(self) if each.name != "warranty")
        return replace(self, **{name: getattr(self, name)[rows] for name in columns})

    @property
    def has_calendar(self) -> bool:
        return not np.isnan(self.age_now).any()

    @property
    def failures(self) -> int:
        return round(float(self.quantity[self.is_failure].sum()))

    def observations(self) -> Observations | None:
        """None if no unit has been watched for any time."""
        seen = self[(self.time > self.entry) & (self.quantity > 0)]
        if not len(seen.time):
            return None
        return Observations.of(seen.start, seen.time, seen.is_failure, seen.quantity, seen.entry)

    def within_warranty(self, warranty: float) -> "Fleet":
        """Failures after it go unreported, so every unit that outlived it is a survivor at that age."""
        failed_within = (self.start < warranty * (1 - _SAME)) | (self.time <= warranty * (1 + _SAME))
        return replace(self._watched_up_to(np.full(len(self.time), warranty), failed_within), warranty=warranty)

    def earlier(self, by: float) -> "Fleet":
        """The records as they stood so long ago."""
        age_then = self.age_now - by
        had_ended = self.time <= age_then + _SAME * by
        return replace(
            self._watched_up_to(age_then.clip(0), had_ended), age_now=age_then, is_removed=self.is_removed & had_ended
        )

    def _watched_up_to(self, age: Floats, stays_failed: Flags) -> "Fleet":
        time, is_failure = np.minimum(self.time, age), self.is_failure & stays_failed
        start = np.where(is_failure, np.minimum(self.start, time), time)
        return replace(self, start=start, time=time, is_failure=is_failure, watched=np.minimum(self.watched, age))

    def running(self, until: Values = None) -> Cohorts:
        """The units that have not failed, whose returns count up to the end of the warranty, or to these ages."""
        units = self.quantity * ~(self.is_failure | self.is_removed)
        since = np.maximum(self.age_now, self.entry)
        return Cohorts.of(self.age_now, since, self.warranty if until is None else until, units)

    def as_watched(self) -> Cohorts:
        """Every unit, over the ages at which it was watched."""
        return Cohorts.of(self.age_now, self.entry, self.watched, self.quantity)

    def returns_between(self, dates: Floats) -> Floats:
        """Those recorded after each date and up to the next. Dates are times from now. Shape (dates - 1,)."""
        found = (self.time - self.age_now)[self.is_failure] - _SAME * (dates[-1] - dates[0])
        counts = np.bincount(np.searchsorted(dates, found), self.quantity[self.is_failure], len(dates) + 1)
        return counts[1:-1].astype(float)
