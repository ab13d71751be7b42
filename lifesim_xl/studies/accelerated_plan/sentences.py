"""The plan's answer and its warnings, in plain words."""

import math
from collections.abc import Iterator

from ...model.words import figure, listed, percent, span, typed, typed_percent
from ...stats.planning.stress_plans import StressPlan
from ...stats.simulation.summary import percentile
from ..common.settings import b_life_name
from .plans import name_of
from .trials import Trial
from .variations import WrongGuess

_RISKY, _TOO_ROUGH, _NOTABLY = 0.05, 5, 1.15
_LONG_EXTRAPOLATION = 100


def answer(trials: dict[str, Trial], optimum: StressPlan) -> list[str]:
    best = trials["recommended"]
    settings, plan = best.settings, best.plan
    levels = listed(
        f"{typed(units)} at {name_of(best.guess, each)}" for each, units in zip(plan.stress, plan.units, strict=True)
    )
    run = (
        f"Run {settings['sample_size']:,} units for {typed(settings['test_time'])} {settings['time_unit']}: {levels}. "
        f"Expect {figure(best.failures.sum(), 2)} failures, {figure(best.failures[0], 2)} of them at the lowest level."
    )
    others = " ".join(_other_plans(trials, optimum))
    return list(filter(None, (run, " ".join(_outcome(best)), others)))


def _outcome(trial: Trial) -> Iterator[str]:
    settings, unit = trial.settings, trial.settings["time_unit"]
    if not trial.has_estimates:
        yield "Such a test would almost never have enough failures for a fit."
        return
    true, (_, low, high) = trial.guess.in_use.quantile(trial.guess.fraction), trial.b_lives
    yield (
        f"If the {b_life_name(settings)} in use is {figure(true)} {unit}, as guessed, "
        f"{typed_percent(settings['confidence'])} "
        f"of such tests would put it at {span(low, high)}."
    )
    if (warranty := percentile(trial.warranties, 0.5)) > 0:
        yield f"A typical one would support a warranty of {figure(warranty, down=True)} {unit}."
    else:
        yield "A typical one would support no warranty."


def _other_plans(trials: dict[str, Trial], optimum: StressPlan) -> Iterator[str]:
    best, own = trials["recommended"], trials.get("given")
    if own and not own.has_estimates:
        yield "Your own plan would almost never have enough failures for a fit."
    elif own and math.isfinite(own.factor + best.factor) and max(own.no_fit, best.no_fit) > _RISKY:
        # A range that leaves out the tests with no fit looks narrower than it is.
        yield (
            f"It would give no fit in {percent(best.no_fit)} of tests, and your own plan in {percent(own.no_fit)}, so "
            "their ranges cannot be compared."
        )
        return
    elif own and math.isfinite(own.factor + best.factor):
        yield (
            f"Its estimate may be out by a factor of {figure(best.factor)}, and that of your own plan by "
            f"{figure(own.factor)}."
        )
    if not (own and own.has_estimates) and math.isfinite(best.factor):
        yield f"The recommended plan's estimate may be out by a factor of {figure(best.factor)}."
    lower = name_of(best.guess, float(f"{optimum.stress[0]:.3g}"))
    if optimum.units[1] < 0.5:
        yield (
            "The test is long enough to need no acceleration: all the units at the stress in use would be more precise."
        )
    elif math.isfinite(trials["optimum"].factor + best.factor) and trials["optimum"].no_fit <= _RISKY:
        yield (
            f"Two levels, with {lower} the lower, would give a factor of "
            f"{figure(trials['optimum'].factor)}, but could not check the relation."
        )


def warnings(trials: dict[str, Trial], guesses: dict[str, WrongGuess]) -> Iterator[str]:
    best, own = trials["recommended"], trials.get("given")
    settings, guess = best.settings, best.guess
    if best.no_fit > _RISKY:
        yield (
            f"In {percent(best.no_fit)} of such tests there would be too few failures for a fit, and the range leaves "
            "those out. Test for longer, or with more units."
        )
    if best.failures[0] < settings["least_failures"] * (1 - 1e-9):
        yield (
            f"To keep its levels apart, the plan expects under {typed(settings['least_failures'])} failures at the "
            f"lowest, with a chance of {percent(best.none_fail[0])} of none there. The Precision sheet shows what more "
            "would buy."
        )
    if best.factor > _TOO_ROUGH:
        yield "This test can give only the rough size of the life. The Precision sheet shows what more would buy."
    for each in guesses.values():
        trial = each.trials["recommended"]
        if trial.some_level_unfailed > 0.25 > best.some_level_unfailed:
            yield (
                f'The plan leans on the guess. In the case "{each.label}", the chance of a level with no failure is '
                f"{percent(trial.some_level_unfailed)}. See the Wrong Guess sheet."
            )
            break
    if best.simulated_sd > _NOTABLY * guess.standard_error(best.plan):
        yield (
            "The large-sample figure, which most tools give, is too hopeful for a test this small. Go by the "
            "simulated one."
        )
    if (
        factor := math.exp(min(700, guess.in_use.location - guess.at(best.plan.stress[0]).location))
    ) > _LONG_EXTRAPOLATION:
        yield (
            f"Even the lowest level ages the units {figure(factor, 2)} times as fast as use does. The range takes the "
            "relation to hold all that way, which the test cannot show."
        )
    yield from _of_own_plan(own) if own else ()


def _of_own_plan(own: Trial) -> Iterator[str]:
    if own.plan.stress[-1] > own.guess.highest:
        yield f"Your own plan goes to {name_of(own.guess, own.plan.stress[-1])}, past the highest that is safe."
    if (units := round(own.plan.units.sum())) != own.settings["sample_size"]:
        yield f"Your own plan has {units:,} units, and the others have {own.settings['sample_size']:,}."
    if own.no_fit > _RISKY and own.has_estimates:
        yield f"With your own plan, {percent(own.no_fit)} of tests would have no fit, and its figures leave those out."
