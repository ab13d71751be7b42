"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import figure, typed
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    figures = [
        shown.time("MTBF now", found["instantaneous_mtbf"], settings),
        shown.number("Growth rate", found["growth_rate"], settings),
    ]
    if projected := (found.get("projection") or {}).get("mtbf"):
        start = f"From {figure(found['projection']['demonstrated_mtbf'])}, by the delayed fixes"
        return [*figures, KeyFigure(shown.in_time(projected, settings), "Projected MTBF", start)]
    return [
        *figures,
        KeyFigure(typed(found["failures"]), "Failures", f"In {shown.in_time(found['end_time'], settings)}"),
    ]
