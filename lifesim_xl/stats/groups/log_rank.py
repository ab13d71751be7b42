"""The log-rank test (Mantel, 1966), which assumes no distribution. Each group is a batch, with a test to a column."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Values
from ..fitting.joining import end_to_end
from ..fitting.samples import Samples

_MOST_CELLS = 1_000_000


def log_rank(groups: Sequence[Samples]) -> tuple[Floats, Values]:
    """Each test's statistic and its degrees of freedom. A failure found at an inspection counts at that time."""
    everyone = end_to_end(groups)
    group = np.repeat(np.arange(len(groups)), [len(each.x) for each in groups])
    at_once = max(1, _MOST_CELLS // (len(group) * len(groups)))
    parts = (np.arange(first, min(first + at_once, everyone.count)) for first in range(0, everyone.count, at_once))
    statistic, freedom = zip(*(_log_rank(everyone.take(part), group) for part in parts), strict=True)
    return np.concatenate(statistic), np.concatenate(freedom)


def _log_rank(everyone: Samples, group: Values) -> tuple[Floats, Values]:
    x, failed, leaving = everyone.x, everyone.failed, everyone.failed + everyone.suspended
    if everyone.x_entry is not None:
        # Counting back from the end, a unit joins the risk set at its time, and is gone from it at its entry.
        x, failed = np.vstack([x, everyone.x_entry]), np.vstack([failed, 0 * failed])
        leaving, group = np.vstack([leaving, -leaving]), np.tile(group, 2)
    order = np.argsort(-x, axis=0)
    x, failed, leaving = (np.take_along_axis(each, order, axis=0) for each in (x, failed, leaving))
    is_member = group[order][..., None] == np.arange(group.max() + 1)
    # A row's figures are taken at the last of the rows that tie with it.
    ends_a_tie = np.vstack([x[1:] != x[:-1], np.ones_like(x[:1], dtype=bool)])
    so_far = np.cumsum(failed, axis=0)
    at_last_end = np.maximum.accumulate(so_far * ends_a_tie, axis=0)
    failures = np.diff(at_last_end, axis=0, prepend=0)
    at_risk = np.cumsum(leaving[..., None] * is_member, axis=0)
    total = at_risk.sum(axis=2).clip(1)
    share = at_risk / total[..., None]
    excess = np.einsum("rt,rtg->tg", failed, is_member) - np.einsum("rt,rtg->tg", failures, share)
    weighted = (share * (failures * (total - failures) / (total - 1).clip(1))[..., None]).transpose(1, 2, 0)
    variance = weighted.sum(axis=2)[..., None] * np.eye(excess.shape[1]) - weighted @ share.transpose(1, 0, 2)
    sizes, directions = np.linalg.eigh(variance)
    is_used = sizes > 1e-10 * sizes[:, -1:].clip(1)
    squares = np.einsum("tg,tgd->td", excess, directions) ** 2
    return (squares / np.where(is_used, sizes, np.inf)).sum(axis=1), is_used.sum(axis=1)
