"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import shortened, span, typed, typed_percent
from ..common import key_figures as shown
from .sentences import NOTABLE_UNFITTED


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    spread, warranty, level = found["b_life"], found["warranty"], typed_percent(settings["confidence"])
    name, true = f"B{typed(settings['b_life'])} life", spread["true"]
    figures = [
        KeyFigure(
            "Unknown" if true is None else shown.in_time(true, settings), f"True {name}", shortened(found["name"], 30)
        )
    ]
    if spread["lower"] is None or spread["upper"] is None:
        figures.append(KeyFigure("Unknown", "A test would report", "Too few tests have a fit"))
    else:
        tests = "those with a fit" if found["unfitted_fraction"] >= NOTABLE_UNFITTED else "tests"
        figures.append(
            KeyFigure(span(spread["lower"], spread["upper"]), "A test would report", f"In {level} of {tests}")
        )
    return [*figures, shown.warranty(warranty["supported"], settings, "A typical test's warranty")]
