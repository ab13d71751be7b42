"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import figure
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    figures = [KeyFigure(shown.in_time(found["target_mtbf"], settings), "Target MTBF")]
    for phase in ("prototype", "pilot"):
        time, weeks = found[phase]["test_time"], found[phase]["weeks"]
        detail = "" if weeks is None else f"{figure(weeks)} weeks"
        figures.append(KeyFigure(shown.in_time(time, settings, up=True), f"{phase.capitalize()} testing", detail))
    return figures
