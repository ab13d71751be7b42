"""The plans if the guess is wrong, and the precision that more units or more time would buy."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.report import Axis, Curve, Plot, Table
from ...model.scales import even_axis, even_grid, tidy
from ...model.words import typed
from ..common.paper import drawn
from .form import MOST_UNITS
from .plans import name_of, recommend
from .trials import Trial

WRONG_GUESSES = ("as_guessed", "coefficient_lower", "coefficient_higher", "life_shorter", "life_longer")
MULTIPLES = (0.5, 0.7, 1, 1.5, 2, 3)
_COEFFICIENT_OFF, _LIFE_OFF = 0.2, 2.0
# These many trials only show a trend, so each has a share of the replications.
_SHARE, _FEWEST = 0.4, 200


def _fewer(trial: Trial) -> int:
    return max(_FEWEST, round(_SHARE * trial.replications))


@dataclass(frozen=True)
class WrongGuess:
    """`trials` are by plan."""

    label: str
    trials: dict[str, Trial]


def wrong_guesses(trials: dict[str, Trial]) -> dict[str, WrongGuess]:
    """The plans stay as they are. With another coefficient, the life in use is held."""
    guess = trials["recommended"].guess
    name = "Activation energy {} eV" if guess.relation.is_thermal else "Exponent {}"
    coefficients = (tidy(guess.coefficient * (1 + side * _COEFFICIENT_OFF)) for side in (-1, 1))
    others = [(name.format(typed(float(f"{each:.3g}"))), replace(guess, coefficient=each)) for each in coefficients]
    for label, times in (("Life half as long", 1 / _LIFE_OFF), ("Life twice as long", _LIFE_OFF)):
        others.append(
            (label, replace(guess, in_use=replace(guess.in_use, location=guess.in_use.location + np.log(times))))
        )
    found = [WrongGuess("As guessed", trials)] + [
        WrongGuess(label, {key: replace(each, guess=other, replications=_fewer(each)) for key, each in trials.items()})
        for label, other in others
    ]
    return dict(zip(WRONG_GUESSES, found, strict=True))


def wrong_guess_table(title: str, plan: str, guesses: dict[str, WrongGuess]) -> Table:
    headings = {
        "if": "If the truth is",
        "failures": "Failures: in all",
        "lowest_failures": "Failures: lowest level",
        "no_failure": "Chance of: a level with none",
        "no_fit": "Chance of: no fit",
        "factor": "Out by: a factor of",
        "large_sample_factor": "The same: large-sample",
    }
    trials = [(each.label, each.trials[plan]) for each in guesses.values() if plan in each.trials]
    rows = [
        (
            label,
            *(each.failures.sum(), each.failures[0], round(each.some_level_unfailed, 3), round(each.no_fit, 3)),
            each.factor,
            each.large_sample_factor,
        )
        for label, each in trials
    ]
    note = (
        "The life in use is held as the effect of stress changes."
        if rows
        else "To try a plan of your own, enter it on Data."
    )
    return Table(title, headings, rows, note)


def with_more_units(trial: Trial) -> list[Trial]:
    sizes = sorted({int(np.clip(round(each * trial.settings["sample_size"]), 6, MOST_UNITS)) for each in MULTIPLES})
    return [_replanned(trial, units, trial.settings["test_time"]) for units in sizes]


def with_more_time(trial: Trial) -> list[Trial]:
    return [
        _replanned(trial, trial.settings["sample_size"], tidy(each * trial.settings["test_time"])) for each in MULTIPLES
    ]


def _replanned(trial: Trial, units: int, time: float) -> Trial:
    if (units, time) == (trial.settings["sample_size"], trial.settings["test_time"]):
        return trial
    return replace(trial, plan=recommend(trial.guess, trial.settings, units, time), replications=_fewer(trial))


def precision_views(title: str, name: str, amounts: list[float], trials: list[Trial]) -> tuple[Table, Plot]:
    """`amounts` are the units, or the times, that the trials differ in."""
    simulated, by_formula = np.array([(each.factor, each.large_sample_factor) for each in trials]).T
    columns = {
        "amount": (name, amounts),
        "lowest": ("Lowest level", [name_of(each.guess, each.plan.stress[0]) for each in trials]),
        "factor": ("Out by: a factor of", simulated),
        "large_sample_factor": ("The same: large-sample", by_formula),
        "no_fit": ("Chance of: no fit", [round(each.no_fit, 3) for each in trials]),
    }
    known = np.append(simulated, by_formula)
    known = known[known < 1e100] if (known < 1e100).any() else np.array([10.0])
    # One hopeless test must not flatten the rest of the curve.
    grid = even_grid(1, 1.05 * min(known.max(), 3 * np.median(known)), 8)
    curves = {
        "simulated": Curve("Simulated", amounts, simulated),
        "formula": Curve("Large-sample", amounts, by_formula),
    }
    plot = Plot(title, even_axis(name, 0, amounts[-1]), Axis("B-life out by a factor of", (1, grid[-1])), drawn(curves))
    return Table.of_columns(title, columns, "The plan is made afresh for each row."), plot
