"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import figure, typed, typed_percent
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    plan, level = found["recommended"], typed_percent(settings["confidence"])
    split = " + ".join(typed(each["units"]) for each in plan["levels"])
    factor = "Unknown" if plan["factor"] is None else f"×{figure(plan['factor'])}"
    return [
        KeyFigure(split, "Units at each level", "From the lowest up"),
        KeyFigure(factor, "The estimate may be out by", f"At most, in {level} of tests"),
        shown.warranty(plan["warranty"]["median"], settings, "A typical test's warranty"),
    ]
