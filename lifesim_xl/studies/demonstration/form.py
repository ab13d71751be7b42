"""The demonstration study's settings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from ...model import slips
from ...model.form import Form, Section, Setting, Settings, When
from ...model.kinds import Choice, Fraction, Whole
from ...model.measures import Time
from ..common import requirement
from ..common import settings as common


class DemonstrationSettings(requirement.RequirementSettings):
    kind: Literal["life", "pass-fail", "mtbf"]
    solve_for: Literal["test_time", "sample_size", "confidence", "required_life", "reliability"]
    confidence: float | None
    shape: float | None
    acceleration_factor: float | None
    sample_size: int | None
    test_time: float | None
    allowed_failures: int
    practical_units: int
    time_unit: str
    field_units: int | None
    field_time: float | None
    convert_from: Literal["requirement", "B10", "B1", "B5-sigma", "B6-sigma", "scale", "mean"] | None
    convert_value: float | None


UNKNOWNS = ("test_time", "sample_size", "confidence", "required_life", "reliability")
MEASURES = ("B10", "B1", "B5-sigma", "B6-sigma", "scale", "mean")


def _unless_solved(key: str) -> When:
    return When("solve_for", tuple(each for each in UNKNOWNS if each != key))


_OF_A_LIFE = When("kind", ("life",))
_WITH_A_PERCENT = When("kind", ("life", "pass-fail"))
_WITH_TIMES = When("kind", ("life", "mtbf"))
_KIND = Section(
    "The kind of test",
    (
        Setting(
            "kind",
            "Kind of test",
            Choice(
                ("life", "pass-fail", "mtbf"),
                {"pass/fail": "pass-fail", "attribute": "pass-fail", "success run": "pass-fail", "b-life": "life"},
            ),
            "Life proves a B-life. Pass or fail has no time and no shape. MTBF replaces the units that fail.",
            default="life",
        ),
    ),
)
# Whether the required life, the sample size and the test time are needed depends on the kind too: see _blanks.
_REQUIREMENT = Section(
    "What to prove",
    (
        Setting(
            "solve_for",
            "Solve for",
            Choice(UNKNOWNS, {"time": "test_time", "units": "sample_size"}),
            "Give the other three. A pass-fail test has no time, so it solves for its sample size.",
            default="test_time",
        ),
        replace(
            requirement.PERCENT,
            hint="The percent that may fail: 10 for B10, or for 90% reliability. Blank is 10, or the sigma level.",
            when=_WITH_A_PERCENT,
        ),
        replace(requirement.SIGMA_LEVEL, when=_WITH_A_PERCENT),
        replace(
            requirement.REQUIRED_LIFE,
            hint="At most that percent may fail by this time in use. In an mtbf test, the MTBF.",
            optional=True,
            when=_unless_solved("required_life"),
        ),
        Setting(
            "confidence",
            "Confidence",
            Fraction(),
            "The chance that a design only just short of the requirement fails the test.",
            default=0.95,
            when=_unless_solved("confidence"),
            doubt=slips.chance,
        ),
        Setting(
            "shape",
            "Known shape",
            common.SHAPES,
            "The Weibull shape, from like products. 1 is a constant failure rate.",
            when=_OF_A_LIFE,
            doubt=slips.shape,
        ),
    ),
)
_TEST = Section(
    "The test",
    (
        Setting(
            "sample_size",
            "Sample size",
            Whole(1, 10**12),
            "Units on test.",
            optional=True,
            when=_unless_solved("sample_size"),
        ),
        Setting(
            "test_time",
            "Test time",
            Time(),
            "How long each unit runs.",
            optional=True,
            when=_unless_solved("test_time"),
        ),
        Setting(
            "allowed_failures",
            "Allowed failures",
            Whole(0, 10**6),
            "The test passes with this many, or fewer.",
            default=0,
        ),
        replace(requirement.ACCELERATION, when=_WITH_TIMES),
        Setting(
            "practical_units",
            "Most units you could test",
            Whole(1, 10**12),
            "A plan that needs more is called impractical.",
            default=1000,
        ),
        common.TIME_UNIT,
    ),
)
_EXTRAS = Section(
    "Optional",
    (
        Setting(
            "field_units",
            "Units in the field",
            Whole(1, 10**12),
            "That have run with no failure.",
            optional=True,
            when=_WITH_TIMES,
        ),
        Setting(
            "field_time", "Their time in the field", Time(), "How long each has run.", optional=True, when=_WITH_TIMES
        ),
        Setting(
            "convert_from",
            "Convert from",
            Choice(("requirement", *MEASURES), {"B5σ": "B5-sigma", "B6σ": "B6-sigma", "mean life": "mean"}),
            "The measure that the table of equivalent lives starts from.",
            default="requirement",
            when=_OF_A_LIFE,
        ),
        Setting("convert_value", "Its value", Time(), "The life to convert.", when=When("convert_from", MEASURES)),
    ),
)


def unknown_of(settings: Settings) -> str:
    """A pass-fail test has no time to find, so the default finds its size."""
    is_timeless = (settings["kind"], settings["solve_for"]) == ("pass-fail", "test_time")
    return "sample_size" if is_timeless else str(settings["solve_for"])


def _blanks(settings: Settings) -> Iterator[tuple[str, str]]:
    kind, unknown = settings["kind"], unknown_of(settings)
    needed = ["sample_size"] if kind == "pass-fail" else ["required_life", "sample_size", "test_time"]
    if (kind, unknown) == ("mtbf", "test_time"):
        needed.remove("sample_size")  # the total time does not depend on it
    for key in needed:
        if key != unknown and settings[key] is None:
            yield key, f"is blank. Enter {FORM.settings[key].kind.wanted()}."


def _conflicts(settings: Settings) -> Iterator[tuple[str, str]]:
    kind, unknown = settings["kind"], unknown_of(settings)
    if (kind, unknown) == ("pass-fail", "required_life"):
        yield (
            "solve_for",
            "is required_life, but a pass-fail test has no time. Choose reliability, sample_size or confidence.",
        )
    elif kind in _WITH_TIMES.values and unknown == "reliability":
        yield (
            "solve_for",
            "is reliability, which only a pass-fail test finds. Choose required_life, or set kind to pass-fail.",
        )
    elif kind and settings["solve_for"]:
        yield from _blanks(settings)
    yield from requirement.percent_conflicts(settings)
    size, allowed = settings["sample_size"], settings["allowed_failures"]
    if size and allowed and allowed >= size and kind != "mtbf" and unknown != "sample_size":
        yield (
            "allowed_failures",
            f"is {allowed:,}, so a test of {size:,} units could not fail. Enter {size - 1:,} or less.",
        )
    for key, other in (("field_units", "field_time"), ("field_time", "field_units")):
        if settings[other] and not settings[key]:
            yield key, f"is blank, though {other} is given. Give both, or neither."


FORM: Form = Form((_KIND, _REQUIREMENT, _TEST, _EXTRAS), _conflicts)
# Result lists the kind last, so that the settings above it keep their cells.
AS_LISTED = Form((_REQUIREMENT, _TEST, _EXTRAS, _KIND))
EXAMPLE = {"b_life": 10, "required_life": 1000, "confidence": 0.9, "shape": 2, "sample_size": 8}
