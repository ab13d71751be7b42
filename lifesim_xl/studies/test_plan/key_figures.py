"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import figure, percent, typed


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    best = found["best"]
    time = (
        "To failure"
        if best["test_time"] is None
        else f"{figure(best['test_time'], 4, up=True)} {settings['time_unit']}"
    )
    chance = "" if best["pass_probability"] is None else f"Chance of success: {percent(best['pass_probability'])}"
    return [
        KeyFigure(typed(best["sample_size"]), "Units to test"),
        KeyFigure(time, "Time on test"),
        KeyFigure(figure(best["cost"]), "Cost", chance),
    ]
