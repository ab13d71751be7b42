"""The failure rate as a figure with limits, and the paper on which a constant rate is a straight line."""

import math
from dataclasses import astuple, replace

import numpy as np

from ...model.report import Curve, Plot, Table
from ...model.scales import even_axis
from ...model.words import figure, typed
from ...stats.distributions.families import EXPONENTIAL
from ...stats.fitting.estimators import Estimator
from ...stats.limits import quantities
from ..common.fit_tables import Plotted
from ..common.limits import BOUNDS_NAMES, Confidence, Estimate, estimates_table
from ..common.paper import drawn, fit_name, points_curve
from .analysis import Analysis

RATE_ROWS = ("failure_rate", "failures_per_million", "failures_in_time")
HAZARD_POINTS = 61
_PLURALS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles", "miles", "starts")
_HOURS = ("hours", "hour", "hrs", "hr", "h", "시간")
_SMALL_RATE = 0.01  # below this, a rate reads more easily per million


def is_constant(analysis: Analysis) -> bool:
    return analysis.distribution.fixed_sigma == 1


def _confidence(analysis: Analysis) -> Confidence:
    """With one side asked for, the side that goes with the least life is the highest rate."""
    confidence = analysis.confidence
    return confidence if confidence.sides == "two-sided" else replace(confidence, sides="upper")


def rate_of(analysis: Analysis) -> Estimate | None:
    """At the mission time. None if there is no such time and the rate changes with age."""
    age = 1.0 if is_constant(analysis) else analysis.settings["mission_time"]
    if not age:
        return None
    with np.errstate(all="ignore"):
        return _confidence(analysis).estimate(quantities.failure_rate(age), analysis.fitted, analysis.bounds)


def _one(unit: str) -> str:
    return unit[:-1] if unit.casefold() in _PLURALS else unit


def rate_sentence(analysis: Analysis, rate: Estimate) -> str:
    """For a constant rate."""
    unit = analysis.settings["time_unit"]
    if analysis.data.failures:
        each, in_a_million = rate.in_words(f"per {_one(unit)}"), figure(1e6 * rate.estimate)
        if rate.estimate < _SMALL_RATE:
            return f"The failure rate is {each}, which is {in_a_million} per million {unit}."
        return f"The failure rate is {each}."
    most, in_a_million = figure(rate.upper, up=True), figure(1e6 * rate.upper, up=True)
    if rate.upper < _SMALL_RATE:
        return f"The failure rate is at most {most} per {_one(unit)}, which is {in_a_million} per million {unit}."
    return f"The failure rate is at most {most} per {_one(unit)}."


def rate_table(analysis: Analysis, rate: Estimate | None, is_pooled: bool) -> Table:
    """`is_pooled` says that modes or groups differ, so that the one fit does not lead the answer."""
    settings, unit = analysis.settings, analysis.settings["time_unit"]
    labels = {1.0: f"Failures per {_one(unit)}", 1e6: f"Per million {unit}"}
    if unit.casefold() in _HOURS:
        labels[1e9] = "FIT (per billion hours)"
    if is_constant(analysis):
        title, notes = "Failure rate, the same at every age", []
    elif mission := settings["mission_time"]:
        title = f"Failure rate at {typed(mission)} {unit}"
        notes = ["This life's rate changes with age, so this is the rate at the mission time."]
    else:
        title, notes = "Failure rate", ["This life's rate changes with age. Give a mission time to get the rate then."]
    if rate and analysis.bounds_name:
        kind = BOUNDS_NAMES[analysis.bounds_name]
        notes.append(f"{kind} limits, two-sided." if settings["sides"] == "two-sided" else f"{kind} limit, one-sided.")
    if rate and is_pooled:
        notes.append("From one fit to all failures.")
    figures = np.array(astuple(rate or Estimate(math.nan)))
    estimates = {label: Estimate(*(times * figures)) for times, label in labels.items()}
    return estimates_table(title, analysis.confidence, {each: each for each in estimates}, estimates, " ".join(notes))


def exponential_paper(analysis: Analysis, points: Plotted, counts: str) -> Plot:
    """Cumulative hazard against time, both evenly ruled. The slope is the failure rate."""
    unit, fitted = analysis.settings["time_unit"], analysis.fitted
    x = even_axis(f"Time ({unit})", 0, points.time.max() if len(points.time) else analysis.data.time[-1])
    assert x.limits
    times = np.linspace(*x.limits, HAZARD_POINTS)
    constant = fitted if is_constant(analysis) else analysis.fitter.fit(Estimator("mle"), EXPONENTIAL)
    rate = float(constant.hazard(1.0))
    curves = {
        "constant": Curve(f"Constant rate: {figure(rate)} per {_one(unit)}", x.limits, 100 * rate * np.array(x.limits)),
        "points": points_curve(counts, points.time, 100 * points.level),
    }
    y = even_axis("Cumulative hazard (%)", 0, 105 * (points.level.max() if len(points.level) else 0.9))
    assert y.limits
    if not is_constant(analysis):
        with np.errstate(all="ignore"):
            hazards = 100 * fitted.cumulative_hazard(times)
        is_shown = hazards <= y.limits[1]
        curves["fitted"] = Curve(fit_name(fitted), times[is_shown], hazards[is_shown])
    return Plot("Exponential hazard paper: straight if the rate is constant", x, y, drawn(curves))
