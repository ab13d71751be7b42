"""When to replace, where the groups differ and one age would suit none of them."""

from collections.abc import Iterator

from ....model.words import figure, percent
from ....stats.replacement.policy import CostCurve, Costs
from ..replacement import WORTHWHILE
from .comparison import Comparison
from .sentences import name_of

SEE_OWN_AGES = "No one replacement age suits these groups. See the head of the Replacement sheet."
_MOST_NAMED = 4


def replacement_by_group(comparison: Comparison) -> list[str]:
    """For the head of the Replacement sheet. Nothing without the costs."""
    planned, failure = comparison.settings["planned_cost"], comparison.settings["failure_cost"]
    if planned is None or failure is None:
        return []
    return [
        "The groups differ, so each has its own best age. For its limits and its curve, run that group alone.",
        " ".join(_best_ages(comparison, Costs(planned, failure))),
        "The rest of this sheet pools the groups, and suits only a mix of parts that cannot be told apart.",
    ]


def _best_ages(comparison: Comparison, costs: Costs) -> Iterator[str]:
    groups = comparison.groups
    if len(groups) > _MOST_NAMED:
        failing = sorted(
            (each for each in groups if each.data.failures), key=lambda each: each.estimates["b_life"].estimate
        )
        groups = [failing[0], *failing[1:][-1:]]
        yield "These have the shortest life and the longest."
    for group in groups:
        name = name_of(group)
        if not group.data.failures:
            yield f"For {name} there is no failure to go by."
        elif (best := CostCurve(group.life, costs).best()).saving >= WORTHWHILE:
            age = f"{figure(best.age)} {comparison.settings['time_unit']}"
            yield f"Replace {name} at {age}, to save {percent(best.saving)}."
        else:
            yield f"Run {name} to failure."
