"""Turnbull's estimate with late entry, on the intervals that Frydman (JRSS B 56, 1994) showed it to need.

It is sought as a hazard in each interval. In those the log-likelihood is concave, and entry only sets the risk sets.
"""

import numpy as np

from ..arrays import Floats, Values
from .observations import Observations

_MOST_STEPS = 2000
_TOLERANCE = 1e-7
_NO_UNIT = 1e-6


def truncated_turnbull(data: Observations) -> tuple[Observations, bool]:
    """The failures shared out over intervals that hold no other time or entry, and whether the search converged."""
    assert data.entry is not None
    edges, units, fails = np.unique([data.entry, data.start, data.time]), data.failed + data.suspended, data.failed > 0
    # On a line of places, 2i is the instant edges[i] and 2i + 1 the open stretch after it.
    entered = 2 * np.searchsorted(edges, data.entry)
    first = 2 * np.searchsorted(edges, data.start) + (data.is_interval | ~fails)
    last = 2 * np.searchsorted(edges, data.time[fails])
    firsts, lasts = np.unique(first), np.unique(np.append(last, entered))
    ends = np.unique(lasts[np.searchsorted(lasts, firsts[firsts <= lasts[-1]])])
    begins = firsts[np.searchsorted(firsts, ends, side="right") - 1]
    joins, below = np.searchsorted(begins, entered, side="right"), np.searchsorted(begins, first)
    through, count = np.searchsorted(ends, last, side="right"), len(ends)
    survivors = _covering(joins, below, units, count)
    chances, converged = _chances(below[fails], through, data.failed[fails], survivors)
    arrivals = np.bincount(joins, units, count + 1) - np.bincount(below, data.suspended, count + 1)
    failed, at_risk = np.zeros(count), 0.0
    for place, (arriving, chance) in enumerate(zip(arrivals.tolist(), chances.tolist(), strict=False)):
        failed[place] = max(at_risk + arriving, 0) * chance
        at_risk += arriving - failed[place]
    failed *= data.failed.sum() / failed.sum()
    start, time = (np.append(edges[each // 2], data.time[~fails]) for each in (begins, ends))
    return _with_entries(start, time, np.append(failed, data.suspended[~fails]), count, data.entry, units), converged


def _covering(below: Values, through: Values, weight: Floats, count: int) -> Floats:
    """For each interval, the sum of the weights of the rows that span it."""
    return np.cumsum(np.bincount(below, weight, count + 1) - np.bincount(through, weight, count + 1), dtype=float)[:-1]


def _chances(below: Values, through: Values, failed: Floats, survivors: Floats) -> tuple[Floats, bool]:
    """Of failing in each interval. Where no unit is known to outlast one, that is 1, and explains every row over it."""
    is_certain = survivors < _NO_UNIT
    certain_before = np.append(0, np.cumsum(is_certain))
    rows = certain_before[through] == certain_before[below]
    chances, converged = np.ones(len(survivors)), True
    if not is_certain.all():
        below, through = ((each - certain_before[each])[rows] for each in (below, through))
        hazards, converged = _maximize(below, through, failed[rows], survivors[~is_certain])
        chances[~is_certain] = -np.expm1(-hazards)
    return chances, converged


def _maximize(below: Values, through: Values, failed: Floats, survivors: Floats) -> tuple[Floats, bool]:
    """Steps of expectation and maximization, each followed by a convex-minorant step in the cumulative hazard."""
    from scipy.optimize import isotonic_regression  # slow to import, and most runs never need it

    count = len(survivors)
    exposed = survivors + _covering(below, through, failed, count)

    def spanned(hazards: Floats) -> Values:
        cumulative = np.append(0, np.cumsum(hazards))
        return np.maximum(cumulative[through] - cumulative[below], 1e-100)

    def log_likelihood(hazards: Floats) -> float:
        return float(failed @ np.log(-np.expm1(-spanned(hazards))) - survivors @ hazards)

    def odds_against(hazards: Floats) -> Values:
        return 1 / np.expm1(spanned(hazards).clip(max=500))

    hazards = _covering(below, through, failed / (through - below), count).clip(1e-12) / exposed
    for _ in range(_MOST_STEPS):
        gain = (_covering(below, through, failed * odds_against(hazards), count) - survivors) / exposed
        if np.maximum(gain, -gain * np.minimum(hazards * exposed, 1)).max() < _TOLERANCE * max(1, count / 100):
            return hazards, True
        hazards = hazards * (1 + gain).clip(0)
        odds = odds_against(hazards)
        slope = -np.diff(_covering(below, through, failed * odds, count) - survivors, append=0)
        bend = failed * odds * (1 + odds)
        # The 1 bounds the step at an edge where only entries and suspensions fall.
        curvature = 1 + (np.bincount(below, bend, count + 1) + np.bincount(through, bend, count + 1))[1:]
        target = isotonic_regression(np.cumsum(hazards) + slope / curvature, weights=curvature).x.clip(0)
        move, standing = np.diff(target, prepend=0) - hazards, log_likelihood(hazards)
        for share in (1, 0.5, 0.25, 0.1, 0.02):
            if log_likelihood(hazards + share * move) >= standing:
                hazards = hazards + share * move
                break
    return hazards, False


def _with_entries(
    start: Floats, time: Floats, units: Floats, failing: int, entry: Floats, entering: Floats
) -> Observations:
    """The first `failing` rows are failures. Risk sets ignore who is who, so the first in is the first out."""
    exits, entries = np.argsort(time, kind="stable"), np.argsort(entry)
    gone, come = np.cumsum(units[exits]), np.cumsum(entering[entries])
    cuts = np.unique(np.concatenate([[0], gone, come]))
    shares, middles = np.diff(cuts), (cuts[1:] + cuts[:-1]) / 2
    rows = exits[np.searchsorted(gone, middles).clip(max=len(exits) - 1)]
    entry = entry[entries[np.searchsorted(come, middles).clip(max=len(entries) - 1)]]
    kept = (shares > 1e-9) & (entry < time[rows])
    return Observations.of(start[rows][kept], time[rows][kept], rows[kept] < failing, shares[kept], entry[kept])
