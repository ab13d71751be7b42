"""The probability and hazard plots, with the table of their points."""

from dataclasses import replace

import numpy as np

from ...model.report import Curve, Plot, Results, Table
from ...stats.arrays import Floats
from ...stats.distributions.bent import THRESHOLD, Bent
from ...stats.distributions.life import Distribution, Life
from ...stats.distributions.location_scale import LocationScale
from ...stats.limits import quantities
from ..common import fit_tables
from ..common.fitter import MOST_LISTED_ROWS
from ..common.paper import Paper, counts_name, fit_name
from ..common.settings import estimator_of
from .analysis import Analysis
from .failure_rate import exponential_paper

BAND_POINTS = 13
# A life that bends needs more points, both for its curve and for its limits.
BENT_POINTS, BENT_BAND_POINTS = 120, 28
_NO_LINE = "No line was fitted, so there is no regression. For one, set method to probability or hazard."
_NO_STRAIGHT_LINE = "This life has no straight line of its own on paper, so there is no regression."


def paper_plots(analysis: Analysis) -> tuple[dict[str, Plot], dict[str, Table], Results]:
    """Also the regression's figures, if a line was fitted."""
    settings, distribution, fitted = analysis.settings, analysis.distribution, analysis.fitted
    estimator, sample = estimator_of(settings), analysis.fitter.points.samples(distribution)
    bent = fitted if analysis.bent else None
    plotted = {
        method: fit_tables.Plotted.of(sample, replace(estimator, method=method), distribution, bent)
        for method in ("probability", "hazard")
    }
    quoted = np.array([settings["b_life"] / 100, settings["warranty_fraction"]])
    reach = np.append(analysis.data.time[[0, -1]], fitted.quantile(quoted))
    if not analysis.data.failures:  # the lower limit is all there is to draw
        to_fail = (quantities.quantile(distribution, each) for each in (*quoted, 0.01, 0.9))
        reach = np.append(
            reach, [analysis.confidence.estimate(each, fitted, analysis.bounds).lower for each in to_fail]
        )
    counts = counts_name(analysis.data.failures, analysis.data.units - analysis.data.failures)
    plots = {"exponential_paper": exponential_paper(analysis, plotted["hazard"], counts)}
    for method, points in plotted.items():
        paper = Paper.covering(distribution, settings["time_unit"], reach, points.height, method == "hazard")
        name = fit_name(fitted)
        curves = {
            "fitted": _bent_curve(name, paper, bent) if bent else paper.line(name, fitted),
            "points": paper.points(counts, points.time, points.height),
            "b_life": paper.b_life(settings, fitted, settings["time_unit"]),
        }
        if method == "probability" and bent:
            curves |= _bent_band(analysis, paper)
        elif method == "probability":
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
        detail = fit_tables.regression_tables(line, used, estimator, settings["confidence"], "Plots", "Result")
        tables |= {key: each.thinned(MOST_LISTED_ROWS) for key, each in detail.items()}
        tables["line_statistics"] = detail["regression"]
        tables["regression"] = replace(detail["regression"], note=f"{estimator.regression}, through the points beside.")
        results = {"regression": fit_tables.regression_results(line)}
    return plots, tables, results


def regression_passage(analysis: Analysis) -> list[str]:
    if not isinstance(analysis.distribution, LocationScale):
        return [_NO_STRAIGHT_LINE]
    if not analysis.data.failures:
        return ["There are no failures, so there is no regression."]
    if analysis.settings["method"] == "mle":
        return [_NO_LINE]
    return [f"{fit_name(analysis.fitted)}, from the line below."]


def _times_along(paper: Paper, life: Life, count: int) -> Floats:
    """Half at even steps across the paper, for where the curve is level, and half up it, for where it is steep."""
    times = np.append(np.geomspace(*paper.times, count // 2), life.quantile(paper.fractions(count // 2)))
    return np.unique(times[(times >= paper.times[0]) & (times <= paper.times[1])])


def _on_paper(name: str, paper: Paper, times: Floats, fractions: Floats) -> Curve:
    """Without the points that lie off the paper."""
    assert paper.y.limits
    with np.errstate(all="ignore"):
        heights = paper.distribution.standard.quantile(fractions)
    is_shown = (heights > paper.y.limits[0] - 1e-6) & (heights < paper.y.limits[1] + 1e-6)
    return Curve(name, times[is_shown], heights[is_shown].clip(*paper.y.limits))


def _bent_curve(name: str, paper: Paper, life: Life) -> Curve:
    times = _times_along(paper, life, BENT_POINTS)
    return _on_paper(name, paper, times, life.cdf(times))


def _bent_band(analysis: Analysis, paper: Paper) -> dict[str, Curve]:
    """A threshold's curve is steep, so its limits are on B-lives. The others level off, so theirs are on F(t)."""
    distribution, fitted, confidence = analysis.distribution, analysis.fitted, analysis.confidence
    sides = {"two-sided": ("lower", "upper")}.get(confidence.sides, (confidence.sides,))
    if distribution is THRESHOLD:
        fractions = paper.fractions(BENT_BAND_POINTS)
        band = confidence.estimates(
            [quantities.quantile(distribution, each) for each in fractions], fitted, analysis.bounds
        )
        edges = [(np.array([getattr(each, side) for each in band]), fractions) for side in sides]
    else:
        times = _times_along(paper, fitted, BENT_BAND_POINTS)
        band = confidence.estimates([quantities.sf(distribution, each) for each in times], fitted, analysis.bounds)
        edges = [(times, 1 - np.array([getattr(each, side) for each in band])) for side in sides]
    keys = ("limit", "other_limit")
    return {key: _on_paper(confidence.name, paper, *edge) for key, edge in zip(keys, edges, strict=False)}


def _title(distribution: Distribution, method: str) -> str:
    name = distribution.label
    if isinstance(distribution, LocationScale):
        return f"{name} hazard plot" if method == "hazard" else f"{name} probability plot"
    if isinstance(distribution, Bent):
        return f"{name}: hazard plot" if method == "hazard" else f"{name}: probability plot"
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
