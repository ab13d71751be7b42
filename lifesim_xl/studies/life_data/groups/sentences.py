"""What the groups show, in plain words."""

import math
from collections.abc import Iterator

from ....model.words import counted, figure, first_few, percent, short_name, span, typed_percent
from ....stats.fitting.nonparametric import informative_kaplan_meier
from ....stats.groups.significance import MANY_FAILURES
from ...common.settings import b_life_name
from ..analysis import Analysis
from ..sentences import failed_within
from .comparison import Comparison, Ratio
from .fits import Group


def name_of(group: Group) -> str:
    """A bare number or letter would be lost in a sentence."""
    name = short_name(group.name, 24)
    return f"group {name}" if len(name) < 3 or name[0].isdigit() else name


def _opening(sentence: str) -> str:
    return sentence.replace("group", "Group", 1) if sentence.startswith("group ") else sentence


def _chance(p_value: float) -> str:
    return "p < 0.0001" if p_value < 1e-4 else f"p = {figure(p_value, 2)}"


def with_groups(comparison: Comparison | None, pooled: list[str], pooled_warranty: float) -> list[str]:
    """Groups that differ take the place of the pooled answer. Otherwise they follow it."""
    if comparison is None:
        return pooled
    if not comparison.leads:
        return [*pooled, *findings(comparison)]
    return [*findings(comparison), _against_pooling(comparison, pooled_warranty)]


def findings(comparison: Comparison) -> list[str]:
    if not comparison.leads:
        return [" ".join(_no_difference(comparison))]
    return list(filter(None, [" ".join(map(_opening, _difference(comparison))), " ".join(_warranties(comparison))]))


def _difference(comparison: Comparison) -> Iterator[str]:
    count, ratio = len(comparison.groups), comparison.extremes
    if comparison.of_lives.p_value <= comparison.risk:
        chance = _chance(comparison.of_lives.p_value)
        yield (
            f"The two groups differ in life ({chance})."
            if count == 2
            else f"The {count} groups differ in life ({chance})."
        )
        if ratio:
            yield from _how_much(comparison, ratio)
    if comparison.shapes_differ:
        yield (
            f"The groups age differently ({_chance(comparison.tests.same_shape.p_value)}), so no one ratio holds at "
            "every age: go by each one's own figures."
        )


def _how_much(comparison: Comparison, ratio: Ratio) -> Iterator[str]:
    longer, shorter, (estimate, lower, upper) = name_of(ratio.group), name_of(ratio.other), vars(ratio.joint).values()
    confidence, is_picked = typed_percent(comparison.settings["confidence"]), len(comparison.groups) > 2
    if math.isnan(estimate) and lower > 1:
        yield f"{longer} has no failures, and lasts at least {figure(lower, down=True)} times as long as {shorter}."
    elif math.isnan(estimate):
        yield f"{longer} has no failures, so it is not known how much longer it lasts than {shorter}."
    elif is_picked:
        yield f"The best, {longer}, lasts {figure(estimate)} times as long as the worst, {shorter}."
    else:
        yield f"{longer} lasts {figure(estimate)} times as long as {shorter}."
    if math.isfinite(lower + upper) and is_picked:
        yield f"With {confidence} confidence that is {span(lower, upper)} times, allowing for the choice among so many."
    elif math.isfinite(lower + upper):
        yield f"With {confidence} confidence that is {span(lower, upper)} times."


def _no_difference(comparison: Comparison) -> Iterator[str]:
    count, ratio, p_value = len(comparison.groups), comparison.widest, comparison.of_lives.p_value
    if math.isnan(p_value):
        yield "There are too few failures to compare the groups."
        return
    if count == 2:
        yield f"The data cannot tell the two groups apart ({_chance(p_value)})."
    else:
        yield f"The data cannot tell the {count} groups apart ({_chance(p_value)})."
    if unfailed := [name_of(group) for group in comparison.groups if not group.data.failures]:
        yield f"With no failures, {first_few(unfailed, 2)} could still last any number of times as long."
        if ratio and count - len(unfailed) > 1 and math.isfinite(ratio.joint.upper):
            yield f"Of the rest, one could last up to {figure(ratio.joint.upper, up=True)} times as long as another."
    elif count == 2 and math.isfinite(sum(vars(comparison.ratios[0].joint).values())):
        ratio = comparison.ratios[0]
        times = span(ratio.joint.lower, ratio.joint.upper)
        yield _opening(f"{name_of(ratio.group)} could still last from {times} times as long as {name_of(ratio.other)}.")
    elif ratio and math.isfinite(ratio.joint.upper):
        yield f"One could still last up to {figure(ratio.joint.upper, up=True)} times as long as another."
    else:
        yield "They set no limit on how much longer one could last than another."


def _warranties(comparison: Comparison) -> Iterator[str]:
    settings, unit = comparison.settings, comparison.settings["time_unit"]
    known = [group for group in comparison.groups if group.estimates["warranty"].lower > 0]
    if not known:
        return
    worst, best = (pick(known, key=lambda group: group.estimates["warranty"].lower) for pick in (min, max))
    low, high = (figure(group.estimates["warranty"].lower, down=True) for group in (worst, best))
    if worst is best:
        yield f"The data support a warranty of {low} {unit} for {name_of(worst)}."
    elif len(comparison.groups) == 2:
        yield f"The data support a warranty of {high} {unit} for {name_of(best)}, and {low} for {name_of(worst)}."
    else:
        yield (
            f"The warranties that the data support run from {low} {unit} for {name_of(worst)} to {high} for "
            f"{name_of(best)}."
        )
    b_lives = [group.estimates["b_life"].estimate for group in (best, worst)]
    if len(comparison.groups) == 2 and worst is not best and math.isfinite(sum(b_lives)):
        yield (
            f"For the {b_life_name(settings)}, the estimates are {figure(b_lives[0])} and {figure(b_lives[1])} {unit}."
        )


def _against_pooling(comparison: Comparison, warranty: float) -> str:
    if not warranty > 0:
        return "The figures below pool the groups, and so describe none of them. Go by the Groups sheet."
    return (
        f"The figures below pool the groups, so their warranty of {figure(warranty, down=True)} "
        f"{comparison.settings['time_unit']} describes none of them. Go by the Groups sheet."
    )


def group_warnings(analysis: Analysis, comparison: Comparison | None) -> Iterator[str]:
    if comparison is None:
        if analysis.settings["baseline"]:
            yield "baseline was not used, because the data have no groups to compare. Add a column headed group."
        return
    if comparison.shapes_differ and not comparison.leads:
        yield (
            f"The groups may age differently ({_chance(comparison.tests.same_shape.p_value)}). If so, one may be "
            "better early and another late. See their plot on the Groups sheet."
        )
    few = min(group.data.failures for group in comparison.groups) < MANY_FAILURES
    if few and comparison.of_lives.df and not comparison.of_lives.repeats:
        yield (
            "The groups' test could not be repeated by simulation, so its p-value is chi-square's, which is too low on "
            "few failures."
        )
    if comparison.distribution.name != analysis.distribution.name:
        yield (
            f"The groups were fitted and compared as Weibull lives, since {analysis.distribution.name} gives no one "
            "ratio."
        )
    for group in comparison.groups if comparison.leads else ():
        steps = informative_kaplan_meier(group.data)
        if failed := failed_within(steps, group.estimates["warranty"].lower, analysis.settings["warranty_fraction"]):
            yield f"Do not rely on the warranty for {name_of(group)}: {percent(failed)} of its units failed within it."
    if borrowing := [name_of(group) for group in comparison.groups if not group.has_own_shape]:
        yield (
            f"With too few distinct failure times to show a shape, {counted(len(borrowing), 'group')} took the common "
            f"one: {first_few(borrowing, 6)}."
        )
