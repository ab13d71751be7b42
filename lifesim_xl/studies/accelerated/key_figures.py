"""What stands out at the head of Result."""

from ...model.report import KeyFigure, Report, plain
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    if "life" in found:  # from a life for each level
        key, name = (
            ("activation_energy", "Activation energy (eV)")
            if "activation_energy" in found
            else ("exponent", "Exponent")
        )
        levels = KeyFigure(str(len(found["acceleration_factors"])), "Levels of stress", "Each given by its life")
        life = report.tables["given_life"].rows[0][0]
        return [
            shown.time(str(life).partition(" (")[0], found["life"], settings),
            shown.number(name, found[key], settings),
            levels,
        ]
    return shown.life_in_brief(found, settings, found["warranty"]["lower"])
