"""A short cut for Weibull tests with the same few inspections every time: count the failures, and fit the counts."""

import numpy as np

from ..arrays import Floats, count_down_rows
from ..distributions.families import WEIBULL
from ..distributions.location_scale import LocationScaleLife
from ..fitting.inspected_weibull import fit_inspected_weibull
from ..fitting.mle import fit_location_scale
from .sampling import LifeTest

_MOST_INSPECTIONS = 60


def can_be_counted(test: LifeTest) -> bool:
    """With more inspections than units most of them find nothing, and it is quicker to follow the units."""
    return test.life.distribution == WEIBULL and test.last_inspection <= min(test.sample_size, _MOST_INSPECTIONS)


def fit_by_counts(
    test: LifeTest, hazards: Floats, random: np.random.Generator
) -> tuple[LocationScaleLife, Floats, Floats]:
    """The maximum likelihood fits, failures and durations of `test.inspected(hazards, random)`."""
    assert test.inspection_interval and test.censor_time and isinstance(test.life, LocationScaleLife)
    times = np.minimum(np.arange(1, test.last_inspection + 1) * test.inspection_interval, test.censor_time)
    survivors = np.array([count_down_rows(hazards > each) for each in test.life.cumulative_hazard(times)])
    failed = -np.diff(survivors, axis=0, prepend=test.sample_size)
    fitted = fit_inspected_weibull(times, failed, survivors, test.life)
    if len(rest := np.flatnonzero(~fitted.is_fitted)):
        others = fit_location_scale(test.inspected(hazards.take(rest, axis=1), random), WEIBULL)
        fitted.location[rest], fitted.sigma[rest] = others.location, others.sigma
    last_held = (survivors[:-1] > 0).sum(axis=0)
    return fitted, test.sample_size - survivors[-1], test.duration_to(np.log(times))[last_held]
