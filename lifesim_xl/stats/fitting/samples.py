"""The one life-data type: a batch of samples, where real data is a batch of one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Values, running_sum, take_columns
from .risk_sets import RiskSets

# For an interval below this width, in sigmas, density times width is more accurate than a difference of probabilities.
NARROW = 1e-5
# The hazard before entry is added and taken away again. Past this much, rounding would pass for likelihood.
MOST_CANCELLED = 1e11


@dataclass(frozen=True)
class Samples:
    """Life data in arrays of shape (rows, samples): one sample to a column, and rows in order of time.

    x is ln t, or t itself for the distributions that are not logarithmic. At x, `failed` units fail, and then
    `suspended` units leave the test. A row may hold no units. Counts, entries and covariates with one column apply to
    every sample.
    """

    x: Floats
    failed: Floats
    suspended: Floats
    # Where it is below x, the failures happened since then, and were only found at x. Minus infinity if left censored.
    x_start: Floats | None = None
    # The age at which a row's units came under watch (late entry, or left truncation). Minus infinity if from new.
    x_entry: Floats | None = None
    covariates: tuple[Floats, ...] = ()  # as `Life.given` takes them
    # True if every sample has the same size, and row i holds its i-th failure or none. Ranks are then shared.
    in_rank_order: bool = False

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        failed: ArrayLike = 1,
        suspended: ArrayLike = 0,
        start: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        covariates: Sequence[ArrayLike] = (),
        logarithmic: bool = True,
    ) -> "Samples":
        """One sample, from columns of shape (rows,) in any order. At equal times failures come first."""
        given = (time, failed, suspended, time if start is None else start, 0 if entry is None else entry, *covariates)
        times, failures, suspensions, starts, entries, *others = (
            np.atleast_1d(column).astype(float) for column in np.broadcast_arrays(*given)
        )
        starts = starts_since_entry(starts, times, entries)
        order = np.lexsort((starts, suspensions > 0, times))[:, None]

        def x_of(ages: Floats) -> Values:
            with np.errstate(divide="ignore"):
                return (np.log(ages) if logarithmic else np.where(ages > 0, ages, -np.inf))[order]

        return cls(
            x_of(times),
            failures[order],
            suspensions[order],
            x_of(starts) if (starts < times).any() else None,
            x_of(entries) if entries.any() else None,
            tuple(each[order] for each in others),
        )

    @property
    def count(self) -> int:
        return int(self.x.shape[1])

    def failures(self) -> Floats:
        return np.broadcast_to(self.failed.sum(axis=0), self.count)

    def entered_late(self) -> Floats:
        """The units in each row that were not watched from new."""
        return (self.failed + self.suspended) * np.isfinite(-np.inf if self.x_entry is None else self.x_entry)

    def at_risk(self) -> Floats:
        """Units on test just before each row."""
        self.refuse_covariates()
        if self.x_entry is not None:
            return self.risk_sets().at_risk()
        return running_sum((self.failed + self.suspended)[::-1])[::-1]

    def risk_sets(self) -> RiskSets:
        entry = np.full((1, 1), -np.inf) if self.x_entry is None else self.x_entry
        return RiskSets.of(entry, self.x, self.failed + self.suspended)

    def refuse_covariates(self) -> None:
        if self.covariates:
            raise ValueError("these data have covariates, which this fit would leave out")

    def take(self, chosen: Values) -> "Samples":
        """The samples at these indices."""
        return replace(
            self,
            x=np.take(self.x, chosen, axis=1),
            failed=take_columns(self.failed, chosen),
            suspended=take_columns(self.suspended, chosen),
            x_start=None if self.x_start is None else np.take(self.x_start, chosen, axis=1),
            x_entry=None if self.x_entry is None else take_columns(self.x_entry, chosen),
            covariates=tuple(take_columns(each, chosen) for each in self.covariates),
        )


def starts_since_entry(start: Floats, time: Floats, entry: Floats) -> Floats:
    """A unit was working when it entered, so an interval that holds its failure starts no sooner."""
    if not ((entry == 0) | ((entry > 0) & (entry < time))).all():
        raise ValueError("an entry age must be 0 or more, and before the unit's failure or suspension")
    return np.maximum(start, entry)


def recorded_time(log_time: Floats) -> Floats:
    """Times to 13 digits, so that an inspection at 60 does not come back from its logarithm as 59.99999999999998."""
    with np.errstate(all="ignore"):
        time = np.exp(log_time)
        unit = 10.0 ** (12 - np.floor(np.log10(time)).clip(-10, 12))
        return np.where((time > 1e-10) & (time < 1e13), np.rint(time * unit) / unit, time)
