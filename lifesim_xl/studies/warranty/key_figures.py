"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import counted, figure, typed, typed_percent
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    forecast, level = found["forecast"], typed_percent(settings["confidence"])
    returns = shown.number("Returns to come", {**forecast, "estimate": forecast["expected"]}, settings)
    if forecast["expected"] is None:
        returns = KeyFigure(f"≤ {typed(forecast['most'])}", "Returns to come", f"With {level} confidence")
    figures = [returns, shown.b_life(found["b_life"], settings)]
    if forecast.get("reserve") is not None:
        figures.append(
            KeyFigure(figure(forecast["reserve"], up=True), "Reserve to hold", f"Enough with {level} confidence")
        )
    else:
        figures.append(KeyFigure(typed(found["failures"]), "Returns so far", f"Of {counted(found['units'], 'unit')}"))
    return figures
