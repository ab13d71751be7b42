"""What simulated tests would let an engineer decide: a warranty period, and which design is better."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from ..arrays import CHUNK, Floats, Values, unlog
from ..distributions.life import Life
from ..distributions.location_scale import LocationSpreadLife
from .ranked import in_order
from .summary import central_interval, percentile, share_error

# A quantile with fewer replications than this beyond it is mostly noise.
_FEWEST_IN_TAIL = 10
# Where more tests than this cannot be fitted, those that can are the unlucky ones. A margin found from them is far
# too small for any design that is a little worse, so it is no confidence bound.
MOST_UNFITTED = 0.1
# Stands in for ln 0, so that percentiles can be interpolated.
_LOG_OF_NOTHING = -1e300


@dataclass(frozen=True)
class Warranty:
    """The one-sided lower confidence bound on the time by which a fraction fails, as the simulated tests give it."""

    true: float
    margin: float = math.nan  # how many of its own sigmas a test must take off its estimate of ln t, or the median
    supported: float = math.nan  # the median of the tests' bounds
    lower: float = math.nan
    upper: float = math.nan
    overstated_without_margin: float = math.nan
    tests: int = 0  # how many bounds there were
    monte_carlo_error: float = math.nan  # of `supported`


def replications_for_bound(confidence: float) -> int:
    return math.ceil(_FEWEST_IN_TAIL / (1 - confidence) - 1e-9)


def margin_of(pivots: Floats, confidence: float) -> float:
    """The value that a fresh pivot stays below with at least this confidence."""
    place = min(len(pivots) - 1, math.ceil(confidence * (len(pivots) + 1)) - 1)
    return float(in_order(pivots)[place])


def supported_warranty(
    truth: LocationSpreadLife, fitted: LocationSpreadLife, fraction: float, confidence: float, unfitted: float = 0
) -> Warranty:
    """Find the margin that keeps a test's bound below the truth in `confidence` of the `fitted` batch.

    The margin is a quantile of the pivot (estimate - truth) / estimated sigma (Lawless, 2003, chapter 5).
    """
    log_true = truth.x_at(fraction)
    count = len(fitted.location)
    if count < replications_for_bound(confidence) or unfitted > MOST_UNFITTED:
        return Warranty(unlog(log_true))
    estimate = fitted.x_at(fraction)
    pivot = (estimate - log_true) / fitted.sigma
    overstated = np.count_nonzero(pivot > 0) / count
    margin = margin_of(pivot, confidence)
    estimate -= np.multiply(fitted.sigma, margin, out=pivot)
    return _summarized(log_true, margin, estimate, overstated, confidence)


def warranty_from_limits(
    truth: LocationSpreadLife,
    fitted: LocationSpreadLife,
    first_fits: LocationSpreadLife,
    limits: Floats,
    fraction: float,
    confidence: float,
) -> Warranty:
    """From the first tests' own `limits` on ln t, NaN where a test has none. `fitted` holds every fit that exists."""
    log_true, stated = truth.x_at(fraction), limits[~np.isnan(limits)]
    if not len(stated):
        return Warranty(unlog(log_true))
    margins = (first_fits.x_at(fraction) - limits) / first_fits.sigma
    margins = margins[~np.isnan(margins)]
    margin = float(np.median(margins)) if len(margins) else math.nan
    overstated = float(np.mean(fitted.x_at(fraction) > log_true)) if len(fitted.location) else math.nan
    return _summarized(log_true, margin, stated.clip(_LOG_OF_NOTHING), overstated, confidence)


def _summarized(log_true: float, margin: float, bounds: Floats, overstated: float, confidence: float) -> Warranty:
    """`bounds` are on ln t. The median's error comes from their spacing about it."""
    ordered = in_order(bounds)
    lower, upper = unlog(central_interval(ordered, confidence))
    below, above = unlog(central_interval(ordered, min(1, 2 / math.sqrt(len(bounds)))))
    median, error = unlog(percentile(ordered, 0.5)), (float(above) - float(below)) / 4
    return Warranty(unlog(log_true), margin, median, lower, upper, overstated, len(bounds), error)


@dataclass(frozen=True)
class Ranking:
    """The chances are NaN if the designs truly tie."""

    order: tuple[int, ...]  # the designs, truly best first
    best_found: float
    order_found: float
    monte_carlo_error: float


def rank_designs(
    truths: Sequence[LocationSpreadLife], fits: Sequence[LocationSpreadLife], merit: Callable[[Life], Values]
) -> Ranking:
    """How often one test of each design puts them in their true order. A test with no fit ranks nothing."""
    true = [float(merit(truth)) for truth in truths]
    order = tuple(sorted(range(len(true)), key=lambda design: -true[design]))
    pairs = [(a, b) for a, b in permutations(order, 2) if true[a] > true[b] + 1e-12 * (1 + abs(true[b]))]
    if not pairs:
        return Ranking(order, math.nan, math.nan, math.nan)
    beaten = {worse for _, worse in pairs}
    count = len(fits[0].location)
    best_found = order_found = 0
    for first in range(0, count, CHUNK):
        seen = np.array([merit(fit[first : first + CHUNK]) for fit in fits])
        usable = ~np.isnan(seen).any(axis=0)
        best_found += int((seen[[d for d in order if d not in beaten]].max(axis=0) > seen[[*beaten]].max(axis=0)).sum())
        order_found += int((usable & np.all([seen[a] > seen[b] for a, b in pairs], axis=0)).sum())
    chance = order_found / count
    return Ranking(order, best_found / count, chance, share_error(chance, count))
