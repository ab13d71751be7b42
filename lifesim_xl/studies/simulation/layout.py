"""Where the simulation's results stand on its six sheets."""

from ...model.form import alternative_key
from ...model.layout import (
    PALETTE,
    Chart,
    Headline,
    Series,
    Sheet,
    Stack,
    TableSlot,
    TextSlot,
    labelled,
    numbers,
    percents,
    quantities,
)
from ...model.places import Area
from ..common.histogram import MOST_BARS
from ..common.paper import B_LIFE_MARK, LINE_POINTS, MOST_POINTS, STEP_POINTS
from ..common.result_sheet import as_report
from .curves import CURVE_POINTS
from .form import FORM, MOST_DESIGNS, UNLISTED
from .statistics import HISTOGRAMS, IN_BRIEF

_LIFE_DATA = Sheet(
    "Life Data",
    "Simulated life data",
    widths=(16,) * 5,
    tables=(TableSlot(("life_data",), 3, 0, ("number", "plain", "plain", "plain", "number")),),
    frozen_rows=6,
)
_CURVE_FITTING = Sheet(
    "Curve Fitting",
    "Curve fitting",
    widths=(13, 10, 12, 12, 19, 12, 2, *(10,) * 8),
    tables=(TableSlot(("curve_fitting",), 3, 0, ("number", "number", "percent", *numbers(3))),),
    charts=(
        Chart(
            "fit",
            Area(3, 7, 26, 14),
            (
                Series("true", "dashed", "black", LINE_POINTS),
                Series("fitted", "line", "blue", LINE_POINTS),
                Series("points", "points", "vermilion", MOST_POINTS),
                B_LIFE_MARK,
            ),
            log_x=True,
            paper=True,
        ),
    ),
)
_STATISTIC_ROWS = (
    *("true", "median", "mean", "variance", "sd", "skewness", "kurtosis", "cv", "bias", "rmse", "lower", "upper"),
    "monte_carlo_error",
)
_STATISTICS = Sheet(
    "Statistics",
    "Statistics of the simulated tests",
    widths=(25, *(14,) * 7, 2, *(14,) * 8),
    tables=(
        TableSlot(("statistics",), 3, 0, quantities(7), len(_STATISTIC_ROWS), 2, _STATISTIC_ROWS),
        TableSlot(("equation_7",), 20, 0, ("text", *percents(6)), MOST_DESIGNS),
        *(
            TableSlot(
                (f"other_statistics_{n + 1}",),
                28 + 17 * n,
                0,
                quantities(7),
                len(_STATISTIC_ROWS),
                1 if n else 2,
                _STATISTIC_ROWS,
            )
            for n in range(MOST_DESIGNS - 1)
        ),
        TableSlot(("estimates",), 28, 9, ("plain", *numbers(2), "percent", *numbers(4))),
    ),
    charts=tuple(
        Chart(
            f"histogram_{n + 1}",
            Area(2 + 13 * (n // 2), 9 + 4 * (n % 2), 14 + 13 * (n // 2), 12 + 4 * (n % 2)),
            (
                Series("bars", "bars", "sky", MOST_BARS, in_legend=False),
                Series("true", "bars", "blue", MOST_BARS, in_legend=False),
            ),
            y_format="0%",
        )
        for n in range(HISTOGRAMS)
    ),
    page_breaks=(45,),
    headlines=tuple(
        Headline(f"{key}_{row}", "statistics", row, column)
        for key, column in (("reliability", 3), ("b_life", 4))
        for row in ("true", "median", "lower", "upper")
    ),
)
_RELIABILITY_TABLE = Sheet(
    "Reliability-Table",
    "Reliability tables",
    widths=(12, 16, 16, *(12,) * 3, 16, 2, 12, 17, *(12,) * 3, 17, 2, 12, *(10,) * 3, 13, 12),
    texts=(TextSlot("reliability", 3, 0, 14, 2),),
    tables=(
        TableSlot(("reliability_by_time",), 5, 0, ("plain", *percents(6))),
        TableSlot(("time_by_reliability",), 5, 8, ("percent", *numbers(5))),
        TableSlot(("kaplan_meier",), 5, 15, ("number", "plain", "plain", "plain", "percent", "percent")),
    ),
)
_SURVIVAL_GRAPH = Sheet(
    "Survival-Graph",
    "Survival graphs",
    widths=(26, *(16,) * 8),
    tables=(
        TableSlot(("comparison",), 26, 0, (*labelled(4), *percents(4)), MOST_DESIGNS),
        TableSlot(("ranking",), 34, 0, ("text", "percent", "percent", "percent", "plain"), 3),
    ),
    charts=(
        Chart(
            "survival",
            Area(3, 0, 24, 3),
            (
                Series("true", "dashed", "black", CURVE_POINTS),
                Series("estimated", "line", "blue", CURVE_POINTS),
                Series("steps", "steps", "vermilion", STEP_POINTS),
                Series("lower", "dotted", "blue", CURVE_POINTS),
                Series("upper", "dotted", "blue", CURVE_POINTS, in_legend=False),
            ),
            y_format="0%",
            y_limits=(0, 1),
        ),
        Chart(
            "comparison",
            Area(3, 4, 24, 8),
            tuple(
                series
                for index, colour in enumerate(PALETTE[:MOST_DESIGNS])
                for series in (
                    Series(f"true_{index}", "line", colour, CURVE_POINTS),
                    Series(f"estimated_{index}", "dotted", colour, CURVE_POINTS),
                )
            ),
            y_format="0%",
            y_limits=(0, 1),
        ),
    ),
)
_DESIGN_ROWS = tuple(str(number) for number in range(1, MOST_DESIGNS + 1))
_SETTING_ROWS = tuple(key for key in FORM.settings if key not in UNLISTED)
_BELOW_COVERAGE = Stack(50)
_TABLES = Sheet(
    "Result",
    "Result",
    widths=(24, *(13.5,) * 7),
    tables=(
        TableSlot(("designs",), 11, 0, ("text", "plain", "plain", "plain", *numbers(4)), MOST_DESIGNS, 2, _DESIGN_ROWS),
        TableSlot(("in_brief",), 19, 0, ("text", "text", *quantities(4)[1:]), len(IN_BRIEF), 2, IN_BRIEF),
        # No blank row follows its fourth, since the figures below must keep their cells.
        TableSlot(("bound_too_high",), 43, 0, ("text", "percent", "percent", "percent"), 4, 1),
        _BELOW_COVERAGE.table(
            "shown_estimates",
            quantities(2),
            ("shape_or_mu", "scale_or_sigma", "reliability", "b_life", "mean_life", "warranty"),
        ),
        _BELOW_COVERAGE.table(("regression", "likelihood"), quantities(1), 5),
        _BELOW_COVERAGE.table(("anova", "covariance"), quantities(5), 3),
        _BELOW_COVERAGE.table(("coefficients", "standard_errors"), quantities(6), 2),
        _BELOW_COVERAGE.table("residuals", labelled(3)),
    ),
    chances=("reliability",),
    headlines=tuple(
        Headline(alternative_key(key, index), "designs", row, column)
        for index, row in enumerate(_DESIGN_ROWS)
        for key, column in (("true_warranty", 4), ("warranty", 5))
    ),
)
_RESULT = as_report(_TABLES, _SURVIVAL_GRAPH.charts[0], _SETTING_ROWS, used_top=27)

SHEETS = (_LIFE_DATA, _CURVE_FITTING, _RESULT, _STATISTICS, _RELIABILITY_TABLE, _SURVIVAL_GRAPH)
