"""The lower limits that the life-data study would state by default, for simulated tests.

Each is on the x by which a fraction fails. It is minus infinity if the data set no limit, and NaN if they have no fit.
"""

import math

import numpy as np
from scipy import special

from ..arrays import Floats, Values
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.estimators import Estimator
from ..fitting.levels import FittedLevels
from ..fitting.mle import fit_location_scale, log_likelihood_about
from ..fitting.observations import Observations
from ..fitting.samples import Samples, recorded_time
from ..parallel import no_progress
from . import quantities
from .adjusted import LOWER, AdjustedRoot
from .bootstrap import DrawnBounds, drawn_bounds, repeat_of
from .likelihood_ratio import LikelihoodRatioBounds

# A second pass of repeats cuts the error by no more than this, so that one weak test cannot hold up a run.
_MOST_EXCESS = 2.0
# Each time at which units leave adds to the expected data, so tests with drop-outs go in smaller parts.
_PART_SIZE = 2500


def observations_of(sample: Samples) -> Observations:
    """One simulated test, as its engineer would have recorded it."""
    time, start = (recorded_time(x[:, 0]) for x in (sample.x, sample.x if sample.x_start is None else sample.x_start))
    units = np.append(sample.failed, sample.suspended)
    used = np.flatnonzero(units)
    rows = used % len(time)
    entry = 0 if sample.x_entry is None else recorded_time(sample.x_entry[rows, 0])
    return Observations.of(start[rows], time[rows], used < len(time), units[used], entry)


def chi_square_limits(samples: Samples, distribution: LocationScale, fraction: float, confidence: float) -> Floats:
    """`ChiSquareBounds` for a batch. A test stopped at a time if it ends with survivors, and not with a failure."""
    sigma = distribution.fixed_sigma
    assert sigma
    units = np.broadcast_to(samples.failed + samples.suspended, samples.x.shape)
    stopped_at_a_time = np.where(samples.failed > 0, samples.x, -np.inf).max(axis=0) < samples.x[-1]
    if samples.x_entry is not None:
        units, stopped_at_a_time = (
            units * -np.expm1((samples.x_entry - samples.x) / sigma),
            samples.suspended.any(axis=0),
        )
    log_total = special.logsumexp(samples.x / sigma, axis=0, b=units)
    counts, places = np.unique(samples.failures() + stopped_at_a_time, return_inverse=True)
    location = sigma * (log_total - np.log(special.gammaincinv(counts, confidence))[places])
    limits: Floats = distribution.at(location, sigma).x_at(fraction)
    return limits


def fitted_in_parts(samples: Samples, fitted: LocationScaleLife) -> list[Values]:
    """The indices of the tests that have a fit, in parts small enough for r* to work within the processor's cache."""
    chosen = np.flatnonzero(fitted.is_fitted)
    leave_together = samples.in_rank_order or samples.x_start is not None
    size = _PART_SIZE if leave_together else _PART_SIZE // 8
    return [chosen[first : first + size] for first in range(0, len(chosen), size)]


def adjusted_limits(samples: Samples, fitted: LocationScaleLife, fraction: float, confidence: float) -> Floats:
    """For a batch, with its maximum likelihood fits. Where r* gives no limit, it is the plain likelihood ratio's."""
    limits = np.full(samples.count, np.nan)
    quantity, tail = quantities.quantile(fitted.distribution, fraction), 1 - confidence
    for chosen in fitted_in_parts(samples, fitted):
        root = AdjustedRoot(FittedLevels.of_one_level(samples.take(chosen), fitted[chosen]))
        limits[chosen] = root.limits_on([quantity], tail, [LOWER])[0, 0]
        for test in chosen[np.isnan(limits[chosen])]:
            plain = LikelihoodRatioBounds(log_likelihood_about(samples.take([test]), fitted[test]))
            limits[test], _ = plain.limits(quantity.transform, tail)
    return limits


def lower_limit_of_one(
    sample: Samples,
    distribution: LocationScale,
    estimator: Estimator,
    fraction: float,
    confidence: float,
    seed: int,
    wanted_error: float,
) -> float:
    """For one test that did not stop at a failure. A simulated limit aims at `wanted_error`, as a share of itself."""
    data, fitted = observations_of(sample), estimator.fit(sample, distribution)[0]
    assert isinstance(fitted, LocationScaleLife)
    if distribution.fixed_sigma and not data.has_intervals:
        return float(chi_square_limits(sample, distribution, fraction, confidence)[0])
    if not fitted.is_fitted:
        return math.nan
    transform, tail = quantities.quantile(distribution, fraction).transform, 1 - confidence

    def excess_error(bounds: DrawnBounds) -> float:
        return min(bounds.monte_carlo_error(transform, tail) / wanted_error, _MOST_EXCESS)

    has_pivot = data.entry is None and not (data.has_intervals or data.suspended.any())
    test = repeat_of(data, fitted, has_pivot) if has_pivot or estimator.method != "mle" else None
    if test and (drawn := drawn_bounds(test, estimator, seed, excess_error, no_progress)):
        return drawn.limits(transform, tail)[0]
    return float(adjusted_limits(sample, fit_location_scale(sample, distribution), fraction, confidence)[0])
