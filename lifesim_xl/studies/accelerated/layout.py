"""Where the accelerated study's results stand."""

from dataclasses import replace

from ...model.layout import (
    MARKERS,
    PALETTE,
    WITH_LIMITS,
    Chart,
    Headline,
    Series,
    Sheet,
    TableSlot,
    TextSlot,
    headlines,
    numbers,
    quantities,
)
from ...model.places import Area
from ..common.paper import LINE_POINTS, MOST_POINTS
from ..common.result_sheet import result_sheet
from ..common.stand_ins import with_stand_ins
from .form import AS_LISTED
from .plots import CHARTED_LEVELS, STRESS_POINTS

_AGAINST_STRESS = (
    Series("life", "line", "blue", STRESS_POINTS),
    Series("b_life", "line", "green", STRESS_POINTS),
    Series("limit", "dotted", "green", STRESS_POINTS),
    Series("failures", "points", "vermilion", MOST_POINTS),
    Series("use", "highlight", "black", 1),
)
_COLOURS = [PALETTE[n % len(PALETTE)] for n in range(CHARTED_LEVELS)]
_BY_LEVEL = (
    *(Series(f"line_{n}", "thin", colour, LINE_POINTS, in_legend=False) for n, colour in enumerate(_COLOURS)),
    Series("use", "dashed", "black", LINE_POINTS),
    *(
        Series(f"points_{n}", "points", colour, MOST_POINTS, marker=MARKERS[n % len(MARKERS)])
        for n, colour in enumerate(_COLOURS)
    ),
)
_LEVELS = Sheet(
    "Levels",
    "The levels of stress",
    widths=(22, 10, 10, 15, 15, 15, 19, 16, 16, 36, 36),
    tables=(TableSlot(("levels",), 28, 0, ("plain", *numbers(8))),),
    charts=(
        Chart("life_stress", Area(3, 0, 26, 5), _AGAINST_STRESS, log_y=True, paper=True),
        Chart("probability", Area(3, 6, 26, 10), _BY_LEVEL, log_x=True, paper=True),
    ),
)
_ON_PAPER = (Series("line", "line", "blue", LINE_POINTS), Series("points", "points", "vermilion", MOST_POINTS))
_MODEL_FIT = Sheet(
    "Model Fit",
    "How well the model fits",
    widths=(16,) * 10,
    texts=(TextSlot("model_fit", 28, 0, 10, 4),),
    charts=(
        Chart("against_stress", Area(3, 0, 26, 4), _AGAINST_STRESS, log_y=True, paper=True),
        Chart("residuals", Area(3, 5, 26, 9), _ON_PAPER, log_x=True, paper=True),
    ),
)
_IN_USE = ("shape_or_mu", "scale_or_sigma", "b_life", "mean_life", "reliability")
_RESULT = result_sheet(
    AS_LISTED,
    [
        ("estimates", quantities(3), ("stress_coefficient", "intercept", *_IN_USE, "warranty")),
        ("methods", quantities(6), ("mle", "least_squares")),
        ("checks", (*quantities(3), "plain"), ("common_shape", "relation")),
    ],
    (
        *headlines("estimates", "stress_coefficient", *_IN_USE, columns=WITH_LIMITS),
        *headlines("estimates", "warranty", columns=("{}_estimate", "{}")),
    ),
    _LEVELS.charts[0],
    chances=("reliability",),
)


def _with_second_stress(sheet: Sheet) -> Sheet:
    """Its figures take cells that were free, so that no other moves: beside the estimates, and under the checks."""
    estimates, methods, checks, settings = sheet.tables
    sides = ("estimate", "lower", "upper")
    exponent = TableSlot(("second_stress",), estimates.top, 5, quantities(1), len(sides), 1, sides)
    checks = replace(checks, rows=3, row_names=(*checks.row_names, "interaction"))
    named = (
        Headline(pattern.format("second_exponent"), "second_stress", side)
        for pattern, side in zip(WITH_LIMITS, sides, strict=True)
    )
    return replace(sheet, tables=(estimates, exponent, methods, checks, settings), headlines=(*sheet.headlines, *named))


SHEETS = (with_stand_ins(_with_second_stress(_RESULT), methods="given_life"), _LEVELS, _MODEL_FIT)
