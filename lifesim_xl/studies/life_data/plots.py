"""The probability and hazard plots, with the table of their points."""

from dataclasses import replace

import numpy as np

from ...model.report import Plot, Results, Table
from ...stats.distributions.life import Distribution
from ...stats.distributions.location_scale import LocationScale
from ...stats.limits import quantities
from ..common import fit_tables
from ..common.fitter import MOST_LISTED_ROWS
from ..common.paper import Paper
from ..common.settings import estimator_of
from .analysis import Analysis

BAND_POINTS = 13


def paper_plots(analysis: Analysis) -> tuple[dict[str, Plot], dict[str, Table], Results]:
    """Also the regression's figures, if a line was fitted."""
    settings, distribution, fitted = analysis.settings, analysis.distribution, analysis.fitted
    estimator, sample = estimator_of(settings), analysis.fitter.points.samples(distribution)
    plotted = {
        method: fit_tables.Plotted.of(sample, replace(estimator, method=method), distribution)
        for method in ("probability", "hazard")
    }
    quoted = np.array([settings["b_life"] / 100, settings["warranty_fraction"]])
    reach = np.append(analysis.data.time[[0, -1]], fitted.quantile(quoted))
    if not analysis.data.failures:  # the lower limit is all there is to draw
        to_fail = (quantities.quantile(distribution, each) for each in (*quoted, 0.01, 0.9))
        reach = np.append(
            reach, [analysis.confidence.estimate(each, fitted, analysis.bounds).lower for each in to_fail]
        )
    plots = {}
    for method, points in plotted.items():
        paper = Paper.covering(distribution, settings["time_unit"], reach, points.height, method == "hazard")
        curves = {
            "fitted": paper.line(fit_tables.line_name(estimator), fitted),
            "points": paper.points("Failures", points.time, points.height),
        }
        if method == "probability":
            fractions = paper.fractions(BAND_POINTS)
            b_lives = [quantities.quantile(distribution, each) for each in fractions]
            band = analysis.confidence.estimates(b_lives, fitted, analysis.curve_bounds)
            sides = [side for side in ("lower", "upper") if settings["sides"] in (side, "two-sided")]
            for key, side in zip(("limit", "other_limit"), sides, strict=False):
                times = np.array([getattr(each, side) for each in band])
                curves[key] = paper.through(
                    analysis.confidence.name, np.where(np.isfinite(times), times, np.nan), fractions
                )
        plots[method] = paper.plot(_title(distribution, method), curves)
    used = plotted["hazard" if estimator.method == "hazard" else "probability"]
    table = fit_tables.points_table(
        "The plotted points", used, distribution, estimator.method == "hazard", _note(analysis)
    )
    tables = {"points": table.thinned(MOST_LISTED_ROWS)}
    results: Results = {}
    if estimator.method != "mle" and fitted.is_fitted and isinstance(distribution, LocationScale):
        line = fit_tables.regression_of(used, fitted, estimator, settings["confidence"])
        detail = fit_tables.regression_tables(line, used, estimator, settings["confidence"])
        tables["regression"] = replace(detail["regression"], note=f"{estimator.regression}, through the points beside.")
        results = {"regression": fit_tables.regression_results(line)}
    return plots, tables, results


def _title(distribution: Distribution, method: str) -> str:
    name = distribution.label
    if isinstance(distribution, LocationScale):
        return f"{name} hazard plot" if method == "hazard" else f"{name} probability plot"
    # Only a location-scale life has paper of its own.
    return f"{name} fit on Weibull hazard paper" if method == "hazard" else f"{name} fit on Weibull probability paper"


def _note(analysis: Analysis) -> str:
    if len(analysis.data.unwatched):
        return "Ranks follow late entry. The heights add what the fit puts at ages when no unit was watched."
    if analysis.data.entry is not None and not analysis.data.has_overlaps:
        return "Ranks follow the units under watch at each age."
    if analysis.data.has_overlaps:
        return "The intervals overlap, so the ranks come from Turnbull's estimate."
    if analysis.data.has_intervals:
        return "One point for each inspection that found failures."
    return "" if analysis.data.is_singly_censored else "Ranks are adjusted for units that left early."
