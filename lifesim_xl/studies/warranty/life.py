"""The fitted life: its figures with their limits, and its line on probability paper."""

from dataclasses import dataclass

import numpy as np

from ...model.report import Plot, Table
from ...model.words import typed
from ...stats.fitting.estimators import Estimator
from ...stats.limits import quantities
from ...stats.limits.bounds import Bounds, ChiSquareBounds
from ..common import fit_tables
from ..common.fitter import MOST_LISTED_ROWS, Fitter
from ..common.limits import (
    BOUNDS_NAMES,
    Confidence,
    Estimate,
    NamedQuantity,
    estimates_table,
    likelihood_bounds,
    limits_warnings,
)
from ..common.paper import Paper, counts_name, fit_name
from ..common.settings import b_life_name
from .analysis import Analysis

BAND_POINTS = 9


@dataclass(frozen=True)
class FittedLife:
    estimates: dict[str, Estimate]
    bounds_name: str
    tables: dict[str, Table]
    plot: Plot


def fitted_life(analysis: Analysis, warnings: list[str]) -> FittedLife:
    settings, fit = analysis.settings, analysis.fit
    distribution, confidence = fit.life.distribution, Confidence(settings["confidence"])
    name, bounds = _bounds(analysis)
    named = {
        each.name: NamedQuantity(each.label, quantities.parameter(each), analysis.unit if each.is_time else "")
        for each in distribution.parameters
    }
    b_life = quantities.quantile(distribution, settings["b_life"] / 100)
    named["b_life"] = NamedQuantity(b_life_name(settings), b_life, analysis.unit)
    if warranty := settings["warranty_period"]:
        named["failing_in_warranty"] = NamedQuantity(
            f"Share failing within {typed(warranty)} {analysis.unit}", quantities.cdf(distribution, warranty)
        )
    estimates = confidence.by_key(named, fit.life, bounds)
    if distribution.fixed_sigma:
        estimates["shape"] = Estimate(1 / distribution.fixed_sigma)
    labels = {key: each.label for key, each in named.items()}
    labels.setdefault("failing_in_warranty", "Share failing (give a warranty period)")
    title, note = f"{distribution.label}, by maximum likelihood", f"{BOUNDS_NAMES[name]} limits, two-sided."
    plot, points = _on_paper(analysis, bounds, Fitter(fit.data, warnings))
    warnings += limits_warnings(settings["bounds"], name, bounds, fit.data.failures, cut_short_by_a_failure=False)
    tables = {"estimates": estimates_table(title, confidence, labels, estimates, note), "points": points}
    return FittedLife(estimates, name, tables, plot)


def _bounds(analysis: Analysis) -> tuple[str, Bounds]:
    fit = analysis.fit
    if fit.likelihood is None:
        return "chi-square", ChiSquareBounds(fit.data, fit.plausible.centre, stopped_at_a_time=True)
    return likelihood_bounds(analysis.settings["bounds"], fit.likelihood)


def _on_paper(analysis: Analysis, bounds: Bounds, fitter: Fitter) -> tuple[Plot, Table]:
    life, data, confidence = analysis.fit.life, analysis.fit.data, Confidence(analysis.settings["confidence"])
    distribution = life.distribution
    points = fit_tables.Plotted.of(fitter.points.samples(distribution), Estimator("probability"), distribution)
    oldest = min(data.time[-1] + analysis.horizon, analysis.fleet.warranty)
    paper = Paper.covering(
        distribution, analysis.unit, np.array([0.95 * data.time[0], oldest]), points.height, hazard=False
    )
    # The band is drawn at given ages, since returns are few and most of the paper lies far beyond them.
    ages = np.geomspace(*paper.times, BAND_POINTS)
    band = confidence.estimates([quantities.cdf(distribution, each) for each in ages], life, bounds)
    curves = {
        "fitted": paper.line(fit_name(life), life),
        "points": paper.points(
            counts_name(data.failures, data.units - data.failures, "return"), points.time, points.height
        ),
        "b_life": paper.b_life(analysis.settings, life, analysis.unit),
    }
    with np.errstate(divide="ignore"):
        for key, side in (("limit", "upper"), ("other_limit", "lower")):
            curves[key] = paper.through(confidence.name, ages, np.array([getattr(each, side) for each in band]))
    columns = {
        "age": (f"Age ({analysis.unit})", points.time),
        "percent_failed": ("Failed (%)", 100 * points.level),
        "percent_fitted": ("Fitted (%)", 100 * life.cdf(points.time)),
    }
    note = "A point for each period that had returns." if data.has_intervals else "A point for each return."
    table = Table.of_columns("The plotted points", columns, note).thinned(MOST_LISTED_ROWS)
    return paper.plot(f"{distribution.label} probability plot", curves), table
