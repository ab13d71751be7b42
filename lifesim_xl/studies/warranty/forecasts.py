"""The returns to come, in all and by period, and what they will cost."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...model.report import Results, Table
from ...model.words import typed, typed_percent
from ...stats.arrays import Floats
from ...stats.warranty.cohorts import Cohorts
from ...stats.warranty.fitting import FieldFit
from ...stats.warranty.forecast import forecast
from ..common.limits import Confidence
from .analysis import Analysis

TOTALS = ("next_period", "in_the_field", "to_ship", "returns", "rest_of_warranty")


@dataclass(frozen=True)
class Band:
    """The returns between each date and the next. Arrays of shape (periods,)."""

    expected: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def of(cls, cohorts: Cohorts, fit: FieldFit, dates: ArrayLike, tail: float) -> "Band":
        counts = forecast(cohorts, fit.plausible, dates)
        return cls(cohorts.expected(fit.life, dates), counts.lower(tail), counts.upper(tail))


@dataclass(frozen=True)
class Total:
    """`most` is the one-sided upper limit. The costs are NaN unless a claim's is given."""

    expected: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    most: float = math.nan
    expected_cost: float = math.nan
    reserve: float = math.nan


def total_of(analysis: Analysis, cohorts: Cohorts, until: float) -> Total:
    counts, cost = forecast(cohorts, analysis.fit.plausible, [0, until]), analysis.settings["claim_cost"]
    expected, most = cohorts.expected(analysis.fit.life, [0, until])[0], counts.upper(2 * analysis.tail)[0]
    costs = (math.nan if cost is None else cost * float(each) for each in (expected, most))
    return Total(*map(float, (expected, counts.lower(analysis.tail)[0], counts.upper(analysis.tail)[0], most)), *costs)


def totals_of(analysis: Analysis) -> dict[str, Total]:
    field, to_ship, horizon = analysis.in_the_field, analysis.to_ship, analysis.horizon
    in_all = total_of(analysis, field + to_ship, horizon)
    return {
        "next_period": total_of(analysis, field + to_ship, analysis.dates[1]),
        "in_the_field": total_of(analysis, field, horizon) if len(to_ship.age) else in_all,
        "to_ship": total_of(analysis, to_ship, horizon),
        "returns": in_all,
        "rest_of_warranty": total_of(analysis, field, math.inf) if analysis.settings["warranty_period"] else Total(),
    }


def forecast_results(totals: dict[str, Total]) -> Results:
    parts = {key: vars(totals[key]) for key in ("in_the_field", "to_ship", "rest_of_warranty")}
    return {**vars(totals["returns"]), "next_period": totals["next_period"].expected, **parts}


def totals_table(analysis: Analysis, totals: dict[str, Total]) -> Table:
    settings, ahead = analysis.settings, f"{typed(analysis.horizon)} {analysis.unit}"
    labels = {
        "next_period": f"Next period, to {analysis.name_of(analysis.dates[1])}",
        "in_the_field": f"In the field now, next {ahead}",
        "to_ship": f"Yet to ship, next {ahead}",
        "returns": f"All units, next {ahead}",
        "rest_of_warranty": "In the field now, to the warranty's end",
    }
    limits = Confidence(settings["confidence"]).headings()
    headings = {
        "units": "Returns from",
        "expected": "Expected",
        "lower": limits["lower"],
        "upper": limits["upper"],
        "most": f"At most: {typed_percent(settings['confidence'])} sure",
        "expected_cost": "Expected cost",
        "reserve": "Reserve to hold",
    }
    note = "The limits are on the real count: they allow for chance as well as the fit's error."
    if settings["claim_cost"] is None:
        note += " For costs, fill in Cost of a claim."
    rows = [(labels[key], *vars(totals[key]).values()) for key in TOTALS]
    return Table("Returns to come", headings, rows, note)


def periods_table(analysis: Analysis, band: Band) -> Table:
    dates, cost = analysis.dates, analysis.settings["claim_cost"]
    limits = Confidence(analysis.settings["confidence"]).headings()
    parts = [each.expected(analysis.fit.life, dates) for each in (analysis.in_the_field, analysis.to_ship)]
    is_one_period = analysis.records.shipped_at and analysis.period == 1
    columns = {
        "period": ("Period" if is_one_period else "Period up to", [analysis.name_of(each) for each in dates[1:]]),
        "ahead": (f"Ahead ({analysis.unit})", dates[1:]),
        "in_the_field": ("From units: in the field", parts[0]),
        "to_ship": ("From units: yet to ship", parts[1]),
        "expected": ("Expected", band.expected),
        "lower": (limits["lower"], band.lower),
        "upper": (limits["upper"], band.upper),
        "cumulative": ("Expected: so far", np.cumsum(band.expected)),
        "expected_cost": ("Expected cost", band.expected * (math.nan if cost is None else cost)),
    }
    note = "Each period's limits stand alone, and do not add up to the limits on the total, which are on Result."
    return Table.of_columns("The forecast, by period", columns, note)
