"""A B-life requirement, as the two planning studies take it."""

from collections.abc import Iterator
from copy import copy
from typing import TYPE_CHECKING, TypedDict, TypeVar

from ...model import slips
from ...model.form import Setting, Settings
from ...model.kinds import Number, Percent
from ...model.measures import Time
from ...model.words import typed
from ...stats.planning.demonstration import Requirement, fraction_at_sigma_level

if TYPE_CHECKING:
    from typing_extensions import ReadOnly  # in typing from Python 3.13


class RequirementSettings(TypedDict):
    b_life: float | None
    sigma_level: float | None
    required_life: float | None
    shape: "ReadOnly[float | None]"
    acceleration_factor: "ReadOnly[float | None]"


_Value = TypeVar("_Value")
_OwnSettings = TypeVar("_OwnSettings", bound=RequirementSettings)

PERCENT = Setting(
    "b_life",
    "B-life percent",
    Percent(least=1e-12),
    "10 for B10. Blank is 10, unless a sigma level is given.",
    optional=True,
    doubt=slips.b_life,
)
SIGMA_LEVEL = Setting(
    "sigma_level",
    "Or sigma level",
    Number(0, 8, signs=("σ", "sigma", "시그마")),
    "In place of the percent. 6 is 3.4 per million.",
    optional=True,
)
REQUIRED_LIFE = Setting("required_life", "Required life", Time(), "At most that percent may fail by this time in use.")
ACCELERATION = Setting(
    "acceleration_factor",
    "Acceleration factor",
    Number(1e-6, 1e9, signs=("x", "×", "times", "배")),
    "How many hours in use one hour on test stands for.",
    default=1.0,
    doubt=slips.acceleration,
)


def percent_conflicts(settings: Settings) -> Iterator[tuple[str, str]]:
    if settings["b_life"] is not None and settings["sigma_level"] is not None:
        yield "sigma_level", "is given as well as the B-life percent. Clear one of them."


def with_percent(settings: _OwnSettings) -> _OwnSettings:
    """B10 stands in where neither a percent nor a sigma level is given."""
    filled = copy(settings)
    if settings["b_life"] is None and settings["sigma_level"] is None:
        filled["b_life"] = 10.0
    return filled


def requirement_of(settings: RequirementSettings) -> Requirement:
    """1 stands in for a life, a shape or a factor that is solved for or does not apply."""
    level = settings["sigma_level"]
    fraction = filled_in(settings["b_life"]) / 100 if level is None else fraction_at_sigma_level(level)
    life, shape, factor = settings["required_life"], settings["shape"], settings["acceleration_factor"]
    return Requirement(fraction, life or 1.0, shape or 1.0, factor or 1.0)


def requirement_name(settings: RequirementSettings) -> str:
    level = settings["sigma_level"]
    return f"B{typed(filled_in(settings['b_life']))} life" if level is None else f"B{typed(level)}σ life"


def filled_in(value: _Value | None) -> _Value:
    """A setting that the form's checks do not let be blank in this case."""
    assert value is not None
    return value
