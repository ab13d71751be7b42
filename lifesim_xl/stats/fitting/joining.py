"""Several groups or levels of life data, put together."""

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Floats
from .observations import Observations
from .samples import Samples


def side_by_side(groups: Sequence[Samples]) -> Samples:
    """From batches of equal size, one in which column `test * groups + group` is that group in that test.

    Short columns repeat their last time, with no units.
    """
    rows = max(len(group.x) for group in groups)

    def join(columns: list[Floats], is_count: bool) -> Floats:
        padded = [np.pad(each, ((0, rows - len(each)), (0, 0)), "constant" if is_count else "edge") for each in columns]
        return np.stack(padded, axis=2).reshape(rows, -1)

    return _joined(groups, join)


def end_to_end(groups: Sequence[Samples]) -> Samples:
    """From batches of equal size, one in which each column pools the groups. Its rows are not in order of time."""
    return _joined(groups, lambda columns, _: np.vstack(columns))


def _joined(groups: Sequence[Samples], join: Callable[[list[Floats], bool], Floats]) -> Samples:
    starts = [each.x if each.x_start is None else each.x_start for each in groups]
    entries = [np.full_like(each.x, -np.inf) if each.x_entry is None else each.x_entry for each in groups]
    return Samples(
        join([each.x for each in groups], False),
        join([each.failed for each in groups], True),
        join([each.suspended for each in groups], True),
        join(starts, False) if any(each.x_start is not None for each in groups) else None,
        join(entries, False) if any(each.x_entry is not None for each in groups) else None,
    )


def pooled(groups: Sequence[Observations]) -> Observations:
    rows = [
        (each.start, each.time, each.failed, each.suspended, 0 * each.time if each.entry is None else each.entry)
        for each in groups
    ]
    start, time, failed, suspended, entry = np.hstack(rows)
    return Observations.of(start, time, failed > 0, failed + suspended, entry)
