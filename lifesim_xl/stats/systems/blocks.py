"""A reliability block diagram, as a tree of parts and groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..distributions.location_scale import LocationScaleLife

_MOST_GUESSED_SPARES = 20


@dataclass(frozen=True)
class TriangularRate:
    """A guess at a failure rate, as a triangular distribution whose mode is `likely`."""

    low: float
    likely: float
    high: float

    def life_factors(self, probability: Floats) -> Floats:
        """The life at these quantiles of the rate, over the life at the likely rate. In the shape of `probability`."""
        width = self.high - self.low
        rising = self.low + np.sqrt(probability * width * (self.likely - self.low))
        falling = self.high - np.sqrt((1 - probability) * width * (self.high - self.likely))
        return self.likely / np.where(probability * width < self.likely - self.low, rising, falling)


@dataclass(frozen=True, eq=False)
class Block:
    """A part has a life. A group has members, of which `needed` must work, or which take turns if `standby`."""

    name: str
    quantity: int = 1
    life: LocationScaleLife | None = None
    guess: TriangularRate | None = None
    members: tuple["Block", ...] = ()
    needed: int = 1
    standby: bool = False

    @cached_property
    def size(self) -> int:
        """The n of k-of-n: the members, counting their copies."""
        return sum(member.quantity for member in self.members)

    @cached_property
    def part_count(self) -> int:
        """In one copy of the block."""
        return sum(member.quantity * member.part_count for member in self.members) or 1

    @cached_property
    def has_guess(self) -> bool:
        return self.guess is not None or any(member.has_guess for member in self.members)

    @cached_property
    def is_simulated(self) -> bool:
        """Cold standby with a group among its members, or with more guessed parts than a grid follows well."""
        if self.standby and all(member.life for member in self.members):
            guessed = sum(member.quantity for member in self.members if member.guess)
            return guessed > _MOST_GUESSED_SPARES and not self._is_erlang
        return self.standby

    @cached_property
    def is_convolved(self) -> bool:
        return self.standby and not (self.is_simulated or self._is_erlang)

    @cached_property
    def _is_erlang(self) -> bool:
        """Standby parts have this closed form if they are alike, with a constant failure rate."""
        lives = [member.life for member in self.members if member.life]
        kinds = {(life.distribution.standard, life.location, life.sigma) for life in lives}
        constant = all(life.distribution.name != "lognormal" and life.sigma == 1 for life in lives)
        return constant and len(kinds) == 1 and (len(lives) == 1 or not self.has_guess)

    @cached_property
    def simulated_groups(self) -> int:
        """The number of simulated standby groups, counting their copies and not those inside them."""
        return int(self.is_simulated) or sum(member.quantity * member.simulated_groups for member in self.members)

    def descend(self, copies: int = 1) -> Iterator[tuple["Block", int]]:
        """This block and all within it, each with its number of copies."""
        yield self, copies
        for member in self.members:
            yield from member.descend(copies * member.quantity)

    @property
    def parts(self) -> dict["Block", int]:
        """Each part, with its number of copies in one copy of this block."""
        return {block: copies for block, copies in self.descend() if block.life}

    @property
    def groups(self) -> list["Block"]:
        return [block for block, _ in self.descend() if block.members]
