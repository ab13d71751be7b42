"""When to replace: the best age for the life that leads the answer, and what to say of it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.words import figure, percent, typed_percent
from ...stats.bent.region import RegionBounds
from ...stats.distributions.bent import WEAK_SHARE
from ...stats.distributions.competing import CompetingLife
from ...stats.distributions.life import Life
from ...stats.distributions.location_scale import LocationSpreadLife
from ...stats.fitting.log_likelihood import joint
from ...stats.replacement.limits import NO_LIMITS, PolicyLimits, by_likelihood_ratio, within_bounds, within_region
from ...stats.replacement.policy import CostCurve, Costs, Policy
from ..common.limits import BOUNDS_NAMES, Estimate
from .analysis import Analysis
from .combination import Combination

# A smaller saving would not repay the trouble of keeping track of ages.
WORTHWHILE = 0.01


@dataclass(frozen=True)
class Replacement:
    analysis: Analysis
    curve: CostCurve
    best: Policy
    limits: PolicyLimits
    bounds_name: str | None

    @property
    def life(self) -> Life:
        return self.curve.life

    @property
    def pays(self) -> bool:
        return self.best.saving >= WORTHWHILE

    @property
    def may_never_pay(self) -> bool:
        return not (self.pays and self.limits.saving[0] >= WORTHWHILE)

    @property
    def age(self) -> Estimate:
        return self.analysis.confidence.keep(self.best.age, *self.limits.age)

    @property
    def saving(self) -> Estimate:
        return self.analysis.confidence.keep(self.best.saving, *self.limits.saving)

    @property
    def fraction_failing(self) -> float:
        return float(self.life.cdf(self.best.age)) if math.isfinite(self.best.age) else 1.0

    @property
    def basis(self) -> str:
        if isinstance(self.life, CompetingLife):
            return "From all modes combined, with plain likelihood-ratio limits."
        if self.bounds_name is None:
            return f"From the {self.life.distribution.name} fit on Result."
        return (
            f"From the {self.life.distribution.name} fit on Result. Kind of limits: {BOUNDS_NAMES[self.bounds_name]}."
        )


def plan_replacement(analysis: Analysis, combination: Combination | None) -> Replacement | None:
    """None without the costs, without a failure to fit, or where some units never fail."""
    planned, failure = analysis.settings["planned_cost"], analysis.settings["failure_cost"]
    if planned is None or failure is None or not analysis.data.failures or analysis.distribution is WEAK_SHARE:
        return None
    costs, tail = Costs(planned, failure), analysis.confidence.tail
    life, likelihood, limits, bounds_name = analysis.fitted, analysis.likelihood, NO_LIMITS, None
    if combination and combination.leads:
        life, likelihood = combination.life, joint([mode.likelihood for mode in combination.modes], CompetingLife.of)
    if planned < failure and isinstance(life, LocationSpreadLife) and (bounds := analysis.curve_bounds):
        limits, bounds_name = within_bounds(life, costs, bounds, tail), analysis.bounds_name
    elif planned < failure and analysis.bent:
        by_ratio = analysis.with_likelihood_bounds("auto") if analysis.bounds_name == "fisher" else analysis
        assert isinstance(by_ratio.bounds, RegionBounds)
        limits, bounds_name = within_region(life, by_ratio.bounds, costs, tail), by_ratio.bounds_name
    elif planned < failure and likelihood:
        limits, bounds_name = by_likelihood_ratio(likelihood, costs, tail), "likelihood-ratio"
    curve = CostCurve(life, costs)
    return Replacement(analysis, curve, curve.best(), limits, bounds_name)


def replacement_answer(analysis: Analysis, plan: Replacement | None) -> list[str]:
    """One short paragraph, since Result has little room. None if no costs were given."""
    if analysis.settings["planned_cost"] is None:
        return []
    if analysis.distribution is WEAK_SHARE:
        return ["On this life replacing early never pays: a sound part never fails, and a new one may be weak."]
    if plan is None:
        return ["With no failures there is no estimate of the life, and so no best age to replace."]
    if not plan.pays:
        return [_why_not(plan)]
    age, saving = plan.age.in_words(analysis.settings["time_unit"]), percent(plan.best.saving)
    if plan.limits.saving[0] < WORTHWHILE:
        return [f"Replacing at {age} would save {saving}, but the data cannot rule out that it never pays."]
    return [f"Replace at {age}: it costs {saving} less than running to failure."]


def _why_not(plan: Replacement) -> str:
    if plan.curve.costs.planned >= plan.curve.costs.failure:
        return "Replacing early never pays, since a planned replacement costs no less than a failure."
    if plan.limits.saving[1] >= WORTHWHILE:
        most = percent(plan.limits.saving[1])
        return f"On this fit replacing early does not pay, but the data cannot rule out a saving of up to {most}."
    if math.isfinite(plan.best.age):
        return f"Replacing early would save under {typed_percent(WORTHWHILE)}, too little to matter. Run to failure."
    if plan.life.distribution.fixed_sigma:
        return "At the shape that is assumed, replacing early never pays. Run to failure."
    if math.isnan(plan.limits.saving[1]):
        return "On this fit, replacing early never pays at these costs."
    if (np.diff(plan.life.hazard(plan.life.quantile(np.linspace(0.001, 0.999, 50)))) <= 0).all():
        return "Replacing early never pays, since the failure rate does not rise with age. Run to failure."
    return "Replacing early never pays at these costs, since the failure rate does not rise enough. Run to failure."


def replacement_details(plan: Replacement) -> Iterator[str]:
    """These follow the answer on the Replacement sheet."""
    unit, rate = plan.analysis.settings["time_unit"], figure(plan.curve.run_to_failure)
    if not plan.pays:
        yield f"Running to failure costs {rate} for each unit of time in service ({unit})."
        return
    yield (
        f"For each unit of time in service ({unit}), that costs {figure(plan.best.cost_rate)}, against {rate} for "
        f"running to failure. {percent(plan.fraction_failing)} of parts still fail before they are replaced."
    )
    yield "Each new part is taken to be like those in the data, and both costs include the part itself."


def replacement_warnings(plan: Replacement | None) -> Iterator[str]:
    if plan is None:
        return
    data, unit = plan.analysis.data, plan.analysis.settings["time_unit"]
    if plan.pays and plan.best.age > data.time[-1]:
        yield (
            f"No unit was seen past {figure(data.time[-1])} {unit}, so the replacement age rests on the distribution "
            "holding beyond the data."
        )
    elif plan.pays and plan.life.sf(data.time[-1]) > 0.5:
        yield (
            f"Most units outlast the {figure(data.time[-1])} {unit} that the data reach, so the cost of running to "
            "failure, and the saving, rest on the distribution holding beyond the data."
        )
    if plan.pays and plan.best.age < data.first_entry:
        yield (
            f"No unit was seen before {figure(data.first_entry)} {unit}, so the replacement age rests on the "
            "distribution holding at ages that the data do not show."
        )
    if plan.pays and math.isnan(sum(plan.limits.saving)):
        yield "No limits were found on the saving from replacing early, so it is not sure that it pays."
