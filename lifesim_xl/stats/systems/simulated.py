"""A cold-standby group that cannot be convolved, as the empirical distribution of simulated lives.

The switch is perfect, and a spare does not age while it waits.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Values, unlog
from ..distributions.standard import SMALLEST_EXTREME_VALUE
from ..parallel import in_parallel, random_stream
from .blocks import Block
from .components import Component, LifeFactors, PartEffect
from .lives import PartLives, failure_causes, lives_of

LIVES_A_DRAW = 10_000
_DRAWS_AT_ONCE = 25
_KNOTS = 300
_CERTAIN = 700.0


def _empirical_heights(count: int) -> Values:
    """The ln hazard at each of so many lives, in order. A life counts as half failed at its own time."""
    return SMALLEST_EXTREME_VALUE.quantile((np.arange(count) + 0.5) / count)


def _drawn_lives(block: Block, count: int, seed: tuple[int, ...]) -> dict[Block, Floats]:
    random = random_stream(*seed)
    return {
        part: unlog(part.life.x_at_hazard(random.standard_exponential((copies, count)).clip(1e-20)))
        for part, copies in block.parts.items()
        if part.life
    }


def _knots_of(lives: Floats, heights: Floats) -> Floats:
    """The ln t at which each row of lives reaches each height. Only the lives either side of one are looked at."""
    count = lives.shape[1]
    place = np.interp(heights, _empirical_heights(count), np.arange(count))
    before, ordered = place.astype(int).clip(max=count - 2), np.sort(lives)
    low = np.log(ordered[:, before])
    knots: Floats = low + (place - before) * (np.log(ordered[:, before + 1]) - low)
    return knots


@dataclass(frozen=True)
class SimulatedComponent(Component):
    """Only the curve is kept, and lives are drawn again from the seed when they are needed.

    `knots`, with shape (rows, heights), holds the ln t at which ln hazard reaches each of `heights`.
    """

    block: Block
    count: int
    seed: tuple[int, ...]
    knots: Floats
    heights: Floats

    @classmethod
    def of(cls, block: Block, count: int, *seed: int) -> "SimulatedComponent":
        """Simulate `count` lives of the group."""
        first, last = _empirical_heights(count)[[0, -1]]
        heights = np.union1d(*(np.linspace(low, last, _KNOTS) for low in (first, max(first, -8))))
        return cls(block, count, seed, _knots_of(lives_of(block, _drawn_lives(block, count, seed)), heights), heights)

    def hazard(self, x: Floats) -> Floats:
        return np.exp([np.interp(x, row, self.heights, -np.inf, np.log(_CERTAIN)) for row in self.knots])

    def x_range(self) -> tuple[float, float]:
        return self.knots.min() - 0.01, self.knots.max() + 0.01

    def in_batches(self, count: int) -> Component:
        lives = lives_of(self.block, _drawn_lives(self.block, self.count, self.seed))
        batches = np.array_split(lives, count, axis=1)
        return replace(self, knots=np.vstack([_knots_of(each, self.heights) for each in batches]))

    def with_drawn_rates(self, factors: LifeFactors) -> Component:
        """A row for each draw, by common random numbers.

        Each draw moves the full curve by as much as it moves a smaller sample, so that the sample's luck cancels.
        """
        guessed = [part for part in self.block.parts if part in factors]
        if not guessed:
            return self
        parts = _drawn_lives(self.block, LIVES_A_DRAW, self.seed)

        def lives(draw: int) -> Floats:
            return lives_of(self.block, parts | {part: parts[part] * factors[part][draw] for part in guessed})

        def knots(draws: Iterable[int]) -> Floats:
            return _knots_of(np.vstack([lives(each) for each in draws]), self.heights)

        count = len(factors[guessed[0]])
        moved = np.vstack(list(in_parallel(knots, np.array_split(np.arange(count), count // _DRAWS_AT_ONCE + 1))))
        unmoved = _knots_of(lives_of(self.block, parts), self.heights)
        return replace(self, knots=np.maximum.accumulate(self.knots + moved - unmoved, axis=1))

    def part_effects(
        self, mission_x: float, factors: LifeFactors, x: Floats, importance: Floats
    ) -> Iterator[PartEffect]:
        """Each part's effect, by changing its lives in the same sample.

        Birnbaum's importance is the chance of failure with one copy failed at the start, less that with it perfect.
        """
        parts, mission = _drawn_lives(self.block, self.count, self.seed), np.exp(mission_x)
        lives = lives_of(self.block, parts)[0]
        causes = failure_causes(self.block, parts, {part: number for number, part in enumerate(parts)})[0]
        decisive = np.interp(np.log(lives), x, importance)
        shares, mission_shares = (
            np.bincount(causes, each, len(parts)) / (each.sum() or 1)
            for each in (decisive, decisive * (lives <= mission))
        )

        def failure(changed: PartLives) -> float:
            return np.count_nonzero(lives_of(self.block, {**parts, **changed}) <= mission) / self.count

        def hazard(changed: PartLives) -> float:
            return float(-np.log1p(-min(failure(changed), 1 - 0.5 / self.count)))

        # The counts give the change, and the curve gives its starting point, so that no change is no gain.
        counted, on_curve = hazard({}), self.hazard(np.array([mission_x]))[0, 0]
        for number, (part, own) in enumerate(parts.items()):
            when_failed, when_perfect = (
                failure({part: np.vstack([np.full(self.count, life), own[1:]])}) for life in (0, np.inf)
            )
            changed = np.array([hazard({part: own * factor}) for factor in factors[part]])
            changed = changed / counted * on_curve if counted else changed + on_curve
            yield PartEffect(part, when_failed - when_perfect, shares[number], mission_shares[number], changed)
