"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import figure, percent, typed


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    if "reliability" in found:  # a pass-fail test
        second = KeyFigure(percent(found["reliability"]), "Reliability proven")
    else:
        second = KeyFigure(
            f"{figure(found['test_time'], 4, up=True)} {settings['time_unit']}", "Time on test", "For each unit"
        )
    confidence = f"For {percent(found['confidence'])} confidence"
    return [
        KeyFigure(typed(found["sample_size"]), "Units to test"),
        second,
        KeyFigure(typed(found["allowed_failures"]), "Failures allowed", confidence),
    ]
