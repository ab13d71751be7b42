"""Fitting accelerated tests: one life-stress relation across the levels (Meeker and Escobar, 1998, chapters 17, 19)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..distributions.life_stress import LifeStress, StressLife
from ..distributions.location_scale import LocationScale, LocationScaleLife
from .joining import pooled, side_by_side
from .levels import FittedLevels, Levels
from .log_likelihood import LogLikelihood
from .mle import fit_location_scale
from .newton import Derivatives, maximize
from .observations import Observations

# At this correlation, each coefficient's standard error is ten times what it would be with none.
_INSEPARABLE = 0.995


def fit_relation(levels: Sequence[Observations], stresses: Floats, model: LifeStress) -> LogLikelihood | None:
    """Maximum likelihood for a `StressLife`. None if it has no maximum.

    `stresses` has shape (levels,), or (levels, stresses). A stress whose coefficient is not held must vary.
    """
    terms = model.terms(stresses)[:, model.free]
    middle, spread = terms.mean(axis=0), terms.std(axis=0)
    design = np.column_stack([np.ones(len(terms)), (terms - middle) / spread])

    def life_of(coefficients: Floats, sigma: float) -> StressLife:
        rises = coefficients[1:]
        return model.with_free(coefficients[0] - (rises * middle / spread).sum(), rises / spread, sigma)

    return fit_regression(levels, model.at_each_stress, design, model.known_part(stresses), life_of)


def correlation(terms: Floats, weights: Floats | None = None) -> float:
    """Between two stresses' terms, shape (cells, 2). Near 1 or -1, their effects cannot be told apart."""
    (first, both), (_, second) = np.cov(terms.T, aweights=weights, ddof=0)
    return float(both / np.sqrt(first * second))


def can_separate(terms: Floats) -> bool:
    """Whether cells with these terms, shape (cells, stresses), can show the effect of each stress by itself."""
    cells, stresses = terms.shape
    if cells <= stresses or not np.ptp(terms, axis=0).all():
        return False
    return stresses < 2 or abs(correlation(terms)) < _INSEPARABLE


def fit_common_sigma(levels: Sequence[Observations], distribution: LocationScale) -> LogLikelihood | None:
    """Maximum likelihood with a free location at each level and one sigma. Its life is a batch, one for each level."""
    return fit_regression(levels, distribution, np.eye(len(levels)), np.zeros(len(levels)), distribution.at)


def fit_regression(
    levels: Sequence[Observations],
    distribution: LocationScale,
    design: Floats,
    offset: Floats,
    life_of: Callable[[Floats, float], Life],
) -> LogLikelihood | None:
    """Maximum likelihood with one sigma, and locations `design` @ coefficients + `offset`. None if it has no maximum.

    `design` has shape (levels, coefficients) and `offset` (levels,). `life_of` makes the fitted life from the
    coefficients and sigma.
    """
    samples = side_by_side([level.samples(distribution) for level in levels])
    middles = np.array([np.average(np.log(each.time), weights=each.failed + 1e-9) for each in levels])
    weights = np.sqrt([level.failures + 1e-6 for level in levels])
    guess = np.linalg.lstsq(design * weights[:, None], (middles - offset) * weights, rcond=None)[0]
    centre = design @ guess + offset
    squares = (samples.failed + samples.suspended * (samples.x > centre)) * (samples.x - centre) ** 2
    spread = np.sqrt(squares.sum() / (samples.failed + samples.suspended).sum())
    sigma = distribution.fixed_sigma or max(spread, (samples.x - centre).max() / 20, 1e-3)
    about_guess = Levels(samples, distribution.at(centre, sigma), design)
    width = design.shape[1]
    slopes = (width,) if about_guess.has_slope else ()

    def derivatives(point: Floats) -> Derivatives:
        return Derivatives(*(part[..., 0] for part in about_guess.derivatives(point[:, None], [0])))

    def sigma_at(point: Floats) -> float:
        return float(sigma / point[width] if slopes else sigma)

    def life_at(point: Floats) -> Life:
        return life_of(guess + point[:width] * sigma_at(point), sigma_at(point))

    peak = maximize(about_guess.derivatives, about_guess.origin[:, None], about_guess.likelihood.is_concave)[:, 0]
    if not np.isfinite(peak).all():
        return None

    def life_from_peak(point: Floats) -> Life:
        return life_at(np.append(point[:width], np.zeros(len(slopes))) + peak * (point[width] if slopes else 1))

    fitted = about_guess.reference.moved(design @ peak[:width], peak[width] if slopes else 1.0)
    found = LogLikelihood(peak, derivatives, life_at, slopes, FittedLevels(samples, fitted, design, life_from_peak))
    # A likelihood that only levels off, or has a ridge, stops the search without having a peak.
    size = np.append(np.ones(width), peak[width:])
    sharpness = np.linalg.eigvalsh(found.at_peak.information * np.outer(size, size))
    return found if sharpness[0] > max(1e-7, 1e-13 * sharpness[-1]) and sigma_at(peak) > 1e-7 else None


def own_fits(levels: Sequence[Observations], distribution: LocationScale) -> LocationScaleLife:
    """Each level fitted alone by maximum likelihood, as a batch."""
    return fit_location_scale(side_by_side([level.samples(distribution) for level in levels]), distribution)


def pooled_at_speeds(levels: Sequence[Observations], factors: Floats) -> Observations:
    """All the units as one sample, with each level's times multiplied by its factor. None may have entered late."""
    pairs = zip(levels, factors, strict=True)
    return pooled([replace(each, start=each.start * factor, time=each.time * factor) for each, factor in pairs])


def least_squares(fits: LocationScaleLife, failures: Floats, stresses: Floats, model: LifeStress) -> StressLife | None:
    """A line or a plane through the levels' own locations. Sigma is the mean of theirs, weighted by their failures.

    None if the levels that have a fit of their own cannot show every coefficient that is not held.
    """
    used = fits.is_fitted
    terms = model.terms(stresses)[used][:, model.free]
    if not can_separate(terms):
        return None
    locations, middle = (fits.location - model.known_part(stresses))[used], terms.mean(axis=0)
    rises = np.linalg.lstsq(terms - middle, locations - locations.mean(), rcond=None)[0]
    sigma = float(np.average(fits.sigma[used], weights=failures[used]))
    return model.with_free(locations.mean() - rises @ middle, rises, sigma)


class RatioTest(NamedTuple):
    """NaN, with no degrees of freedom, if the test cannot be made."""

    statistic: float
    df: int
    p_value: float


def ratio_test(larger: Sequence[LogLikelihood | None], smaller: LogLikelihood | None) -> RatioTest:
    """The likelihood-ratio test of a model against the `larger` one that holds it, by chi-square (Wilks, 1938)."""
    found = [each for each in larger if each]
    freedom = sum(len(each.peak) for each in found) - len(smaller.peak) if smaller else 0
    if smaller is None or len(found) < len(larger) or freedom < 1:
        return RatioTest(np.nan, 0, np.nan)
    statistic = max(0.0, 2 * (sum(each.maximum for each in found) - smaller.maximum))
    return RatioTest(statistic, freedom, float(special.chdtrc(freedom, statistic)))


def interaction_test(levels: Sequence[Observations], stresses: Floats, model: LifeStress) -> RatioTest:
    """Of adding the product of two stresses' terms, with neither coefficient held. It needs four failing cells."""
    terms, failing = model.terms(stresses), np.array([each.failures > 0 for each in levels])
    if not can_separate(terms[failing]):
        return ratio_test([], None)
    first, second = ((terms - terms.mean(axis=0)) / terms.std(axis=0)).T
    design = np.column_stack([np.ones(len(terms)), first, second, first * second])
    if np.linalg.matrix_rank(design[failing], tol=1e-6) < design.shape[1]:
        return ratio_test([], None)
    distribution, offset = model.at_each_stress, model.relation.offset(stresses[:, 0])
    larger, smaller = (
        fit_regression(levels, distribution, each, offset, distribution.at) for each in (design, design[:, :-1])
    )
    return ratio_test([larger], smaller)


def corrected_p_value(test: RatioTest, failures: Floats, locations: int) -> float:
    """With Bartlett's correction, which scales the statistic to the mean that chi-square has.

    The mean is that of complete normal samples as large as the counts of failures. `failures` has a count for each
    sigma of the larger model, which fits so many `locations` under each.
    """
    if not test.df or failures.min() <= locations:
        return np.nan

    def mean_log_variance(count: Values, fitted: int) -> Values:
        return count * (special.digamma((count - fitted) / 2) - np.log(count / 2))

    parameters_of_smaller = len(failures) * (locations + 1) - test.df
    mean = mean_log_variance(failures.sum(), parameters_of_smaller - 1) - mean_log_variance(failures, locations).sum()
    return float(special.chdtrc(test.df, test.statistic * test.df / max(mean, test.df)))
