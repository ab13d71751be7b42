"""The chart on Result: survival, by whatever leads the answer."""

from dataclasses import replace

from ...model.layout import PALETTE
from ...model.report import Axis, Curve, Plot
from ...model.words import short_name
from ..common.paper import drawn
from .analysis import Analysis
from .combination import Combination
from .curves import time_axis
from .figures import Figures
from .groups.comparison import Comparison
from .sentences import is_a_warranty


def at_a_glance(
    analysis: Analysis, figures: Figures, combination: Combination | None, groups: Comparison | None, survival: Plot
) -> Plot:
    _, times = time_axis(analysis)
    if groups and groups.leads:
        # Where there are colours enough, each group has the one that it has on Groups.
        shown = {place: each for place, each in enumerate(groups.groups) if each.data.failures}
        is_cut = len(shown) > len(PALETTE)
        if len(groups.groups) > len(PALETTE):
            ranked = sorted(shown.values(), key=lambda each: -each.estimates["b_life"].estimate)
            half = len(PALETTE) // 2
            shown = dict(enumerate([*ranked[:half], *ranked[-half:]] if is_cut else ranked))
        lines = {
            f"group_{n}": Curve(short_name(each.name, 20), times, each.life.sf(times)) for n, each in shown.items()
        }
        title = "Survival of the best and the worst groups" if is_cut else "Survival of each group that has failures"
        return Plot(title, survival.x, Axis("Reliability", (0, 1)), drawn(lines))
    curves = dict(survival.curves)
    if combination and combination.leads:
        figures, curves = combination.figures, {key: each for key, each in curves.items() if key == "steps"}
        curves["fitted"] = Curve("All modes combined", times, combination.life.sf(times))
    if is_a_warranty(analysis, period := figures.estimates["warranty"].lower) and period <= times[-1]:
        curves["warranty"] = Curve("Warranty", [period], [1 - analysis.settings["warranty_fraction"]])
    return replace(survival, curves=curves)
