"""The accelerated study's answer, in plain words."""

import math

import numpy as np

from ...model.words import figure, typed
from ..common.limits import Estimate, warranty_sentence
from ..common.settings import b_life_name
from .analysis import Analysis


def answer(analysis: Analysis, estimates: dict[str, Estimate], factors: list[Estimate]) -> list[str]:
    warranty = "For limits and a warranty period, set the method to mle."
    if analysis.bounds:
        warranty = warranty_sentence(analysis.settings, estimates["warranty"].lower)
    life = _life(analysis, estimates) if analysis.failures.any() else _least_life(analysis, estimates["b_life"].lower)
    return [life, _effect(analysis, estimates, factors), warranty]


def _life(analysis: Analysis, estimates: dict[str, Estimate]) -> str:
    settings, unit, limits = analysis.settings, analysis.settings["time_unit"], analysis.confidence.name
    use, name = analysis.name_of(analysis.model.in_use), b_life_name(settings)
    b_life = estimates["b_life"].in_words(unit)
    if not settings["mission_time"]:
        if analysis.bounds:
            return f"At {use}, the {name} is {b_life}; brackets hold the {limits}."
        return f"At {use}, the {name} is {b_life}."
    mission, reliability = typed(settings["mission_time"]), estimates["reliability"].as_percent()
    if analysis.bounds:
        return (
            f"At {use}, the {name} is {b_life}, and the reliability at {mission} {unit} is {reliability}; brackets "
            f"hold the {limits}."
        )
    return f"At {use}, the {name} is {b_life}, and the reliability at {mission} {unit} is {reliability}."


def _least_life(analysis: Analysis, lower: float) -> str:
    if math.isnan(lower):
        return "No unit failed, so life has no estimate and no upper limit."
    settings, use = analysis.settings, analysis.name_of(analysis.model.in_use)
    return (
        f"No unit failed, so life has only a lower limit. At {use}, the {b_life_name(settings)} is at least "
        f"{figure(lower, down=True)} {settings['time_unit']}, by the {analysis.confidence.name}."
    )


def _effect(analysis: Analysis, estimates: dict[str, Estimate], factors: list[Estimate]) -> str:
    harshest = int(np.argmax([each.estimate for each in factors])) if analysis.has_two_stresses else -1
    cell, factor = analysis.name_of(analysis.cells[harshest]), figure(factors[harshest].estimate)
    values = [
        estimates[measure.coefficient].in_words(measure.unit)
        if stress.held is None
        else f"{typed(stress.held)} {measure.unit}".strip() + " (as given)"
        for stress, measure in zip(analysis.model.stresses, analysis.measures, strict=True)
    ]
    if analysis.has_two_stresses:
        return (
            f"The activation energy is {values[0]} and the {analysis.measures[1].noun} exponent is {values[1]}, so the "
            f"test at {cell} ages a unit {factor} times as fast."
        )
    if analysis.model.relation.is_thermal:
        return f"The activation energy is {values[0]}, so the test at {cell} ages a unit {factor} times as fast."
    return f"The exponent is {values[0]}, so the test at {cell} ages a unit {factor} times as fast."
