"""The lives that field records leave open, each with a weight: a confidence distribution for the fit.

The weight is the likelihood times the square root of the failures expected, flat in the shift and in ln sigma. That is
Jeffreys' rule for each parameter by itself where few units fail, and it makes percentiles behave as confidence limits.
The lives lie on a Fibonacci lattice, so there is no seed and no resample that cannot be fitted.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats, Values
from ..distributions.location_scale import LocationScaleLife
from ..fitting.newton import Derivatives, maximize
from ..fitting.observations import Observations

_POINTS, _STRIDE = 2584, 1597
# The logistic scale of the lattice, in standard errors. Its tails must be heavier than the likelihood's.
_SPREAD = 0.9
_RIDGE_POINTS = 41
_MOST_LOG_SLOPE = 6.0
# In sigmas. Ages this close together are merged at their mean.
_AGE_STEP = 0.02
_STEP = 1e-3
_MOST_CELLS = 500_000


@dataclass(frozen=True)
class PlausibleLives:
    """A batch of lives. The weights for each side's limits add up to 1, or are NaN if it has none."""

    lives: LocationScaleLife
    for_lower: Floats
    for_upper: Floats
    centre: LocationScaleLife


def plausible_lives(data: Observations, fitted: LocationScaleLife, log_sigma_error: float) -> PlausibleLives:
    """`fitted` is of a logarithmic life. With a known sigma it may be any life of about the right size.

    A known sigma leaves only the count of failures, which is discrete. The two sides then take the cautious powers 0
    and 1 in place of a half, as chi-square limits take 2r and 2r + 2 degrees of freedom.
    """
    likelihood = _MergedLikelihood(data, fitted)
    index = np.arange(_POINTS)
    across, along = special.logit(((index * _STRIDE % _POINTS) + 0.5) / _POINTS), special.logit((index + 0.5) / _POINTS)
    log_slope = (_SPREAD * log_sigma_error * along).clip(-_MOST_LOG_SLOPE, _MOST_LOG_SLOPE)
    with np.errstate(all="ignore"):
        shift, width = likelihood.ridge(log_slope)
        centre = fitted.moved(np.median(shift), 1.0) if not data.failures else fitted
        shift = shift + _SPREAD * width * across
        value, failures = likelihood.at(shift, np.exp(log_slope))
        value += np.log(width) - _log_logistic(across) - _log_logistic(along) * (log_sigma_error > 0)
        powers = (0, 1) if fitted.distribution.fixed_sigma else (0.5, 0.5)
        lower, upper = (
            special.softmax(np.nan_to_num(value + power * np.log(failures), nan=-np.inf, neginf=-np.inf))
            for power in powers
        )
    lives = fitted.moved(np.nan_to_num(shift), np.exp(log_slope))
    return PlausibleLives(lives, lower if data.failures else lower * np.nan, upper, centre)


def _log_logistic(score: Floats) -> Values:
    return special.log_expit(score) + special.log_expit(-score)


class _MergedLikelihood:
    """Over few enough rows to be taken at thousands of lives. A life's z is slope * (the reference's z) - shift."""

    def __init__(self, data: Observations, reference: LocationScaleLife) -> None:
        self._standard = reference.distribution.standard
        end, start = reference.standardized(data.time), reference.standardized(data.start)
        is_timed, is_from_new = end - start < 1e-5, np.isneginf(start)
        units = data.failed + data.suspended
        self._timed = _merged(data.failed * is_timed, end)
        self._before = _merged(data.failed * is_from_new, end)
        self._between = _merged(data.failed * ~(is_timed | is_from_new), start, end)
        self._running, self._all = _merged(data.suspended, end), _merged(units, end)
        entry = np.zeros_like(end) if data.entry is None else data.entry
        self._entered = _merged(units * (entry > 0), reference.standardized(entry))

    def at(self, shift: Floats, slope: Floats) -> Floats:
        """The log-likelihood of each life, and about how many failures it expects. Shape (2, lives)."""
        at_once = max(1, _MOST_CELLS // (len(self._all[0]) + len(self._between[0])))
        parts = (slice(first, first + at_once) for first in range(0, len(shift), at_once))
        return np.concatenate([self._at(shift[part], slope[part]) for part in parts], axis=1)

    def _at(self, shift: Floats, slope: Floats) -> Floats:
        def hazard(z: Floats) -> Values:
            return self._standard.cumulative_hazard(z[:, None] * slope - shift)

        (timed, z), (before, by), (between, start, end) = self._timed, self._before, self._between
        value = timed @ (self._standard.density_terms(z[:, None] * slope - shift).value + np.log(slope))
        value += before @ np.log(-np.expm1(-hazard(by)))
        at_start = hazard(start)
        value += between @ (np.log(-np.expm1(at_start - hazard(end))) - at_start)
        unwatched = self._entered[0] @ hazard(self._entered[1])
        value += unwatched - self._running[0] @ hazard(self._running[1])
        # However short the lives, no more can fail than there are units.
        units, exposure = self._all[0].sum(), self._all[0] @ hazard(self._all[1]) - unwatched
        return np.array([value, -units * np.expm1(-exposure / units)])

    def ridge(self, log_slope: Floats) -> tuple[Floats, Floats]:
        """The best shift at each slope, and its standard error there. Found at a few slopes, and interpolated."""
        low, high = log_slope.min(), log_slope.max()
        knots = np.linspace(low, high, _RIDGE_POINTS if high > low else 1)
        slopes = np.exp(knots)

        def derivatives(point: Floats, chosen: Values) -> Derivatives:
            value, failures = self.at((point + _STEP * np.array([[-1], [0], [1]])).ravel(), np.tile(slopes[chosen], 3))
            below, here, above = (value + np.log(failures) / 2).reshape(3, -1)
            curvature = (2 * here - below - above) / _STEP**2
            return Derivatives(here, (above - below)[None] / (2 * _STEP), curvature[None, None])

        # Each search starts where the oldest units are as likely to have failed as under the reference life.
        best = maximize(derivatives, (slopes[None] - 1) * self._all[1].max(), is_concave=False)
        width = derivatives(best, np.arange(len(knots))).information[0, 0] ** -0.5
        found = np.isfinite(width)
        if not found.any():
            return log_slope * np.nan, log_slope * np.nan
        shift, width = (np.interp(np.exp(log_slope), slopes[found], each[found]) for each in (best[0], width))
        return shift, width


def _merged(units: Floats, *ages: Floats) -> list[Floats]:
    """The units in each group of rows whose ages, as z, are all close together, and then each mean age."""
    used = units > 0
    steps = np.floor(np.array(ages)[:, used] / _AGE_STEP)
    _, group = np.unique(steps[0] + 1j * steps[-1], return_inverse=True)
    total = np.bincount(group, units[used]).astype(float)
    return [total, *(np.bincount(group, units[used] * each[used]) / total for each in ages)]
