"""Life against each stress, the probability plot by level, and the residuals."""

from dataclasses import replace

import numpy as np

from ...model.report import Axis, Curve, Plot
from ...model.scales import even_grid, ruled_log_axis
from ...model.words import figure, typed
from ...stats.arrays import Floats, Values
from ...stats.distributions.life import SCALE
from ...stats.distributions.life_stress import LifeStress, Relation
from ...stats.fitting.acceleration import pooled_at_speeds
from ...stats.fitting.estimators import Estimator
from ...stats.fitting.observations import Observations
from ...stats.limits import quantities
from ..common.fit_tables import Plotted
from ..common.fitter import Fitter
from ..common.paper import Paper, drawn, points_curve
from ..common.settings import b_life_name
from ..common.stress_levels import stress_axis
from .analysis import Analysis
from .stresses import HUMIDITY, measure_of

CHARTED_LEVELS = 9
STRESS_POINTS = 9
# With more levels, one long entry would push the legend over the axis, so the title carries the fit.
_ROOMY_LEGEND = 3
# A wild fit's lives, and their logarithms, are cut to these so that they can be drawn.
_LARGEST, _LARGEST_LOG = 1e250, 500


def plots(analysis: Analysis, warnings: list[str]) -> dict[str, Plot]:
    return {
        "life_stress": _life_against(analysis, 0),
        "probability": _probability_plot(analysis, warnings),
        "against_stress": _life_against(analysis, 1) if analysis.has_two_stresses else _residuals_by_level(analysis),
        "residuals": _residuals_on_paper(analysis, warnings),
    }


def how_to_read(analysis: Analysis) -> list[str]:
    if not analysis.failures.any():
        return ["No unit failed, so nothing here can check the model. The lines of life are one-sided lower limits."]
    residuals = (
        f"A residual is a unit's life divided by the model's {analysis.scale_name.lower()} at its level. On the "
        "probability paper, points that bend away from the line speak against the distribution."
    )
    survivors = "Survivors are not drawn, so the failures lie low at a level where many units outlasted the test."
    moved = "In a chart of life against one stress, the model moves each failure to the other's level in use."
    return [moved, residuals, survivors] if analysis.has_two_stresses else [residuals, survivors]


def axis_of(model: LifeStress, cells: Floats, place: int, with_use: bool = True) -> tuple[Axis, Floats]:
    """On the relation's own paper, where it is a straight line. Also gives levels from end to end of it."""
    stress, measure = model.stresses[place], measure_of(model.stresses[place])
    levels = np.append(cells[:, place], [stress.use] * with_use)
    low, high = levels.min(), levels.max()
    if measure is HUMIDITY:
        axis, marks = _humidity_axis(stress.relation, low, high)
    else:
        axis, marks = stress_axis(stress.relation, low, high)
    return axis, np.linspace(marks[0], marks[-1], STRESS_POINTS)


def _humidity_axis(relation: Relation, low: float, high: float) -> tuple[Axis, list[float]]:
    margin = (high - low) / 25
    marks = [each for each in even_grid(low - margin, high + margin, 10) if 0 < each <= 100]
    marks = marks if marks[0] <= low else [low, *marks]
    places = (-relation.term(np.array(marks))).tolist()
    rulings = [(places[0], typed(marks[0]))]
    for at, mark in zip(places[1:], marks[1:], strict=True):
        if at - rulings[-1][0] > (places[-1] - places[0]) / 25:  # both laws crowd the high humidities together
            rulings.append((at, typed(mark)))
    return Axis(HUMIDITY.heading, (places[0], places[-1]), rulings), marks


def with_short_labels(axis: Axis) -> Axis:
    """Lives in use can run to billions, which in full would cover the axis's title."""
    return replace(axis, rulings=[(at, f"{at:.3g}" if at >= 1e6 else label) for at, label in axis.rulings])


def _failures(analysis: Analysis, place: int, name: str, log_factors: Floats) -> Curve:
    """Against one stress, with each level's times multiplied by its factor."""
    times = [each.time[each.failed > 0] for each in (level.at_midpoints() for level in analysis.levels)]
    levels, factors = (
        np.repeat(each, list(map(len, times))) for each in (analysis.cells[:, place], _unlog(log_factors))
    )
    return points_curve(name, -analysis.model.stresses[place].relation.term(levels), np.concatenate(times) * factors)


def _unlog(log_factors: Floats) -> Values:
    return np.exp(log_factors.clip(-_LARGEST_LOG, _LARGEST_LOG))


def _life_against(analysis: Analysis, place: int) -> Plot:
    """With any other stress at its level in use."""
    settings, fitted, model = analysis.settings, analysis.fitted, analysis.model
    relation, (x, along) = model.stresses[place].relation, axis_of(model, analysis.cells, place)

    def at(level: Values) -> list[Values]:
        return [level if index == place else use for index, use in enumerate(model.in_use)]

    def curve(name: str, levels: object, lives: object) -> Curve:
        return Curve(name, -relation.term(np.array(levels)), np.clip(np.array(lives), 1 / _LARGEST, _LARGEST))

    title, failures = f"Life against stress: {relation.name.replace('-', ' ')}", "Failures"
    if analysis.has_two_stresses:
        other = analysis.measures[1 - place].name_of(model.in_use[1 - place])
        title, failures = f"Life against {analysis.measures[place].noun}, at {other}", f"Failures, moved to {other}"
    moved = fitted.given(*at(analysis.cells[:, place])).transformed(SCALE) - analysis.at_cells.transformed(SCALE)
    to_fail = quantities.quantile(analysis.distribution, settings["b_life"] / 100)
    scales, name = fitted.given(*at(along)).parameter("scale"), b_life_name(settings)
    curves = {"use": curve("In use", [model.in_use[place]], [to_fail.of(fitted)])}
    if analysis.failures.any():
        b_lives = analysis.estimates([to_fail.given(*at(level)) for level in along])
        curves["life"] = curve(analysis.scale_name, along, scales)
        curves["b_life"] = curve(name, along, [each.estimate for each in b_lives])
        curves["failures"] = _failures(analysis, place, failures, moved)
        limit = curve("Its lower limit", along, [each.lower for each in b_lives])
        heights = np.concatenate([list(each.y) for each in curves.values()])
        if analysis.has_two_stresses:  # the limit may lie wholly below the rest, as every point is an extrapolation
            heights = np.append(heights, np.fmax(np.fmin.reduce(np.array(limit.y)), heights.min() / 100))
    else:
        limit = curve(
            f"{name}: one-sided lower limit", along, fitted.given(*at(along)).quantile(settings["b_life"] / 100)
        )
        heights = np.array(limit.y)
    y = ruled_log_axis(f"Life ({settings['time_unit']})", heights.min(), heights.max())
    return Plot(title, x, with_short_labels(y), drawn({**curves, "limit": limit}))


def _plotted(analysis: Analysis, data: Observations, warnings: list[str]) -> Plotted:
    distribution = analysis.distribution
    return Plotted.of(Fitter(data, warnings).points.samples(distribution), Estimator(), distribution)


def _name_in_use(analysis: Analysis) -> str:
    settings, fitted, use = analysis.settings, analysis.fitted, analysis.name_of(analysis.model.in_use)
    sigma = float(fitted.parameter("sigma"))
    spread = f"sigma {figure(sigma)}" if analysis.is_lognormal else f"shape {figure(1 / sigma)}"
    b_life = figure(float(fitted.quantile(settings["b_life"] / 100)), down=not analysis.failures.any())
    line = "In use" if analysis.failures.any() else "Lower limit in use"
    return f"{line}, {use}: {spread}, {b_life_name(settings)} {b_life} {settings['time_unit']}"


def _probability_plot(analysis: Analysis, warnings: list[str]) -> Plot:
    fitted, distribution = analysis.fitted, analysis.distribution
    charted = np.sort(np.argsort(-analysis.failures, kind="stable")[:CHARTED_LEVELS])
    plotted = [_plotted(analysis, analysis.levels[index], warnings) for index in charted]
    times = np.concatenate([*(each.time for each in plotted), fitted.quantile(np.array([0.01, 0.632]))])
    times = times if analysis.failures.any() else times.clip(1 / _LARGEST, _LARGEST)
    paper = Paper.covering(
        distribution, analysis.settings["time_unit"], times, np.concatenate([each.height for each in plotted]), False
    )
    in_use, is_crowded = _name_in_use(analysis), np.count_nonzero(analysis.failures) > _ROOMY_LEGEND
    curves = {"use": paper.line(in_use.partition(":")[0] if is_crowded else in_use, fitted)}
    for number, (index, points) in enumerate(zip(charted, plotted, strict=True)):
        level = analysis.levels[index]
        name = f"{analysis.name_of(analysis.cells[index])}: {level.failures:,} of {level.units:,} failed"
        if len(points.time):
            curves[f"points_{number}"] = paper.points(name, points.time, points.height)
            curves[f"line_{number}"] = paper.line(name, fitted.given(*analysis.cells[index]))
    title = f"{distribution.label} probability plot by {'cell' if analysis.has_two_stresses else 'level'}"
    if np.count_nonzero(analysis.failures) > CHARTED_LEVELS:
        title = f"{title} ({CHARTED_LEVELS} of {len(analysis.levels)})"
    return replace(paper, x=with_short_labels(paper.x)).plot(f"{title}. {in_use}" if is_crowded else title, curves)


def _residual_title(analysis: Analysis) -> str:
    return f"Residual: life ÷ the model's {analysis.scale_name.lower()}"


def _residuals_by_level(analysis: Analysis) -> Plot:
    x, along = axis_of(analysis.model, analysis.cells, 0, with_use=len(analysis.cells) == 1)
    points = _failures(analysis, 0, "Failures", -analysis.at_cells.transformed(SCALE))
    heights = np.append(list(points.y), [0.5, 2])
    line = Curve(analysis.scale_name, -analysis.model.relation.term(along), np.ones(len(along)))
    y = ruled_log_axis(_residual_title(analysis), heights.min(), heights.max())
    return Plot(f"Residuals against {analysis.measures[0].noun}", x, y, drawn({"life": line, "failures": points}))


def _residuals_on_paper(analysis: Analysis, warnings: list[str]) -> Plot:
    """If the model holds, the residuals of all the levels are one censored sample, with a scale of 1."""
    distribution = analysis.distribution
    residuals = pooled_at_speeds(analysis.levels, _unlog(-analysis.at_cells.transformed(SCALE)))
    points = _plotted(analysis, residuals, warnings)
    line = distribution.at(0.0, distribution.fixed_sigma or analysis.fitted.parameter("sigma"))
    paper = Paper.covering(distribution, "", np.append(points.time, [0.5, 2]), points.height, False)
    curves = {"line": paper.line("The model", line), "points": paper.points("Failures", points.time, points.height)}
    x = Axis(_residual_title(analysis), paper.x.limits, paper.x.rulings)
    return Plot(f"Residuals on {distribution.label} paper", x, paper.y, drawn(curves))
