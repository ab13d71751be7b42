"""Descriptive statistics of a simulated quantity, and how it stands to the truth."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import CHUNK
from .ranked import Ordered, Ranked


@dataclass(frozen=True)
class Summary:
    """NaN where a figure is undefined, and infinity where it is too large to hold."""

    median: float = math.nan
    mean: float = math.nan
    variance: float = math.nan
    sd: float = math.nan
    skewness: float = math.nan
    kurtosis: float = math.nan
    cv: float = math.nan
    true: float = math.nan
    bias: float = math.nan
    rmse: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    monte_carlo_error: float = math.nan


def percentile(ordered: Ordered, fraction: float) -> float:
    """Excel's PERCENTILE.INC of sorted values."""
    position = fraction * (len(ordered) - 1)
    below, above = float(ordered[math.floor(position)]), float(ordered[math.ceil(position)])
    return below if below == above else below + (above - below) * (position % 1)


def central_interval(ordered: Ordered, confidence: float) -> tuple[float, float]:
    return percentile(ordered, (1 - confidence) / 2), percentile(ordered, (1 + confidence) / 2)


def share_error(share: float, count: int) -> float:
    """The Monte Carlo error of a share of so many replications."""
    return math.sqrt(share * (1 - share) / count)


def summarize(ordered: Ordered, confidence: float, true: float = math.nan) -> Summary:
    """Summarize sorted values of shape (n,). Variance, skewness and kurtosis are Excel's VAR.S, SKEW and KURT."""
    n = len(ordered)
    if not n:
        return Summary(true=true)
    median = percentile(ordered, 0.5)
    lower, upper = central_interval(ordered, confidence)
    if math.isinf(ordered[-1]):
        huge = dict.fromkeys(("mean", "variance", "sd", "bias", "rmse", "monte_carlo_error"), math.inf)
        return Summary(median=median, true=true, lower=lower, upper=upper, **huge)
    mean, unit, (second, third, fourth) = _central_moments(ordered, median)
    sd = unit * math.sqrt(second * n / (n - 1)) if n > 1 else math.nan
    skewness = kurtosis = math.nan
    if second and n > 2:
        skewness = third / second**1.5 * math.sqrt(n * (n - 1)) / (n - 2)
    if second and n > 3:
        kurtosis = ((n + 1) * (fourth / second**2 - 3) + 6) * (n - 1) / ((n - 2) * (n - 3))
    return Summary(
        median=median,
        mean=mean,
        variance=sd * sd,
        sd=sd,
        skewness=skewness,
        kurtosis=kurtosis,
        cv=sd / abs(mean) if mean else math.nan,
        true=true,
        bias=mean - true,
        rmse=math.hypot(mean - true, unit * math.sqrt(second)),
        lower=lower,
        upper=upper,
        monte_carlo_error=sd / math.sqrt(n),
    )


def _central_moments(ordered: Ordered, median: float) -> tuple[float, float, list[float]]:
    """The mean, a unit, and moments 2 to 4 in that unit. Wild fits would overflow a plain fourth power."""
    unit = float(ordered[-1] - ordered[0])
    if unit < 1e-300:
        return median, 0.0, [0.0, 0.0, 0.0]
    values, sums = ordered.values if isinstance(ordered, Ranked) else ordered, np.zeros(4)
    for first in range(0, len(ordered), CHUNK):
        offset = (values[first : first + CHUNK] - median) * (1 / unit)
        square = offset * offset
        sums += offset.sum(), square.sum(), np.einsum("i,i", square, offset), np.einsum("i,i", square, square)
    # The mean is within one standard deviation of the median, so shifting the moments to it loses no digits.
    shift, second, third, fourth = (sums / len(ordered)).tolist()
    moments = [
        second - shift**2,
        third - 3 * shift * second + 2 * shift**3,
        fourth - 4 * shift * third + 6 * shift**2 * second - 3 * shift**4,
    ]
    return median + shift * unit, unit, moments
