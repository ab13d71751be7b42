"""Prediction limits on how many of some new units will fail, which hold both chance and the fit's error.

The count is binomial, mixed over a confidence distribution of the fraction failing. That distribution is read from the
fraction's confidence limits at a few levels, so any kind of limits serves. With pivotal draws this is the
generalized-pivot bootstrap of Tian, Meng, Nordman and Meeker (2022).
"""

import bisect
import math

import numpy as np
from scipy import special

from ..arrays import Floats
from ..monotone_cubic import monotone_cubic
from ..simulation.summary import percentile
from .bootstrap import DrawnBounds
from .bounds import Bounds
from .quantities import Quantity

# In normal scores: the widest gap between levels up to the one asked for, and the levels beyond that one.
_WIDEST_GAP, _BEYOND = 0.7, (0.6, 1.4)
# The edges of the mixture's cells, in scores from a limit. Among many units the binomial is almost a step, which falls
# just beside the limit on the fraction, so the cells are finest there.
_EDGES = 1e-6 * np.sinh(np.linspace(-17.0, 17.0, 301))


def count_limits(bounds: Bounds, fraction: Quantity, units: int, tail: float) -> tuple[float, float]:
    """Whole numbers. The count falls below the first with a chance of at most `tail`, and likewise above the second.

    `fraction` is the fraction failing, and rises with its transform. A limit is NaN if that on the fraction is.
    """
    level = abs(float(special.ndtri(tail)))
    scores = np.append(np.linspace(0, level, math.ceil(level / _WIDEST_GAP) + 1), level + np.array(_BEYOND))
    lower, upper = _limits_at(bounds, fraction, special.ndtr(-scores)).T

    def limit(own: Floats, other: Floats, probability: float) -> float:
        if np.isnan(own[-len(_BEYOND) - 1]):
            return math.nan
        edges = level + _EDGES
        across = np.append(-scores[:0:-1], scores), np.append(_other_half(own, other)[:0:-1], own)
        fractions = _interpolate((edges[1:] + edges[:-1]) / 2, *across, fraction)
        return _mixture_quantile(fractions, np.diff(special.ndtr(edges)), units, probability)

    return limit(lower, upper, tail), limit(upper, lower, 1 - tail)


def _limits_at(bounds: Bounds, fraction: Quantity, tails: Floats) -> Floats:
    """On the transformed scale, shape (tails, 2). Millions of draws are sorted only once."""
    if isinstance(bounds, DrawnBounds):
        ordered = np.sort(fraction.transform(bounds.draws))
        return np.array([(percentile(ordered, each), percentile(ordered, 1 - each)) for each in tails])
    return bounds.limits_on([fraction] * len(tails), tails)


def _other_half(own: Floats, other: Floats) -> Floats:
    """The other side's limits, moved to meet this side's at a score of 0, or else this side's mirrored.

    Chi-square limits on a timed test do not meet there, and with no failures only one side has any.
    """
    with np.errstate(invalid="ignore"):
        half: Floats = own[0] + (other - other[0] if np.isfinite(other[0]) else own[0] - own)
    return half


def _interpolate(wanted: Floats, scores: Floats, limits: Floats, fraction: Quantity) -> Floats:
    """The limit on the fraction at the `wanted` scores, from its transformed `limits` at some."""
    is_found, is_finite = ~np.isnan(limits), np.isfinite(limits)
    # No curve reaches an infinite limit, so towards one a line is drawn in the fraction itself.
    straight: Floats = np.interp(wanted, scores[is_found], fraction.inverse(limits[is_found]))
    if is_finite.sum() < 2:
        return straight
    curved = fraction.inverse(monotone_cubic(wanted, scores[is_finite], limits[is_finite]))
    return np.where(np.interp(wanted, scores[is_found], np.isinf(limits[is_found])) > 0, straight, curved)


def _mixture_quantile(fractions: Floats, weights: Floats, units: int, probability: float) -> float:
    """The least count that a mixture of binomials stays within, with this probability."""

    def at_most(count: int) -> float:
        return float(1 - weights @ special.betainc(count + 1, units - count, fractions))

    return float(bisect.bisect_left(range(units), probability, key=at_most))
