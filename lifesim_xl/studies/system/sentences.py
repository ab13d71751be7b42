"""The system study's answer and its warnings, in plain words."""

from collections.abc import Iterator

from ...model.words import chance, figure, listed, shortened, span, typed, typed_percent
from ...stats.systems.solution import SystemSolution
from ..common.settings import b_life_name
from .form import SystemSettings
from .ranking import ranked_guesses, ranked_parts
from .views import weibull_fit

_LONGEST_NAME = 40


def answer(settings: SystemSettings, solution: SystemSolution) -> Iterator[str]:
    for paragraph in (_estimates(settings, solution), _range(settings, solution), _priorities(solution)):
        if text := " ".join(paragraph):
            yield text


def _estimates(settings: SystemSettings, solution: SystemSolution) -> Iterator[str]:
    root, mission, unit = solution.model.root, typed(settings["mission_time"]), settings["time_unit"]
    reliability, mean, b_life = solution.figures[root].values()
    name = shortened(root.name, _LONGEST_NAME)
    yield f"The chance that {name} lasts {mission} {unit} is {chance(reliability.estimate)}."
    yield (
        f"Its mean life is {figure(mean.estimate)} {unit}, and its {b_life_name(settings)} is "
        f"{figure(b_life.estimate)}."
    )


def _range(settings: SystemSettings, solution: SystemSolution) -> Iterator[str]:
    if not solution.model.root.has_guess:
        return
    reliability, _, b_life = solution.figures[solution.model.root].values()
    yield (
        f"The guessed rates put that chance at {chance(reliability.lower)} to {chance(reliability.upper)}, and the "
        f"{b_life_name(settings)} at {span(b_life.lower, b_life.upper)}."
    )
    first = ranked_guesses(solution)[0]
    if first.narrowing > 0:
        name, narrowing = shortened(first.name, _LONGEST_NAME), figure(100 * first.narrowing, 2)
        yield f"Measuring {name} would narrow the range most, by about {narrowing}%."


def _priorities(solution: SystemSolution) -> Iterator[str]:
    leading = [(shortened(part.name, _LONGEST_NAME), each.doubling_gain) for part, each in ranked_parts(solution)[:3]]
    (name, gain), *others = leading
    if not (gain > 0 and others):
        return
    raised = min(solution.figures[solution.model.root]["reliability"].estimate + gain, 1)
    yield f"Work first on {name}: doubling its life would raise the chance to {chance(raised)}."
    match [other for other, its_gain in others if its_gain > gain / 10]:
        case [second]:
            yield f"Next comes {second}."
        case [second, third]:
            yield f"Next come {second} and {third}."


def warnings(settings: SystemSettings, solution: SystemSolution) -> Iterator[str]:
    root, weibull = solution.model.root, solution.weibull
    reliability, _, b_life = solution.figures[root].values()
    if lone := [f'"{group.name}"' for group in root.groups if group.size == 1 and group.quantity > 1]:
        yield (
            f"There is no redundancy in {listed(lone[:5])}: a group's quantity repeats the whole group in its parent. "
            "For spares within it, put the quantity on its member."
        )
    if reliability.estimate < 0.01:
        yield (
            "The system is almost sure to fail within the mission. Check that lives, rates and the mission share one "
            "unit of time."
        )
    if any(
        each.estimate < each.lower * (1 - 1e-4) or each.estimate > each.upper * (1 + 1e-4)
        for each in solution.figures[root].values()
    ):
        yield (
            f"The estimates at the likely rates lie outside the middle {typed_percent(settings['confidence'])} of the "
            "guesses, because lopsided guesses add up. Go by the range and its average."
        )
    if root.simulated_groups:
        if reliability.monte_carlo_error > 0.1 * solution.mission_failure:
            yield (
                "Too few simulated standby lives end within the mission to tell the chance of failure, or its "
                "causes, well. Raise the replications."
            )
        if settings["b_life"] / 100 * settings["replications"] < 200 * root.simulated_groups:
            yield (
                f"The {b_life_name(settings)} rests on few simulated standby lives, and may be too long. Raise the "
                "replications."
            )
    if weibull_fit(solution) == "poor":
        yield (
            f"No Weibull describes this system well: the nearest is out by {figure(100 * weibull.largest_gap, 2)} "
            "in 100 units failed. Do not plan with it."
        )
    elif (weibull_b_life := weibull.life.quantile(settings["b_life"] / 100)) > 1.1 * b_life.estimate:
        yield (
            f"The nearest Weibull puts the {b_life_name(settings)} at {figure(weibull_b_life)}, against the "
            f"system's {figure(b_life.estimate)}. Do not set a warranty by it."
        )
