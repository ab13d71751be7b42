"""The growth study's figures."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from ...model.places import Cell
from ...stats.arrays import Floats
from ...stats.growth import limits
from ...stats.growth.duane import DuaneLine
from ...stats.growth.power_law import History, PowerLaw
from ...stats.growth.projection import Projection
from ...stats.growth.trend import HypothesisTest, goodness_of_fit_test, trend_test
from ..common.limits import Confidence, Estimate
from .form import GrowthSettings


class Trend(Enum):
    """The values are those of the JSON."""

    IMPROVING = "improving"
    WORSENING = "getting worse"
    UNCLEAR = "no clear trend"


class GoodnessOfFit(Enum):
    """The values are those of the JSON."""

    ACCEPTED = "fits"
    REJECTED = "does not fit"
    UNTESTABLE = "not testable"


@dataclass(frozen=True)
class Standing:
    """The cumulative MTBF against the planned one. `within_chance` says that its limits include the planned one."""

    planned_mtbf: float
    is_ahead: bool
    within_chance: bool


@dataclass(frozen=True)
class Forecast:
    """The chance that the MTBF is at its target when the planned test time is used up."""

    time_left: float
    chance: float


@dataclass(frozen=True)
class Analysis:
    settings: GrowthSettings
    fit: PowerLaw
    projection: Projection | None

    @property
    def history(self) -> History:
        return self.fit.history

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.settings["confidence"])

    @cached_property
    def observed(self) -> tuple[Floats, Floats]:
        """Times, and the failures so far: one for each failure, or for each interval once a failure has come."""
        history = self.history
        if history.start is None:
            return np.repeat(history.time, history.count.astype(np.intp)), np.arange(1.0, history.failures + 1)
        so_far = np.cumsum(history.count)
        return history.time[so_far > 0], so_far[so_far > 0]

    @cached_property
    def duane(self) -> DuaneLine:
        return DuaneLine.through(*self.observed)

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        history, fit, tail = self.history, self.fit, self.confidence.tail
        low, high = limits.beta_limits(history, tail)
        return {
            "instantaneous_mtbf": Estimate(
                fit.mtbf(history.end, instantaneous=True), *limits.instantaneous_mtbf_limits(history, tail)
            ),
            "cumulative_mtbf": Estimate(
                fit.mtbf(history.end, instantaneous=False), *limits.cumulative_mtbf_limits(history, tail)
            ),
            "growth_rate": Estimate(1 - fit.beta, 1 - high, 1 - low),
            "beta": Estimate(fit.beta, low, high),
            "lambda": Estimate(fit.scale),
        }

    @property
    def failure_rates(self) -> dict[str, Estimate]:
        mtbfs = {kind: self.estimates[f"{kind}_mtbf"] for kind in ("instantaneous", "cumulative")}
        with np.errstate(divide="ignore"):
            return {
                f"{kind}_failure_rate": Estimate(*np.divide(1, [mtbf.estimate, mtbf.upper, mtbf.lower]).tolist())
                for kind, mtbf in mtbfs.items()
            }

    @cached_property
    def trend(self) -> HypothesisTest:
        return trend_test(self.history)

    @cached_property
    def goodness(self) -> HypothesisTest:
        return goodness_of_fit_test(self.history, self.settings["seed"])

    def is_significant(self, test: HypothesisTest) -> bool:
        return bool(test.p_value < 1 - self.confidence.level)

    @property
    def direction(self) -> Trend:
        if not self.is_significant(self.trend):
            return Trend.UNCLEAR
        beta = self.estimates["beta"]
        return Trend.IMPROVING if beta.lower + beta.upper < 2 else Trend.WORSENING

    @property
    def fit_verdict(self) -> GoodnessOfFit:
        if math.isnan(self.goodness.p_value):
            return GoodnessOfFit.UNTESTABLE
        return GoodnessOfFit.REJECTED if self.is_significant(self.goodness) else GoodnessOfFit.ACCEPTED

    def duane_results(self) -> dict[str, float]:
        line, end = self.duane, self.history.end
        return {
            "growth_rate": line.growth_rate,
            "mtbf_at_time_1": line.mtbf(1.0),
            "cumulative_mtbf": line.mtbf(end),
            "instantaneous_mtbf": line.mtbf(end, instantaneous=True) if line.growth_rate < 1 else math.nan,
        }

    def projection_results(self) -> dict[str, float]:
        if (found := self.projection) is None:
            return {}
        rates = {
            "demonstrated_mtbf": found.demonstrated,
            "mtbf": found.projected,
            "growth_potential_mtbf": found.growth_potential,
        }
        # What fixes remove is reckoned from the whole test, and can exceed the rate that the fit gives for its end.
        usable = found.growth_potential >= -1e-12 * found.demonstrated
        mtbfs = {key: 1 / rate if rate > 1e-12 * found.demonstrated else math.inf for key, rate in rates.items()}
        unusable = {} if usable else {"mtbf": math.nan, "growth_potential_mtbf": math.nan}
        mtbfs |= unusable
        return {
            **mtbfs,
            **{key.replace("mtbf", "failure_rate"): 1 / mtbf for key, mtbf in mtbfs.items()},
            "unseen_mode_rate": found.unseen_modes,
            "beta": found.beta,
            "lambda": found.scale,
        }

    @property
    def planned(self) -> DuaneLine | None:
        settings = self.settings
        time, mtbf, rate = settings["plan_start_time"], settings["plan_start_mtbf"], settings["plan_growth_rate"]
        return DuaneLine(time, mtbf, rate) if time and mtbf and rate else None

    @cached_property
    def standing(self) -> Standing | None:
        if not self.planned:
            return None
        due, seen = self.planned.mtbf(self.history.end), self.estimates["cumulative_mtbf"]
        return Standing(due, bool(seen.estimate >= due), bool(seen.lower <= due <= seen.upper))

    @property
    def further_time(self) -> float | None:
        """To reach the target, if there is one."""
        target, instantaneous = self.settings["target_mtbf"], self.settings["target_kind"] == "instantaneous"
        return self.fit.time_to_reach(target, instantaneous=instantaneous) if target else None

    @cached_property
    def forecast(self) -> Forecast | None:
        target, planned_time = self.settings["target_mtbf"], self.settings["planned_time"]
        if not (target and planned_time):
            return None
        deadline, instantaneous = max(self.history.end, planned_time), self.settings["target_kind"] == "instantaneous"
        chance = limits.chance_of_reaching(self.history, target, deadline, instantaneous=instantaneous)
        return Forecast(deadline - self.history.end, chance)

    def plan_results(self) -> dict[str, Cell]:
        results: dict[str, Cell] = {}
        if standing := self.standing:
            results["planned_mtbf"] = standing.planned_mtbf
            results["standing"] = "ahead" if standing.is_ahead else "behind"
            results["within_chance"] = standing.within_chance
        if self.further_time is not None:
            results["further_time"] = self.further_time
        if self.forecast:
            results |= {"time_left": self.forecast.time_left, "chance": self.forecast.chance}
        return results
