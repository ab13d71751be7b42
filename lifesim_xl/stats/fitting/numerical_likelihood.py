"""The likelihood of any life, from its density and cumulative hazard alone, with derivatives by differences.

An exact failure gives f(t), a failure in an interval F(end) - F(start), and a suspension R(t). A unit that entered late
has its term divided by R(entry). See Meeker and Escobar (1998), chapters 2 and 11.
"""

from itertools import combinations

import numpy as np

from ..arrays import Floats, Values, column_sums
from ..distributions.life import Life
from .condensing import condensed
from .newton import Derivatives
from .samples import MOST_CANCELLED, NARROW, Samples

_STEP = 2e-4
_MOST_CELLS = 50_000  # rows times points in one pass


class NumericalLikelihood:
    """The log-likelihood of each sample in a batch, in the coordinates of a reference life."""

    is_concave = False

    def __init__(self, samples: Samples, reference: Life) -> None:
        self._samples, self._reference = condensed(samples, reference), reference
        self._coordinates = reference.coordinates()
        self._narrow_width = np.broadcast_to(NARROW * reference.spread(), samples.count)

    def values(self, points: Floats) -> Floats:
        """Of the only sample, at points of shape (parameters, points) whose slopes are above 0."""
        passes = np.array_split(points, -(-points.shape[1] // max(1, _MOST_CELLS // len(self._samples.x))), axis=1)
        lives = map(self._coordinates.life_at, passes)
        return np.concatenate([log_likelihood(each, self._samples, self._narrow_width) for each in lives])

    def derivatives(self, point: Floats, chosen: Values) -> Derivatives:
        """At points of shape (parameters, chosen), for the samples at the `chosen` indices."""
        samples, coordinates = self._samples, self._coordinates
        if len(chosen) < samples.count:
            samples, coordinates = samples.take(chosen), self._reference[chosen].coordinates()
        size, slopes = len(point), list(coordinates.slopes)
        step = np.full(point.shape, _STEP)
        step[slopes] *= point[slopes]
        moves = np.eye(size)[:, :, None] * step

        pairs = list(combinations(range(size), 2))
        diagonals = [sign * (moves[i] + moves[j]) for i, j in pairs for sign in (1, -1)]
        points, narrow_width = point + np.array([0 * step, *moves, *-moves, *diagonals]), self._narrow_width[chosen]
        if samples.count == 1:  # the points then stand side by side, as a batch of samples would
            values = log_likelihood(coordinates.life_at(points[:, :, 0].T), samples, narrow_width)[:, None]
        else:
            values = np.array([log_likelihood(coordinates.life_at(each), samples, narrow_width) for each in points])
        (middle,), ahead, behind, both_ways = np.split(values, [1, 1 + size, 1 + 2 * size])
        bends = ahead + behind - 2 * middle
        hessian = np.empty((size, *point.shape))
        hessian[range(size), range(size)] = bends / step**2
        for (i, j), diagonal_bend in zip(pairs, both_ways[::2] + both_ways[1::2] - 2 * middle, strict=True):
            hessian[i, j] = hessian[j, i] = (diagonal_bend - bends[i] - bends[j]) / (2 * step[i] * step[j])
        allowed = (point[slopes] > 0).all(axis=0)
        return Derivatives(np.where(allowed, middle, -np.inf), (ahead - behind) / (2 * step), -hessian)


def log_likelihood(life: Life, samples: Samples, narrow_width: Values) -> Floats:
    """Of each sample, shape (samples,), with the density of t.

    An interval of x up to `narrow_width` counts as its width times the density at its middle.
    """

    def life_in(rows: Values) -> Life:
        return life.given(*(each[rows] for each in samples.covariates))

    def total_hazard(units: Floats, x: Floats) -> Floats:
        rows = units.any(axis=1)
        return _weighted_sums(units[rows], life_in(rows).hazard_at_x(x[rows]))

    with np.errstate(all="ignore"):
        rows = samples.failed.any(axis=1)
        start = None if samples.x_start is None else samples.x_start[rows]
        total = _weighted_sums(
            samples.failed[rows], _failure_terms(life_in(rows), start, samples.x[rows], narrow_width)
        )
        total -= total_hazard(samples.suspended, samples.x)
        if samples.x_entry is not None:
            before_entry = total_hazard(samples.entered_late(), samples.x_entry)
            total = np.where(before_entry > MOST_CANCELLED, -np.inf, total + before_entry)
    return total


def _failure_terms(life: Life, start: Floats | None, x: Floats, narrow_width: Values) -> Values:
    log_jacobian = -x * life.distribution.logarithmic
    if start is None:
        return life.log_pdf_of_x(x) + log_jacobian
    width, before = x - start, life.hazard_at_x(start)
    is_narrow = width <= narrow_width
    wide = np.log(-np.expm1(np.minimum(before - life.hazard_at_x(x), -1e-300))) - before
    density = life.log_pdf_of_x(x - np.where(is_narrow, width / 2, 0))
    return np.where(is_narrow, density + np.where(width > 0, np.log(width), log_jacobian), wide)


def _weighted_sums(units: Floats, terms: Floats) -> Floats:
    """A row with no units adds nothing, even where its term is infinite."""
    return column_sums(units, np.where(units > 0, terms, 0))
