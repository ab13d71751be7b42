"""Who is under watch at each age, when units enter late. A unit is at risk on (entry, time]."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Values
from ..distributions.life import Life

# Turnbull's estimate shares units out in fractions, whose sums miss 0 by rounding.
_NO_UNIT = 1e-6


@dataclass(frozen=True)
class RiskSets:
    """Every entry and exit in order of age, in arrays of shape (2 * rows, samples). At one age, exits come first."""

    x: Floats
    watched: Floats  # the units under watch just before each
    is_exit: Flags

    @classmethod
    def of(cls, x_entry: Floats, x: Floats, units: Floats) -> "RiskSets":
        """From arrays that broadcast to (rows, samples), with the rows in order of x."""
        x_entry, x, units = np.broadcast_arrays(x_entry, x, units)
        ages, changes = np.concatenate([x, x_entry]), np.concatenate([-units, units])
        order = np.argsort(ages, axis=0, kind="stable")
        ages, changes = (np.take_along_axis(each, order, axis=0) for each in (ages, changes))
        return cls(ages, np.cumsum(changes, axis=0) - changes, order < len(x))

    def at_risk(self) -> Floats:
        """Units under watch just before each row. Shape (rows, samples)."""
        return self._by_row(self.watched)

    @property
    def ends_a_gap(self) -> Flags:
        """Whether no unit was under watch over some ages just before each entry or exit."""
        return (self.watched < _NO_UNIT) & (self.x > self.x_before)

    @property
    def x_before(self) -> Floats:
        return np.vstack([np.full_like(self.x[:1], -np.inf), self.x[:-1]])

    def unwatched_hazard(self, life: Life) -> Floats:
        """The life's cumulative hazard over the ages before each row at which no unit was watched."""
        with np.errstate(all="ignore"):
            hazard = np.where(np.isfinite(self.x), life.hazard_at_x(self.x), 0)
            added = np.where(self.ends_a_gap, np.diff(hazard, axis=0, prepend=0), 0)
        return self._by_row(np.cumsum(added, axis=0))

    def _by_row(self, values: Values) -> Floats:
        by_row: Floats = np.ascontiguousarray(values.T[self.is_exit.T].reshape(self.x.shape[1], -1).T)
        return by_row
