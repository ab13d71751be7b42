"""The one unknown of a demonstration test, solved for."""

from dataclasses import dataclass, replace

from ...model.errors import InputError
from ...stats.planning.demonstration import MOST_UNITS, MtbfRequirement, Requirement
from ..common.requirement import filled_in, requirement_name, requirement_of
from .form import DemonstrationSettings


@dataclass(frozen=True)
class Solution:
    requirement: Requirement
    units: int
    allowed: int
    time: float
    confidence: float


def life_name(settings: DemonstrationSettings) -> str:
    return "MTBF" if settings["kind"] == "mtbf" else requirement_name(settings)


def solve(settings: DemonstrationSettings) -> Solution:
    """Of a life test or an MTBF test."""
    requirement = (
        MtbfRequirement.of(settings["required_life"] or 1.0, filled_in(settings["acceleration_factor"]))
        if settings["kind"] == "mtbf"
        else requirement_of(settings)
    )
    allowed = settings["allowed_failures"]
    units, time, confidence = settings["sample_size"], settings["test_time"], settings["confidence"]
    # The form leaves blank the one setting that is solved for.
    if time is None:
        units, confidence = units or 1, filled_in(confidence)
        time = float(requirement.test_time(units, allowed, confidence))
    elif units is None:
        confidence = filled_in(confidence)
        units = requirement.units(allowed, time, confidence)
    elif confidence is None:
        confidence = float(requirement.confidence(units, allowed, time))
    else:
        requirement = replace(requirement, life=float(requirement.life_proven(units, allowed, time, confidence)))
    if units > MOST_UNITS:
        raise InputError(
            f"This test would need over {MOST_UNITS:.0e} units. Lengthen test_time, or ease the requirement."
        )
    if not (1e-30 < time < 1e30 and 1e-30 < requirement.life < 1e30):
        cause = "the acceleration factor" if settings["kind"] == "mtbf" else "the shape"
        raise InputError(
            f"The {settings['solve_for']} comes out beyond any real figure. Check {cause} and the sample size."
        )
    return Solution(requirement, units, allowed, time, confidence)
