"""Where the growth-plan study's results stand."""

from ...model.layout import Chart, Series, Sheet, TableSlot, headlines, numbers, quantities
from ...model.places import Area
from ..common.ranked import ranked_chart
from ..common.result_sheet import result_sheet
from .form import FORM, PHASES
from .phases import GROWTH_RATES, MOST_TIMES

_RISK = Sheet(
    "Risk",
    "Development risk",
    widths=(26, *(14,) * 6),
    tables=(TableSlot(("risk",), 25, 0, ("text", "plain", "percent", "plain", "number", "plain", "number")),),
    charts=(ranked_chart("risk", Area(3, 0, 23, 6)),),
)
_PLANNED = (
    Series("cumulative", "line", "vermilion", MOST_TIMES),
    Series("instantaneous", "line", "blue", MOST_TIMES),
    Series("lower", "dotted", "vermilion", MOST_TIMES),
    Series("upper", "dotted", "vermilion", MOST_TIMES, in_legend=False),
    Series("target", "dashed", "black", 2),
)
_CURVES = Sheet(
    "Curves",
    "Planned growth curves",
    widths=(*(15,) * 5, 2, *(15,) * 5),
    tables=tuple(TableSlot((name,), 27, 6 * n, numbers(5), MOST_TIMES) for n, name in enumerate(PHASES)),
    charts=tuple(
        Chart(name, Area(3, 6 * n, 25, 6 * n + 4), _PLANNED, log_x=True, log_y=True, paper=True)
        for n, name in enumerate(PHASES)
    ),
)
_SENSITIVITY = Sheet(
    "Sensitivity",
    "How much the growth rate matters",
    widths=(14, 22, 22, 22),
    tables=(TableSlot(("sensitivity",), 27, 0, ("plain", *numbers(2)), len(GROWTH_RATES), heading_lines=1),),
    charts=(
        Chart(
            "sensitivity",
            Area(3, 0, 25, 3),
            (
                Series("prototype", "line", "blue", len(GROWTH_RATES)),
                Series("pilot", "line", "vermilion", len(GROWTH_RATES)),
                Series("plan", "highlight", "black", len(PHASES)),
            ),
            log_y=True,
            paper=True,
            label_room=0.18,
        ),
    ),
)

_PHASE_ROWS = (
    *("target_mtbf", "start_mtbf", "growth_rate", "test_time", "weeks", "failures", "instantaneous_mtbf"),
    *("cumulative_from", "cumulative_to", "cumulative_chance", "chance_error"),
    *("instantaneous_from", "instantaneous_to", "instantaneous_chance"),
)
_RESULT = result_sheet(
    FORM,
    [("phases", quantities(2), _PHASE_ROWS)],
    headlines("phases", "target_mtbf", "test_time", "weeks", columns=("prototype_{}", "pilot_{}")),
    _CURVES.charts[1],
    chances=("cumulative_chance", "chance_error", "instantaneous_chance"),
    columns=4,
)

SHEETS = (_RESULT, _RISK, _CURVES, _SENSITIVITY)
