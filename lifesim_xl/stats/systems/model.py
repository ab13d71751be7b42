"""The cumulative hazard of any block of a system."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..parallel import random_stream
from .blocks import Block
from .components import Component, ExactComponent
from .convolved import ConvolvedComponent
from .logic import CountDistribution, unreliability
from .simulated import SimulatedComponent


@dataclass(frozen=True)
class SystemModel:
    """A block diagram, and the component that gives the hazard of each of its parts and standby groups."""

    root: Block
    components: Mapping[Block, Component]
    averaged: bool = False  # each component has its mean chance of failure over the draws

    @classmethod
    def of(cls, root: Block, replications: int, seed: int) -> "SystemModel":
        """The model at the likely rates, with `replications` lives for each standby group that must be simulated."""
        components: dict[Block, Component] = {
            block: SimulatedComponent.of(block, replications, seed, 0, number)
            if block.is_simulated
            else ConvolvedComponent.of(block)
            if block.is_convolved
            else ExactComponent(block)
            for number, (block, _) in enumerate(root.descend())
            if block.life or block.standby
        }
        return cls(root, components)

    def in_batches(self, count: int) -> "SystemModel":
        """With a row for each of `count` independent batches of the simulated lives, for the Monte Carlo error."""
        return SystemModel(
            self.root, {block: component.in_batches(count) for block, component in self.components.items()}
        )

    def with_drawn_rates(self, count: int, seed: int) -> "SystemModel":
        """With a row for each of `count` Latin hypercube draws of the guessed rates. A part's copies share its draw.

        McKay, Beckman and Conover (1979), Technometrics 21.
        """
        random = random_stream(seed, 1)
        factors = {
            part: part.guess.life_factors((random.permutation(count) + 0.5) / count)
            for part in self.root.parts
            if part.guess
        }
        return SystemModel(
            self.root, {block: component.with_drawn_rates(factors) for block, component in self.components.items()}
        )

    def hazard(self, block: Block, x: Floats, kept: dict[Block, Floats] | None = None) -> Floats:
        """The cumulative hazard of one copy of the block, with shape (rows, times), at `x` of shape (times,).

        `kept` collects the hazards of the blocks within.
        """
        if block in self.components:
            hazard = self.components[block].hazard(x)
            if self.averaged:
                hazard = -np.log1p(-unreliability(hazard).mean(axis=0, keepdims=True).clip(0, 1 - 1e-16))
        else:
            count = CountDistribution.of(block)
            # Members with a row for each draw go last, so that the others are added to one row only.
            for member in sorted(block.members, key=lambda each: each.has_guess):
                count = count.plus(self.hazard(member, x, kept), member.quantity)
            hazard = count.hazard
        if kept is not None:
            kept[block] = hazard
        return hazard

    def x_range(self, block: Block) -> tuple[float, float]:
        """The least and greatest ln t that matter to any component of the block."""
        if block in self.components:
            return self.components[block].x_range()
        ends = np.array([self.x_range(member) for member in block.members])
        return ends.min(), ends.max()
