"""The test-plan study's settings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from ...model import slips
from ...model.form import Form, Section, Setting, Settings, When
from ...model.kinds import Choice, Fraction, Number, Whole
from ...model.measures import Cost, Time
from ..common import requirement
from ..common import settings as common


class TestPlanSettings(requirement.RequirementSettings):
    shape: float
    acceleration_factor: float
    scale: float
    shape_known: Literal["yes", "no"]
    goal: Literal["pass", "precision"]
    precision: float | None
    confidence: float
    pass_probability: float
    unit_cost: float
    time_cost: float
    max_sample_size: int
    max_test_time: float | None
    time_unit: str
    stopping: Literal["either", "time", "failure"]
    seed: int


MOST_UNITS = 1_000_000
_DESIGN = Section(
    "The life that you expect",
    (
        Setting("shape", "Shape", common.SHAPES, "The Weibull shape.", doubt=slips.shape),
        Setting("scale", "Scale", Time(), "63.2% fail by then, in use."),
        Setting(
            "shape_known",
            "Is the shape known?",
            Choice(("yes", "no")),
            "Yes: the test may rely on it. No: the test must estimate it, which takes more failures.",
            default="yes",
        ),
    ),
)
_GOAL = Section(
    "The goal",
    (
        Setting(
            "goal",
            "Goal",
            Choice(("pass", "precision")),
            "Pass: prove a required life. Precision: measure the B-life.",
            default="pass",
        ),
        requirement.PERCENT,
        requirement.SIGMA_LEVEL,
        replace(requirement.REQUIRED_LIFE, when=When("goal", ("pass",))),
        Setting(
            "precision",
            "Precision",
            Number(1.01, 1000, signs=("x", "×", "times", "배"), usual_slip="It is a ratio of limits: 1.5 for ±20%"),
            "The B-life's upper limit may be at most this many times its lower one.",
            when=When("goal", ("precision",)),
            doubt=slips.precision,
        ),
        Setting(
            "confidence",
            "Confidence",
            Fraction(0.5, 0.999),
            "One-sided for a pass, two-sided for precision.",
            default=0.95,
        ),
        Setting(
            "pass_probability",
            "Wanted chance",
            Fraction(0.01, 0.999),
            "That the design you expect meets the goal.",
            default=0.8,
            doubt=slips.chance,
        ),
    ),
)
_COSTS = Section(
    "Costs and limits",
    (
        Setting("unit_cost", "Cost of a unit", Cost(), "In any currency."),
        Setting("time_cost", "Cost of a unit of time", Cost(), "For the whole rig, however many units are on it."),
        Setting("max_sample_size", "Most units", Whole(1, MOST_UNITS), "That you can put on test at once."),
        Setting("max_test_time", "Longest test", Time(), "Blank is no limit.", optional=True),
        requirement.ACCELERATION,
        common.TIME_UNIT,
    ),
)
_SEARCH = Section(
    "A search by simulation",
    (
        Setting(
            "stopping",
            "Stop the test at",
            Choice(("either", "time", "failure")),
            "Either tries both a set time and a set number of failures.",
            default="either",
        ),
        common.FIXED_SEED,
    ),
)


def _conflicts(settings: Settings) -> Iterator[tuple[str, str]]:
    yield from requirement.percent_conflicts(settings)
    if settings["unit_cost"] == settings["time_cost"] == 0:
        yield "unit_cost", "is 0, and so is the cost of time, so no plan is cheapest. Give one of them a cost."


FORM = Form((_DESIGN, _GOAL, _COSTS, _SEARCH), _conflicts)
EXAMPLE = {
    "shape": 2.5,
    "scale": 5000,
    "b_life": 10,
    "required_life": 1200,
    "confidence": 0.9,
    "unit_cost": 250,
    "time_cost": 2,
    "max_sample_size": 40,
    "max_test_time": 5000,
}
