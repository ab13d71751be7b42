"""Reliability, failure rate and time on test: the curves, and the tables behind them."""

import math
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from ...model.report import Axis, Curve, Plot, Table
from ...model.scales import even_axis, even_grid
from ...model.words import typed
from ...stats.arrays import Floats
from ...stats.fitting.nonparametric import KaplanMeier, TimeOnTest
from ...stats.limits import quantities
from ..common.fitter import MOST_LISTED_ROWS
from ..common.limits import Estimate
from ..common.paper import drawn, points_curve, steps_curve
from ..common.table_steps import reliabilities, stepped_times
from .analysis import Analysis

CURVE_POINTS = 81
GRID_POINTS = 24

# Of the failure rate with age, as the JSON has it.
Trend: TypeAlias = Literal["rising", "falling", "constant", "unknown"]
_TIME_ON_TEST_TITLES: dict[Trend, str] = {
    "rising": "Total time on test: a rising failure rate",
    "falling": "Total time on test: a falling failure rate",
    "constant": "Total time on test: no clear trend",
    "unknown": "Total time on test: too few failures",
}


def trend_of(on_test: TimeOnTest, confidence: float) -> Trend:
    if math.isnan(on_test.score):
        return "unknown"
    if abs(on_test.score) < special.ndtri((1 + confidence) / 2):
        return "constant"
    return "rising" if on_test.score > 0 else "falling"


def time_axis(analysis: Analysis) -> tuple[Axis, Floats]:
    """The span of the data and the mission, and the times at which to draw curves over it."""
    first, last = analysis.data.time[0], max(analysis.data.time[-1], analysis.settings["mission_time"] or 0)
    axis = even_axis(
        f"Time ({analysis.settings['time_unit']})", 2 * first - last if 0.8 * last < first < last else 0, last
    )
    assert axis.limits
    low, high = axis.limits
    return axis, low + (high - low) * np.linspace(0, 1, CURVE_POINTS + 1)[1:] ** (1 if low else 1.5)


def reliability_views(
    analysis: Analysis, steps: KaplanMeier, on_test: TimeOnTest
) -> tuple[dict[str, Plot], dict[str, Table]]:
    fitted, confidence, unit = analysis.fitted, analysis.confidence, analysis.settings["time_unit"]
    axis, times = time_axis(analysis)
    assert axis.limits
    grid = np.array([each for each in even_grid(*axis.limits, GRID_POINTS - 2) if each > 0])
    levels = reliabilities(analysis.settings)
    wanted = [
        *(quantities.sf(fitted.distribution, each) for each in grid),
        *(quantities.quantile(fitted.distribution, 1 - each) for each in levels),
    ]
    found = confidence.estimates(wanted, fitted, analysis.curve_bounds)
    estimate, lower, upper = band = _falling_band(found[: len(grid)])
    tables = {
        "reliability": _reliability_table(analysis, grid, band),
        "time_by_reliability": _times_table(analysis, levels, found[len(grid) :]),
    }
    start = [[0], [1]] if fitted.distribution.logarithmic and not axis.limits[0] else [[], []]
    limits = [
        Curve(confidence.name, [*start[0], *grid], [*start[1], *each])
        for each in (lower, upper)
        if np.isfinite(each).any()
    ]
    name = "Turnbull" if analysis.data.has_overlaps else "Kaplan-Meier"
    if len(steps.unwatched) and analysis.data.failures:
        name = f"{name}, with the fit at unwatched ages"
        steps = replace(steps, reliability=steps.reliability * np.exp(-steps.unwatched_hazard(fitted)))
    at_first = float(fitted.sf(steps.since)) if steps.since and analysis.data.failures else 1.0
    survival = {
        "fitted": Curve("Fitted", times, fitted.sf(times)),
        "steps": steps_curve(name, steps, at_first),
        **dict(zip(("limit", "other_limit"), limits, strict=False)),
    }
    lowest = np.nanmin([steps.reliability[-1], *estimate, *lower, 0.999999])
    height = Axis("Reliability", (max(0, even_grid(lowest, 1, 8)[0]), 1))
    rate = {"rate": Curve("Fitted", times, fitted.hazard(times))}
    rate_axis = Axis(f"Failure rate (1/{unit})")
    if analysis.distribution.fixed_sigma == 1 and (constant := float(fitted.hazard(1.0))) > 0:
        rate_axis = even_axis(rate_axis.title, 0, 1.5 * constant)  # or it would zoom in on rounding error
    total_time = {
        "diagonal": Curve("Constant failure rate", [0, 1], [0, 1]),
        "curve": points_curve("These data", on_test.share_of_failures, on_test.share_of_time),
    }
    plots = {
        "survival": Plot("Survival", axis, height, drawn(survival)),
        "failure_rate": Plot("Failure rate", axis, rate_axis, drawn(rate)),
        "time_on_test": Plot(
            _TIME_ON_TEST_TITLES[trend_of(on_test, confidence.level)],
            Axis("Share of the failures", (0, 1)),
            Axis("Share of the time on test"),
            drawn(total_time),
        ),
    }
    return plots, tables


def _falling_band(reliability: list[Estimate]) -> Floats:
    """Three rows: the estimates and their limits, at rising times."""
    estimate, lower, upper = np.array([list(vars(each).values()) for each in reliability]).T
    # Reliability cannot rise with age. On sparse inspections its adjusted limits can, so the band is widened there.
    lower, upper = np.fmin.accumulate(lower) + 0 * lower, np.fmax.accumulate(upper[::-1])[::-1] + 0 * upper
    return np.array([estimate, lower, upper])


def _reliability_table(analysis: Analysis, grid: Floats, band: Floats) -> Table:
    """It shares the chart's `band`, unless the user set its step."""
    fitted, confidence = analysis.fitted, analysis.confidence
    times, note = stepped_times(analysis.settings, grid)
    if analysis.settings["time_step"]:
        wanted = [quantities.sf(fitted.distribution, each) for each in times]
        band = _falling_band(confidence.estimates(wanted, fitted, analysis.curve_bounds))
    columns = {
        "time": (f"Time ({analysis.settings['time_unit']})", times),
        "reliability": ("Reliability", band[0]),
        "lower": (confidence.headings()["lower"], band[1]),
        "upper": (confidence.headings()["upper"], band[2]),
        "unreliability": ("Fraction failed", fitted.cdf(times)),
        "failure_rate": ("Failure rate", fitted.hazard(times)),
    }
    return Table.of_columns("Fitted reliability", columns, note)


def _times_table(analysis: Analysis, levels: Floats, times: list[Estimate]) -> Table:
    headings, unit = analysis.confidence.headings(), analysis.settings["time_unit"]
    columns = {
        "reliability": ("Reliability", levels),
        "time": ("Time", [each.estimate for each in times]),
        **{side: (headings[side], [getattr(each, side) for each in times]) for side in ("lower", "upper")},
    }
    return Table.of_columns(f"Time ({unit}) at each reliability", columns)


def steps_table(analysis: Analysis, steps: KaplanMeier) -> Table:
    overlaps, confidence = analysis.data.has_overlaps, analysis.confidence
    lower, upper = (
        np.where(overlaps or confidence.sides == other, np.nan, each)
        for each, other in zip(steps.limits(confidence.tail), ("upper", "lower"), strict=True)
    )
    columns = {
        "time": (f"Time ({analysis.settings['time_unit']})", steps.time),
        "at_risk": ("At risk", steps.at_risk),
        "failed": ("Failed", steps.failed),
        "censored": ("Censored", steps.suspended),
        "reliability": ("Reliability", steps.reliability),
        "lower": (confidence.headings()["lower"], lower),
        "upper": (confidence.headings()["upper"], upper),
        "cumulative_hazard": ("Cumulative hazard", steps.cumulative_hazard()),
        "fitted": ("Fitted reliability", steps.expected_of(analysis.fitted)),
    }
    if overlaps:
        title, note = (
            "Turnbull's estimate",
            "The intervals overlap, so the counts are estimates, and there are no limits.",
        )
    else:
        title, note = "Kaplan-Meier estimate", "Limits by Greenwood's formula, on the scale of ln(−ln R)."
    if steps.since:
        title = f"{title}, of units that reach {typed(steps.since)} {analysis.settings['time_unit']}"
    if len(steps.unwatched):
        note = f"{note} The fitted reliability too leaves out the ages at which no unit was watched."
    return Table.of_columns(title, columns, note).thinned(MOST_LISTED_ROWS)
