"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import typed
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    figures = [
        shown.time("MTBF now", found["instantaneous_mtbf"], settings),
        shown.number("Growth rate", found["growth_rate"], settings),
    ]
    if projected := (found.get("projection") or {}).get("mtbf"):
        return [*figures, KeyFigure(shown.in_time(projected, settings), "Projected MTBF", "After the delayed fixes")]
    return [
        *figures,
        KeyFigure(typed(found["failures"]), "Failures", f"In {shown.in_time(found['end_time'], settings)}"),
    ]
