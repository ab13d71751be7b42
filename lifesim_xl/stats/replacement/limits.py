"""How far the fit's uncertainty moves the best age and its saving.

Neither is smooth in the parameters, since the age leaps to infinity where replacing stops paying. So their limits are
their extremes over the lives that the data allow.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Floats
from ..bent.region import RegionBounds
from ..distributions.life import Life
from ..distributions.location_scale import LocationSpreadLife
from ..fitting.log_likelihood import LogLikelihood
from ..limits.bounds import Bounds
from ..limits.likelihood_ratio import LikelihoodRatioBounds
from ..limits.quantities import Kind, Quantity
from .policy import CostCurve, Costs, Policy

# The cumulative hazards of the B-lives whose limits hem a life in.
_HAZARDS = np.array([1e-6, 1e-4, 0.003, 0.02, 0.06, 0.12, 0.2, 0.3, 0.45, 0.65, 0.9, 1.3, 2, 3.5, 8, 30])
_SIGMAS = 25
# In ln sigma. Where the data set no limit on the spread, lives this far from the fit stand for the rest.
_FARTHEST_SPREAD = 4.0
# Replacing after this share has failed saves less than the share that is left.
_LATEST_FRACTION = 0.999
_AGES, _LIVES_TRIED = 1200, 200


class PolicyLimits(NamedTuple):
    """Each is a lower and an upper limit, or NaN. An infinite age is running to failure."""

    age: tuple[float, float]
    saving: tuple[float, float]


NO_LIMITS = PolicyLimits((math.nan, math.nan), (math.nan, math.nan))


def within_bounds(fitted: LocationSpreadLife, costs: Costs, bounds: Bounds, tail: float) -> PolicyLimits:
    """Over the lives that keep within these bounds on sigma and on every B-life, and so of the same kind as they are.

    The saving of a logarithmic life depends on sigma alone, so its limits are as exact as those on sigma. The age
    curves upwards on both sides of some sigma, so at the same tail its lower limit would miss nearly twice as often.
    That limit is taken over a joint region for both parameters.
    """
    found = _extremes(fitted, costs, bounds, tail)
    if fitted.distribution.fixed_sigma:
        return found
    joint_tail = float(special.ndtr(-math.sqrt(special.chdtri(2, 2 * tail))))
    soonest, _ = _extremes(fitted, costs, bounds, joint_tail).age
    return found._replace(age=(soonest, found.age[1]))


def _extremes(fitted: LocationSpreadLife, costs: Costs, bounds: Bounds, tail: float) -> PolicyLimits:
    family = fitted.distribution
    log_sigmas = np.log([fitted.sigma])
    if not family.fixed_sigma:
        spread = bounds.limits_on([Quantity(lambda life: np.log(life.spread()), Kind.SPREAD)], tail)[0]
        ends = np.where(np.isnan(spread), [-np.inf, np.inf], spread - log_sigmas).clip(
            -_FARTHEST_SPREAD, _FARTHEST_SPREAD
        )
        log_sigmas = log_sigmas + np.linspace(ends[0], ends[1], _SIGMAS)
    lower, upper = bounds.limits_on([_x_at_hazard(each) for each in _HAZARDS], tail).T
    policies, has_edge = [], np.array([np.isfinite(lower).any(), np.isfinite(upper).any()])
    if not (has_edge.all() or (has_edge.any() and family.logarithmic)):
        return NO_LIMITS
    for sigma in np.exp(log_sigmas):
        offsets: Floats = family.at(0.0, sigma).x_at_hazard(_HAZARDS)
        edges = np.array([np.fmax.reduce(lower - offsets), np.fmin.reduce(upper - offsets)])
        policies += [CostCurve(family.at(each, sigma), costs).best() for each in edges[has_edge]]
    ages, _, savings = np.array(policies).T
    age = np.where(has_edge, [ages.min(), ages.max()], np.nan).tolist()
    return PolicyLimits((age[0], age[1]), (float(savings.min()), float(savings.max())))


def _x_at_hazard(hazard: float) -> Quantity:
    return Quantity(lambda life: life.x_at_hazard(hazard), Kind.PLACE)


def within_region(fitted: Life, region: RegionBounds, costs: Costs, tail: float) -> PolicyLimits:
    """For a bent life. Its cost curve can have two dips, or none, so each life is given its own best policy."""
    ratio = costs.planned / costs.failure
    # No age below the mean life times that ratio can save anything.
    first = max(region.lower_limit(lambda life: life.x_at(1e-4 * ratio), tail), fitted.x_at(0.5) + math.log(ratio / 20))
    last = fitted.x_at(_LATEST_FRACTION) + fitted.spread()
    x = np.linspace(min(first, fitted.x_at(0.01)), last, _AGES)
    saving = region.limits(lambda lives: _best_on_grid(lives, costs, x)[1], tail, _LIVES_TRIED)
    soonest, latest = np.exp(region.limits(lambda lives: _best_on_grid(lives, costs, x)[0], tail, _LIVES_TRIED))
    return PolicyLimits((float(soonest), float(latest) if saving[0] > 0 else math.inf), saving)


def _best_on_grid(lives: Life, costs: Costs, x: Floats) -> tuple[Floats, Floats]:
    """ln of the best age, and its saving, for a batch of lives: by a parabola through the lowest of these even x."""
    ages = np.exp(x)[:, None]
    surviving = lives.sf(ages)
    served = ages[0] * surviving[0] + np.cumsum(np.diff(ages, axis=0) * (surviving[1:] + surviving[:-1]) / 2, axis=0)
    rates = (costs.failure - (costs.failure - costs.planned) * surviving[1:]) / served
    lowest = rates.argmin(axis=0).clip(1, len(rates) - 2)
    before, at, after = np.take_along_axis(rates, lowest + np.array([[-1], [0], [1]]), axis=0)
    slope, bend = (after - before) / 2, after + before - 2 * at
    move = np.where(bend > 0, -slope / bend, 0).clip(-1, 1)
    saving = 1 - (at + slope * move + bend * move**2 / 2) * lives.mean() / costs.failure
    pays = saving > 1 - _LATEST_FRACTION
    return np.where(pays, x[1:][lowest] + move * (x[1] - x[0]), np.inf), np.where(pays, saving, 0)


def by_likelihood_ratio(likelihood: LogLikelihood, costs: Costs, tail: float) -> PolicyLimits:
    """For a life with any number of parameters. The search needs a slope, so even a policy that loses is followed."""
    if CostCurve(likelihood.fitted, costs).best().age == math.inf:
        return NO_LIMITS

    def cheapest(life: Life) -> Policy:
        return CostCurve(life, costs).cheapest_up_to(float(life.quantile(_LATEST_FRACTION)))

    bounds = LikelihoodRatioBounds(likelihood)
    least, most = np.maximum(bounds.limits(lambda life: cheapest(life).saving, tail), 0).tolist()
    soonest, latest = np.exp(bounds.limits(lambda life: np.log(cheapest(life).age), tail)).tolist()
    return PolicyLimits((soonest, math.inf if least < 1 - _LATEST_FRACTION else latest), (least, most))
