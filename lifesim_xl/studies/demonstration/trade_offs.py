"""Units against time, the chance of passing, and what a wrong shape would do."""

from dataclasses import replace

import numpy as np

from ...model.report import Axis, Curve, Plot, Table
from ...model.scales import even_axis, log_grid, ruled_log_axis
from ...model.words import counted, percent
from ...stats.arrays import Floats
from .form import DemonstrationSettings
from .solution import Solution, life_name

MOST_ROWS = 16
CURVE_POINTS = 60
FAILURE_CHOICES = 3
ALLOWANCES = 11
_SHAPE_RATIOS = np.array([0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2])
CHANCES = np.array([0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.8, 0.9, 0.95, 0.99])


def usable_confidence(plan: Solution) -> float:
    """A confidence that was solved for can round to 0 or 1, at which no other plan can be worked out."""
    return min(max(plan.confidence, 1e-12), 1 - 1e-12)


def sizes_around(plan: Solution) -> Floats:
    grid = [each for each in log_grid(max(1, plan.units / 10), 10 * plan.units, MOST_ROWS - 1) if each == int(each)]
    return np.array(sorted({*grid, plan.units}), dtype=float)


def allowances_around(plan: Solution, count: int) -> range:
    first = max(0, plan.allowed - count // 2)
    return range(first, first + count)


def units_against_time(settings: DemonstrationSettings, plan: Solution) -> tuple[Table, Plot]:
    unit, units = settings["time_unit"], sizes_around(plan)
    columns, curves = {"sample_size": ("Units", units)}, {}
    for number, allowed in enumerate(allowances_around(plan, FAILURE_CHOICES)):
        possible = np.where(units >= plan.requirement.fewest_units(allowed), units, np.nan)
        times = plan.requirement.test_time(possible, allowed, usable_confidence(plan)).clip(1e-200, 1e200)
        name = f"{counted(allowed, 'failure')} allowed"
        columns[f"time_{allowed}"], curves[f"allowed_{number}"] = (name, times), Curve(name, units, times)
    heights = np.array([plan.time, *(time for curve in curves.values() for time in curve.y)])
    curves["plan"] = Curve("This plan", [plan.units], [plan.time])
    axes = (
        ruled_log_axis("Units", units[0], units[-1]),
        ruled_log_axis(f"Test time ({unit})", np.nanmin(heights), np.nanmax(heights)),
    )
    table = Table.of_columns(
        f"Test time ({unit}) for each number of units", columns, f"At {percent(plan.confidence, down=True)} confidence."
    )
    return table, Plot("Units against time", *axes, curves)


def operating_characteristic(settings: DemonstrationSettings, plan: Solution) -> tuple[Table, Plot]:
    requirement, label = plan.requirement, f"True {life_name(settings)} ({settings['time_unit']})"
    noun = "MTBF" if settings["kind"] == "mtbf" else "life"
    # A design passes with a chance p if its life is what the test would prove at a confidence of 1 - p.
    lives = np.array([requirement.life_proven(plan.units, plan.allowed, plan.time, 1 - each) for each in CHANCES]).clip(
        1e-200, 1e200
    )
    axis = even_axis(
        label, lives[0] if lives[0] > lives[-1] / 2 else 0, max(min(lives[-2], 8 * lives[4]), requirement.life)
    )
    assert axis.limits
    along = np.linspace(*axis.limits, CURVE_POINTS + 1)[1:]
    curves = {
        "chance": Curve(
            "This plan",
            along,
            1 - requirement.confidence(plan.units, plan.allowed, plan.time * requirement.life / along),
        ),
        "required": Curve(f"Required {noun}", [requirement.life] * 2, [0, 1]),
    }
    columns = {
        "pass_probability": ("Chance of passing", CHANCES),
        "life": (label, lives),
        "ratio": (f"Times the required {noun}", lives / requirement.life),
    }
    return Table.of_columns("How good the design must be", columns), Plot(
        "Chance of passing", axis, Axis("Chance of passing"), curves
    )


def wrong_shape(settings: DemonstrationSettings, plan: Solution) -> tuple[Table, Plot]:
    shapes = plan.requirement.shape * _SHAPE_RATIOS
    truly = replace(plan.requirement, shape=shapes)
    lives = truly.life_proven(plan.units, plan.allowed, plan.time, usable_confidence(plan))
    confidences = truly.confidence(plan.units, plan.allowed, plan.time)
    columns = {
        "shape": ("True shape", shapes),
        "life": (f"Life proven ({settings['time_unit']})", lives),
        "confidence": ("Or confidence in the required life", confidences),
    }
    curves = {
        "confidence": Curve("After a pass", shapes, confidences),
        "assumed": Curve("As assumed", [plan.requirement.shape], [plan.confidence]),
    }
    plot = Plot(
        "If the shape is wrong",
        even_axis("True shape", shapes[0], shapes[-1]),
        Axis("Confidence in the required life"),
        curves,
    )
    return Table.of_columns("What a pass proves if the shape is wrong", columns), plot


def allowances(plan: Solution, effort: tuple[str, str, Floats], design: str, chances: Floats) -> tuple[Table, Plot]:
    """`effort` is the key, heading and values of what each allowance takes. A better `design` passes with `chances`."""
    allowed, (key, heading, efforts) = allowances_around(plan, ALLOWANCES), effort
    columns = {
        "allowed_failures": ("Allowed failures", list(allowed)),
        key: (heading, efforts),
        "pass_probability": ("Better design: chance to pass", chances),
    }
    curves = {
        "confidence": Curve(f"A design with {design}", allowed, chances),
        "assumed": Curve("This plan", [plan.allowed], [chances[allowed.index(plan.allowed)]]),
    }
    title, x = "What allowing more failures buys", even_axis("Allowed failures", allowed[0], allowed[-1])
    note = f"The better design has {design}."
    return Table.of_columns(title, columns, note), Plot(title, x, Axis("Chance of passing"), curves)


def total_time_by_allowance(settings: DemonstrationSettings, plan: Solution) -> tuple[Table, Plot]:
    allowed = np.array(allowances_around(plan, ALLOWANCES))
    totals = plan.requirement.test_time(1, allowed, usable_confidence(plan))
    effort = ("total_time", f"Total test time ({settings['time_unit']})", totals)
    return allowances(plan, effort, "twice the MTBF", 1 - plan.requirement.confidence(1, allowed, totals / 2))
