"""Reliability against time: the tables of Reliability-Table and the first chart of Survival-Graph."""

import numpy as np

from ...model.report import Axis, Curve, Plot, Table
from ...model.scales import even_axis, even_grid, log_grid
from ...model.words import figure, listed, typed_percent
from ...stats.arrays import Floats
from ...stats.distributions.life import Life
from ...stats.fitting.nonparametric import KaplanMeier
from ..common.paper import steps_curve
from ..common.table_steps import reliabilities, stepped_times
from .designs import MOST_FOR_CURVES, Average, Design
from .form import SimulationSettings

MOST_TIMES = 32
CURVE_POINTS = 61
_ESTIMATES: dict[Average, str] = {"mean": "mean estimates", "median": "median estimates"}


def time_grid(life: Life) -> Floats:
    """Round times over the bulk of the life: even steps, unless the life spans too many powers of ten for them."""
    early, median, late = life.quantile(np.array([0.001, 0.5, 0.99]))
    if late > 12 * median:
        return np.array(log_grid(life.quantile(0.01), late, MOST_TIMES))
    grid = np.array(even_grid(early if early > late / 3 else 0, late, MOST_TIMES - 2))
    return grid[grid > 0]


def reliability_tables(settings: SimulationSettings, design: Design) -> dict[str, Table]:
    confidence, unit, leading = settings["confidence"], settings["time_unit"], design.leading_statistic
    other: Average = "mean" if leading == "median" else "median"
    estimated, alternative = design.life_from(leading), design.life_from(other)
    times, note = stepped_times(settings, time_grid(design.truth))
    levels = reliabilities(settings)
    lower, _, upper = design.spread_along(times, Life.sf, confidence)
    early, _, late = design.spread_along(1 - levels, Life.quantile, confidence)
    limits = f"{typed_percent(confidence)} of tests"
    by_time = {
        "time": (f"Time ({unit})", times),
        "unreliability": (f"F(t) from {_ESTIMATES[leading]}", estimated.cdf(times)),
        "reliability": (f"R(t) from {_ESTIMATES[leading]}", estimated.sf(times)),
        "true": ("True R(t)", design.truth.sf(times)),
        "lower": (f"{limits}: from", lower),
        "upper": (f"{limits}: to", upper),
        "second_opinion": (f"R(t) from {_ESTIMATES[other]}", alternative.sf(times)),
    }
    by_reliability = {
        "reliability": ("Reliability", levels),
        "time": (f"Time from {_ESTIMATES[leading]}", estimated.quantile(1 - levels)),
        "true": ("True time", design.truth.quantile(1 - levels)),
        "lower": (f"{limits}: from", early),
        "upper": (f"{limits}: to", late),
        "second_opinion": (f"Time from {_ESTIMATES[other]}", alternative.quantile(1 - levels)),
    }
    return {
        "reliability_by_time": Table.of_columns("Reliability at each time", by_time, note),
        "time_by_reliability": Table.of_columns(f"Time ({unit}) at each reliability", by_reliability),
    }


def reliability_passage(design: Design) -> list[str]:
    if not design.fitted_count:
        return [f"No test of {design.name} could be fitted, so only the true values are shown."]
    leading = design.leading_statistic
    parameters = listed(f"{name} {figure(value, 5)}" for name, value in design.life_from(leading).parameters().items())
    sentences = [f"{design.name}, from the {_ESTIMATES[leading]}: {parameters}."]
    if design.means_mislead:
        sentences.append("Warning: a few wild fits make the mean estimates meaningless, so the medians lead.")
    if design.fitted_count > MOST_FOR_CURVES:
        sentences.append(f"The limits come from the first {MOST_FOR_CURVES:,} fitted tests.")
    return [" ".join(sentences)]


def time_axis(settings: SimulationSettings, lives: list[Life]) -> tuple[Axis, Floats]:
    """An axis that shows the fall of each life's curve, and the times at which to draw them."""
    early = min(life.quantile(0.0005) for life in lives)
    late = max(min(life.quantile(0.995), 12 * life.quantile(0.5)) for life in lives)
    axis = even_axis(f"Time ({settings['time_unit']})", early if early > late / 2 else 0, late)
    assert axis.limits
    # A life with early failures falls most steeply at the start, so the times crowd there.
    crowding = 3 if max(life.spread() for life in lives) > 1 else 1
    return axis, axis.limits[0] + np.ptp(axis.limits) * np.linspace(0, 1, CURVE_POINTS) ** crowding


def survival_plot(settings: SimulationSettings, design: Design, steps: KaplanMeier) -> Plot:
    axis, times = time_axis(settings, [design.truth])
    curves = {
        "true": Curve("True", times, design.truth.sf(times)),
        "steps": steps_curve(f"Kaplan-Meier, replication {settings['shown_replication']:,}", steps),
    }
    if design.fitted_count:
        leading = design.leading_statistic
        lower, _, upper = design.spread_along(times, Life.sf, settings["confidence"])
        curves["estimated"] = Curve(f"From {_ESTIMATES[leading]}", times, design.life_from(leading).sf(times))
        curves["lower"] = Curve(f"{typed_percent(settings['confidence'])} of tests", times, lower)
        curves["upper"] = Curve("Upper limit", times, upper)
    return Plot(f"Survival of {design.name}", axis, Axis("Reliability"), curves)
