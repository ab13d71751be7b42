"""The Weibull maximum likelihood of exact and suspended times, where the scale drops out and one equation is left."""

import numpy as np

from ..arrays import Floats, column_sums, single_precision, take_columns
from ..distributions.location_scale import LocationScale, LocationScaleLife

_MOST_STEPS = 100
# Halley's method cubes the error, so a step this small leaves about 1e-12.
_LAST_STEP = 1e-4


def fit_weibull(
    x: Floats, failed: Floats, units: Floats, distribution: LocationScale, stopped_together: bool = False
) -> LocationScaleLife:
    """Solve Cohen's (1965) equation for each sample's shape, by Halley's method. NaN where there is no finite maximum.

    The arrays have shape (rows, samples), and `units` counts failed and suspended alike.
    `stopped_together` says that the last row is the latest, that no unit was suspended before it, and that `units`
    is one column, with one unit in each row but the last. Only the totals of `failed` then matter.
    """
    with np.errstate(all="ignore"):
        if stopped_together:
            latest = x[-1]
            before = x - latest
        else:
            latest = x.max(axis=0) if units.all() else np.where(units > 0, x, -np.inf).max(axis=0)
            before = (x - latest).clip(-np.inf, 0)
        failures = np.broadcast_to(failed.sum(axis=0), latest.shape)
        if distribution.fixed_sigma:
            shape = np.where(failures > 0, 1 / distribution.fixed_sigma, np.nan)
            log_total = np.log(column_sums(units, np.exp(before * shape)))
        else:
            if stopped_together:
                size, gap = units.sum(), -before.sum(axis=0) / failures
                # Near the mean of shape * gap, as a function of the cumulative hazard at which the test stopped.
                start = np.sqrt(1 - 0.68 * np.log1p(-failures / (size + 0.5))) / gap
                start = _refined(start, before, units, gap)
            else:
                size, gap = units.sum(axis=0), -column_sums(failed, before) / failures
                start = 1.2 / np.sqrt(np.abs(column_sums(failed, before, before) / failures - gap * gap))
            # The weighted mean lies between -ln(n)/shape and 0, which brackets the root.
            shape, log_total = _solve_shape(before, units, gap, start, (1 + np.log(size)) / gap)
        return LocationScaleLife(distribution, latest + (log_total - np.log(failures)) / shape, 1 / shape)


def _refined(shape: Floats, before: Floats, units: Floats, gap: Floats) -> Floats:
    """A first step in single precision, which takes half the time. Full precision then seldom needs more than one."""
    _, mean, variance, skew = _cumulants(single_precision(before), single_precision(units), single_precision(shape))
    _, step = _halley_step(single_precision(shape), single_precision(gap), mean, variance, skew)
    return np.where(np.isfinite(step), shape + step, shape)


def _halley_step(shape: Floats, gap: Floats, mean: Floats, variance: Floats, skew: Floats) -> tuple[Floats, Floats]:
    """How far the equation is from holding, and the step in shape towards its root."""
    excess = mean + gap
    value, slope, curvature = shape * excess - 1, excess + shape * variance, 2 * variance + shape * skew
    return value, -value / (slope - value * curvature / (2 * slope))


def _solve_shape(before: Floats, units: Floats, gap: Floats, start: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Solve 1/shape = gap + (mean of `before` weighted by t**shape); also give ln of the weights' total."""
    low = 1 / gap
    shape = np.clip(start, low, high)
    found = np.full((2, len(gap)), np.nan)
    active = np.arange(len(gap))
    going = gap > 0
    for _ in range(_MOST_STEPS):
        if not going.any():
            break
        # Dropping finished samples costs a copy, which pays only when many have finished.
        if going.mean() < 0.7:
            keep = np.flatnonzero(going)
            before, units = take_columns(before, keep), take_columns(units, keep)
            gap, shape, low, high = (each[keep] for each in (gap, shape, low, high))
            active, going = active[keep], going[keep]
        log_total, mean, variance, skew = _cumulants(before, units, shape)
        value, step = _halley_step(shape, gap, mean, variance, skew)
        done = going & (np.abs(step) < _LAST_STEP * shape) & (np.abs(value) < 0.1)
        if done.any():
            log_total += step * (mean + step * (variance / 2 + step * skew / 6))
            finished = np.flatnonzero(done)
            places = active[finished]
            found[0][places], found[1][places] = (shape + step)[finished], log_total[finished]
            going &= ~done
        # np.where would say this more plainly, but is slow on flags that are as good as random.
        low, high = np.maximum(low, shape * (value < 0)), np.minimum(high, shape / (value > 0))
        shape = shape + step
        shape = np.where((shape >= low) & (shape <= high), shape, (low + high) / 2)
    return found[0], found[1]


def _cumulants(before: Floats, units: Floats, shape: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """ln of the sum of exp(shape * before), and its first three derivatives in shape."""
    weight = before * shape
    np.exp(weight, out=weight)
    if units.shape[1] == 1 and (units[:-1] == 1).all():
        weight[-1] *= units[-1]
    else:
        weight *= units
    total = weight.sum(axis=0)
    weight *= before
    mean = weight.sum(axis=0) / total
    weight *= before
    second, third = weight.sum(axis=0) / total, column_sums(weight, before) / total
    variance = second - mean * mean
    return np.log(total), mean, variance, third - mean * (3 * variance + mean * mean)
