"""A block's simulated lives, from those of its parts. Each array of lives has shape (copies, replications)."""

from collections.abc import Mapping
from functools import reduce
from typing import TypeAlias

import numpy as np

from ..arrays import Floats, Values
from .blocks import Block

PartLives: TypeAlias = Mapping[Block, Floats]


def lives_of(block: Block, parts: PartLives) -> Floats:
    """The sum of the members' lives for cold standby, and otherwise the k-th longest, where k of them are needed."""
    if block.life:
        return parts[block]
    members = [lives_of(member, parts) for member in block.members]
    lives: Floats
    if block.standby or block.needed in (1, block.size):
        # One copy at a time, which spares copying them all into one array.
        copies = (each[:, copy] for each in _by_copy(block, members) for copy in range(each.shape[1]))
        lives = reduce(np.add if block.standby else np.maximum if block.needed == 1 else np.minimum, copies)
    else:
        lives = np.sort(_side_by_side(block, members), axis=1)[:, -block.needed]
    return lives


def failure_causes(block: Block, parts: PartLives, numbers: Mapping[Block, int]) -> Values:
    """The number, as in `numbers`, of the part whose failure ends each life. Shape (copies, replications)."""
    if block.life:
        return np.full(parts[block].shape, numbers[block], dtype=np.int16)
    causes = _side_by_side(block, [failure_causes(member, parts, numbers) for member in block.members])
    if block.standby:
        return causes[:, -1]
    members = _side_by_side(block, [lives_of(member, parts) for member in block.members])
    last = (members == lives_of(block, parts)[:, None]).argmax(axis=1, keepdims=True)
    return np.take_along_axis(causes, last, axis=1)[:, 0]


def _side_by_side(group: Block, arrays: list[Values]) -> Values:
    """The members' arrays as one, with shape (copies of the group, members, replications)."""
    return np.concatenate(_by_copy(group, arrays), axis=1)


def _by_copy(group: Block, arrays: list[Values]) -> list[Values]:
    return [
        each.reshape(-1, member.quantity, each.shape[-1]) for member, each in zip(group.members, arrays, strict=True)
    ]
