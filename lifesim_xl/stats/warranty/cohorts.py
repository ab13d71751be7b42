"""Groups of units of one age, and the returns to expect from them between two dates."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Values
from ..distributions.life import Life

# Past this cumulative hazard no unit is left, and two infinite ones could not be subtracted.
_LAST_HAZARD = 1e200


@dataclass(frozen=True)
class Cohorts:
    """Arrays of shape (cohorts,). Dates are times from now, and `age` is below 0 for units that are yet to ship.

    The units are known to work at the age `since`, and their failures count from then up to the age `until`.
    """

    age: Floats
    since: Floats
    until: Floats
    units: Floats

    @classmethod
    def of(cls, age: ArrayLike, since: ArrayLike, until: ArrayLike, units: ArrayLike) -> "Cohorts":
        """Like cohorts are merged, and those that can give no return are dropped. They come in order of age."""
        columns = np.array(np.broadcast_arrays(age, since, until, units), dtype=float).reshape(4, -1)
        columns = columns[:, (columns[2] > columns[1]) & (columns[3] > 0)]
        columns = columns[:, np.lexsort(columns[2::-1])]
        is_first = np.append(True, (columns[:3, 1:] != columns[:3, :-1]).any(axis=0))[: columns.shape[1]]
        ages, sinces, untils = columns[:3, is_first]
        return cls(ages, sinces, untils, np.bincount(np.cumsum(is_first) - 1, columns[3]).astype(float))

    def __add__(self, other: "Cohorts") -> "Cohorts":
        return Cohorts.of(*map(np.append, vars(self).values(), vars(other).values()))

    def up_to(self, age: float) -> "Cohorts":
        """With the failures past this age not counted."""
        return Cohorts.of(self.age, self.since, np.minimum(self.until, age), self.units)

    def chances(self, life: Life, dates: ArrayLike) -> Floats:
        """Of a return between each date and the next. Shape (dates - 1, cohorts, lives)."""
        ages = np.clip(self.age + np.reshape(dates, (-1, 1)), self.since, self.until)
        distinct, place = np.unique(np.append(ages, self.since), return_inverse=True)
        with np.errstate(all="ignore"):
            hazard = np.minimum(life.cumulative_hazard(distinct[:, None]), _LAST_HAZARD)[place]
        surviving = np.expm1(hazard[ages.size :] - hazard[: ages.size].reshape(*ages.shape, hazard.shape[1]))
        chances: Floats = surviving[:-1] - surviving[1:]
        return chances

    def expected(self, life: Life, dates: ArrayLike) -> Floats:
        """The returns between each date and the next, for one life. Shape (dates - 1,)."""
        returns: Floats = self.chances(life, dates)[..., 0] @ self.units
        return returns

    def merged(self, most: int) -> "Cohorts":
        """At most so many, each at the mean ages of neighbours."""
        if len(self.age) <= most:
            return self
        group = np.arange(len(self.age)) * most // len(self.age)
        units = np.bincount(group, self.units)

        def mean(ages: Floats) -> Values:
            return np.bincount(group, self.units * ages) / units

        return Cohorts.of(mean(self.age), mean(self.since), mean(self.until), units)
