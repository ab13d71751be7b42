"""A bent life fitted to one set of data, and its likelihood over the regular lives about that fit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import special

from ..arrays import CHUNK, Floats, Values
from ..distributions.bent import MIXTURE, THRESHOLD, Bent
from ..distributions.life import Life
from ..fitting.log_likelihood import LogLikelihood
from ..fitting.newton import Derivatives
from .climbing import LEAST_CURVATURE
from .parts import LEAST_SHAPE, one_weibull
from .searches import Lack, search
from .terms import Terms

_STEP = 2e-4
_CELLS = 600
# Limits are sought among shapes up to this many times the fitted one. In a mixture, a steeper part is collapsing.
_STEEPEST, _STEEPEST_PART = 100, 6
_FARTHEST_SCALE, _FARTHEST_SHARE = 100.0, 14.0  # in ln scale, and in the logit or logarithm of a share


@dataclass(frozen=True)
class Surface:
    """Points are (ln shape, ln scale) for each part, and then one coordinate for the threshold or the share.

    A batch of points has shape (parameters, points). The regular lives lie between `low` and `high`.
    """

    life_at: Callable[[Floats], Life]
    peaks: Floats  # the fit, and then other high places
    low: Floats
    high: Floats
    last_edges_are_real: tuple[bool, bool]  # as a threshold of 0 is, where another edge is only far enough to stop

    @property
    def peak(self) -> Floats:
        return self.peaks[:, 0]

    @cached_property
    def units(self) -> Floats:
        """Steps that are each of the order of the spread of lives."""
        units = np.ones(len(self.peak))
        units[1::2] = np.exp(-self.peak[:-1:2])
        return units

    def values(self, terms: Terms, points: Floats) -> Floats:
        size = max(1, CHUNK // len(terms.weights))
        chunks = (points[:, first : first + size] for first in range(0, points.shape[1], size))
        return np.concatenate([terms.log_likelihood(self.life_at(each)) for each in chunks])

    def derivatives(self, terms: Terms, point: Floats) -> Derivatives:
        """By central differences."""
        size = len(point)
        steps = _STEP * self.units
        if self.last_edges_are_real[1] and self.life_at(point).distribution is not THRESHOLD:
            steps[-1] = min(steps[-1], -point[-1] / 20)  # a share cannot pass 1
        pairs, moves = list(combinations(range(size), 2)), np.diag(steps)
        moves = np.column_stack([moves, *(moves[i] + moves[j] for i, j in pairs)])
        values = self.values(terms, point[:, None] + np.column_stack([np.zeros(size), moves, -moves]))
        middle, (ahead, behind) = values[0], values[1:].reshape(2, -1)
        with np.errstate(invalid="ignore"):
            bends = ahead + behind - 2 * middle
            hessian = np.diag(bends[:size])
            for (i, j), bend in zip(pairs, bends[size:], strict=True):
                hessian[i, j] = hessian[j, i] = (bend - bends[i] - bends[j]) / 2
            return Derivatives(middle, (ahead - behind)[:size] / (2 * steps), -hessian / np.outer(steps, steps))


@dataclass(frozen=True)
class BentFit:
    terms: Terms
    surface: Surface
    top: Derivatives

    @cached_property
    def life(self) -> Life:
        return self.surface.life_at(self.surface.peak)

    @property
    def latest_threshold(self) -> float:
        """The last at which the likelihood is still regular."""
        return float(self.surface.life_at(self.surface.low).parameter("threshold"))

    @cached_property
    def likelihood(self) -> LogLikelihood:
        def derivatives(point: Floats) -> Derivatives:
            return self.top if point is peak else self.surface.derivatives(self.terms, point)

        peak = self.surface.peak
        return LogLikelihood(peak, derivatives, self.surface.life_at)

    @cached_property
    def _condensed(self) -> tuple[Terms, float, Floats]:
        few = self.terms.condensed(_CELLS)
        if few is self.terms:
            return few, float(self.top.value), np.zeros(len(self.surface.peak))
        at_peak = self.surface.derivatives(few, self.surface.peak)
        return few, float(at_peak.value), at_peak.gradient

    def drops(self, points: Floats) -> Floats:
        """How far the log-likelihood is below the fit's. Long data are condensed, and tilted to peak at the fit."""
        few, highest, tilt = self._condensed
        return highest - self.surface.values(few, points) + tilt @ (points - self.surface.peak[:, None])


def fit_bent(terms: Terms, distribution: Bent) -> BentFit | Lack:
    """The highest regular maximum of the likelihood, or why there is none."""
    maxima = search(terms, distribution)
    if isinstance(maxima, Lack):
        return maxima
    for first in range(len(maxima.lives)):
        if fit := _polished(terms, _surface_about(maxima.lives[first:], terms.first_failure, maxima.latest_threshold)):
            return replace(fit, surface=_with_one_weibull(fit.surface, terms))
    return Lack.NO_REGULAR_PEAK


def _with_one_weibull(surface: Surface, terms: Terms) -> Surface:
    """Each life holds the plain Weibull, which the data may allow though a valley parts it from the fit."""
    plain = one_weibull(terms.condensed(_CELLS), np.zeros(1)).points[:, 0]
    lasts = [0.0] if surface.last_edges_are_real[1] else [surface.low[-1], 0.0, surface.high[-1]]
    others = [np.append(np.resize(plain, len(surface.peak) - 1), last) for last in lasts]
    return replace(surface, peaks=np.column_stack([surface.peaks, *others]))


def _polished(terms: Terms, surface: Surface) -> BentFit | None:
    """The search may have used condensed data, so Newton's method finishes on the whole. None if there is no peak."""
    point, best = surface.peak, -math.inf
    step: Values = 0 * point
    for _ in range(30):
        trial = point + step
        is_inside = ((trial > surface.low) & (trial < surface.high)).all()
        if not is_inside or not (top := surface.derivatives(terms, trial)).value >= best - 1e-11 * abs(best):
            step = step / 2
            continue
        information = top.information * np.outer(surface.units, surface.units)
        if not (np.isfinite(information).all() and np.linalg.eigvalsh(information)[0] > LEAST_CURVATURE):
            return None
        point, step, best = trial, np.linalg.solve(top.information, top.gradient), float(top.value)
        if step @ top.gradient < 1e-7 + 1e-11 * abs(best):
            return BentFit(terms, replace(surface, peaks=np.column_stack([point, surface.peaks[:, 1:]])), top)
    return None


def _surface_about(lives: list[Life], first_failure: float, latest_threshold: float) -> Surface:
    family = lives[0].distribution
    to_last: Callable[[Floats], Floats] = np.log
    from_last: Callable[[Floats], Floats] = np.exp
    if family is THRESHOLD:
        to_last, from_last = (lambda each: np.log1p(-each / first_failure)), lambda at: -first_failure * np.expm1(at)
    elif family is MIXTURE:
        to_last, from_last = special.logit, special.expit

    def life_at(point: Floats) -> Life:
        return family.life(dict(zip(family.parameter_names, [*np.exp(point[:-1]), from_last(point[-1])], strict=True)))

    parameters = np.array([list(life.parameters().values()) for life in lives], dtype=float).T
    peaks = np.vstack([np.log(parameters[:-1]), to_last(parameters[-1])])
    low, high = peaks[:, 0] - _FARTHEST_SCALE, peaks[:, 0] + _FARTHEST_SCALE
    low[:-1:2] = math.log(LEAST_SHAPE)
    high[:-1:2] = peaks[:-1:2, 0].max() + math.log(_STEEPEST_PART if family is MIXTURE else _STEEPEST)
    low[-1], high[-1] = min(peaks[-1, 0], 0) - _FARTHEST_SHARE, 0
    if family is THRESHOLD:
        low[-1] = to_last(np.array(latest_threshold))
    elif family is MIXTURE:
        high[-1] = max(peaks[-1, 0], 0) + _FARTHEST_SHARE
    return Surface(life_at, peaks, low, high, (family is THRESHOLD, family is not MIXTURE))
