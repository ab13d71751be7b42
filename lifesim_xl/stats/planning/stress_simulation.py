"""An accelerated test run many times over, and analysed as the accelerated study would."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..distributions.location_scale import LocationScaleLife
from ..fitting.joining import side_by_side
from ..fitting.levels import FittedLevels, Levels
from ..fitting.newton import maximize
from ..fitting.samples import Samples
from ..limits import quantities
from ..limits.adjusted import LOWER, AdjustedRoot
from ..parallel import in_parallel, random_stream
from .stress_plans import Guess, StressPlan

FEWEST_FAILURES, FEWEST_LEVELS = 3, 2
# Rows times columns in a block. Changing it changes what a seed gives.
_BLOCK_CELLS = 120_000


def draw(guess: Guess, plan: StressPlan, random: np.random.Generator, count: int) -> Samples:
    """So many tests, with their levels side by side. Only failures take a row each."""
    levels = []
    for stress, units, time in zip(plan.stress, plan.units, plan.time, strict=True):
        life = guess.at(stress)
        chance, end = life.cdf(time), np.log(time)
        failures = random.binomial(round(units), chance, count)
        is_failure = np.arange(failures.max() + 1)[:, None] < failures
        shares = np.sort(np.where(is_failure, 1 - random.random(is_failure.shape), 1), axis=0)
        x = np.where(is_failure, life.x_at((shares * chance).clip(1e-300, 1 - 1e-16)), end)
        # Where all fail, the last row has no units, and must not be so late that its hazard overflows.
        x = np.where(is_failure | (failures < units), x, np.where(is_failure, x, -np.inf).max(axis=0))
        suspended = np.zeros_like(x)
        suspended[-1] = units - failures
        levels.append(Samples(x, is_failure.astype(float), suspended))
    return side_by_side(levels)


@dataclass(frozen=True)
class FittedTests:
    """Those of some tests that have a fit: three failures, at two levels. `tests` are their places among them all."""

    tests: Values
    fit: FittedLevels
    in_use: LocationScaleLife


def fit(guess: Guess, plan: StressPlan, samples: Samples) -> FittedTests:
    size = len(plan.stress)
    design = np.column_stack([np.ones(size), guess.reach(plan.stress)])
    failures = samples.failures().reshape(-1, size)
    failing = failures @ (plan.stress[:, None] == np.unique(plan.stress)) > 0
    tests = np.flatnonzero((failures.sum(axis=1) >= FEWEST_FAILURES) & (failing.sum(axis=1) >= FEWEST_LEVELS))

    def of_tests(chosen: Values) -> Samples:
        return samples.take((chosen[:, None] * size + np.arange(size)).ravel())

    true = Levels(of_tests(tests), guess.at(np.tile(plan.stress, len(tests))), design)
    start = np.repeat(true.origin[:, None], len(tests), axis=1)
    peak = maximize(true.derivatives, start) if len(tests) else start
    is_found = np.isfinite(peak).all(axis=0)
    tests, peak = tests[is_found], peak[:, is_found]
    shift, slope, _ = true.by_column(peak, np.arange(len(tests)))
    in_use = guess.in_use.moved(peak[0], slope[::size])
    at_levels = guess.at(np.tile(plan.stress, len(tests))).moved(shift, slope)

    def life_at(point: Floats) -> LocationScaleLife:
        return in_use.moved(point[0], point[2] if true.has_slope else 1.0)

    return FittedTests(tests, FittedLevels(of_tests(tests), at_levels, design, life_at), in_use)


def _block_size(guess: Guess, plan: StressPlan) -> int:
    expected = (plan.units * guess.failing(plan)).max()
    return max(1, int(_BLOCK_CELLS / (len(plan.stress) * (expected + 3 * expected**0.5 + 4))))


def _blocks(guess: Guess, plan: StressPlan, count: int) -> list[tuple[int, int]]:
    """Each one's number and size."""
    size = _block_size(guess, plan)
    return list(enumerate(min(size, count - first) for first in range(0, count, size)))


def simulated_b_lives(guess: Guess, plan: StressPlan, seed: int, count: int) -> Floats:
    """The ln B-life in use that each test would estimate. NaN for a test with no fit."""

    def of_block(block: tuple[int, int]) -> Floats:
        fitted, found = (
            fit(guess, plan, draw(guess, plan, random_stream(seed, 0, block[0]), block[1])),
            np.full(block[1], np.nan),
        )
        found[fitted.tests] = fitted.in_use.x_at(guess.fraction)
        return found

    return np.concatenate(list(in_parallel(of_block, _blocks(guess, plan, count))))


def simulated_warranties(
    guess: Guess, plan: StressPlan, seed: int, count: int, fraction: float, confidence: float
) -> Floats:
    """The adjusted lower limit on the time for this fraction to fail. It is 0 for a test that would support none."""
    to_fail = quantities.quantile(guess.in_use.distribution, fraction)

    def of_block(block: tuple[int, int]) -> Floats:
        fitted, found = (
            fit(guess, plan, draw(guess, plan, random_stream(seed, 1, block[0]), block[1])),
            np.zeros(block[1]),
        )
        if len(fitted.tests):
            limits = AdjustedRoot(fitted.fit).limits_on([to_fail], 1 - confidence, [LOWER])[0, 0]
            found[fitted.tests] = to_fail.inverse(np.nan_to_num(limits, nan=-np.inf, neginf=-np.inf))
        return found

    return np.concatenate(list(in_parallel(of_block, _blocks(guess, plan, count))))
