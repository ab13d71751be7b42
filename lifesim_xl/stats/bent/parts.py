"""The log-likelihood of Weibull parts, alone or mixed, with closed derivatives in (ln shape, ln scale) of each."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Floats, Values
from ..distributions.families import WEIBULL
from ..fitting.newton import Derivatives
from ..fitting.weibull_profile import fit_weibull
from .climbing import Peaks, climb
from .terms import Terms

LEAST_SHAPE, MOST_SHAPE = 0.02, 2000.0
# Past this height on the paper no unit is left, and a term's derivatives would overflow.
_HIGHEST = 200.0


class Part(NamedTuple):
    """Each term's logarithm under one Weibull. The shapes end in (terms, points)."""

    value: Floats
    gradient: Floats
    hessian: Floats  # twice in ln shape, once in each, and twice in ln scale


def part_of(terms: Terms, log_shape: Floats, log_scale: Floats, threshold: Values = 0.0) -> Part:
    shape = np.exp(log_shape)

    def at(time: Floats, is_an_edge: Values = True) -> tuple[Floats, Floats, Floats]:
        """ln of the time past the threshold, the height z, and then H = exp(z) with its derivatives."""
        has_begun = (time[:, None] > threshold) & is_an_edge
        x = np.log(np.where(has_begun, time[:, None] - threshold, 1))
        z = np.minimum(shape * (x - log_scale), _HIGHEST)
        hazard = np.exp(z) * has_begun
        by_shape, by_scale = hazard * z, -hazard * shape
        return x, z, np.array([hazard, by_shape, by_scale, by_shape * (1 + z), by_scale * (1 + z), -by_scale * shape])

    blocks = []
    if len(terms.known.time):
        x, z, hazard = at(terms.known.time)
        block = -hazard
        block[0] += log_shape + z - x
        block[1] += 1 + z
        block[3] += z
        block[2::2] -= shape
        blocks.append(block)
    if len(terms.intervals.time):
        before = at(terms.intervals.start, terms.intervals.start[:, None] > 0)[2]
        gained = at(terms.intervals.time)[2] - before
        gained[0] = np.maximum(gained[0], 1e-300)
        odds = 1 / np.expm1(gained[0])
        block = odds * gained - before
        block[0] = np.log(-np.expm1(-gained[0])) - before[0]
        block[3:] -= (odds * gained[[1, 1, 2]]) * ((1 + odds) * gained[[1, 2, 2]])
        blocks.append(block)
    if len(terms.watched):
        blocks.append(-at(terms.watched)[2])
    whole = np.concatenate(blocks, axis=1)
    return Part(whole[0], whole[1:3], whole[3:])


_SQUARE = np.array([[0, 1], [1, 2]])


def one_weibull(terms: Terms, thresholds: Floats) -> Peaks:
    """The best Weibull for the time past each threshold, as points (ln shape, ln scale)."""

    def evaluate(point: Floats, chosen: Values) -> Derivatives:
        part = part_of(terms, point[0], point[1], thresholds[chosen])
        value, gradient, hessian = (terms.weights @ each for each in part)
        return Derivatives(value + terms.constant, gradient, -hessian[_SQUARE])

    # To start from, an interval's failures stand in the middle of its part past the threshold.
    middles = (np.maximum(terms.intervals.start[:, None], thresholds) + terms.intervals.time[:, None]) / 2
    past = np.concatenate(
        [terms.known.time[:, None] - thresholds, middles - thresholds, terms.survivors.time[:, None] - thresholds]
    )
    units = terms.weights[: len(past), None] * (past > 0)
    failed = units * (np.arange(len(past)) < len(past) - len(terms.survivors.time))[:, None]
    x = np.log(np.where(past > 0, past, past.max()))
    rough = fit_weibull(x, failed, units, WEIBULL)
    starts = np.array([np.nan_to_num(-np.log(rough.sigma)), np.where(rough.is_fitted, rough.location, x.max(axis=0))])
    return climb(evaluate, starts, step_units, 60)


def step_units(point: Floats) -> Floats:
    """For points of (ln shape, ln scale) for each part, and then the logit of the first part's share if it has one."""
    shapes, units = np.exp(point[:-1:2]), np.ones_like(point)
    units[1::2] = 1 / shapes
    is_sane = ((shapes > LEAST_SHAPE) & (shapes < 1e3 * MOST_SHAPE)).all(axis=0) & (np.abs(point) < 600).all(axis=0)
    if len(point) % 2:
        is_sane &= (np.abs(point[-1]) < 30) & (shapes < MOST_SHAPE).all(axis=0)
    return np.where(is_sane, units, np.nan)


def memberships(terms: Terms, point: Floats) -> tuple[Floats, list[tuple[Part, Floats]]]:
    """Each term's logarithm in the mixture, and each part with the chance that the term's units are of it.

    With three coordinates, the units outside the first part never fail.
    """
    parts = [part_of(terms, *point[first : first + 2]) for first in range(0, len(point) - 1, 2)]
    never = np.where(np.arange(len(terms.weights)) < len(terms.weights) - len(terms.watched), -np.inf, 0)[:, None]
    first = parts[0].value + special.log_expit(point[-1])
    second = (parts[1].value if len(parts) > 1 else never) + special.log_expit(-point[-1])
    value = np.logaddexp(first, second)
    return value, [(part, np.exp(own - value)) for part, own in zip(parts, (first, second), strict=False)]


def mixed(terms: Terms, point: Floats) -> Derivatives:
    """The information is that of the data with each unit's part known, less what not knowing it loses (Louis, 1982)."""
    value, parts = memberships(terms, point)
    size, weights, in_first = len(point), terms.weights, parts[0][1]
    share, gradient = special.expit(point[-1]), np.empty(point.shape)
    information, contrast = np.zeros((size, *point.shape)), np.ones((size, *value.shape))
    for first, sign, (part, chance) in zip((0, 2), (1, -1), parts, strict=False):
        own = slice(first, first + 2)
        gradient[own] = weights @ (chance * part.gradient)
        information[own, own] = -(weights @ (chance * part.hessian))[_SQUARE]
        contrast[own] = sign * part.gradient
    gradient[-1], information[-1, -1] = weights @ (in_first - share), weights.sum() * share * (1 - share)
    doubt = weights[:, None] * in_first * (parts[1][1] if len(parts) > 1 else 1 - in_first)
    information -= np.einsum("irk,jrk->ijk", contrast * doubt, contrast)
    return Derivatives(weights @ value + terms.constant, gradient, information)
