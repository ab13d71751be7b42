"""Where the life-data results stand."""

from dataclasses import replace

from ...model.layout import (
    PALETTE,
    PERCENT_AXIS,
    WITH_LIMITS,
    Chart,
    Series,
    Sheet,
    Stack,
    TableSlot,
    TextSlot,
    headlines,
    labelled,
    numbers,
    percents,
    quantities,
)
from ...model.places import Area
from ...stats.distributions.families import ALL_DISTRIBUTIONS
from ..common.paper import B_LIFE_MARK, MOST_POINTS, STEP_POINTS
from ..common.result_sheet import result_sheet
from .bent.views import MOST_FURTHER_PARAMETERS, PARAMETER_ROWS, STANDING_ROWS
from .curves import CURVE_POINTS, GRID_POINTS
from .failure_rate import HAZARD_POINTS, RATE_ROWS
from .form import AS_LISTED
from .groups.layout import GROUPS
from .mode_views import CHARTED_MODES
from .plots import BENT_BAND_POINTS, BENT_POINTS
from .replacement_views import COST_POINTS, COST_ROWS, REPLACEMENT_ROWS


def _limits(points: int) -> tuple[Series, ...]:
    return Series("limit", "dotted", "blue", points), Series("other_limit", "dotted", "blue", points, in_legend=False)


_ON_PAPER = (Series("fitted", "line", "blue", BENT_POINTS), Series("points", "points", "vermilion", MOST_POINTS))
_PLOTS = Sheet(
    "Plots",
    "Probability and hazard plots",
    widths=(13, 11, 12, 12, 20, 12, 2, 24, 14, 14, 14, 14),
    tables=(
        TableSlot(("points",), 28, 0, ("number", "number", "percent", *numbers(3))),
        TableSlot(("regression",), 28, 7, quantities(1), 5),
    ),
    charts=(
        Chart(
            "probability",
            Area(3, 0, 26, 5),
            (*_ON_PAPER, *_limits(BENT_BAND_POINTS), B_LIFE_MARK),
            log_x=True,
            paper=True,
        ),
        Chart("hazard", Area(3, 7, 26, 11), (*_ON_PAPER, B_LIFE_MARK), log_x=True, paper=True),
    ),
)
_RELIABILITY = Sheet(
    "Reliability",
    "Reliability and failure rate",
    widths=(*(14,) * 6, 2, *(12,) * 6),
    tables=(
        TableSlot(("reliability",), 24, 0, ("plain", *percents(4), "number"), heading_lines=1),
        TableSlot(("time_by_reliability",), 47, 7, ("percent", *numbers(3)), heading_lines=1),
    ),
    charts=(
        Chart(
            "survival",
            Area(3, 0, 22, 5),
            (
                Series("fitted", "line", "blue", CURVE_POINTS),
                Series("steps", "steps", "vermilion", STEP_POINTS),
                *_limits(GRID_POINTS + 1),
            ),
            y_format=PERCENT_AXIS,
        ),
        Chart(
            "failure_rate",
            Area(3, 7, 22, 12),
            (Series("rate", "line", "blue", CURVE_POINTS, in_legend=False),),
            y_format="General",
        ),
        Chart(
            "time_on_test",
            Area(24, 7, 45, 12),
            (Series("diagonal", "dashed", "black", 2), Series("curve", "line-points", "vermilion", MOST_POINTS)),
            x_format="0%",
            y_format="0%",
            y_limits=(0, 1),
        ),
    ),
    page_breaks=(23,),
)
_FAILURE_RATE = Sheet(
    "Failure Rate",
    "The failure rate, and whether it is constant",
    widths=(30, *(18,) * 4),
    tables=(TableSlot(("failure_rate",), 3, 0, quantities(3), len(RATE_ROWS), 1, RATE_ROWS),),
    charts=(
        Chart(
            "exponential_paper",
            Area(10, 0, 32, 4),
            (
                Series("constant", "dashed", "black", 2),
                Series("fitted", "line", "blue", HAZARD_POINTS),
                Series("points", "points", "vermilion", MOST_POINTS),
            ),
        ),
    ),
    headlines=headlines("failure_rate", "failure_rate", columns=WITH_LIMITS),
)
_BELOW_THE_FIT = Stack(5)
_REGRESSION = Sheet(
    "Line Fit",
    "The regression behind a fitted line",
    widths=(24, *(15,) * 6),
    texts=(TextSlot("regression", 3, 0, 7, 1),),
    tables=(
        _BELOW_THE_FIT.table("line_statistics", quantities(1), 5),
        _BELOW_THE_FIT.table("anova", quantities(5), 3),
        _BELOW_THE_FIT.table("coefficients", quantities(6), 2),
        _BELOW_THE_FIT.table("residuals", labelled(3)),
    ),
)
_METHODS = ("mle", "probability_y_on_x", "probability_x_on_y", "hazard_y_on_x", "hazard_x_on_y")
_DOWN = Stack()
_COMPARISON = Sheet(
    "Comparison",
    "Other ways to fit the same data",
    widths=(32, *(18,) * 6, 12, 14),
    tables=(
        _DOWN.table(
            "distributions", ("text", *numbers(3), "percent", *numbers(3), "plain"), len(ALL_DISTRIBUTIONS) + 1, 2
        ),
        _DOWN.table("methods", (*labelled(4), "percent"), _METHODS, 2),
        _DOWN.table("bounds", labelled(6), 4, 2),
        _DOWN.table("bent_parameters", quantities(3), PARAMETER_ROWS),
        _DOWN.table("against_weibull", quantities(1), STANDING_ROWS),
    ),
    headlines=headlines("bent_parameters", *PARAMETER_ROWS, columns=WITH_LIMITS),
    chances=("share",),
)
_NONPARAMETRIC = Sheet(
    "Kaplan-Meier",
    "Reliability with no distribution assumed",
    widths=(*(14,) * 4, *(16,) * 5),
    tables=(TableSlot(("nonparametric",), 3, 0, (*numbers(4), *percents(3), "number", "percent")),),
    frozen_rows=6,
)
_MODES = Sheet(
    "Failure Modes",
    "Competing failure modes",
    widths=(24, *(13,) * 8),
    tables=(TableSlot(("modes",), 25, 0, (*labelled(7), "percent")),),
    charts=(
        Chart(
            "modes",
            Area(3, 0, 23, 6),
            (
                Series("single", "dotted", "grey", CURVE_POINTS),
                Series("combined", "dashed", "black", CURVE_POINTS),
                *(Series(f"mode_{n}", "line", PALETTE[n], CURVE_POINTS) for n in range(CHARTED_MODES)),
            ),
            y_format="0%",
            y_limits=(0, 1),
        ),
    ),
)
_REPLACEMENT = Sheet(
    "Replacement",
    "When to replace",
    widths=(32, *(18,) * 4),
    texts=(TextSlot("replacement", 3, 0, 5, 6, "answer"),),
    tables=(
        TableSlot(("replacement",), 10, 0, quantities(3), len(REPLACEMENT_ROWS), 1, REPLACEMENT_ROWS),
        TableSlot(("replacement_costs",), 40, 0, ("plain", "number", "percent", "percent"), COST_ROWS),
    ),
    charts=(
        Chart(
            "replacement",
            Area(19, 0, 38, 4),
            (
                Series("cost", "line", "blue", COST_POINTS),
                Series("run_to_failure", "dashed", "black", 2),
                Series("best", "highlight", "vermilion", 1),
                Series("limits", "dotted", "vermilion", 5),
            ),
        ),
    ),
    headlines=(
        *headlines("replacement", *REPLACEMENT_ROWS[:2], columns=WITH_LIMITS),
        *headlines("replacement", *REPLACEMENT_ROWS[2:4]),
    ),
)
_ESTIMATES = (
    "shape_or_mu",
    "scale_or_sigma",
    "b_life",
    "mean_life",
    "reliability",
    "nonparametric_reliability",
    "claims",
)
_COMBINED = ("combined_b_life", "combined_reliability", "combined_warranty", "combined_claim_count")
_AT_A_GLANCE = Chart(
    "at_a_glance",
    Area(0, 0, 0, 0),
    (
        *_RELIABILITY.charts[0].series,
        *(Series(f"group_{place}", "line", colour, CURVE_POINTS) for place, colour in enumerate(PALETTE)),
        Series("warranty", "highlight", "black", 1),
    ),
    y_format=PERCENT_AXIS,
)
_STACKED = result_sheet(
    AS_LISTED,
    [
        ("estimates", quantities(3), _ESTIMATES),
        ("warranty", quantities(1), ("warranty_estimate", "warranty", "claims_period")),
        ("counts", labelled(1), ("units", "failed", "found_failed", "running")),
    ],
    (
        *headlines("estimates", *_ESTIMATES[:5], "claims", columns=WITH_LIMITS),
        *headlines("warranty", "warranty_estimate", "warranty"),
        *headlines("counts", "units"),
        *headlines("claim_count", "claim_count", columns=WITH_LIMITS),
        *headlines("combined", "combined_b_life", "combined_reliability", "combined_claim_count", columns=WITH_LIMITS),
        *headlines("combined", "combined_warranty"),
    ),
    _AT_A_GLANCE,
    chances=("reliability", "nonparametric_reliability", "combined_reliability"),
)
# Beside the warranty, since a place in the stack would move the figures below it.
_CLAIM_COUNT = TableSlot(("claim_count",), _STACKED.tables[1].top, 3, quantities(3), 1, 1, ("claim_count",))
_TOGETHER = TableSlot(("combined",), _STACKED.tables[2].top, 3, quantities(3), len(_COMBINED), 1, _COMBINED)
# Its labels stand to the right, which parts them from the estimates beside it.
_FURTHER = TableSlot(
    ("further_parameters",), _STACKED.tables[0].top, 4, ("plain", "figure", "plain"), MOST_FURTHER_PARAMETERS, 1
)
_RESULT = replace(_STACKED, tables=(*_STACKED.tables[:2], _CLAIM_COUNT, _TOGETHER, _FURTHER, *_STACKED.tables[2:]))

SHEETS = (
    _RESULT,
    _PLOTS,
    _RELIABILITY,
    _FAILURE_RATE,
    _REGRESSION,
    _COMPARISON,
    _NONPARAMETRIC,
    _MODES,
    _REPLACEMENT,
    GROUPS,
)
