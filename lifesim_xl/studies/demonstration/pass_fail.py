"""A pass-fail test: each unit is tried once, so there is no time and no shape."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ...model.report import Axis, Curve, Plot, Report, Table
from ...model.scales import even_axis, ruled_log_axis
from ...model.words import counted, figure, percent, typed, typed_percent
from ...stats.planning.demonstration import (
    MOST_UNITS,
    Requirement,
    chance_of_failing_test,
    fraction_proven,
    sigma_level_of,
)
from ..common.requirement import filled_in, requirement_of, with_percent
from ..common.settings import settings_table
from . import trade_offs
from .form import AS_LISTED, FORM, DemonstrationSettings, unknown_of
from .solution import Solution
from .trade_offs import usable_confidence

_USUAL_FRACTIONS = (0.2, 0.1, 0.05, 0.02, 0.01, 0.001, 0.0001)
_SIZE_RATIOS = (0.25, 0.5, 1, 2, 4)


def report(given: DemonstrationSettings) -> Report:
    settings, warnings = _without_unused(given)
    plan = _solve(settings)
    fraction = plan.requirement.fraction
    level = settings["sigma_level"] or sigma_level_of(fraction)
    if given["sample_size"] and settings["sample_size"] is None:
        warnings.append(
            "Sample size is filled in but was not used, because that is what a pass-fail test finds. To see what "
            f"{counted(given['sample_size'], 'unit')} would prove, set solve_for to confidence or reliability."
        )
    if plan.confidence < 0.5 and settings["solve_for"] == "confidence":
        warnings.insert(0, "At under 50% confidence, a pass is hardly evidence. Test more units.")
    rows = [
        ("Units", plan.units),
        ("Test time", "–"),
        ("Allowed failures", plan.allowed),
        ("Life proven", "–"),
        ("Confidence", plan.confidence),
        ("Percent that may fail", 100 * fraction),
        ("The same as a sigma level", level),
    ]
    sizes, chances, allowances = _units_against_fraction(plan), _operating_characteristic(plan), _allowances(plan)
    return Report(
        settings=settings,
        answer=list(_answer(settings, plan)),
        results={
            "sample_size": plan.units,
            "allowed_failures": plan.allowed,
            "confidence": plan.confidence,
            "reliability": 1 - fraction,
            "b_life_percent": 100 * fraction,
            "sigma_level": level,
            "practical": plan.units <= settings["practical_units"],
        },
        tables={
            "plan": Table.of_pairs("The test", rows, "Each unit is tried once, so no time applies."),
            "other_reliabilities": _other_reliabilities(plan),
            "other_sizes": _other_sizes(plan),
            "settings": settings_table(AS_LISTED, settings),
            "trade_off": sizes[0],
            "operating_characteristic": chances[0],
            "allowances": allowances[0],
        },
        plots={"trade_off": sizes[1], "operating_characteristic": chances[1], "wrong_shape": allowances[1]},
        warnings=warnings,
    )


def rule(plan: Solution) -> str:
    return f"pass with at most {counted(plan.allowed, 'failure')}" if plan.allowed else "pass if none fails"


def _without_unused(given: DemonstrationSettings) -> tuple[DemonstrationSettings, list[str]]:
    """The form can tie a setting to the kind or to the unknown, but not to both."""
    settings, unknown = given.copy(), unknown_of(given)
    reasons = dict.fromkeys(("required_life", "test_time"), "a pass-fail test has no time")
    if unknown == "reliability":
        reasons |= dict.fromkeys(("b_life", "sigma_level"), "solve for is reliability")
        settings["b_life"] = settings["sigma_level"] = None
    else:
        settings = with_percent(settings)
    settings["required_life"] = settings["test_time"] = None
    if unknown == "sample_size":
        settings["solve_for"], settings["sample_size"] = "sample_size", None
    return settings, [
        f"{FORM.settings[key].label} is filled in but was not used, because {reason}."
        for key, reason in reasons.items()
        if given.get(key) is not None
    ]


def _solve(settings: DemonstrationSettings) -> Solution:
    """As a life test that lasts just the required life, in which the shape cancels."""
    allowed, units, confidence = settings["allowed_failures"], settings["sample_size"], settings["confidence"]
    if settings["solve_for"] == "reliability":
        fraction = float(fraction_proven(filled_in(units), allowed, filled_in(confidence)))
        requirement = Requirement(fraction, 1.0, 1.0)
    else:
        requirement = requirement_of(settings)
    units = units or requirement.units(allowed, 1.0, filled_in(confidence))
    if units > MOST_UNITS:
        raise InputError(f"This test would need over {MOST_UNITS:.0e} units. Ease the requirement.")
    return Solution(requirement, units, allowed, 1.0, confidence or float(requirement.confidence(units, allowed, 1.0)))


def reliability_in_words(fraction: float, *, down: bool) -> str:
    """With three digits of the share that fails, however many nines come before them."""
    digits = min(13, max(3, 2 - int(np.floor(np.log10(fraction)))))
    return f"{figure(100 * (1 - fraction), digits, down=down, up=not down)}%"


def _answer(settings: DemonstrationSettings, plan: Solution) -> Iterator[str]:
    solved, fraction = settings["solve_for"], plan.requirement.fraction
    confidence = percent(plan.confidence, down=True) if solved == "confidence" else typed_percent(plan.confidence)
    reliability = reliability_in_words(fraction, down=True) if solved == "reliability" else typed_percent(1 - fraction)
    failing = figure(100 * fraction, up=True) if solved == "reliability" else typed(100 * fraction)
    yield (
        f"Test {counted(plan.units, 'unit')}; {rule(plan)}. A pass proves a reliability of {reliability} with "
        f"{confidence} confidence: at most {failing}% of such units would fail the same trial."
    )
    if plan.units > settings["practical_units"]:
        yield f"A test of {plan.units:,} units is impractical. Ease the requirement or the confidence."
    else:
        needed = reliability_in_words(float(fraction_proven(plan.units, plan.allowed, 0.1)), down=False)
        yield f"To have a 90% chance of passing, the design needs a true reliability of {needed}."


def _units_for(plan: Solution, fraction: float, allowed: int) -> float:
    units = replace(plan.requirement, fraction=fraction).units(allowed, 1.0, usable_confidence(plan))
    return units if units <= MOST_UNITS else np.nan


def _other_reliabilities(plan: Solution) -> Table:
    rows = [
        (typed_percent(1 - each), _units_for(plan, each, plan.allowed), 100 * each, round(sigma_level_of(each), 2))
        for each in _USUAL_FRACTIONS
    ]
    headings = {
        "reliability": "Reliability",
        "sample_size": "Units",
        "percent": "Percent failing",
        "sigma_level": "Sigma level",
    }
    note = f"At {percent(plan.confidence, down=True)} confidence, with {counted(plan.allowed, 'failure')} allowed."
    return Table("Units for other reliabilities", headings, rows, note)


def _other_sizes(plan: Solution) -> Table:
    units = np.unique(np.maximum(np.ceil(np.multiply(plan.units, _SIZE_RATIOS)), plan.allowed + 1))
    failing = fraction_proven(units, plan.allowed, usable_confidence(plan))
    columns = {
        "units": ("Units", units),
        "percent": ("Percent failing, at most", 100 * failing),
        "confidence": ("Or confidence in the requirement", plan.requirement.confidence(units, plan.allowed, 1.0)),
    }
    return Table.of_columns("What a pass with other numbers of units would prove", columns)


def _units_against_fraction(plan: Solution) -> tuple[Table, Plot]:
    units, confidence = trade_offs.sizes_around(plan), usable_confidence(plan)
    columns, curves = {"sample_size": ("Units", units)}, {}
    for number, allowed in enumerate(trade_offs.allowances_around(plan, trade_offs.FAILURE_CHOICES)):
        failing = 100 * fraction_proven(np.where(units > allowed, units, np.nan), allowed, confidence)
        name = f"{counted(allowed, 'failure')} allowed"
        columns[f"percent_{allowed}"], curves[f"allowed_{number}"] = (name, failing), Curve(name, units, failing)
    curves["plan"] = Curve("This plan", [plan.units], [100 * plan.requirement.fraction])
    heights = np.concatenate([list(each.y) for each in curves.values()])
    axes = (
        ruled_log_axis("Units", units[0], units[-1]),
        ruled_log_axis("Percent failing, at most", np.nanmin(heights), np.nanmax(heights)),
    )
    note = f"After a pass, at {percent(plan.confidence, down=True)} confidence."
    table = Table.of_columns("Percent failing, at most, for each number of units", columns, note)
    return table, Plot("Units against what they prove", *axes, curves)


def _operating_characteristic(plan: Solution) -> tuple[Table, Plot]:
    required, label = plan.requirement.fraction, "True percent failing"
    failing = np.array([fraction_proven(plan.units, plan.allowed, 1 - each) for each in trade_offs.CHANCES])
    axis = even_axis(label, 0, 100 * max(failing[0], required))
    assert axis.limits
    along = np.linspace(0, min(axis.limits[1] / 100, 1 - 1e-9), trade_offs.CURVE_POINTS)
    chances = 1 - chance_of_failing_test(plan.units, plan.allowed, -np.log1p(-along))
    curves = {
        "chance": Curve("This plan", 100 * along, chances),
        "required": Curve("The most that may fail", [100 * required] * 2, [0, 1]),
    }
    columns = {
        "pass_probability": ("Chance of passing", trade_offs.CHANCES),
        "percent": (label, 100 * failing),
        "ratio": ("Times the percent that may fail", failing / required),
    }
    plot = Plot("Chance of passing", axis, Axis("Chance of passing"), curves)
    return Table.of_columns("How good the design must be", columns), plot


def _allowances(plan: Solution) -> tuple[Table, Plot]:
    fraction, allowed = plan.requirement.fraction, trade_offs.allowances_around(plan, trade_offs.ALLOWANCES)
    units = np.array([plan.units if each == plan.allowed else _units_for(plan, fraction, each) for each in allowed])
    chances = 1 - replace(plan.requirement, fraction=fraction / 2).confidence(units, np.array(allowed), 1.0)
    return trade_offs.allowances(plan, ("sample_size", "Units", units), "half the percent that may fail", chances)
