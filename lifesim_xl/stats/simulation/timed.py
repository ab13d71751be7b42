"""Timed tests fitted in standard units, from each run's ordered lives and its number of failures.

The fits of a location-scale life move and stretch with the data, so only they need be put back into units of time.
"""

import numpy as np

from ..arrays import Flags, Floats, count_down_rows
from ..distributions.families import LOGNORMAL, WEIBULL
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.censored_normal import fit_censored_normal
from ..fitting.estimators import Estimator
from ..fitting.rank_regression import HeightSums, line_through
from ..fitting.samples import Samples
from ..fitting.weibull_profile import fit_weibull
from .sampling import LifeTest, normal_quantiles


def is_plain_timed_test(test: LifeTest, estimator: Estimator) -> bool:
    # An empirical position can be off the paper, and then a failure is no point.
    return (
        test.life.distribution in (WEIBULL, LOGNORMAL)
        and bool(test.censor_time and not test.inspection_interval)
        and estimator.plotting_position != "empirical"
        and 1e-100 < test.life.cumulative_hazard(test.censor_time) < 1e100
    )


def fit_timed_test(test: LifeTest, estimator: Estimator, hazards: Floats) -> tuple[LocationScaleLife, Floats, Floats]:
    """The fits, failures and durations of the runs with these `ordered_hazards`, which are overwritten."""
    life, size = test.life, test.sample_size
    assert test.censor_time and isinstance(life, LocationScaleLife)
    distribution, at_stop = life.distribution, float(life.cumulative_hazard(test.censor_time))
    failed = hazards <= at_stop
    failures = count_down_rows(failed)
    # The last row that is kept stands for all those after it, which hold no failure.
    rows = int(failures.max()) + 1
    hazards = hazards[:rows].clip(0, at_stop, out=hazards[:rows])
    z = np.log(hazards, out=hazards) if distribution == WEIBULL else normal_quantiles(hazards)
    units = np.ones((len(z), 1))
    units[-1] += size - len(z)
    if estimator.method != "mle":
        fitted = _line(z, failed[:rows], failures, units, estimator, distribution)
    elif distribution == WEIBULL:
        fitted = fit_weibull(z, failures[None], units, distribution, stopped_together=True)
    else:
        fitted = fit_censored_normal(z, failures, size, distribution)
    duration, complete = np.full(len(failures), float(test.censor_time)), np.flatnonzero(failures == size)
    duration[complete] = test.duration_to(z[-1, complete] * life.sigma + life.location)
    return distribution.at(fitted.location * life.sigma + life.location, fitted.sigma * life.sigma), failures, duration


def _line(
    z: Floats, failed: Flags, failures: Floats, units: Floats, estimator: Estimator, distribution: LocationScale
) -> LocationScaleLife:
    """All the runs share their heights on the paper, so the sums of those depend on the number of failures alone."""
    all_failed = Samples(z[:, :1], np.ones_like(units), units - 1, in_rank_order=True)
    height, count = estimator.points(all_failed, distribution).height, failures.astype(np.intp)
    total = np.append(0, height).cumsum()[count]
    squares = None if estimator.regression == "y-on-x" else np.append(0, height**2).cumsum()[count]
    return line_through(z, failed, height, HeightSums(failures, total, squares), distribution)
