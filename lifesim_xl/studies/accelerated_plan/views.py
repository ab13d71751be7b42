"""The plans side by side: their results, tables and charts."""

import math

import numpy as np

from ...model.report import Axis, Curve, Plot, Results, Table
from ...model.scales import ruled_log_axis
from ...model.words import typed, typed_percent
from ...stats.arrays import unlog
from ...stats.planning.stress_plans import StressPlan
from ...stats.simulation.summary import percentile
from ..common.paper import drawn
from ..common.settings import b_life_name
from ..common.stress_levels import stress_axis
from .trials import Trial

PLANS = {"recommended": "Recommended", "optimum": "Two-level", "given": "Your own"}
FIGURES = (
    "units",
    "failures",
    "no_failure_percent",
    "no_fit_percent",
    "b_life",
    "b_life_lower",
    "b_life_upper",
    "factor",
    "large_sample_factor",
    "simulated_sd",
    "standard_error",
    "warranty",
    "warranty_unlucky",
)
LINE_POINTS, SPREAD_POINTS = 9, 49
_UNLUCKY = 0.1


def plan_results(trial: Trial, exact: StressPlan) -> Results:
    """`exact` is the plan before its units were rounded. The large-sample figures are its own."""
    guess, name = trial.guess, "temperature_c" if trial.guess.relation.is_thermal else "stress"
    error = guess.standard_error(exact)
    levels = zip(exact.stress, exact.units, exact.time, trial.failures, trial.none_fail, strict=True)
    return {
        f"low_{name}": exact.stress[0],
        f"high_{name}": exact.stress[-1],
        "low_share": exact.units[0] / exact.units.sum(),
        "levels": [
            dict(zip((name, "units", "test_time", "failures", "no_failure"), each, strict=True)) for each in levels
        ],
        "units": round(exact.units.sum()),
        "failures": trial.failures.sum(),
        "no_failure": trial.some_level_unfailed,
        "no_fit": trial.no_fit,
        "b_life": dict(zip(("median", "lower", "upper"), trial.b_lives, strict=True)),
        "factor": trial.factor,
        "large_sample_factor": trial.factor_from(error),
        "simulated_sd": trial.simulated_sd,
        "standard_error": error,
        "warranty": {"median": percentile(trial.warranties, 0.5), "unlucky": percentile(trial.warranties, _UNLUCKY)},
    }


def _figures(trial: Trial, exact: StressPlan) -> list[float]:
    error = trial.guess.standard_error(exact)
    return [
        *(
            round(exact.units.sum()),
            trial.failures.sum(),
            round(100 * trial.some_level_unfailed),
            round(100 * trial.no_fit),
        ),
        *(*trial.b_lives, trial.factor, trial.factor_from(error), trial.simulated_sd, error),
        *(percentile(trial.warranties, each) for each in (0.5, _UNLUCKY)),
    ]


def comparison_table(trials: dict[str, Trial], exact: dict[str, StressPlan]) -> Table:
    settings, guess = trials["recommended"].settings, trials["recommended"].guess
    name, unit, confidence = b_life_name(settings), settings["time_unit"], typed_percent(settings["confidence"])
    labels = (
        "Units",
        "Failures expected",
        "Chance of a level with no failure (%)",
        "Chance of no fit (%)",
        f"{name} estimated: median",
        f"{confidence} of tests give from",
        "    up to",
        "So it may be out by a factor of",
        "The same, by the large-sample formula",
        f"Standard deviation of ln {name}",
        "The same, by the large-sample formula",
        "Warranty supported: median",
        "In the unluckiest tenth, at most",
    )
    columns = {
        key: (heading, _figures(trials[key], exact[key]) if key in trials else [math.nan] * len(FIGURES))
        for key, heading in PLANS.items()
    }
    true = (
        typed(float(f"{guess.in_use.quantile(each):.4g}")) for each in (guess.fraction, settings["warranty_fraction"])
    )
    note = (
        f"In {unit}, in use. By the guess, the {name} is {next(true)}, and the most that a warranty could be is "
        f"{next(true)}."
    )
    return Table.of_columns("What a real test would show", {"figure": ("Figure", labels), **columns}, note)


def levels_table(title: str, trial: Trial | None, note: str) -> Table:
    is_thermal = trial is None or trial.guess.relation.is_thermal
    headings = {
        "level": "Temperature (°C)" if is_thermal else "Stress",
        "units": "Units",
        "test_time": "Test time",
        "acceleration_factor": "Acceleration",
        "failing": "Share failing",
        "failures": "Failures",
        "no_failure": "Chance of none",
    }
    if trial is None:
        return Table(title, {**headings, "level": "Level"}, [], "To try a plan of your own, enter it on Data.")
    guess, plan = trial.guess, trial.plan
    factors = unlog(guess.in_use.location - guess.at(plan.stress).location)
    stresses = [float(f"{each:.4g}") for each in plan.stress]
    columns = (
        stresses,
        plan.units,
        plan.time,
        factors,
        guess.failing(plan),
        trial.failures,
        trial.none_fail,
    )
    return Table(title, headings, list(zip(*columns, strict=True)), note)


def plans_plot(trials: dict[str, Trial]) -> Plot:
    """Each level stands at its test time. Its units fail as far as the lines have come down to it."""
    guess, settings = trials["recommended"].guess, trials["recommended"].settings
    stresses = np.concatenate([[guess.use], *(each.plan.stress for each in trials.values())])
    x, marks = stress_axis(guess.relation, stresses.min(), stresses.max())
    along = np.linspace(marks[0], marks[-1], LINE_POINTS)

    def curve(name: str, stress: object, time: object) -> Curve:
        return Curve(name, -guess.relation.term(np.array(stress)), np.clip(np.array(time), 1e-250, 1e250))

    curves = {
        "median": curve("Half fail", along, guess.at(along).quantile(0.5)),
        "b_life": curve(b_life_name(settings), along, guess.at(along).quantile(guess.fraction)),
        "use": curve("In use", [guess.use], [guess.in_use.quantile(guess.fraction)]),
        **{key: curve(PLANS[key], each.plan.stress, each.plan.time) for key, each in trials.items()},
    }
    heights = np.concatenate([list(each.y) for each in curves.values()])
    y = ruled_log_axis(f"Time ({settings['time_unit']})", heights.min(), heights.max())
    return Plot("The guessed life, and where each plan stops", x, y, curves)


def spread_plot(trials: dict[str, Trial]) -> Plot:
    guess, settings = trials["recommended"].guess, trials["recommended"].settings
    shares, true = (
        np.linspace(0.02, 0.98, SPREAD_POINTS),
        float(np.clip(guess.in_use.quantile(guess.fraction), 1e-200, 1e200)),
    )
    curves = {
        key: Curve(PLANS[key], unlog(np.quantile(each.log_b_lives, shares).clip(-500, 500)), 100 * shares)
        for key, each in trials.items()
        if each.has_estimates
    }
    times = np.concatenate([[true / 1.1, true * 1.1], *(list(each.x) for each in curves.values())]).clip(
        true / 1e3, true * 1e3
    )
    x = ruled_log_axis(f"{b_life_name(settings)} estimated ({settings['time_unit']})", times.min(), times.max())
    y = Axis("Percent of tests below", (0, 100), [(each, str(each)) for each in range(0, 101, 10)])
    curves["true"] = Curve("By the guess", [true, true], [0, 100])
    return Plot("What the tests would estimate: steeper is better", x, y, drawn(curves))
