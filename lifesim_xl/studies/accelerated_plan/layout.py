"""Where the plans stand."""

from ...model.layout import Chart, Format, Headline, Series, Sheet, Stack, TableSlot, headlines, labelled, quantities
from ...model.places import Area
from ..common.result_sheet import result_sheet
from .form import FORM, MOST_LEVELS
from .variations import MULTIPLES, WRONG_GUESSES
from .views import FIGURES, LINE_POINTS, SPREAD_POINTS

_LEVEL: tuple[Format, ...] = ("plain", "plain", "plain", "number", "percent", "number", "percent")
_BELOW_CHARTS = Stack(48)
_PLANS = Sheet(
    "Plans",
    "The plans side by side",
    widths=(18, *(16,) * 6),
    tables=(_BELOW_CHARTS.table("optimum", _LEVEL, 2), _BELOW_CHARTS.table("given", _LEVEL, MOST_LEVELS)),
    charts=(
        Chart(
            "plans",
            Area(3, 0, 24, 6),
            (
                Series("median", "dashed", "grey", LINE_POINTS),
                Series("b_life", "line", "grey", LINE_POINTS),
                Series("use", "points", "black", 1, in_legend=False, marker="diamond"),
                Series("recommended", "highlight", "blue", 3),
                Series("optimum", "points", "orange", 2, marker="square"),
                Series("given", "points", "vermilion", MOST_LEVELS, marker="triangle"),
            ),
            log_y=True,
            paper=True,
        ),
        Chart(
            "spread",
            Area(25, 0, 46, 6),
            (
                Series("recommended", "line", "blue", SPREAD_POINTS),
                Series("optimum", "dashed", "orange", SPREAD_POINTS),
                Series("given", "line", "vermilion", SPREAD_POINTS),
                Series("true", "dotted", "black", 2),
            ),
            log_x=True,
            paper=True,
        ),
    ),
)
_IF_WRONG: tuple[Format, ...] = (*labelled(2), "percent", "percent", "number", "number")
_DOWN = Stack()
_WRONG_GUESS = Sheet(
    "Wrong Guess",
    "If the guess is wrong",
    widths=(28, *(17,) * 6),
    tables=tuple(_DOWN.table(key, _IF_WRONG, WRONG_GUESSES, 2) for key in ("wrong_guess", "given_wrong_guess")),
)
_BY_AMOUNT: tuple[Format, ...] = ("plain", "plain", "number", "number", "percent")
_CURVES = (
    Series("simulated", "line-points", "blue", len(MULTIPLES)),
    Series("formula", "dashed", "black", len(MULTIPLES)),
)
_PRECISION = Sheet(
    "Precision",
    "What more units or more time would buy",
    widths=(*(14,) * 5, 2, *(14,) * 5),
    tables=(
        TableSlot(("units",), 24, 0, _BY_AMOUNT, len(MULTIPLES)),
        TableSlot(("time",), 24, 6, _BY_AMOUNT, len(MULTIPLES)),
    ),
    charts=(Chart("units", Area(3, 0, 22, 4), _CURVES), Chart("time", Area(3, 6, 22, 10), _CURVES)),
)
_LEVELS = ("low", "middle", "high")
_RESULT = result_sheet(
    FORM,
    [("recommended", _LEVEL, _LEVELS), ("plans", quantities(3), FIGURES)],
    (
        *(
            Headline(f"{level}_{name}", "recommended", level, column)
            for level in _LEVELS
            for column, name in enumerate(("level", "units"))
        ),
        *headlines(
            "plans",
            "factor",
            "simulated_sd",
            "standard_error",
            "warranty",
            columns=("recommended_{}", "optimum_{}", "given_{}"),
        ),
    ),
    _PLANS.charts[0],
)

SHEETS = (_RESULT, _PLANS, _WRONG_GUESS, _PRECISION)
