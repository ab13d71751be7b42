"""The groups' results, tables and charts."""

import math
from dataclasses import asdict, dataclass, field

import numpy as np

from ....model.report import Axis, Curve, Plot, Results, Table, thinned
from ....model.scales import ruled_log_axis
from ....model.words import short_name, typed_percent
from ....stats.fitting.estimators import Estimator
from ...common.fit_tables import Plotted
from ...common.fitter import Fitter
from ...common.limits import Confidence, as_results, life_quantities
from ...common.paper import Paper, drawn
from ...common.settings import b_life_name, estimator_of
from .comparison import Comparison, Ratio
from .sentences import findings, name_of

POINTS_OF_A_GROUP = 100
TESTS = {"same_life": "Same life, at a common shape", "same_shape": "Same shape", "log_rank": "Same life, by log-rank"}
_HOW_TO_START = (
    "To compare suppliers, designs or lots, add a column headed group to the data, or give each its own column of "
    "times."
)


@dataclass(frozen=True)
class GroupViews:
    plots: dict[str, Plot]
    passage: list[str]
    results: Results = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)


def group_views(comparison: Comparison | None) -> GroupViews:
    if comparison is None:
        time, failed, group = (Axis(title, (1, 10)) for title in ("Time", "Percent failed", "Group"))
        plots = {"groups": Plot("The groups", time, failed, {}), "group_lives": Plot("B-lives", time, group, {})}
        return GroupViews(plots, [_HOW_TO_START])
    return GroupViews(
        {"groups": _on_paper(comparison), "group_lives": _b_lives(comparison)},
        findings(comparison),
        _results(comparison),
        {
            "groups": _groups_table(comparison),
            "ratios": _ratios_table(comparison),
            "group_tests": _tests_table(comparison),
        },
    )


def _results(comparison: Comparison) -> Results:
    groups = {
        group.name: {
            **as_results(group.estimates),
            "units": group.data.units,
            "failures": group.data.failures,
            "has_own_shape": group.has_own_shape,
        }
        for group in comparison.groups
    }
    ratios = {
        each.group.name: {**asdict(each.alone), "joint_lower": each.joint.lower, "joint_upper": each.joint.upper}
        for each in comparison.ratios
    }
    return {
        "groups": groups,
        "comparison": {
            "baseline": comparison.baseline.name,
            "groups_differ": comparison.leads,
            "common_shape": asdict(comparison.common_shape),
            **asdict(comparison.tests),
            "ratios": ratios,
        },
    }


def _groups_table(comparison: Comparison) -> Table:
    settings = comparison.settings
    named, limits = life_quantities(settings, comparison.distribution), Confidence.of(settings).headings()
    keys = [each.name for each in comparison.distribution.parameters]
    headings = {
        "group": "Group",
        "units": "Units",
        "failures": "Failures",
        **{key: named[key].name for key in keys},
        "b_life": b_life_name(settings),
        "lower": limits["lower"],
        "upper": limits["upper"],
        "warranty": "Warranty: supported",
    }
    rows = [
        (
            *(group.name, group.data.units, group.data.failures, *(group.estimates[key].estimate for key in keys)),
            *(*asdict(group.estimates["b_life"]).values(), group.estimates["warranty"].lower),
        )
        for group in comparison.groups
    ]
    note = f"Times are in {settings['time_unit']}."
    if not all(group.has_own_shape for group in comparison.groups):
        note += " A group with too few failures takes the common shape. One with none has lower limits only."
    return Table(f"Each group's {comparison.distribution.label} fit", headings, rows, note)


def _ratios_table(comparison: Comparison) -> Table:
    limits = Confidence.of(comparison.settings).headings()
    headings = {
        "group": "Group",
        "ratio": "Ratio",
        "lower": limits["lower"],
        "upper": limits["upper"],
        "joint_lower": "Joint lower",
        "joint_upper": "Joint upper",
        "verdict": "Verdict",
    }
    rows = [
        (each.group.name, *asdict(each.alone).values(), each.joint.lower, each.joint.upper, _verdict(each))
        for each in comparison.ratios
    ]
    note = (
        f"At the common shape. The verdict goes by the joint limits, which hold for all the groups at once, with "
        f"{typed_percent(comparison.settings['confidence'])} confidence."
    )
    return Table(f"Each group's life over that of {name_of(comparison.baseline)}", headings, rows, note)


def _verdict(ratio: Ratio) -> str:
    return "Longer" if ratio.joint.lower > 1 else "Shorter" if ratio.joint.upper < 1 else "Cannot tell"


def _tests_table(comparison: Comparison) -> Table:
    headings = {
        "test": "Test",
        "statistic": "Statistic",
        "df": "Degrees of freedom",
        "p_value": "p-value",
        "chi_square_p_value": "p-value: chi-square",
        "verdict": "Verdict",
    }
    rows = []
    for key, label in TESTS.items():
        test = getattr(comparison.tests, key)
        verdict = "No test" if not test.df else "They differ" if test.p_value <= comparison.risk else "Cannot tell"
        rows.append((label, test.statistic, test.df or math.nan, test.p_value, test.chi_square_p_value, verdict))
    note = (
        "The p-value is from repeating the test on like groups. Most tools give chi-square's, too low on few failures."
    )
    return Table("Do the groups differ?", headings, rows, note)


def _on_paper(comparison: Comparison) -> Plot:
    distribution, groups = comparison.distribution, comparison.groups
    estimator = Estimator("probability", plotting_position=estimator_of(comparison.settings).plotting_position)
    points = [
        Plotted.of(Fitter(each.data, []).points.samples(distribution), estimator, distribution) for each in groups
    ]
    b_lives = [group.estimates["b_life"].estimate for group in groups]
    times = np.concatenate([b_lives, *(group.data.time[[0, -1]] for group in groups)])
    heights = np.concatenate([each.height for each in points])
    paper = Paper.covering(distribution, comparison.settings["time_unit"], times, heights, hazard=False)
    curves = {}
    for place, (group, own) in enumerate(zip(groups, points, strict=True)):
        shown, name = list(thinned(len(own.time), POINTS_OF_A_GROUP)), short_name(group.name, 20)
        fractions = paper.fractions(2)
        curves[f"line_{place}"] = paper.through(name, group.life.quantile(fractions), fractions)
        curves[f"points_{place}"] = Curve(name, paper.place(own.time[shown]), own.height[shown])
    return paper.plot(f"{distribution.label} probability plot, by group", curves)


def _b_lives(comparison: Comparison) -> Plot:
    """Each group is named by a point's label, since there may be more of them than an axis has rulings."""
    settings, groups = comparison.settings, comparison.groups
    figures = np.array([list(asdict(group.estimates["b_life"]).values()) for group in groups])
    known = figures[np.isfinite(figures) & (figures > 0)]
    estimates = figures[np.isfinite(figures[:, 0]), 0] if np.isfinite(figures[:, 0]).any() else np.append(known, 1)
    # One group's vast range must not squash all the others'.
    known = np.append(known, estimates).clip(estimates.min() / 100, estimates.max() * 100)
    x = ruled_log_axis(f"{b_life_name(settings)} ({settings['time_unit']})", known.min(), known.max())
    assert x.limits
    heights, (left, right) = np.arange(len(groups), 0, -1.0), x.limits
    has_limit = ~np.isnan(figures[:, 1:]).all(axis=1)
    ends = np.where(np.isnan(figures[:, 1:]), [left, right], figures[:, 1:].clip(left, right))[has_limit]
    ranges = np.column_stack([ends, np.full(len(ends), np.nan)]).ravel()
    curves = {
        "limits": Curve(Confidence.of(settings).name, ranges, heights[has_limit].repeat(3)),
        "estimates": Curve("Estimate", figures[:, 0], heights),
        **{
            f"name_{place}": Curve(short_name(group.name, 20), [left * (1 + 1e-9)], [heights[place]])
            for place, group in enumerate(groups)
        },
    }
    return Plot(f"{b_life_name(settings)}, by group", x, Axis("Group", (0.4, len(groups) + 0.6)), drawn(curves))
