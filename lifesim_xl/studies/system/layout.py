"""Where the system study's results stand."""

from ...model.layout import (
    FIRST_ROW,
    PALETTE,
    WITH_LIMITS,
    Chart,
    Format,
    Series,
    Sheet,
    TableSlot,
    headlines,
    numbers,
    percents,
    quantities,
)
from ...model.places import Area
from ...stats.systems.solution import FITTED_FRACTIONS
from ..common.paper import LINE_POINTS
from ..common.ranked import ranked_chart
from ..common.result_sheet import result_sheet
from .form import FORM
from .views import CURVE_POINTS, MOST_TIMES

FIRST_PARTS = 5
_PART_FORMATS: tuple[Format, ...] = ("text", "plain", "percent", "percent", "percent", "number")

_FIGURES = ("reliability", "mean_life", "b_life")
_SUBSYSTEMS = Sheet(
    "Subsystems",
    "Subsystems",
    widths=(22, 13, *(12,) * 12),
    tables=(TableSlot(("subsystems",), FIRST_ROW, 0, ("text", "text", *percents(4), *numbers(8))),),
)
_CURVES = (
    Series("system", "line", "black", CURVE_POINTS),
    Series("lower", "dotted", "black", CURVE_POINTS),
    Series("upper", "dotted", "black", CURVE_POINTS, in_legend=False),
    *(Series(f"subsystem_{number}", "dashed", colour, CURVE_POINTS) for number, colour in enumerate(PALETTE)),
    Series("mission", "highlight", "black", 1),
)
_SURVIVAL = Sheet(
    "Survival",
    "Survival of the system and its subsystems",
    widths=(22, *(10,) * MOST_TIMES),
    tables=(TableSlot(("curves",), 29, 0, ("text", *percents(MOST_TIMES)), heading_lines=1),),
    charts=(Chart("survival", Area(3, 0, 27, MOST_TIMES), _CURVES, y_format="0%", y_limits=(0, 1)),),
)
_PARTS = Sheet(
    "Parts",
    "Which parts matter",
    widths=(28, *(16,) * 5),
    tables=(TableSlot(("parts",), 27, 0, _PART_FORMATS),),
    charts=(ranked_chart("parts", Area(3, 0, 25, 5)),),
)
_GUESSES = Sheet(
    "Guesses",
    "Which guesses matter",
    widths=(28, *(14,) * 5),
    tables=(TableSlot(("guesses",), FIRST_ROW, 0, ("text", "percent", "percent", *numbers(3))),),
)
_FITTED = (
    Series("system", "line", "black", len(FITTED_FRACTIONS)),
    Series("weibull", "dashed", "vermilion", LINE_POINTS),
)
_WEIBULL = Sheet(
    "Weibull",
    "The nearest Weibull",
    widths=(15,) * 6,
    charts=(Chart("weibull", Area(3, 0, 29, 5), _FITTED, log_x=True, paper=True),),
)
_RESULT = result_sheet(
    FORM,
    [
        ("system", quantities(5), _FIGURES),
        ("first_parts", _PART_FORMATS, FIRST_PARTS),
        ("weibull", quantities(1), ("shape", "scale", "largest_gap", "fit", "reliability", "b_life")),
    ],
    (
        *headlines("system", *_FIGURES, columns=WITH_LIMITS),
        *headlines("weibull", "shape", "scale", columns=("weibull_{}",)),
    ),
    _SURVIVAL.charts[0],
    chances=("reliability", "largest_gap"),
    columns=5,
)

SHEETS = (_RESULT, _SUBSYSTEMS, _SURVIVAL, _PARTS, _GUESSES, _WEIBULL)
