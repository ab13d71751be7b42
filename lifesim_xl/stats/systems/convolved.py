"""A cold-standby group of parts, whose life is the sum of theirs.

The switch is perfect, and a spare does not age while it waits.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import accumulate

import numpy as np

from ..arrays import Floats, Values
from .blocks import Block
from .components import Component, LifeFactors, PartEffect
from .convolution import PaperCurve, curve_of_sum, hazard_of_sum
from .drawn_spares import Departures, departures
from .logic import unreliability


def _plus(first: PaperCurve | None, second: PaperCurve | None) -> PaperCurve | None:
    """None is a life of 0."""
    return curve_of_sum(first, second) if first and second else first or second


def _copies(part: Block, count: int) -> PaperCurve | None:
    """The sum of so many lives of the part, by doubling."""
    assert part.life
    if count < 2:
        return PaperCurve.of(part.life) if count else None
    half = _copies(part, count // 2)
    return _plus(_plus(half, half), _copies(part, count % 2))


def _hazards(x: float, first: PaperCurve | None, second: PaperCurve | None, factors: Floats) -> Values:
    """Of the sum at `x`, with the second life multiplied by each factor."""
    if first and second:
        return hazard_of_sum(first, second, x, np.log(factors))
    if second:
        return second.hazard(x - np.log(factors))
    assert first
    return first.hazard(np.full(len(factors), x))


@dataclass(frozen=True)
class ConvolvedComponent(Component):
    """`members` has the sum of each member's copies, and `so_far` the sum up to each member."""

    block: Block
    members: Sequence[PaperCurve | None]
    so_far: Sequence[PaperCurve | None]
    drawn: Departures | None = None

    @classmethod
    def of(cls, block: Block) -> "ConvolvedComponent":
        members = [_copies(part, part.quantity) for part in block.members]
        return cls(block, members, list(accumulate(members, _plus)))

    @property
    def _whole(self) -> PaperCurve:
        whole = self.so_far[-1]
        assert whole
        return whole

    def hazard(self, x: Floats) -> Floats:
        heights = self._whole.at(x)[0][None]
        hazard: Floats = np.exp((heights + self.drawn.at(x) if self.drawn else heights).clip(-690, 690))
        return hazard

    def x_range(self) -> tuple[float, float]:
        first, last = self._whole.x_at(np.log([1e-24, 200]))
        return (min(first, self.drawn.x[0]), max(last, self.drawn.x[-1])) if self.drawn else (first, last)

    def with_drawn_rates(self, factors: LifeFactors) -> Component:
        if not self.block.has_guess:
            return self
        known = (each for part, each in zip(self.block.members, self.members, strict=True) if not part.guess)
        guessed = {part: factors[part] for part in self.block.members if part.guess}
        return replace(self, drawn=departures(self._whole, reduce(_plus, known, None), guessed))

    def part_effects(
        self, mission_x: float, factors: LifeFactors, x: Floats, importance: Floats
    ) -> Iterator[PartEffect]:
        """With a copy perfect the group cannot fail, so Birnbaum's importance is the chance of failure without it."""
        parts, on_curve = self.block.members, self.hazard(np.array([mission_x]))[0, 0]
        later = [*reversed(list(accumulate(self.members[:0:-1], _plus))), None]
        for part, own, before, after in zip(parts, self.members, [None, *self.so_far], later, strict=False):
            others = _plus(before, after)
            birnbaum = unreliability(_hazards(mission_x, others, _copies(part, part.quantity - 1), np.ones(1))[0])
            changed = _hazards(mission_x, others, own, np.append(1, factors[part]))
            is_last = float(part is parts[-1])
            # As a change from the curve's own value, so that no change is no gain.
            yield PartEffect(part, birnbaum, is_last, is_last, changed[1:] / changed[0] * on_curve)
