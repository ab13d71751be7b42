"""Plans for an accelerated test, by their large-sample precision (Meeker and Escobar, 1998, chapter 20)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life_stress import Relation
from ..distributions.location_scale import LocationScaleLife

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(48)
_LAST_HAZARD = 30.0
_GRID, _ZOOMS = 33, 9
# The share of the units at the middle level, in the usual compromise plan.
_MIDDLE_SHARE = 0.2
# As a share of the way from use to the highest level. A lowest level nearer than this shows little of the relation.
_HIGHEST_LOW = 0.8
_RISK_OF_NO_FIT = 0.05


@dataclass(frozen=True)
class StressPlan:
    """Arrays of shape (levels,), from the lowest stress up. Each level's test stops at its `time`."""

    stress: Floats
    units: Floats
    time: Floats


@dataclass(frozen=True)
class Guess:
    """The life that the plan is made for, and the `fraction` failed whose time in use is to be estimated."""

    in_use: LocationScaleLife
    relation: Relation
    coefficient: float
    use: float
    highest: float
    fraction: float

    def at(self, stress: Values) -> LocationScaleLife:
        relation, life = self.relation, self.in_use
        rise = self.coefficient * (relation.term(stress) - relation.term(self.use))
        rise += relation.offset(stress) - relation.offset(self.use)
        return life.distribution.at(life.location + rise, life.sigma)

    def reach(self, stress: Values) -> Values:
        """On the relation's own scale: 0 in use, and 1 at the highest stress."""
        term = self.relation.term
        return (term(stress) - term(self.use)) / (term(self.highest) - term(self.use))

    def failing(self, plan: StressPlan) -> Floats:
        """The chance that a unit at each level fails on test."""
        chance: Floats = self.at(plan.stress).cdf(plan.time)
        return chance

    def information(self, stress: Floats, time: Values) -> Floats:
        """Of one unit, in the location in use, its rise to the highest stress, and sigma; times sigma squared.

        Shape (*stress.shape, 3, 3).
        """
        standard = self.in_use.distribution.standard
        last = np.clip(self.at(stress).cumulative_hazard(time), 1e-250, _LAST_HAZARD)[..., None]
        # The fourth power crowds the nodes towards H = 0, where ln H is steep.
        root = (_NODES + 1) / 2
        hazard = last * root**4
        weight = np.concatenate([2 * _NODE_WEIGHTS * root**3 * last * np.exp(-hazard), np.exp(-last)], axis=-1)
        z, end = standard.from_hazard(hazard), standard.from_hazard(last)
        slope = np.concatenate([standard.density_terms(z).slope, standard.survival_terms(end).slope], axis=-1)
        by_sigma = slope * np.concatenate([z, end], axis=-1) + (np.arange(len(root) + 1) < len(root))
        scores = np.stack([slope, slope * self.reach(stress)[..., None], by_sigma], axis=-2)
        information: Floats = (scores * weight[..., None, :]) @ scores.swapaxes(-1, -2)
        return information

    def error_from(self, information: Floats) -> Floats:
        """The standard error of the ln B-life in use, from a whole test's information. Infinite if it is singular."""
        distribution = self.in_use.distribution
        size = 2 if distribution.fixed_sigma else 3
        gradient = np.array([1, 0, distribution.standard.quantile(self.fraction)])[:size]
        values, axes = np.linalg.eigh(information[..., :size, :size])
        with np.errstate(all="ignore"):
            variance = ((gradient @ axes) ** 2 / values).sum(axis=-1)
            return np.where(values[..., 0] > 1e-14 * values[..., -1], self.in_use.sigma * np.sqrt(variance), np.inf)

    def standard_error(self, plan: StressPlan) -> float:
        return float(self.error_from(np.tensordot(plan.units, self.information(plan.stress, plan.time), 1)))


def optimum(guess: Guess, units: float, time: float) -> StressPlan:
    """The highest stress and one other, with fractional units. Found on a grid that closes in on the best."""
    at_highest = guess.information(np.array(guess.highest), time)
    whole = np.array([[guess.use, guess.highest - 1e-6 * (guess.highest - guess.use)], [1e-4, 1 - 1e-6]])
    window = whole
    for _ in range(_ZOOMS):
        stresses, shares = np.linspace(window[:, 0], window[:, 1], _GRID).T
        mixed = shares[:, None, None] * (guess.information(stresses, time)[:, None] - at_highest) + at_highest
        row, column = np.unravel_index(guess.error_from(mixed).argmin(), (_GRID, _GRID))
        low, share = stresses[row], shares[column]
        window = ([[low], [share]] + np.diff(window) * [-1 / 8, 1 / 8]).clip(whole[:, :1], whole[:, 1:])
    return StressPlan(np.array([low, guess.highest]), units * np.array([share, 1 - share]), np.full(2, time))


def in_whole_units(plan: StressPlan) -> StressPlan:
    """Of a two-level plan, with a unit at least at each."""
    total = round(plan.units.sum())
    low = np.clip(round(plan.units[0]), 1, total - 1)
    return StressPlan(plan.stress, np.array([low, total - low], dtype=float), plan.time)


def compromise(guess: Guess, units: int, time: float, ladders: list[Floats], least_failures: float) -> StressPlan:
    """`ladders` are lists of round levels below the highest, in order, from the coarsest list to the finest.

    The levels are kept round and well apart, unless the test would then too often fail units at the highest alone.
    """
    ways = [(ladders[0], _HIGHEST_LOW), *((each, 1.0) for each in ladders)]
    plans = []
    for levels, highest_low in ways:
        plans.append(_compromise(guess, units, time, levels, highest_low, least_failures))
        if _fails_only_highest(guess, plans[-1]) <= _RISK_OF_NO_FIT:
            break
    return min(plans, key=lambda plan: max(_fails_only_highest(guess, plan), _RISK_OF_NO_FIT))


def _fails_only_highest(guess: Guess, plan: StressPlan) -> float:
    return float(np.prod(((1 - guess.failing(plan)) ** plan.units)[:-1]))


def _compromise(
    guess: Guess, units: int, time: float, round_levels: Floats, highest_low: float, least_failures: float
) -> StressPlan:
    """The most precise three-level plan with a fifth of the units midway, and so many failures expected lowest.

    If no plan expects so many, it is the best with half as many.
    """
    reach = guess.reach(round_levels)
    lows = np.flatnonzero(reach[:-1] <= max(highest_low, reach[0]))
    middles = np.array([low + 1 + np.abs(reach[low + 1 :] - (reach[low] + 1) / 2).argmin() for low in lows])
    at_middle = max(2, round(_MIDDLE_SHARE * units))
    at_low = np.unique(np.linspace(2, units - at_middle - 2, 400).round())
    each = guess.information(round_levels, time)
    information = (
        at_low[:, None, None] * each[lows, None]
        + at_middle * each[middles, None]
        + (units - at_middle - at_low)[:, None, None] * guess.information(np.array(guess.highest), time)
    )
    error, failures = guess.error_from(information), np.outer(guess.at(round_levels[lows]).cdf(time), at_low)
    while least_failures > 0 and failures.max() < least_failures:
        least_failures = least_failures / 2 if least_failures > 0.5 else 0
    low, split = np.unravel_index(np.where(failures >= least_failures, error, np.inf).argmin(), error.shape)
    return StressPlan(
        np.array([round_levels[lows[low]], round_levels[middles[low]], guess.highest]),
        np.array([at_low[split], at_middle, units - at_middle - at_low[split]]),
        np.full(3, time),
    )
