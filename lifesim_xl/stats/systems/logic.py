"""The hazard of a k-of-n group of unlike members. Series and parallel are the cases k = n and k = 1.

Members are added one at a time to the distribution of the number failed. All arrays broadcast together.

Barlow and Heidtmann (1984), "Computing k-out-of-n system reliability", IEEE Transactions on Reliability R-33.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from .blocks import Block

NO_HAZARD = 1e-300


def complementary_hazard(hazard: Floats) -> Floats:
    """-ln F from -ln R, and the reverse."""
    return np.log1p(1 / np.expm1(np.clip(hazard, NO_HAZARD, 700)))


def unreliability(hazard: Values) -> Values:
    """F = 1 - exp(-hazard)."""
    return -np.expm1(-hazard)


def reliability_drop(before: Values, after: Values) -> Values:
    """exp(-before) - exp(-after), the fall in reliability between two hazards, without cancellation."""
    return np.exp(-np.minimum(before, after)) * unreliability(np.abs(after - before)) * np.sign(after - before)


@dataclass(frozen=True)
class CountDistribution:
    """The distribution of the number of failures, up to the `enough` that bring the group down.

    With `of_survivors` it counts survivors instead, up to the `enough` that keep it up. `chances` are those of each
    count below `enough`, and `reached` is the rest. If one is enough, as in series and parallel, `reached` is kept as a
    hazard instead, so that any quantity takes one step.
    """

    enough: int
    of_survivors: bool
    chances: tuple[Values, ...] = (1.0,)
    reached: Values = 0.0

    @classmethod
    def of(cls, group: Block) -> "CountDistribution":
        """With no member yet, and counting whichever of failures and survivors needs the fewer states."""
        fatal = group.size - group.needed + 1
        return cls(min(fatal, group.needed), group.needed < fatal)

    def plus(self, hazard: Floats, copies: int) -> "CountDistribution":
        """With so many more independent members, each of this cumulative hazard."""
        counted = complementary_hazard(hazard) if self.of_survivors else hazard
        if self.enough == 1:
            return CountDistribution(1, self.of_survivors, reached=self.reached + copies * counted)
        is_counted, not_counted, chances, reached = unreliability(counted), np.exp(-counted), self.chances, self.reached
        for _ in range(copies):
            chances = tuple(
                same * not_counted + fewer * is_counted
                for same, fewer in zip((*chances, 0), (0, *chances), strict=True)
            )
            if len(chances) > self.enough:
                chances, reached = chances[:-1], reached + chances[-1]
        return CountDistribution(self.enough, self.of_survivors, chances, reached)

    @property
    def hazard(self) -> Values:
        """The group's cumulative hazard, once every member is added."""
        counted = self.reached
        if self.enough > 1:
            late = -np.log(np.maximum(sum(self.chances), NO_HAZARD))
            counted = np.where(counted < 0.5, -np.log1p(-np.minimum(counted, 0.5)), late)
        return complementary_hazard(counted) if self.of_survivors else counted

    @property
    def critical(self) -> Values:
        """The chance that the one copy still to be added decides the group's state: its Birnbaum importance there."""
        return np.exp(-self.reached) if self.enough == 1 else self.chances[-1]

    def leaving_out(self, rows: Sequence[tuple[Floats, int]]) -> Iterator["CountDistribution"]:
        """For each (hazard, copies), the distribution over all the others. Halving keeps the work near one pass."""
        if len(rows) == 1:
            yield self
            return
        first, second = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        for kept, added in ((first, second), (second, first)):
            count = self
            for hazard, copies in added:
                count = count.plus(hazard, copies)
            yield from count.leaving_out(kept)
