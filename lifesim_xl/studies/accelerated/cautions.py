"""The accelerated study's warnings."""

import math
from collections.abc import Iterator

import numpy as np

from ...model.words import figure, listed
from ...stats.fitting.acceleration import correlation
from ...stats.limits import quantities
from ...stats.limits.bounds import interval
from ..common.limits import Estimate, limits_warnings
from ..common.settings import b_life_name
from .analysis import Analysis
from .checks import Check, contrary_levels

_LARGE_FACTOR = 100
# At this correlation, each coefficient's standard error is over twice what it would be with none.
_CLOSELY_RELATED = 0.9


def warnings(
    analysis: Analysis, estimates: dict[str, Estimate], checks: dict[str, Check], factors: list[Estimate]
) -> Iterator[str]:
    yield from _known_values(analysis)
    yield from _related_stresses(analysis)
    yield from _extrapolation(analysis, factors)
    yield from _coefficients(analysis, estimates)
    yield from _cell_checks(analysis, checks) if analysis.has_two_stresses else _level_checks(analysis, checks)
    yield from _contrary_levels(analysis)
    failures = round(analysis.failures.sum())
    cut_short = any(
        each.suspended[-1] and each.last_failure == each.time[-1] and not each.has_intervals for each in analysis.levels
    )
    yield from limits_warnings(analysis.settings["bounds"], analysis.bounds_name, analysis.bounds, failures, cut_short)
    left_out = [analysis.name_of(each) for each in analysis.cells[~analysis.own.is_fitted]]
    if left_out and analysis.settings["method"] != "mle":
        yield (
            f"Least squares leaves out the levels with no fit of their own: {listed(left_out[:8])}. The mle method "
            "uses them."
        )


def other_law(analysis: Analysis, other: Analysis, b_life: float, other_b_life: float) -> str:
    settings, name = analysis.settings, other.model.stresses[-1].relation.name
    if figure(other_b_life) == figure(b_life):
        return (
            f"With second_model set to {name}, the other humidity law, the {b_life_name(settings)} would be the same."
        )
    return (
        f"The two humidity laws can fit a test alike and differ in use. With second_model set to {name}, the "
        f"{b_life_name(settings)} would be {figure(other_b_life)} {settings['time_unit']}, not {figure(b_life)}. The "
        "limits do not allow for that choice."
    )


def _known_values(analysis: Analysis) -> Iterator[str]:
    pairs = zip(analysis.model.stresses, analysis.measures, strict=True)
    held = [f"the {measure.coefficient_name}" for stress, measure in pairs if stress.held is not None]
    held += ["the shape"] if analysis.settings["fixed_shape"] else []
    if held:
        yield (
            f"The results and their limits take {listed(held)} that you gave as exact. Run again with other likely "
            "values, to see how far the answer moves."
        )


def _related_stresses(analysis: Analysis) -> Iterator[str]:
    if len(analysis.model.free) < 2:
        return
    failing = analysis.failures > 0
    terms = analysis.model.terms(analysis.cells[failing])
    related = max(correlation(terms), correlation(terms, analysis.failures[failing]), key=abs)
    if abs(related) > _CLOSELY_RELATED:
        yield (
            f"Among the failures, temperature and {analysis.measures[1].noun} nearly move together (correlation "
            f"{figure(related)}), so their effects are hard to tell apart. Test a cell that changes only one, or give "
            "fixed_activation_energy or fixed_exponent."
        )


def _extrapolation(analysis: Analysis, factors: list[Estimate]) -> Iterator[str]:
    model, failing = analysis.model, np.flatnonzero(analysis.failures)
    if not len(failing):
        return
    terms, use = (model.terms(each)[:, model.free] for each in (analysis.cells[failing], np.array([model.in_use])))
    is_beyond = np.maximum(use - terms.max(axis=0), terms.min(axis=0) - use) > np.ptp(terms, axis=0)
    mildest = min(failing, key=lambda index: factors[index].estimate) if analysis.has_two_stresses else failing[0]
    name, factor = analysis.name_of(analysis.cells[mildest]), factors[mildest].estimate
    if is_beyond.any() or factor > _LARGE_FACTOR:
        which = "mildest cell" if analysis.has_two_stresses else "lowest level"
        yield (
            f"This is a far extrapolation: the {which} with failures, {name}, ages a unit {figure(factor)} "
            "times as fast as use does. The limits assume that the relation, and the way units fail, hold all the way."
        )


def _coefficients(analysis: Analysis, estimates: dict[str, Estimate]) -> Iterator[str]:
    for place in analysis.model.free:
        measure = analysis.measures[place]
        found = estimates[measure.coefficient]
        lower = found.lower
        if math.isnan(lower) and analysis.bounds:
            coefficient = quantities.parameter(analysis.model.coefficients[place])
            lower, _ = interval(analysis.bounds, coefficient, analysis.confidence.tail)
        if found.estimate <= 0:
            yield (
                f"Life does not fall as {measure.noun} rises: the {measure.coefficient_name} has the wrong sign. Check "
                "the levels, and that they all fail in the same way."
            )
        elif lower <= 0:
            yield (
                f"The {measure.coefficient_name} may be zero: these data do not show that {measure.noun} shortens "
                f"life. Test a wider range of it or, if you know the value, give it as {measure.held_key}."
            )


def _contrary_levels(analysis: Analysis) -> Iterator[str]:
    sentences = []
    for place, lasted_longer in contrary_levels(analysis):
        level, how = analysis.levels[place], "lasted far longer" if lasted_longer else "failed far sooner"
        sentences.append(
            f"The units at {analysis.name_of(analysis.cells[place])} {how} than the fit expects: {level.failures:,} of "
            f"{level.units:,} failed by {figure(level.time[-1])} {analysis.settings['time_unit']}."
        )
    if sentences:
        remedy = "Do not rely on the life in use until you have checked those rows, the relation and any known value."
        yield " ".join([*sentences, remedy])


def _level_checks(analysis: Analysis, checks: dict[str, Check]) -> Iterator[str]:
    shape, relation, name = checks["common_shape"], checks["relation"], analysis.model.relation.name
    failing = np.count_nonzero(analysis.failures)
    if shape.is_doubtful:
        yield (
            f"The levels do not share a shape (p = {_p(shape)}), which suggests that they fail in different "
            "ways. Consider leaving out the highest."
        )
    if relation.is_doubtful and analysis.model.free:
        yield f"The levels' lives do not follow the {name} relation (p = {_p(relation)})."
    elif relation.is_doubtful:
        yield f"The levels' lives do not follow the {name} relation with the value that you gave (p = {_p(relation)})."
    elif failing == 2 and analysis.model.free:
        yield "With failures at only two levels, the relation cannot be checked."


def _cell_checks(analysis: Analysis, checks: dict[str, Check]) -> Iterator[str]:
    shape, relation, interaction = checks["common_shape"], checks["relation"], checks["interaction"]
    if shape.is_doubtful:
        yield (
            f"The cells do not share a shape (p = {_p(shape)}), which suggests that they fail in different ways. "
            "Consider leaving out the harshest."
        )
    elif not shape.test.df and not analysis.model.fixed_sigma:
        yield "The common shape cannot be checked: that needs two cells with enough failures for a fit of their own."
    if interaction.is_doubtful:
        yield (
            f"The stresses interact (p = {_p(interaction)}): the effect of each depends on the level of the other. The "
            "model leaves that out, so the life in use may be far off."
        )
    elif not interaction.test.df:
        yield (
            "Interaction between the stresses cannot be checked: that needs failures in four cells, such as two "
            "levels of one stress at each of two of the other."
        )
    if relation.is_doubtful and len(analysis.model.free) < 2:
        yield f"The cells' lives do not follow the relations with the known values that you gave (p = {_p(relation)})."
    # On four cells the two checks are one.
    elif relation.is_doubtful and not (interaction.is_doubtful and relation.test.df == 1):
        yield f"The cells' lives do not follow the two relations (p = {_p(relation)})."


def _p(check: Check) -> str:
    return figure(check.test.p_value, 2)
