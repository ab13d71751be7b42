"""Probability plotting and hazard plotting: where the points go, and the line through them.

See Nelson, Applied Life Data Analysis (1982), chapters 3 and 4.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Flags, Floats, Values, column_sums, running_sum
from ..distributions.families import WEIBULL
from ..distributions.location_scale import LocationScale, LocationScaleLife, LocationSpread, LocationSpreadLife
from ..distributions.standard import Standard
from ..golden_section import lowest_between
from ..monotone_cubic import monotone_cubic
from .nonparametric import nelson_hazard
from .samples import Samples

PLOTTING_POSITIONS = ("benard", "mean", "empirical", "exact")
# Past this the fraction failed rounds to 100%, which is off the paper.
_LARGEST_HAZARD = 36.0
# Quantiles are slow to find, so those of many points are read off a curve through so many.
_QUANTILE_KNOTS = 500


@dataclass(frozen=True)
class Points:
    """Each row's place on the paper. Shapes are (rows, samples), or (rows, 1) where the samples share their ranks."""

    rank: Floats
    level: Floats  # the fraction failed, or on hazard paper the cumulative hazard
    height: Floats
    plotted: Floats  # 1 for a row that is a point, else 0


@dataclass(frozen=True)
class HeightSums:
    """Over each sample's points. Shapes are (samples,)."""

    count: Floats
    total: Floats
    squares: Floats | None  # given only to regress x on y, which alone needs them


def plotting_position(rank: Values, size: Values, rule: str) -> Values:
    """The fraction failed at which to plot this rank among `size` units."""
    match rule:
        case "benard":
            return (rank - 0.3) / (size + 0.4)
        case "mean":
            return rank / (size + 1)
        case "empirical":
            return rank / size
        case "exact":
            return special.betaincinv(rank, size - rank + 1, 0.5)
    raise ValueError(f"unknown plotting position {rule!r}")


def probability_points(samples: Samples, standard: Standard, rule: str) -> Points:
    """Points at Johnson's (1964) adjusted ranks. A row's failures are one point, at the last one's rank.

    With late entry a rank is still among all the units, and each step in it follows those then at risk.
    """
    failed, at_risk = _counts(samples)
    size = at_risk[:1] if samples.x_entry is None else (samples.failed + samples.suspended).sum(axis=0, keepdims=True)
    rank = (size + 1) * -np.expm1(running_sum(np.log1p(-failed / (at_risk + 1))))
    whole = np.rint(rank)
    if np.ptp(size) == 0 and size[0, 0] <= rank.size and np.abs(rank - whole).max() < 1e-7:
        # No suspension comes before a failure, so each position is worked out once and looked up.
        positions = plotting_position(np.arange(size[0, 0] + 1).clip(1), size[0, 0], rule)
        rank, fraction = whole, positions[whole.astype(np.intp)]
    else:
        rank = np.where(np.abs(rank - whole) < 1e-7, whole, rank)
        fraction = plotting_position(rank.clip(1), size, rule)
    # The empirical position of a last failure is 100%, which is off the paper.
    on_paper = fraction < 1
    height = standard.quantile(np.where(on_paper, fraction, 0.5))
    return Points(rank, fraction, height, _plotted(samples, on_paper))


def hazard_points(samples: Samples, standard: Standard) -> Points:
    """Points at Nelson's cumulative hazard. Their `rank` is the reverse rank."""
    failed, at_risk = _counts(samples)
    hazard = nelson_hazard(failed, at_risk)
    started = hazard > 0
    return Points(at_risk, hazard, standard.from_hazard(np.where(started, hazard, 1)), _plotted(samples, started))


def with_unwatched(points: Points, hazard: Floats, standard: Standard, is_hazard_plot: bool) -> Points:
    """Points that also count this cumulative hazard, from ages at which no unit was watched. NaN leaves a point out.

    See Meeker and Escobar (1998), chapter 11, on plots of truncated data.
    """
    with np.errstate(all="ignore"):
        total = hazard + (points.level if is_hazard_plot else -np.log1p(-points.level))
    on_paper = (points.plotted > 0) & (total > 0) & (total < _LARGEST_HAZARD)
    level = total if is_hazard_plot else -np.expm1(-total)
    return Points(points.rank, level, standard.from_hazard(np.where(on_paper, total, 1)), on_paper.astype(float))


def fit_line(samples: Samples, points: Points, distribution: LocationScale, regression: str) -> LocationScaleLife:
    """Least squares through each sample's points, as a batch of lives. A known sigma fixes the line's slope."""
    weight, height = points.plotted, points.height
    squares = None if regression == "y-on-x" else column_sums(weight, height * height)
    sums = HeightSums(weight.sum(axis=0), column_sums(weight, height), squares)
    return line_through(samples.x, weight, height, sums, distribution)


def line_through(
    x: Floats, weight: Floats | Flags, height: Floats, sums: HeightSums, distribution: LocationScale
) -> LocationScaleLife:
    """`fit_line`, where the sums of the points' heights are already known."""
    count = sums.count
    # Measuring from the first row keeps the digits when the times are close together.
    origin = x[0]
    time = x - origin
    with np.errstate(divide="ignore", invalid="ignore"):
        time *= weight
        mean_time, mean_height = time.sum(axis=0) / count, sums.total / count
        if distribution.fixed_sigma:
            sigma = np.where(np.isfinite(mean_time), distribution.fixed_sigma, np.nan)
        else:
            squares = column_sums(time, time)
            time_spread = squares - count * mean_time**2
            joint_spread = column_sums(time, height) - count * mean_time * mean_height
            if sums.squares is None:
                sigma = time_spread / joint_spread
            else:
                sigma = joint_spread / (sums.squares - count * mean_height**2)
            sigma = np.where((count >= 2) & (time_spread > 1e-14 * squares) & (sigma > 0), sigma, np.nan)
    return LocationScaleLife(distribution, origin + mean_time - sigma * mean_height, sigma)


def fit_quantiles(samples: Samples, points: Points, distribution: LocationSpread) -> LocationSpreadLife:
    """For a life that is not straight on any paper: least squares of x on its quantiles, as a batch of lives.

    Sigma is found by golden section, about that of the line on Weibull paper. NaN if it runs to the end of that range.
    """
    weight, heights = points.plotted, points.height
    is_interpolated = samples.count == 1 and weight.sum() > 2 * _QUANTILE_KNOTS
    if is_interpolated:
        heights = np.linspace(heights[weight > 0].min(), heights[weight > 0].max(), _QUANTILE_KNOTS)
    fraction = -np.expm1(-distribution.standard.cumulative_hazard(heights))

    def fit(log_sigma: Floats) -> tuple[Floats, Floats]:
        quantiles = distribution.at(0.0, np.exp(log_sigma)).x_at(fraction)
        gap = samples.x - (monotone_cubic(points.height, heights, quantiles) if is_interpolated else quantiles)
        location = column_sums(weight, gap) / weight.sum(axis=0)
        return location, column_sums(weight, (gap - location) ** 2)

    near = np.log(fit_line(samples, points, WEIBULL, "x-on-y").sigma)
    with np.errstate(all="ignore"):
        inner = lowest_between(lambda log_sigma: fit(log_sigma)[1], near - 2.5, near + 2.5, steps=34)
        inner = np.where(np.abs(inner - near) < 2.49, inner, np.nan)
        return distribution.at(fit(inner)[0], np.exp(inner))


def _counts(samples: Samples) -> tuple[Floats, Floats]:
    if not samples.in_rank_order or samples.x_entry is not None:
        return np.broadcast_arrays(samples.failed, samples.at_risk())  # type: ignore[return-value]
    size = samples.failed[:, 0].sum() + samples.suspended[:, 0].sum()
    at_risk = size - np.arange(len(samples.x), dtype=float)[:, None]
    return np.ones_like(at_risk), at_risk


def _plotted(samples: Samples, on_paper: Flags) -> Floats:
    if samples.in_rank_order and on_paper.all():
        return samples.failed
    is_point = (samples.failed > 0) & on_paper
    if samples.x_entry is not None and samples.x_start is not None:
        # Their entries part an inspection's failures, or the shares of a unit, into rows. The last stands for them all.
        is_part = (samples.x_start < samples.x) | (samples.failed < 1 - 1e-6)
        is_point[:-1] &= ~(is_part[:-1] & (samples.x[1:] == samples.x[:-1]) & (samples.failed[1:] > 0))
    return is_point.astype(float)
