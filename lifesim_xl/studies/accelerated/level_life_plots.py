"""The charts of a table with a life for each level."""

import numpy as np

from ...model.report import Axis, Curve, Plot
from ...model.scales import ruled_log_axis
from ...stats.arrays import Floats
from ..common.paper import drawn
from .level_life_fit import LevelLives
from .plots import axis_of, with_short_labels

_LARGEST = 1e250


def plots(fit: LevelLives) -> dict[str, Plot]:
    empty = Plot("A probability plot needs the units' times", Axis(" ", (1, 10)), Axis(" ", (0, 1)), {})
    return {
        "life_stress": _life_against(fit, 0),
        "probability": empty,
        "against_stress": _life_against(fit, 1) if len(fit.measures) > 1 else _residuals(fit),
        "residuals": empty,
    }


def how_to_read(fit: LevelLives) -> list[str]:
    unchecked = "The data hold no units' times, so nothing here can check the distribution."
    if len(fit.measures) > 1:
        return ["Against one stress, the model moves each life to the other's level in use.", unchecked]
    return [
        f"A residual is a level's {fit.name} divided by the model's. A bend speaks against the relation.",
        unchecked,
    ]


def _ratios(fit: LevelLives) -> Floats:
    return np.array([life / fit.life_at(cell).estimate for life, cell in zip(fit.lives, fit.cells, strict=True)])


def _life_against(fit: LevelLives, place: int) -> Plot:
    """With any other stress at its level in use."""
    model, (x, along) = fit.model, axis_of(fit.model, fit.cells, place)

    def curve(name: str, levels: Floats, side: str = "estimate", ratios: Floats | float = 1) -> Curve:
        cells = np.tile(model.in_use, (len(levels), 1))
        cells[:, place] = levels
        lives = np.array([getattr(fit.life_at(cell), side) for cell in cells]) * ratios
        return Curve(name, -model.stresses[place].relation.term(levels), lives.clip(1 / _LARGEST, _LARGEST))

    title, given = f"{fit.heading} against {fit.measures[place].noun}", "As given"
    if len(fit.measures) > 1:
        other = fit.measures[1 - place].name_of(model.in_use[1 - place])
        title, given = f"{title}, at {other}", f"As given, moved to {other}"
    curves = {
        "life": curve("By the model", along),
        "failures": curve(given, fit.cells[:, place], ratios=_ratios(fit)),
        "use": curve("In use", np.array([model.in_use[place]])),
    }
    heights = np.concatenate([list(each.y) for each in curves.values()])
    y = ruled_log_axis(f"{fit.heading} ({fit.settings['time_unit']})", heights.min(), heights.max())
    return Plot(title, x, with_short_labels(y), drawn({**curves, "limit": curve("Its lower limit", along, "lower")}))


def _residuals(fit: LevelLives) -> Plot:
    x, along = axis_of(fit.model, fit.cells, 0, with_use=not np.ptp(fit.cells))
    term, ratios = fit.model.relation.term, _ratios(fit)
    curves = {
        "life": Curve("The model", -term(along), np.ones(len(along))),
        "failures": Curve("As given", -term(fit.cells[:, 0]), ratios),
    }
    y = ruled_log_axis("Residual: given ÷ the model's", min(ratios.min(), 0.5), max(ratios.max(), 2))
    return Plot(f"Residuals against {fit.measures[0].noun}", x, y, curves)
