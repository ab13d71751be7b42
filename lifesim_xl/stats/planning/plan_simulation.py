"""The risks of one test plan, by simulating its tests and fitting each by maximum likelihood.

In a test stopped at a failure, (ln fitted B-life - ln true B-life) / fitted sigma is pivotal: its distribution does not
depend on the true shape or scale. So only the standard life, of location 0 and sigma 1, is simulated.

Thoman, Bain and Antle (1969), "Inferences on the parameters of the Weibull distribution", Technometrics 11.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, running_sum
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.weibull_profile import fit_weibull
from ..limits.bounds import expected_failures
from ..parallel import in_parallel, random_stream
from ..simulation.decisions import MOST_UNFITTED
from ..simulation.summary import central_interval, share_error
from .plans import Plan, PlanningProblem

# A timed test's risk depends on the true shape, so it is held down at these multiples of the expected one.
SHAPE_RATIOS = (0.5, 0.7, 1.0, 1.4, 2.0)
ON_TIME = 0.95
_BLOCK_CELLS = 200_000


class CommonRandomNumbers:
    """The failures of `count` simulated tests. Every plan shares the random numbers, so that plans compare fairly.

    The cumulative hazard at failure r of n is the sum over i < r of E[i] / (n - i), where the spacings E are
    independent standard exponentials (Rényi, 1953, "On the theory of order statistics").
    """

    def __init__(self, seed: int, stream: int, count: int) -> None:
        self._seed, self._stream, self.count = seed, stream, count
        self._spacings: list[Floats] = []

    def _spacing(self, row: int) -> Floats:
        """E[row], with shape (count,)."""
        while len(self._spacings) <= row:
            self._spacings.append(
                random_stream(self._seed, self._stream, len(self._spacings)).standard_exponential(self.count)
            )
        return self._spacings[row]

    def hazard_at_failure(self, units: int, failure: int) -> Floats:
        """The cumulative hazard at this failure, counted from 1, in each test. Shape (count,)."""
        return sum((self._spacing(row) / (units - row) for row in range(failure)), np.zeros(self.count))

    def fits(
        self, distribution: LocationScale, units: int, failures: int | None, hazards: Sequence[float]
    ) -> list[LocationScaleLife]:
        """Maximum likelihood fits to tests of the standard life that stop at each of these cumulative hazards.

        With `failures` they stop at that failure instead, so the fits are the same for every hazard. The location and
        sigma have shape (count,), and are NaN for a test that cannot be fitted.
        """
        stops = [math.inf if failures else math.log(min(max(each, 1e-300), 1e3)) for each in hazards]
        expected = units * -math.expm1(-max(hazards))
        # More failures than this come less than once in a billion tests.
        rows = failures or min(units, math.ceil(expected + 6 * math.sqrt(expected) + 9))
        self._spacing(rows - 1)
        width = max(600, _BLOCK_CELLS // rows)
        found = {stop: np.empty((2, self.count)) for stop in stops}

        def fit_block(first: int) -> None:
            block = slice(first, first + width)
            spacings = np.array([each[block] for each in self._spacings[:rows]])
            spacings *= 1 / (units - np.arange(rows))[:, None]
            x = np.log(running_sum(spacings), out=spacings)
            earliest = x.min(axis=1)
            for stop, columns in found.items():
                used = x[: np.searchsorted(earliest, stop) + 1]
                present = np.ones((len(used), 1))
                present[-1] += units - len(used)
                failed = (used <= stop).view(np.uint8).sum(axis=0, keepdims=True, dtype=np.min_scalar_type(rows))
                fitted = fit_weibull(used.clip(-np.inf, stop), failed.astype(float), present, distribution, True)
                columns[:, block] = fitted.location, fitted.sigma

        list(in_parallel(fit_block, range(0, self.count, width)))
        return [distribution.at(*found[stop]) for stop in stops]


@dataclass(frozen=True)
class PlanSimulator:
    """`calibration` fixes the margin and `evaluation` measures the risks. A search uses one set of lives for both."""

    problem: PlanningProblem
    calibration: CommonRandomNumbers
    evaluation: CommonRandomNumbers

    @property
    def _b_life_quantile(self) -> float:
        """The ln B-life of the standard life."""
        return math.log(self.problem.requirement.hazard)

    def test_time_at(self, hazard: Floats) -> Floats:
        """The time on test at which the expected design reaches each cumulative hazard."""
        return np.exp(self.problem.expected.x_at_hazard(hazard)) / self.problem.requirement.acceleration  # type: ignore[no-any-return]

    def cost_plan(self, units: int, failures: int | None, time: float = math.nan) -> Plan:
        """A plan's length and cost, before it is evaluated. It stops at failure `failures`, or else at `time`."""
        longest = time
        if failures:
            times = self.test_time_at(self.evaluation.hazard_at_failure(units, failures))
            time, longest = float(times.mean()), float(np.quantile(times, ON_TIME))
        return Plan(units, time, self.problem.cost(units, time), math.nan, stop_failures=failures, longest_time=longest)

    def evaluate(self, plan: Plan) -> Plan:
        """The plan with its probability of meeting the goal and, for a pass, its margin and consumer's risk."""
        problem = self.problem
        hazard = float(problem.expected.cumulative_hazard(plan.test_time * problem.requirement.acceleration))
        if not problem.precision:
            return self._evaluate_pass(plan, hazard)
        if problem.expected.distribution.fixed_sigma:
            return self._with_chance(plan, self._chance_of_enough_failures(plan, hazard))
        (calibration,) = (evaluation,) = self._fits(self.calibration, plan, [hazard])
        if self.evaluation is not self.calibration:
            (evaluation,) = self._fits(self.evaluation, plan, [hazard])
        return self._with_chance(plan, self._chance_of_precision(calibration, evaluation))

    def _fits(self, lives: CommonRandomNumbers, plan: Plan, hazards: Sequence[float]) -> list[LocationScaleLife]:
        distribution = self.problem.expected.distribution
        standard = replace(distribution, fixed_sigma=distribution.fixed_sigma and 1.0)
        return lives.fits(standard, plan.sample_size, plan.stop_failures, hazards)

    def _evaluate_pass(self, plan: Plan, expected_hazard: float) -> Plan:
        """Set the margin on designs just at the requirement, then count how often they and the expected one pass."""
        requirement = self.problem.requirement
        borderline_hazards = [
            float(replace(requirement, shape=requirement.shape * ratio).hazard_on_test(plan.test_time))
            for ratio in ((1.0,) if plan.stop_failures else SHAPE_RATIOS)
        ]
        *borderline, expected = self._fits(self.evaluation, plan, [*borderline_hazards, expected_hazard])
        is_search = self.calibration is self.evaluation
        calibration = borderline if is_search else self._fits(self.calibration, plan, borderline_hazards)
        margin = max(self._margin(self._test_statistics(each, self._b_life_quantile)) for each in calibration)
        if math.isinf(margin):  # too often no unit would fail, even of a design that only just meets the requirement
            return self._with_chance(plan, 0)
        risk = max(float(np.mean(self._test_statistics(each, self._b_life_quantile) >= margin)) for each in borderline)
        required = self.problem.expected.standardized(requirement.life)
        chance = float(np.mean(self._test_statistics(expected, required) >= margin))
        return replace(
            self._with_chance(plan, chance),
            margin=margin,
            consumer_risk=risk,
            consumer_risk_error=self._standard_error(risk),
        )

    def _test_statistics(self, fits: LocationScaleLife, required: float) -> Floats:
        """By how many fitted sigmas each test's ln B-life exceeds `required`, which is standardized. Shape (tests,).

        It is infinite for a test with no failure, which passes.
        """
        statistics = (fits.location - required) / fits.sigma + self._b_life_quantile
        return np.where(np.isnan(statistics), np.inf, statistics)

    def _margin(self, statistics: Floats) -> float:
        """The critical value: the quantile at the confidence of a borderline design's statistics, of shape (tests,).

        When confirming, it is set two standard errors to the safe side. It is rounded up, for the instruction.
        """
        safety = 0 if self.calibration is self.evaluation else 2 * self._standard_error(self.problem.confidence)
        place = min(len(statistics) - 1, math.ceil((self.problem.confidence + safety) * len(statistics)))
        return float(np.ceil(1000 * np.partition(statistics, place)[place]) / 1000)

    def _chance_of_enough_failures(self, plan: Plan, hazard: float) -> float:
        """The chance of the wanted precision when the shape is known.

        The limits are then chi-square ones, whose ratio depends on the number of failures alone.
        """
        assert self.problem.precision
        widest = math.log(self.problem.precision) / self.problem.expected.sigma
        for failures in range(1, (plan.stop_failures or plan.sample_size) + 1):
            timed = not plan.stop_failures and failures < plan.sample_size
            most, fewest = expected_failures(failures, timed, (1 - self.problem.confidence) / 2)
            if math.log(most / fewest) <= widest:
                return (
                    1.0
                    if plan.stop_failures
                    else float(np.mean(self.evaluation.hazard_at_failure(plan.sample_size, failures) <= hazard))
                )
        return 0

    def _chance_of_precision(self, calibration: LocationScaleLife, evaluation: LocationScaleLife) -> float:
        """The share of the `evaluation` fits whose pivotal limits on the B-life are within the wanted ratio.

        The `calibration` fits give the pivot's quantiles. Each holds a location and sigma of shape (tests,).
        """
        assert self.problem.precision
        calibration = calibration[np.isfinite(calibration.location)]
        if len(calibration.location) < (1 - MOST_UNFITTED) * self.calibration.count:
            return 0
        low, high = central_interval(
            np.sort(self._test_statistics(calibration, self._b_life_quantile)), self.problem.confidence
        )
        widths = (high - low) * evaluation.sigma * self.problem.expected.sigma
        return float(np.mean(widths <= math.log(self.problem.precision)))

    def _with_chance(self, plan: Plan, chance: float) -> Plan:
        return replace(plan, pass_probability=chance, pass_probability_error=self._standard_error(chance))

    def _standard_error(self, share: float) -> float:
        return share_error(share, self.evaluation.count)
