"""Lots whose returns are out of line with the others', allowing for how many lots there are.

Given the total, a lot's returns are binomial with its share of those expected. Holm's (1979) steps keep the chance of
marking any sound lot within the risk. Each marked lot leaves the fit before the next is judged, or one very bad lot
would make all the others look too good.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Flags, Floats
from ..distributions.location_scale import LocationScaleLife
from .fitting import fit_fleet
from .fleet import Fleet

_MOST_REFITS = 8
# Of two lots that differ, neither is more out of line than the other.
FEWEST_LOTS = 3


@dataclass(frozen=True)
class LotCheck:
    """Arrays of shape (lots,). `expected` is from the fit to the lots that are not marked."""

    units: Floats
    returns: Floats
    expected: Floats
    p_value: Floats  # two-sided, and multiplied by the number of lots that it was picked from
    is_marked: Flags


def check_lots(fleet: Fleet, life: LocationScaleLife, lots: int, risk: float) -> LotCheck:
    units, returns = (
        np.bincount(fleet.lot, fleet.quantity * each, lots).astype(float) for each in (1, fleet.is_failure)
    )
    expected = _expected(fleet, life, lots)
    is_marked, p_value, least = np.zeros(lots, dtype=bool), np.full(lots, np.nan), 0.0
    while len(left := np.flatnonzero(~is_marked & (expected > 0))) >= FEWEST_LOTS:
        plain = _two_sided(returns[left], expected[left])
        p_value[left] = (len(left) * plain).clip(least, 1)
        # Far out in the tail the chances all round to 0, and the size of the gap decides.
        worst = left[np.lexsort((-np.abs(np.sqrt(returns[left]) - np.sqrt(expected[left])), plain))[0]]
        if p_value[worst] >= risk:
            break
        is_marked[worst], least = True, p_value[worst]
        refit = fit_fleet(fleet[~is_marked[fleet.lot]], life.distribution) if is_marked.sum() <= _MOST_REFITS else None
        if refit and refit.life.is_fitted:
            expected = _expected(fleet, refit.life, lots)
        elif returns[~is_marked].any():
            expected = expected * returns[~is_marked].sum() / expected[~is_marked].sum()
    return LotCheck(units, returns, expected, p_value, is_marked)


def _expected(fleet: Fleet, life: LocationScaleLife, lots: int) -> Floats:
    hazard = life.cumulative_hazard(np.maximum(fleet.watched, fleet.entry)) - life.cumulative_hazard(fleet.entry)
    return np.bincount(fleet.lot, -fleet.quantity * np.expm1(-hazard), lots).astype(float)


def _two_sided(returns: Floats, expected: Floats) -> Floats:
    total, share = returns.sum(), expected / expected.sum()
    as_many = np.where(returns > 0, special.betainc(returns.clip(1), total - returns + 1, share), 1)
    as_few = np.where(returns < total, special.betainc((total - returns).clip(1), returns + 1, 1 - share), 1)
    chance: Floats = 2 * np.minimum(as_many, as_few)
    return chance
