"""The tables and the chart of the failure modes: each as if it acted alone, and all combined."""

import math

from ...model.places import Cell
from ...model.report import Axis, Curve, Plot, Results, Table
from ...stats.arrays import Floats
from ..common.limits import BOUNDS_NAMES, Estimate, as_results, estimates_table, life_quantities
from ..common.settings import b_life_name
from .analysis import Analysis
from .combination import Combination

CHARTED_MODES = 5


def mode_figures(analysis: Analysis, combination: Combination | None) -> tuple[Table, Results]:
    if combination is None:
        note = "To see each mode apart, name two or more in a mode column of the data."
        if analysis.bent:
            note = "To see each mode apart, name them in a mode column, and set distribution to weibull."
        return Table("Failure modes", {}, [], note), {}
    named, modes = life_quantities(analysis.settings, analysis.distribution), combination.modes
    estimates = {mode.name: analysis.confidence.by_key(named, mode.life, mode.bounds) for mode in modes}
    columns = [(key, each.label) for key, each in named.items()]
    limits_at = list(named).index("b_life") + 1

    def row(name: str, failures: int, found: dict[str, Estimate]) -> tuple[Cell, ...]:
        values = [found.get(key, Estimate(math.nan)).estimate for key in named]
        return name, failures, *values[:limits_at], found["b_life"].lower, found["b_life"].upper, *values[limits_at:]

    limits = [("b_life_lower", "B-life: lower"), ("b_life_upper", "B-life: upper")]
    table = Table(
        "Each mode as if it acted alone",
        {"mode": "Mode", "failures": "Failures", **dict(columns[:limits_at] + limits + columns[limits_at:])},
        [
            row("All modes combined", analysis.data.failures, combination.figures.estimates),
            *(row(mode.name, mode.data.failures, estimates[mode.name]) for mode in modes),
        ],
        f"By maximum likelihood, taking the modes as independent. {BOUNDS_NAMES[modes[0].bounds_name]} "
        f"{analysis.confidence.name}.",
    )
    return table, {
        "modes": {mode.name: {"failures": mode.data.failures, **as_results(estimates[mode.name])} for mode in modes},
        "combined": as_results(combination.figures.estimates),
        "modes_common_shape": combination.common_shape._asdict(),
        "combined_leads": combination.leads,
    }


def combined_table(analysis: Analysis, combination: Combination | None) -> dict[str, Table]:
    """For the Result sheet."""
    if combination is None:
        return {}
    labels = {
        "b_life": b_life_name(analysis.settings),
        "reliability": "Reliability",
        "warranty": "Warranty",
        "claim_count": "Real claims",
    }
    if combination.leads:
        note = "Go by these. The warranty is the one that the data support."
    else:
        note = "The modes agree with the one fit above, which is the more precise."
    # Only the supported warranty is shown, so that its estimate cannot be taken for it.
    estimates = combination.figures.estimates | {"warranty": Estimate(combination.figures.estimates["warranty"].lower)}
    table = estimates_table("All modes combined", analysis.confidence, labels, estimates, note)
    return {"combined": table}


def modes_plot(analysis: Analysis, combination: Combination | None, axis: Axis, times: Floats) -> Plot:
    curves = {}
    if combination:
        for number, mode in enumerate(combination.modes[:CHARTED_MODES]):
            curves[f"mode_{number}"] = Curve(mode.name, times, mode.life.sf(times))
        curves["combined"] = Curve("All modes combined", times, combination.life.sf(times))
    curves["single"] = Curve("One fit to all failures", times, analysis.fitted.sf(times))
    return Plot("Survival of each failure mode", axis, Axis("Reliability"), curves)
