"""Shipments and returns drawn at random, and written out in each of the ways that people keep them."""

import calendar
import datetime
from typing import NamedTuple

import numpy as np

MONTH_FORMS = {
    "iso": lambda year, month: f"{year}-{month:02}",
    "date": lambda year, month: datetime.datetime(year, month, 1),
    "month end": lambda year, month: f"{calendar.monthrange(year, month)[1]}/{month:02}/{year}",
    "short name": lambda year, month: f"{calendar.month_abbr[month]}-{year % 100}",
    "long name": lambda year, month: f"{calendar.month_name[month]} {year}",
    "no year": lambda year, month: calendar.month_abbr[month],
    "korean": lambda year, month: f"{year}년 {month}월",
    "korean, no year": lambda year, month: f"{month}월",
    "six digits": lambda year, month: 100 * year + month,
    "decimal": lambda year, month: float(f"{year}.{month:02}"),
}
HEADINGS = [
    ("Ship month", "Units shipped"),
    ("month", "shipped"),
    ("Lot", "Qty"),
    ("출하월", "출하수량"),
    (None, "Sales"),
]


class Truth(NamedTuple):
    """`returns[lot][k]` came k periods after shipping. Lot i ships in period i, and the records end with the last."""

    shipped: list[int]
    returns: list[list[int]]
    first_age: int

    def by_age(self):
        return [
            (shipped, len(row) - 1, {age: count for age, count in enumerate(row) if count})
            for shipped, row in zip(self.shipped, self.returns, strict=True)
        ]


def as_read(chart):
    return [
        (lot.shipped, lot.last - lot.period, {period - lot.period: count for period, count in lot.returns.items()})
        for lot in chart.lots
    ]


def draw_truth(rng, lots=None, rate=None):
    lots, first_age = lots or int(rng.integers(3, 20)), int(rng.integers(2))
    shape, rate = rng.uniform(0.7, 1.5), rate or rng.uniform(0.002, 0.01)
    shipped, returns = rng.integers(300, 3000, lots).tolist(), []
    for lot, units in enumerate(shipped):
        ages = np.arange(lots - lot + first_age) + (0.5 - 0.5 * first_age)
        shares = np.diff(-np.expm1(-rate * ages**shape), prepend=0)
        returns.append(rng.multinomial(units, [*shares, 1 - shares.sum()])[:-1].tolist())
    # The first and the last period must show in a table that lists only returns.
    returns[0][first_age], returns[0][-1] = max(1, returns[0][first_age]), max(1, returns[0][-1])
    return Truth(shipped, returns, first_age)


def namer(rng, forms=tuple(MONTH_FORMS)):
    form, first = rng.choice([*forms, "number", "week", "quarter"]), int(rng.integers(12))
    if form == "number":
        return lambda period: period + 1
    if form == "week":
        return lambda period: datetime.date(2023, 10, 2) + datetime.timedelta(weeks=first + period)
    if form == "quarter":
        return lambda period: f"{2019 + (first + period) // 4} Q{(first + period) % 4 + 1}"
    return lambda period: MONTH_FORMS[form](2023 + (first + period) // 12, (first + period) % 12 + 1)


def chart_rows(truth, rng, by_age=False):
    name, periods = namer(rng), range(truth.first_age, len(truth.returns[0]))
    lot_heading, shipped_heading = HEADINGS[rng.integers(len(HEADINGS) - isinstance(name(0), int | float))]
    before = rng.choice([None, None, "-", 0]) if not by_age else None
    rows = [[lot_heading, shipped_heading, *(f"Age {each}" if by_age else name(each) for each in periods)]]
    for lot, (shipped, returns) in enumerate(zip(truth.shipped, truth.returns, strict=True)):
        cells = returns[truth.first_age :]
        blanks = [before] * (len(periods) - len(cells))
        rows.append([name(lot), shipped, *(cells + blanks if by_age else blanks + cells)])
    if rng.random() < 0.3:
        rows[1:] = rows[:0:-1]
    if rng.random() < 0.4:
        rows = [[*rows[0], "Total"], *([*row, _sum(row[2:])] for row in rows[1:])]
    if rng.random() < 0.4:
        rows.append(["Total", *(_sum(column) for column in list(zip(*rows[1:], strict=True))[1:])])
    return [["Warranty returns, model K2"], [], *rows] if rng.random() < 0.3 else rows


def long_rows(truth, rng):
    name, by_age = namer(rng, [each for each in MONTH_FORMS if "no year" not in each]), rng.random() < 0.3
    lists_zeros, repeats = rng.random() < 0.5, rng.random() < 0.7
    rows = [["Ship period", "Shipped", "Age" if by_age else "Return period", "Returns"]]
    for lot, (shipped, returns) in enumerate(zip(truth.shipped, truth.returns, strict=True)):
        ages = [age for age in range(truth.first_age, len(returns)) if returns[age] or lists_zeros]
        rows += [
            [
                name(lot),
                shipped if repeats or age == ages[0] else None,
                age if by_age else name(lot + age),
                returns[age],
            ]
            for age in ages
        ] or [[name(lot), shipped]]
    return rows


def _sum(cells):
    return sum(each for each in cells if isinstance(each, int))
