"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import counted, figure, percent, typed


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    best = found["best"]
    unit = settings["time_unit"]
    if best["stop_failures"]:
        usual = f"After about {figure(best['test_time'])} {unit}" if best["test_time"] else ""
        stop = KeyFigure(counted(best["stop_failures"], "failure"), "When to stop", usual)
    else:
        stop = KeyFigure(f"{figure(best['test_time'], 4, up=True)} {unit}", "Time on test")
    chance = "" if best["pass_probability"] is None else f"Chance of success: {percent(best['pass_probability'])}"
    return [
        KeyFigure(typed(best["sample_size"]), "Units to test"),
        stop,
        KeyFigure(figure(best["cost"]), "Cost", chance),
    ]
