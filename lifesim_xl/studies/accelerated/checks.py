"""Likelihood-ratio tests of the model's assumptions."""

import math
from typing import NamedTuple

import numpy as np

from ...model.report import Table
from ...stats.arrays import Flags, Floats
from ...stats.fitting.acceleration import (
    RatioTest,
    corrected_p_value,
    fit_common_sigma,
    fit_relation,
    interaction_test,
    ratio_test,
)
from ...stats.fitting.log_likelihood import LogLikelihood
from ...stats.fitting.residuals import count_tails
from .analysis import Analysis

SIGNIFICANT = 0.05  # a p-value below this puts an assumption in doubt
_INTERACTION_LOCATIONS = 4
# Shared among the levels and both sides. The fit leans towards each level, so false alarms are far rarer than this.
_CONTRARY = 0.05


class Check(NamedTuple):
    """`judged_by` is the test's p-value or, with two stresses, the same corrected for few failures."""

    test: RatioTest
    judged_by: float

    @property
    def is_doubtful(self) -> bool:
        return self.judged_by < SIGNIFICANT

    @property
    def verdict(self) -> str:
        if math.isnan(self.test.p_value):
            return "not testable"
        if self.is_doubtful:
            return "doubtful"
        return "too few to tell" if self.test.p_value < SIGNIFICANT else "plausible"


def checks(analysis: Analysis) -> dict[str, Check]:
    """Of one shape for all levels, of the relation against a free life at each, and of two stresses' interaction."""
    model, failures = analysis.model, analysis.failures

    def free_lives(chosen: Flags) -> LogLikelihood | None:
        levels = [analysis.levels[index] for index in np.flatnonzero(chosen)]
        return fit_common_sigma(levels, analysis.distribution) if levels else None

    def judged(test: RatioTest, counts: Floats, locations: int) -> Check:
        is_corrected = analysis.has_two_stresses and not model.fixed_sigma
        return Check(test, corrected_p_value(test, counts, locations) if is_corrected else test.p_value)

    alone, failing, total = analysis.own.is_fitted & (failures > 1), failures > 0, failures.sum(keepdims=True)
    each_alone = [free_lives(np.arange(len(alone)) == index) for index in np.flatnonzero(alone)]
    with_failures = [level for level in analysis.levels if level.failures]
    on_relation = fit_relation(with_failures, analysis.cells[failing], model) if with_failures else None
    found = {
        "common_shape": judged(ratio_test(each_alone, free_lives(alone)), failures[alone], 1),
        "relation": judged(ratio_test([free_lives(failing)], on_relation), total, len(with_failures)),
    }
    if analysis.has_two_stresses:
        test = interaction_test(analysis.levels, analysis.cells, model)
        found["interaction"] = judged(test, total, _INTERACTION_LOCATIONS)
    return found


class ContraryLevel(NamedTuple):
    place: int
    lasted_longer: bool


def contrary_levels(analysis: Analysis) -> list[ContraryLevel]:
    """On each side, the level furthest from the fit, if past chance. The other checks skip a level with no failures."""
    if (fitted := analysis.by_method["mle"]) is None:
        return []
    pairs = zip(analysis.levels, analysis.cells, strict=True)
    tails = np.nan_to_num([count_tails(level, fitted.given(*cell)) for level, cell in pairs], nan=1)
    return [
        ContraryLevel(int(side.argmin()), lasted_longer)
        for side, lasted_longer in zip(tails.T, (True, False), strict=True)
        if side.min() * tails.size < _CONTRARY
    ]


def checks_table(analysis: Analysis, found: dict[str, Check]) -> Table:
    names = {
        "common_shape": "The cells share a shape" if analysis.has_two_stresses else "The levels share a shape",
        "relation": "Their lives follow the relation",
        "interaction": "The stresses do not interact",
    }
    rows = [
        (names[key], each.test.statistic, each.test.df or None, each.test.p_value, each.verdict)
        for key, each in found.items()
    ]
    headings = {
        "assumption": "Assumption",
        "statistic": "Likelihood ratio",
        "df": "df",
        "p_value": "p-value",
        "verdict": "Verdict",
    }
    note = "These p-values run low on few failures, and the verdicts allow for that."
    return Table("Checks", headings, rows, note if analysis.has_two_stresses else "")
