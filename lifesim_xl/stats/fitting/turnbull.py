"""Turnbull's (1976) estimate: the distribution-free maximum likelihood for intervals that overlap."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from .observations import Observations
from .truncated_turnbull import truncated_turnbull

_MOST_STEPS = 2000
_TOLERANCE = 1e-9


def turnbull(data: Observations) -> tuple[Observations, bool]:
    """The units shared out over intervals that no longer overlap, and whether the search converged."""
    if data.entry is not None:
        return truncated_turnbull(data)
    edges = np.unique([data.start, data.time])
    # On a line of places, 2i is the instant edges[i] and 2i + 1 the open stretch after it.
    first = 2 * np.searchsorted(edges, data.start) + (data.is_interval | (data.suspended > 0))
    last = np.where(data.suspended > 0, 2 * len(edges) - 1, 2 * np.searchsorted(edges, data.time))
    # Probability can lie only where a row's beginning is followed by a row's end with no other between.
    firsts, lasts = np.unique(first), np.unique(last)
    ends = np.unique(lasts[np.searchsorted(lasts, firsts)])
    begins = firsts[np.searchsorted(firsts, ends, side="right") - 1]
    weight = data.failed + data.suspended
    below, through = np.searchsorted(begins, first), np.searchsorted(ends, last, side="right")
    mass, converged = _maximize(below, through, weight / weight.sum(), len(ends))
    kept = mass > 1e-10 / len(mass)
    begins, ends, units = begins[kept], ends[kept], weight.sum() * mass[kept]
    fails = ends % 2 == 0
    return Observations(edges[begins // 2], edges[ends // 2], units * fails, units * ~fails), converged


def _maximize(below: NDArray[np.intp], through: NDArray[np.intp], weight: Floats, count: int) -> tuple[Floats, bool]:
    """Self-consistency steps, which are sure but slow, each followed by a convex-minorant step, which is quick."""
    from scipy.optimize import isotonic_regression  # slow to import, and most runs never need it

    def at_edges(values: Floats, sign: int) -> Floats:
        sums = np.bincount(through, values, count + 1) + sign * np.bincount(below, values, count + 1)
        return sums.astype(float)

    def log_likelihood(cumulative: Floats) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(weight @ np.log(cumulative[through] - cumulative[below]))

    cumulative = np.linspace(0, 1, count + 1)
    for _ in range(_MOST_STEPS):
        gain = -np.cumsum(at_edges(weight / (cumulative[through] - cumulative[below]), -1))[:-1]
        if gain.max() < 1 + _TOLERANCE * max(1, count / 100):
            return np.diff(cumulative), True
        cumulative = np.append(0, np.cumsum(np.diff(cumulative) * gain.clip(0)))
        cumulative /= cumulative[-1]
        probability = cumulative[through] - cumulative[below]
        slope, curvature = at_edges(weight / probability, -1)[1:-1], at_edges(weight / probability**2, 1)[1:-1]
        target = isotonic_regression(cumulative[1:-1] + slope / curvature, weights=curvature).x.clip(0, 1)
        move, standing = np.concatenate([[0], target, [1]]) - cumulative, log_likelihood(cumulative)
        for share in (1, 0.5, 0.25, 0.1):
            if log_likelihood(cumulative + share * move) >= standing - 1e-15:
                cumulative = cumulative + share * move
                break
    return np.diff(cumulative), False
