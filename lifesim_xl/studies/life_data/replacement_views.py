"""The Replacement sheet: its figures, and the cost at each age as a table and a chart."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from ...model.places import Cell
from ...model.report import Axis, Curve, Plot, Results, Table
from ...model.scales import even_axis, even_grid
from .analysis import Analysis
from .replacement import Replacement, replacement_answer, replacement_details

COST_POINTS = 160
COST_ROWS = 22
REPLACEMENT_ROWS = (
    "replacement_age",
    "replacement_saving",
    "replacement_cost_rate",
    "run_to_failure_cost_rate",
    "failing_before_replacement",
)
_HOW_TO_ASK = (
    "To find the best age at which to replace a part before it fails, fill in Cost of a planned replacement "
    "(planned_cost) and Cost of a failure (failure_cost) on the Input sheet, and run again."
)
_CHART_TITLE, _TABLE_TITLE = "Cost of replacing at each age", "Cost at each age"


@dataclass(frozen=True)
class ReplacementViews:
    passage: list[str]
    results: Results
    tables: dict[str, Table]
    plot: Plot


def replacement_views(analysis: Analysis, plan: Replacement | None) -> ReplacementViews:
    unit, answer = analysis.settings["time_unit"], replacement_answer(analysis, plan)
    across, up = f"Age at replacement ({unit})", f"Cost rate (cost/{unit})"
    if plan is None:
        empty = Plot(_CHART_TITLE, Axis(across, (0, 1)), Axis(up, (0, 1)), {})
        return ReplacementViews(answer or [_HOW_TO_ASK], {}, {"replacement": _figures(analysis, plan)}, empty)
    age, saving = plan.age, plan.saving
    results = {
        "age": age.estimate,
        "age_lower": age.lower,
        "age_upper": age.upper,
        "saving": saving.estimate,
        "saving_lower": saving.lower,
        "saving_upper": saving.upper,
        "cost_rate": plan.best.cost_rate,
        "run_to_failure_cost_rate": plan.curve.run_to_failure,
        "fraction_failing": plan.fraction_failing,
        "pays": plan.pays,
        "may_never_pay": plan.may_never_pay,
    }
    axis = even_axis(across, 0, _latest_age(plan))
    tables = {"replacement": _figures(analysis, plan), "replacement_costs": _cost_table(plan, axis, up)}
    return ReplacementViews(
        [*answer, *replacement_details(plan)], {"replacement": results}, tables, _plot(plan, axis, up)
    )


def _figures(analysis: Analysis, plan: Replacement | None) -> Table:
    labels = (
        f"Best age to replace ({analysis.settings['time_unit']})",
        "Saving (%)",
        "Cost rate at the best age",
        "Cost rate, running to failure",
        "Failing before replacement (%)",
    )
    figures: list[list[Cell]] = [[None] * 3] * len(labels)
    if plan:
        figures = [
            ["never" if each == math.inf else each for each in astuple(plan.age)],
            [100 * each for each in astuple(plan.saving)],
            [plan.best.cost_rate, None, None],
            [plan.curve.run_to_failure, None, None],
            [100 * plan.fraction_failing, None, None],
        ]
    rows = [(label, *each) for label, each in zip(labels, figures, strict=True)]
    return Table(
        "The best age", {"quantity": "Quantity", **analysis.confidence.headings()}, rows, plan.basis if plan else ""
    )


def _latest_age(plan: Replacement) -> float:
    """Far enough to see the curve level off, unless that would squeeze the best age into a corner."""
    nearly_all = float(plan.life.quantile(0.95))
    latest = min(max(nearly_all, 1.3 * plan.best.age), 5 * plan.best.age) if plan.pays else nearly_all
    return latest if 1e-100 < latest < 1e100 else float(plan.analysis.data.time[-1])


def _cost_table(plan: Replacement, axis: Axis, rate_heading: str) -> Table:
    assert axis.limits
    ages = np.array(even_grid(*axis.limits, COST_ROWS - 2, (1, 2, 2.5, 5))[1:])
    rates = plan.curve.at(ages)
    with np.errstate(all="ignore"):
        savings = 1 - rates / plan.curve.run_to_failure
    columns = {
        "age": (axis.title, ages),
        "cost_rate": (rate_heading, rates),
        "saving": ("Saving", savings),
        "fraction_failing": ("Failing before replacement", plan.life.cdf(ages)),
    }
    return Table.of_columns(_TABLE_TITLE, columns, "A saving below 0 is dearer than running to failure.")


def _plot(plan: Replacement, axis: Axis, title: str) -> Plot:
    assert axis.limits
    ages, level = axis.limits[1] * np.linspace(0, 1, COST_POINTS + 1)[1:] ** 1.5, plan.curve.run_to_failure
    rates = plan.curve.at(ages)
    # The cost soars towards age 0, and would flatten the rest.
    top = even_grid(0, float(np.clip(max(1.6 * level, 2 * np.nanmin(rates)), 1e-200, 1e200)), 8)[-1]
    curves = {
        "cost": Curve("Replacing at this age", ages, np.where(rates <= top, rates, np.nan)),
        "run_to_failure": Curve("Running to failure", axis.limits, [level, level]),
    }
    if plan.pays:
        curves["best"] = Curve("Best age", [plan.best.age], [plan.best.cost_rate])
        lower, upper = plan.age.lower, plan.age.upper
        if shown := [each for each in (lower, upper) if each <= axis.limits[1]]:
            x, y = np.repeat(shown, 3)[:-1], np.tile([0, top, np.nan], len(shown))[:-1]
            curves["limits"] = Curve(f"{plan.analysis.confidence.name} on the best age", x, y)
    return Plot(_CHART_TITLE, axis, Axis(title, (0, top)), curves)
