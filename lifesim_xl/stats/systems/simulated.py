"""A cold-standby group with no closed form, as the weighted empirical distribution of lives from `sampling`.

The switch is perfect, and a spare does not age while it waits.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..distributions.standard import SMALLEST_EXTREME_VALUE
from ..parallel import random_stream
from .blocks import Block
from .components import Component, LifeFactors, PartEffect
from .lives import PartLives, failure_causes, lives_of
from .sampling import WeightedLives

LIVES_A_DRAW = 10_000
_KNOTS = 300
_CERTAIN = 700.0


def _empirical_curve(lives: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The ln hazard and the ln t of each life, in order. A life's fraction failed counts half its own weight.

    All four arrays have shape (replications,).
    """
    order = lives.argsort()
    ordered = weights[order] / weights.sum()
    failed = (np.cumsum(ordered) - ordered / 2).clip(0, 1 - 0.25 / len(lives))
    return SMALLEST_EXTREME_VALUE.quantile(failed), np.log(lives[order])


@dataclass(frozen=True)
class SimulatedComponent(Component):
    """Only the curve is kept, and lives are drawn again from the seed when they are needed.

    `knots`, with shape (rows, heights), holds the ln t at which ln hazard reaches each of `heights`.
    """

    block: Block
    count: int
    mission_x: float
    seed: tuple[int, ...]
    knots: Floats
    heights: Floats

    @classmethod
    def of(cls, block: Block, count: int, mission_x: float, *seed: int) -> "SimulatedComponent":
        """Simulate `count` lives of the group."""
        sample = WeightedLives.of(block, count, mission_x, random_stream(*seed))
        own, x = _empirical_curve(lives_of(block, sample.lives)[0], sample.weights)
        heights = np.union1d(*(np.linspace(low, own[-1], _KNOTS) for low in (own[0], max(own[0], -8))))
        return cls(block, count, mission_x, seed, np.interp(heights, own, x)[None], heights)

    def _sample(self, count: int) -> WeightedLives:
        return WeightedLives.of(self.block, count, self.mission_x, random_stream(*self.seed))

    def _knots_of(self, lives: Floats, weights: Floats) -> Floats:
        return np.interp(self.heights, *_empirical_curve(lives, weights))

    def hazard(self, x: Floats) -> Floats:
        return np.exp([np.interp(x, row, self.heights, -np.inf, np.log(_CERTAIN)) for row in self.knots])

    def x_range(self) -> tuple[float, float]:
        return self.knots.min() - 0.01, self.knots.max() + 0.01

    def in_batches(self, count: int) -> Component:
        sample = self._sample(self.count)
        batches = (np.array_split(each, count) for each in (lives_of(self.block, sample.lives)[0], sample.weights))
        return replace(self, knots=np.array(list(map(self._knots_of, *batches))))

    def with_drawn_rates(self, factors: LifeFactors) -> Component:
        """A row for each draw, by common random numbers.

        Each draw moves the full curve by as much as it moves a smaller sample, so that the sample's luck cancels.
        """
        guessed = [part for part in self.block.parts if part in factors]
        if not guessed:
            return self
        sample = self._sample(LIVES_A_DRAW)

        def knots(changed: PartLives) -> Floats:
            return self._knots_of(lives_of(self.block, {**sample.lives, **changed})[0], sample.weights)

        draws = range(len(factors[guessed[0]]))
        moved = np.array([knots({part: sample.lives[part] * factors[part][n] for part in guessed}) for n in draws])
        return replace(self, knots=np.maximum.accumulate(self.knots + moved - knots({}), axis=1))

    def part_effects(
        self, mission_x: float, factors: LifeFactors, x: Floats, importance: Floats
    ) -> Iterator[PartEffect]:
        """Each part's effect, by changing its lives in the same sample.

        Birnbaum's importance is the chance of failure with one copy failed at the start, less that with it perfect.
        """
        sample, mission = self._sample(self.count), np.exp(mission_x)
        parts, lives = sample.lives, lives_of(self.block, sample.lives)[0]
        causes = failure_causes(self.block, parts, {part: number for number, part in enumerate(parts)})[0]
        decisive = sample.weights * np.interp(np.log(lives), x, importance)
        shares, mission_shares = (
            np.bincount(causes, each, len(parts)) / (each.sum() or 1)
            for each in (decisive, decisive * (lives <= mission))
        )

        def failure(changed: PartLives, weights: Floats = sample.weights) -> float:
            return float((weights * (lives_of(self.block, {**parts, **changed})[0] <= mission)).sum())

        def hazard(changed: PartLives) -> float:
            return float(-np.log1p(-min(failure(changed), 1 - 0.5 / self.count)))

        # The counts give the change, and the curve gives its starting point, so that no change is no gain.
        counted, on_curve = hazard({}), self.hazard(np.array([mission_x]))[0, 0]
        for number, (part, own) in enumerate(parts.items()):
            weights = sample.weights_without(part)
            when_failed, when_perfect = (
                failure({part: np.vstack([np.full(self.count, life), own[1:]])}, weights) for life in (0, np.inf)
            )
            changed = np.array([hazard({part: own * factor}) for factor in factors[part]])
            changed = changed / counted * on_curve if counted else changed + on_curve
            yield PartEffect(part, when_failed - when_perfect, shares[number], mission_shares[number], changed)
