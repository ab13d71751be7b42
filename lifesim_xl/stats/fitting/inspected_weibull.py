"""The Weibull maximum likelihood of tests that share their inspections, where counts stand for the sample.

Each period is a binomial trial of the units that entered it. If the cumulative hazard rises by h in the period, it
adds failed * ln(1 - exp(-h)) - survivors * h to the log-likelihood.
"""

import numpy as np

from ..arrays import Floats, Values, column_sums, single_precision
from ..distributions.location_scale import LocationScaleLife
from .newton import Derivatives, maximize, solve

_ROUGH_STEPS = 4


def fit_inspected_weibull(
    times: Floats, failed: Floats, survivors: Floats, near: LocationScaleLife
) -> LocationScaleLife:
    """Fit counts of shape (inspections, samples), starting from one life that is `near` them all.

    NaN leaves a sample to the general fit. That includes any whose units ended in fewer than three ways, since it may
    have no maximum.
    """
    z = near.standardized(times)[:, None]
    ways = (failed > 0).sum(axis=0) + (survivors[-1] > 0)
    sure = np.flatnonzero(ways >= 3)

    def derivatives(point: Floats, chosen: Values) -> Derivatives:
        if len(chosen) == failed.shape[1]:
            return _derivatives(z, failed, survivors, *point)
        return _derivatives(z, failed.take(sure[chosen], axis=1), survivors.take(sure[chosen], axis=1), *point)

    peaks = np.full((2, len(ways)), np.nan)
    if len(sure):
        peaks[:, sure] = maximize(derivatives, _rough_peaks(z, failed, survivors).take(sure, axis=1))
    return near.moved(*peaks)


def _rough_peaks(z: Floats, failed: Floats, survivors: Floats) -> Floats:
    """Newton's first steps in single precision, which takes half the time. Full precision then seldom needs two."""
    z, failed, survivors, point = map(single_precision, (z, failed, survivors, [[0], [1]]))
    with np.errstate(all="ignore"):
        for _ in range(_ROUGH_STEPS):
            local = _derivatives(z, failed, survivors, *point)
            step = solve(local.information, local.gradient)
            # A step may change the hazards by no more than a factor of about e, and the slope by no more than half.
            point = point + step / np.maximum(np.abs(step[0]), 2 * np.abs(step[1] / point[1])).clip(1, np.inf)
    return np.asarray(point, dtype=float)


def _derivatives(z: Floats, failed: Floats, survivors: Floats, shift: Floats, slope: Floats) -> Derivatives:
    """In (shift, slope), where the cumulative hazard at each inspection is exp(slope * z - shift)."""
    hazard = z * slope
    hazard -= shift
    rise = _rises(np.exp(hazard, out=hazard))
    rise_by_slope = _rises(np.multiply(hazard, z, out=hazard))
    rise_by_slope_twice = _rises(np.multiply(hazard, z, out=hazard))
    odds = np.expm1(rise, out=hazard)  # of failing in the period
    np.reciprocal(odds, out=odds)  # and now of surviving it
    value = -column_sums(failed, np.log1p(odds)) - column_sums(survivors, rise)
    # The first derivative of each period's term in its rise, and minus the second.
    first = failed * odds
    odds += 1
    second = first * odds
    first -= survivors
    by_shift, by_slope = -column_sums(first, rise), column_sums(first, rise_by_slope)
    slope_twice = column_sums(second, rise_by_slope, rise_by_slope) - column_sums(first, rise_by_slope_twice)
    second *= rise
    shift_twice, both = column_sums(second, rise) + by_shift, by_slope - column_sums(second, rise_by_slope)
    return Derivatives(value, np.array([by_shift, by_slope]), np.array([[shift_twice, both], [both, slope_twice]]))


def _rises(cumulative: Floats) -> Floats:
    """From each row to the next, starting from 0."""
    rises = np.empty_like(cumulative)
    rises[0] = cumulative[0]
    np.subtract(cumulative[1:], cumulative[:-1], out=rises[1:])
    return rises
