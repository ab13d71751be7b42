"""The system's and the subsystems' curves, and the Weibull nearest to them."""

from dataclasses import asdict
from typing import Literal, TypeAlias

import numpy as np

from ...model.layout import PALETTE
from ...model.report import Axis, Curve, Plot, Table
from ...model.scales import even_grid
from ...model.words import shortened, typed, typed_percent
from ...stats.distributions.families import WEIBULL
from ...stats.systems.blocks import Block
from ...stats.systems.solution import FITTED_FRACTIONS, SystemSolution
from ..common.paper import Paper
from ..common.settings import b_life_name
from .form import SystemSettings

CURVE_POINTS = 101
MOST_TIMES = 10
SUBSYSTEMS_DRAWN = len(PALETTE)

WeibullFit: TypeAlias = Literal["close", "rough", "poor"]
_FIT_LABELS: dict[WeibullFit, str] = {"close": "close", "rough": "rough", "poor": "poor"}


def labels(settings: SystemSettings) -> dict[str, str]:
    unit = settings["time_unit"]
    return {
        "reliability": "Mission reliability",
        "mean_life": f"Mean life ({unit})",
        "b_life": f"{b_life_name(settings)} ({unit})",
    }


def system_table(settings: SystemSettings, solution: SystemSolution) -> Table:
    figures = solution.figures[solution.model.root]
    headings = {
        "quantity": "Quantity",
        "estimate": "Estimate",
        "lower": "Guesses: from",
        "upper": "Guesses: to",
        "average": "Guesses: average",
        "monte_carlo_error": "Monte Carlo\nerror",
    }
    rows = [(label, *asdict(figures[key]).values()) for key, label in labels(settings).items()]
    note = (
        f"Estimates use the likely rates; the range is the middle {typed_percent(settings['confidence'])} of the "
        "guesses. A blank or 0 error: not simulated."
    )
    return Table("The system", headings, rows, note)


def _logic(block: Block) -> str:
    if block.life or block.standby:
        return "cold standby" if block.standby else "one part"
    return {1: "parallel", block.size: "series"}.get(block.needed, f"{block.needed} of {block.size}")


def subsystems_table(settings: SystemSettings, solution: SystemSolution) -> Table:
    blocks = list(solution.figures)
    columns: dict[str, tuple[str, object]] = {
        "name": ("Name", [block.name for block in blocks]),
        "logic": ("Logic", [_logic(block) for block in blocks]),
    }
    for key, label in labels(settings).items():
        figures = [solution.figures[block][key] for block in blocks]
        columns[key] = (label, [each.estimate for each in figures])
        for side, heading in (
            ("lower", "Guesses: from"),
            ("upper", "Guesses: to"),
            ("monte_carlo_error", "Monte Carlo error"),
        ):
            columns[f"{key}_{side}"] = (heading, [getattr(each, side) for each in figures])
    return Table.of_columns("The system and its subsystems", columns, "Each row is one copy, running from time 0.")


def survival(settings: SystemSettings, solution: SystemSolution) -> tuple[Table, Plot]:
    root, unit, confidence = solution.model.root, settings["time_unit"], settings["confidence"]
    marks = np.array(even_grid(0, solution.weibull.times[-1], MOST_TIMES)[1:])
    rows = [(block.name, *solution.reliability(block, marks)) for block in solution.figures]
    # Denser early on, where a falling failure rate bends the curve most.
    times = marks[-1] * np.linspace(0, 1, CURVE_POINTS)[1:] ** 1.5

    def curve(name: str, reliability: np.ndarray) -> Curve:
        return Curve(name, [0, *times], [1, *reliability])

    curves = {"system": curve(shortened(root.name, 24), solution.reliability(root, times))}
    if root.has_guess:
        lower, upper = solution.band(times, confidence)
        curves |= {
            "lower": curve(f"{typed_percent(confidence)} of guesses", lower),
            "upper": curve("Upper limit", upper),
        }
        lowest, highest = solution.band(marks, confidence)
        rows[1:1] = [("   Guesses: from", *lowest), ("   Guesses: to", *highest)]
    weakest = sorted(
        root.groups[1:], key=lambda group: (group not in root.members, solution.figures[group]["b_life"].estimate)
    )
    for number, group in enumerate(weakest[:SUBSYSTEMS_DRAWN]):
        curves[f"subsystem_{number}"] = curve(shortened(group.name, 24), solution.reliability(group, times))
    if settings["mission_time"] <= marks[-1]:
        curves["mission"] = Curve("Mission", [settings["mission_time"]], [1 - solution.mission_failure])
    headings = {"name": f"Time ({unit})", **{f"at_{mark:.12g}": typed(mark) for mark in marks}}
    if len(weakest) > SUBSYSTEMS_DRAWN:
        title = f"Survival (the weakest {SUBSYSTEMS_DRAWN} of {len(weakest):,} subsystems)"
    else:
        title = "Survival"
    plot = Plot(title, Axis(f"Time ({unit})", (0, marks[-1])), Axis("Reliability"), curves)
    return Table("Reliability by time", headings, rows), plot


def weibull_fit(solution: SystemSolution) -> WeibullFit:
    gap = solution.weibull.largest_gap
    return "close" if gap < 0.02 else "rough" if gap < 0.05 else "poor"


def weibull_results(settings: SystemSettings, solution: SystemSolution) -> dict[str, float | str]:
    life = solution.weibull.life
    return {
        "shape": life.parameter("shape"),
        "scale": life.parameter("scale"),
        "largest_gap": solution.weibull.largest_gap,
        "fit": weibull_fit(solution),
        "reliability": life.sf(settings["mission_time"]),
        "b_life": life.quantile(settings["b_life"] / 100),
    }


def weibull_table(settings: SystemSettings, solution: SystemSolution) -> Table:
    results, names = weibull_results(settings, solution), labels(settings)
    rows = [
        ("Shape", results["shape"]),
        (f"Scale ({settings['time_unit']})", results["scale"]),
        ("Largest gap in fraction failed", results["largest_gap"]),
        ("Fit", _FIT_LABELS[weibull_fit(solution)]),
        (names["reliability"], results["reliability"]),
        (names["b_life"], results["b_life"]),
    ]
    note = "Its shape and scale can stand for the system in a simulation or a test plan."
    return Table.of_pairs("The nearest Weibull", rows, note)


def weibull_plot(settings: SystemSettings, solution: SystemSolution) -> Plot:
    times, heights = solution.weibull.times, WEIBULL.standard.quantile(FITTED_FRACTIONS)
    paper = Paper.covering(WEIBULL, settings["time_unit"], times, heights, hazard=False)
    curves = {
        "system": Curve("System", paper.place(times), heights),
        "weibull": paper.line("Nearest Weibull", solution.weibull.life),
    }
    return paper.plot("The system on Weibull paper", curves)
