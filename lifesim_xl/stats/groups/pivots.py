"""Exact limits for groups that each ran to the end, or stopped at a failure."""

from collections.abc import Sequence

import numpy as np

from ..distributions.location_scale import LocationScaleLife
from ..fitting.joining import side_by_side
from ..fitting.observations import Observations
from ..limits.bootstrap import DrawnBounds, pivotal_draws
from .likelihood_ratios import fit_one_sigma
from .repeats import MOST_FAILURES, GroupTest

# Past this many failures in all, limits from the likelihood do as well.
_MOST_IN_ALL = 300
_SIMULATED_FAILURES, _FEWEST_REPEATS = 400_000, 6000


def pivotal_bounds(
    groups: Sequence[Observations], fitted: LocationScaleLife, random: np.random.Generator, may_stop_at_a_failure: bool
) -> DrawnBounds | None:
    """`fitted` has a location for each group, and one sigma. The draws have shape (groups, repeats)."""
    tests = [GroupTest.of(group, may_stop_at_a_failure) for group in groups]
    failures = [test.failures or np.inf for test in tests]
    if max(failures) > MOST_FAILURES or sum(failures) > _MOST_IN_ALL or fitted.distribution.fixed_sigma:
        return None
    count, standard = max(_FEWEST_REPEATS, int(_SIMULATED_FAILURES / sum(failures))), fitted.distribution.at(0.0, 1.0)
    peak, _ = fit_one_sigma(side_by_side([test.draw(standard, random, count) for test in tests]), standard, len(tests))
    peak = peak[:, np.isfinite(peak).all(axis=0)]
    truth = fitted.distribution.at(fitted.location[:, None], np.full((len(tests), 1), fitted.sigma))
    return DrawnBounds(pivotal_draws(truth, truth.moved(peak[:-1], peak[-1])))
