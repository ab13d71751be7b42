"""Likelihood-ratio statistics for a common shape and a common life. Each group is a batch, with a test to a column."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Flags, Floats, Values
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.joining import end_to_end, side_by_side
from ..fitting.location_scale_likelihood import LocationScaleLikelihood
from ..fitting.mle import fit_location_scale, has_maximum
from ..fitting.newton import Derivatives, maximize
from ..fitting.samples import Samples


def has_own_shape(group: Samples, distribution: LocationScale) -> Flags:
    shows_one: Flags = (group.failures() > 1) & has_maximum(group, distribution)
    return shows_one


def has_location(group: Samples, distribution: LocationScale) -> Flags:
    """Not with no failures, nor if every unit had failed when it was first seen."""
    return has_maximum(group, distribution.with_sigma(1.0))


def same_shape(groups: Sequence[Samples], distribution: LocationScale) -> Floats:
    """Own shapes against a common one, with a free life for each group either way. NaN where either has no fit."""
    together = side_by_side(groups)
    own = fit_location_scale(together, distribution)
    widest = np.nan_to_num(own.sigma, nan=1).reshape(-1, len(groups)).max(axis=1).repeat(len(groups))
    _, common = fit_one_sigma(together, distribution.at(own.location, widest), len(groups))
    return _twice(_maximum(together, own).reshape(-1, len(groups)).sum(axis=1) - common)


def same_life(groups: Sequence[Samples], distribution: LocationScale) -> Floats:
    """Own lives against one, given a common shape. NaN where either has no fit."""
    everyone = end_to_end(groups)
    pooled = fit_location_scale(everyone, distribution)
    reference = pooled[np.arange(everyone.count).repeat(len(groups))]
    _, common = fit_one_sigma(side_by_side(groups), reference, len(groups))
    return _twice(common - _maximum(everyone, pooled))


def _twice(gain: Floats) -> Floats:
    return np.maximum(2 * gain, 0)


def _maximum(samples: Samples, fitted: LocationScaleLife) -> Floats:
    zeros = np.zeros(samples.count)
    with np.errstate(all="ignore"):
        return LocationScaleLikelihood(samples, fitted).at(zeros, zeros + 1, np.arange(samples.count)).value


def fit_one_sigma(together: Samples, reference: LocationScaleLife, groups: int) -> tuple[Floats, Floats]:
    """Each test's best point, as each group's shift from the reference and then any slope, and its log-likelihood.

    A group with no location of its own adds nothing, as its best life is 0 or endless.
    """
    is_free = has_location(together, reference.distribution)
    has_slope, own = not reference.distribution.fixed_sigma, np.arange(groups)
    with np.errstate(all="ignore"):
        likelihood = LocationScaleLikelihood(together, reference)

    def derivatives(point: Floats, tests: Values) -> Derivatives:
        columns = (tests[:, None] * groups + own).ravel()
        slope = point[-1].repeat(groups) if has_slope else np.ones(len(columns))
        found = likelihood.at(point[:groups].T.ravel(), slope, columns)
        value, gradient, information = (
            np.where(is_free[columns], each, 0).reshape(*each.shape[:-1], -1, groups).swapaxes(-1, -2) for each in found
        )
        whole = np.zeros((groups + 1, groups + 1, len(tests)))
        whole[own, own] = information[0, 0] + ~is_free[columns].reshape(-1, groups).T
        whole[own, -1] = whole[-1, own] = information[0, 1]
        whole[-1, -1] = information[1, 1].sum(axis=0)
        rise = np.vstack([gradient[0], gradient[1].sum(axis=0)])
        return Derivatives(value.sum(axis=0), rise[: len(point)], whole[: len(point), : len(point)])

    tests = together.count // groups
    peak = maximize(
        derivatives, np.vstack([np.zeros((groups, tests)), np.ones((int(has_slope), tests))]), likelihood.is_concave
    )
    with np.errstate(all="ignore"):
        return peak, derivatives(peak, np.arange(tests)).value
