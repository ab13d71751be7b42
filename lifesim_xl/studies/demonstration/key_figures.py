"""What stands out at the head of Result. What was solved for is among it, rounded the safe way."""

from ...model.report import KeyFigure, Report, plain
from ...model.words import counted, figure, percent, typed, typed_percent
from .pass_fail import reliability_in_words


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    solved, unit, allowed = settings["solve_for"], settings["time_unit"], found["allowed_failures"]
    confidence = (
        percent(found["confidence"], down=True) if solved == "confidence" else typed_percent(found["confidence"])
    )
    if "reliability" not in found:
        second = KeyFigure(f"{figure(found['test_time'], 4, up=True)} {unit}", "Time on test", "For each unit")
    elif solved == "reliability":
        second = KeyFigure(reliability_in_words(found["b_life_percent"] / 100, down=True), "Reliability proven")
    else:
        second = KeyFigure(typed_percent(found["reliability"]), "Reliability proven")
    rule = f"{counted(allowed, 'failure')} allowed"
    if solved == "confidence":
        third = KeyFigure(confidence, "Confidence", rule)
    elif solved == "required_life":
        name = "MTBF proven" if settings["kind"] == "mtbf" else "Life proven"
        third = KeyFigure(f"{figure(found['required_life'], 4, down=True)} {unit}", name, f"{confidence} sure; {rule}")
    else:
        third = KeyFigure(typed(allowed), "Failures allowed", f"For {confidence} confidence")
    return [KeyFigure(typed(found["sample_size"]), "Units to test"), second, third]
