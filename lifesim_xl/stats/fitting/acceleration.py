"""Fitting accelerated tests: one life-stress relation across the levels (Meeker and Escobar, 1998, chapters 17, 19)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Floats
from ..distributions.life import Life
from ..distributions.life_stress import LifeStress, StressLife
from ..distributions.location_scale import LocationScale, LocationScaleLife
from .joining import side_by_side
from .levels import FittedLevels, Levels
from .log_likelihood import LogLikelihood
from .mle import fit_location_scale
from .newton import Derivatives, maximize
from .observations import Observations


def fit_relation(levels: Sequence[Observations], stresses: Floats, model: LifeStress) -> LogLikelihood | None:
    """Maximum likelihood for a `StressLife`, from levels at `stresses`, shape (levels,). None if it has no maximum."""
    term = model.relation.term(stresses)
    middle, spread = term.mean(), term.std()
    design = np.column_stack([np.ones(len(term)), (term - middle) / spread])

    def life_of(coefficients: Floats, sigma: float) -> StressLife:
        level, rise = coefficients
        return StressLife(model, level - rise * middle / spread, rise / spread, sigma)

    return fit_regression(levels, model.at_each_stress, design, model.relation.offset(stresses), life_of)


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


def least_squares(fits: LocationScaleLife, failures: Floats, stresses: Floats, model: LifeStress) -> StressLife | None:
    """A line through the levels' own locations. Sigma is the mean of theirs, weighted by their failures.

    The arrays have shape (levels,). None if fewer than two levels have a fit of their own.
    """
    used, relation = fits.is_fitted, model.relation
    if used.sum() < 2:
        return None
    rise, intercept = np.polyfit(relation.term(stresses[used]), (fits.location - relation.offset(stresses))[used], 1)
    return StressLife(model, intercept, rise, float(np.average(fits.sigma[used], weights=failures[used])))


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
