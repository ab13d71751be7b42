"""Each lot's returns against those expected of it."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.report import Results, Table
from ...model.words import typed_percent
from ...stats.warranty.lots import FEWEST_LOTS, LotCheck, check_lots
from ..common.fitter import MOST_LISTED_ROWS
from .analysis import Analysis


@dataclass(frozen=True)
class Lots:
    """Of the lots that have shipped. `check` is None if the returns cannot be traced to lots, or there is no fit."""

    names: list[str]
    check: LotCheck | None

    def marked(self, high: bool) -> list[str]:
        if (check := self.check) is None:
            return []
        return [self.names[lot] for lot in np.flatnonzero(check.is_marked & ((check.returns > check.expected) == high))]


def lots_of(analysis: Analysis) -> Lots:
    fleet = analysis.fleet[~analysis.records.is_planned]
    if not (fleet.has_calendar and analysis.fit.life.is_fitted):
        return Lots([], None)
    count = int(fleet.lot.max()) + 1
    return Lots(analysis.records.lots[:count], check_lots(fleet, analysis.fit.life, count, 2 * analysis.tail))


def lots_results(lots: Lots) -> Results:
    return {"count": len(lots.names), "high": lots.marked(high=True), "low": lots.marked(high=False)}


def lots_table(analysis: Analysis, lots: Lots) -> Table:
    none = np.empty(0)
    check = lots.check or LotCheck(none, none, none, none, none > 0)
    ratio = np.where(check.expected > 0, check.returns / check.expected.clip(1e-300), math.nan)
    columns = {
        "lot": ("Lot", lots.names),
        "shipped": ("Units", check.units),
        "returns": ("Returns", check.returns),
        "expected": ("Expected", check.expected),
        "ratio": ("Ratio", ratio),
        "p_value": ("p-value: among all lots", check.p_value),
        "verdict": ("Out of line", np.where(check.is_marked, np.where(ratio > 1, "High", "Low"), "")),
    }
    if lots.check is None:
        note = "Lots can be compared only if there are returns, and the data say which lot each came from."
    elif len(lots.names) < FEWEST_LOTS:
        note = f"A lot can be out of line only among {FEWEST_LOTS} or more."
    else:
        note = (
            "Expected is from the lots that are not marked. If all are alike, the chance of marking any is at most "
            f"{typed_percent(round(2 * analysis.tail, 12))}."
        )
    return Table.of_columns("Returns by lot", columns, note).thinned(MOST_LISTED_ROWS)
