"""MTBF and failures against test time."""

import math

import numpy as np

from ...model.report import Axis, Curve, Plot, Table
from ...model.scales import even_axis, ruled_log_axis
from ..common.fitter import MOST_LISTED_ROWS
from ..common.paper import drawn, points_curve
from .analysis import Analysis

CURVE_POINTS = 60


def mtbf_plot(analysis: Analysis) -> Plot:
    settings, fit, end = analysis.settings, analysis.fit, analysis.history.end
    times, so_far = analysis.observed
    tested, whole = np.array([times[0], end]), np.array([times[0], max(end, settings["planned_time"] or 0)])
    curves = {
        "observed": points_curve("Observed", times, times / so_far),
        "cumulative": Curve("Crow-AMSAA", tested, fit.mtbf(tested, instantaneous=False)),
        "duane": Curve("Duane", tested, analysis.duane.mtbf(tested)),
        "instantaneous": Curve("Instantaneous", whole, fit.mtbf(whole, instantaneous=True)),
    }
    if plan := analysis.planned:
        along = np.array([min(max(plan.start_time, times[0]), end), whole[1]])
        curves["planned"] = Curve("Planned", along, plan.mtbf(along))
    if settings["target_mtbf"]:
        curves["target"] = Curve("Target", whole, [settings["target_mtbf"]] * 2)
    projection = analysis.projection_results()
    if math.isfinite(projection.get("mtbf", math.nan)):
        curves["jump"] = Curve("Projected jump", [end, end], [projection["demonstrated_mtbf"], projection["mtbf"]])
    heights, unit = np.concatenate([list(each.y) for each in curves.values()]), settings["time_unit"]
    axes = (
        ruled_log_axis(f"Test time ({unit})", whole[0], 1.05 * whole[1]),
        ruled_log_axis(f"MTBF ({unit})", np.nanmin(heights), 1.05 * np.nanmax(heights)),
    )
    return Plot("Cumulative MTBF, with Crow-AMSAA's instantaneous", *axes, drawn(curves))


def failures_plot(analysis: Analysis) -> Plot:
    along = analysis.history.end * np.linspace(0, 1, CURVE_POINTS + 1)[1:] ** 2
    curves = {
        "observed": points_curve("Observed", *analysis.observed),
        "fitted": Curve("Crow-AMSAA", along, analysis.fit.expected_failures(along)),
    }
    return Plot(
        "Cumulative failures",
        even_axis(f"Test time ({analysis.settings['time_unit']})", 0, along[-1]),
        Axis("Failures"),
        curves,
    )


def history_table(analysis: Analysis) -> Table:
    (times, so_far), fit, plan = analysis.observed, analysis.fit, analysis.planned
    columns = {
        "time": (f"Test time ({analysis.settings['time_unit']})", times),
        "failures": ("Failures so far", so_far),
        "cumulative_mtbf": ("Cumulative MTBF: observed", times / so_far),
        "duane": ("Cumulative MTBF: Duane", analysis.duane.mtbf(times)),
        "fitted": ("Cumulative MTBF: Crow-AMSAA", fit.mtbf(times, instantaneous=False)),
        "instantaneous": ("Instantaneous MTBF: Crow-AMSAA", fit.mtbf(times, instantaneous=True)),
        **({"planned": ("Cumulative MTBF: planned", plan.mtbf(times))} if plan else {}),
    }
    return Table.of_columns("The test so far", columns, "On the clock of all machines together.").thinned(
        MOST_LISTED_ROWS
    )
