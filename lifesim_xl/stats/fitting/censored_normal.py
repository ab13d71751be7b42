"""The normal maximum likelihood of a test that stops all its units together, where three sums stand for the sample.

Cohen (1959), "Simplified estimators for the normal distribution when samples are singly censored or truncated",
Technometrics 1.
"""

import numpy as np
from scipy import special

from ..arrays import Floats, column_sums
from ..distributions.location_scale import LocationScale, LocationScaleLife

_MOST_STEPS = 100
# Halley's method cubes the error, so a step this small leaves about 1e-12.
_LAST_STEP = 1e-4


def fit_censored_normal(x: Floats, failures: Floats, size: float, distribution: LocationScale) -> LocationScaleLife:
    """Fit samples of `size` units that are `in_rank_order`. NaN where no unit failed before the test stopped."""
    stop = x[-1]
    # Suspended units are all at the stop, so they add nothing to these sums.
    before = x - stop
    with np.errstate(all="ignore"):
        gap = -before.sum(axis=0) / failures
        scatter = column_sums(before, before) / (failures * gap * gap)
        start = np.where(failures < size, special.ndtri(failures / size), 1 / np.sqrt(scatter - 1))
        z = _solve_stop(start, size / failures - 1, scatter)
        sigma = gap / _gap_in_sigmas(z, scatter)[0]
    return distribution.at(stop - z * sigma, sigma)


def _gap_in_sigmas(z: Floats, scatter: Floats) -> tuple[Floats, Floats, Floats]:
    """The most likely (stop - mean failure) / sigma if the test stopped at z, and its first two derivatives in z.

    `scatter` is the failures' mean square distance from the stop, over the square of their mean distance.
    """
    square = z * z + 4 * scatter
    root = np.sqrt(square)
    gap = (z + root) / (2 * scatter)
    return gap, gap / root, 2 / (square * root)


def _solve_stop(z: Floats, suspended_per_failure: Floats, scatter: Floats) -> Floats:
    """The z at which each test stopped: the one root of z + suspended_per_failure * hazard(z) = the gap in sigmas."""
    found, active = np.full(len(z), np.nan), np.arange(len(z))
    for _ in range(_MOST_STEPS):
        hazard = np.sqrt(2 / np.pi) / special.erfcx(z * np.sqrt(0.5))
        hazard_slope = hazard * (hazard - z)
        gap, gap_slope, gap_curvature = _gap_in_sigmas(z, scatter)
        value = z + suspended_per_failure * hazard - gap
        slope = 1 + suspended_per_failure * hazard_slope - gap_slope
        curvature = suspended_per_failure * (hazard_slope * (2 * hazard - z) - hazard) - gap_curvature
        # Far from the root Halley's correction could turn Newton's step round, so it may at most double it.
        step = -value / np.maximum(slope - value * curvature / (2 * slope), slope / 2)
        z = z + step
        found[active] = z
        going = np.flatnonzero(np.abs(step) > _LAST_STEP)
        active, z = active[going], z[going]
        suspended_per_failure, scatter = suspended_per_failure[going], scatter[going]
        if not len(active):
            break
    found[active] = np.nan
    return found
