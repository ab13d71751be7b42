"""Maximum likelihood for a batch of samples: whether a maximum exists, and where it is.

Any life is fitted from its `starts` by Newton's method on numerical derivatives. A location-scale life takes the fast
path: closed derivatives, and for a Weibull without intervals or late entry, one equation in the shape. A
simulated normal test that stops all its units together also leaves one equation.
"""

from dataclasses import fields, replace
from typing import TypeVar, cast

import numpy as np

from ..arrays import Flags, Floats, Values, column_sums
from ..distributions.families import WEIBULL
from ..distributions.life import Distribution, Life
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..distributions.standard import NORMAL, SMALLEST_EXTREME_VALUE
from .censored_normal import fit_censored_normal
from .levels import FittedLevels
from .location_scale_likelihood import LocationScaleLikelihood
from .log_likelihood import LogLikelihood
from .newton import Derivatives, maximize
from .numerical_likelihood import NumericalLikelihood, log_likelihood
from .samples import NARROW, Samples
from .weibull_profile import fit_weibull

AnyLife = TypeVar("AnyLife", bound=Life)
# Of a second derivative by differences, as a share of the log-likelihood.
_ROUNDING_ERROR = 1e-7


def fit_mle(samples: Samples, distribution: Distribution) -> Life:
    """The maximum likelihood life of each sample, as a batch. NaN where no finite maximum was reached.

    See Meeker and Escobar (1998), chapters 8 and 11.
    """
    if isinstance(distribution, LocationScale):
        return fit_location_scale(samples, distribution)
    best, highest = distribution.no_fit((samples.count,)), np.full(samples.count, -np.inf)
    chosen = np.flatnonzero(has_maximum(samples, distribution))
    if not len(chosen):
        return best
    samples = samples.take(chosen)
    rough = _rough_weibull(samples, distribution)
    fraction_failed = samples.failures() / (samples.failed + samples.suspended).sum(axis=0)
    for start in distribution.starts(rough.location, rough.sigma, fraction_failed):
        found = _climb(samples, start)
        value = log_likelihood(found, samples, NARROW * start.spread())
        better = np.flatnonzero(value > highest[chosen])
        best, highest[chosen[better]] = _with_lives(best, chosen[better], found[better]), value[better]
    return best


def fit_location_scale(samples: Samples, distribution: LocationScale) -> LocationScaleLife:
    """`fit_mle`, by the fast path."""
    samples.refuse_covariates()
    has_plain_times = samples.x_start is None and samples.x_entry is None
    if has_plain_times and samples.in_rank_order and distribution.standard is NORMAL and not distribution.fixed_sigma:
        size = samples.failed[:, 0].sum() + samples.suspended[:, 0].sum()
        return fit_censored_normal(samples.x, samples.failures(), size, distribution)
    if has_plain_times and distribution.standard is SMALLEST_EXTREME_VALUE:
        shared = slice(1 if samples.in_rank_order else None)
        units = samples.failed[:, shared] + samples.suspended[:, shared]
        return fit_weibull(samples.x, samples.failed, units, distribution, samples.in_rank_order)
    location, sigma = np.full((2, samples.count), np.nan)
    chosen = np.flatnonzero(has_maximum(samples, distribution))
    if len(chosen):
        samples = samples if len(chosen) == samples.count else samples.take(chosen)
        first_guess = _rough_weibull if distribution.standard is SMALLEST_EXTREME_VALUE else _rough_normal
        rough = first_guess(samples, distribution)
        fitted = _climb(samples, distribution.at(rough.location, rough.sigma))
        location[chosen], sigma[chosen] = fitted.location, fitted.sigma
    return distribution.at(location, np.where(np.isnan(location), np.nan, sigma))


def has_maximum(samples: Samples, distribution: Distribution) -> Flags:
    """Shape (samples,). False where the likelihood keeps rising as the life runs off to 0 or infinity, or sigma does.

    True promises a maximum only for a location-scale life without late entry, whose likelihood is concave.
    """
    time, failed, suspended = samples.x, samples.failed, samples.suspended
    start = time if samples.x_start is None else samples.x_start
    last_known_working = np.where(suspended > 0, time, np.where(failed > 0, start, -np.inf)).max(axis=0)
    first_known_failed = np.where(failed > 0, time, np.inf).min(axis=0)
    exists: Flags = np.isfinite(last_known_working) & np.isfinite(first_known_failed)
    if distribution.fixed_sigma:
        return exists
    # If one instant suits every unit, sigma shrinks to nothing.
    exists &= last_known_working > first_known_failed
    if samples.x_start is not None and samples.x_entry is None and not samples.covariates:
        # With only "failed by" and "still working at", sigma grows without end unless the failures were seen later.
        only_left_censored = ~((failed > 0) & np.isfinite(start)).any(axis=0)
        with np.errstate(invalid="ignore"):
            lead = column_sums(failed, time) / failed.sum(axis=0) - column_sums(suspended, time) / suspended.sum(axis=0)
        exists &= ~only_left_censored | (lead > 1e-12)
    return exists


def log_likelihood_about(sample: Samples, fitted: Life) -> LogLikelihood:
    """The log-likelihood of one sample about its maximum, which is at the life `fitted`."""
    levels = FittedLevels.of_one_level(sample, fitted) if isinstance(fitted, LocationScaleLife) else None
    likelihood, coordinates = levels.likelihood if levels else NumericalLikelihood(sample, fitted), fitted.coordinates()

    def derivatives(point: Floats) -> Derivatives:
        return Derivatives(*(part[..., 0] for part in likelihood.derivatives(point[:, None], [0])))

    values = likelihood.values if isinstance(likelihood, NumericalLikelihood) else None
    return LogLikelihood(coordinates.origin, derivatives, coordinates.life_at, coordinates.slopes, levels, values)


def _likelihood(samples: Samples, reference: Life) -> LocationScaleLikelihood | NumericalLikelihood:
    if isinstance(reference, LocationScaleLife):
        return LocationScaleLikelihood(samples, reference)
    return NumericalLikelihood(samples, reference)


def _climb(samples: Samples, start: AnyLife) -> AnyLife:
    likelihood, coordinates = _likelihood(samples, start), start.coordinates()
    peaks = maximize(likelihood.derivatives, _origins(start, samples.count), likelihood.is_concave)
    reached = np.flatnonzero(np.isfinite(peaks).all(axis=0))
    if not likelihood.is_concave and len(reached):
        is_sharp = _is_sharp(samples.take(reached), coordinates.life_at(peaks)[reached])
        peaks[:, reached[~is_sharp]] = np.nan
    return cast(AnyLife, coordinates.life_at(peaks))


def _is_sharp(samples: Samples, fitted: Life) -> Flags:
    """A likelihood that only levels off also stops the search, but curves there by no more than rounding error."""
    with np.errstate(all="ignore"):
        top = _likelihood(samples, fitted).derivatives(_origins(fitted, samples.count), np.arange(samples.count))
    least = np.linalg.eigvalsh(np.nan_to_num(top.information.T, posinf=0, neginf=0))[:, 0]
    is_sharp: Flags = least > _ROUNDING_ERROR * (1 + np.abs(top.value))
    return is_sharp


def _origins(lives: Life, count: int) -> Floats:
    return np.repeat(lives.coordinates().origin[:, None], count, axis=1)


def _with_lives(batch: Life, places: Values, lives: Life) -> Life:
    """The batch, with these lives in those places."""
    names = [each.name for each in fields(batch) if np.ndim(getattr(batch, each.name))]
    held = {name: getattr(batch, name).copy() for name in names}
    for name, values in held.items():
        values[places] = getattr(lives, name)
    return replace(batch, **held)


def _at_midpoints(samples: Samples, distribution: Distribution) -> tuple[Floats, Floats, Floats]:
    """x, failures and units, with each interval's failures at its middle, and then rows for the suspensions."""
    x = failure_x = samples.x
    if samples.x_start is not None and distribution.logarithmic:
        failure_x = x + np.log((1 + np.exp(samples.x_start - x)) / 2)
    elif samples.x_start is not None:
        failure_x = (x + np.where(np.isfinite(samples.x_start), samples.x_start, np.minimum(0, 2 * x))) / 2
    failed, suspended = np.broadcast_arrays(samples.failed, samples.suspended)
    rows = suspended.any(axis=1)
    return (
        np.concatenate([failure_x, x[rows]]),
        np.concatenate([failed, np.zeros_like(suspended[rows])]),
        np.concatenate([failed, suspended[rows]]),
    )


def _rough_weibull(samples: Samples, distribution: Distribution) -> LocationScaleLife:
    """A smallest-extreme-value fit to x, near enough to start from. It takes no account of entry or covariates."""
    return fit_weibull(*_at_midpoints(samples, distribution), replace(WEIBULL, fixed_sigma=distribution.fixed_sigma))


def _rough_normal(samples: Samples, distribution: LocationScale) -> LocationScaleLife:
    """The mean and standard deviation of x, near enough to start from."""
    x, failed, units = _at_midpoints(samples, distribution)
    size = units.sum(axis=0)
    mean = column_sums(units, x) / size
    # Suspensions bunch together, so their spread alone would put early failures far out in the tail.
    squares = (x - mean) ** 2
    variance = np.maximum(column_sums(units, squares) / size, column_sums(failed, squares) / failed.sum(axis=0))
    return distribution.at(mean, distribution.fixed_sigma or np.sqrt(variance))
