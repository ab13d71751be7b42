"""Where the growth study's results stand."""

from ...model.layout import WITH_LIMITS, Chart, Series, Sheet, Stack, TableSlot, headlines, numbers, quantities
from ...model.places import Area
from ..common.paper import MOST_POINTS
from ..common.ranked import ranked_chart
from ..common.result_sheet import result_sheet
from .curves import CURVE_POINTS
from .form import FORM

_OBSERVED = Series("observed", "points", "vermilion", MOST_POINTS)
_CURVES = Sheet(
    "Curves",
    "Growth curves",
    widths=(*(18,) * 5, *(21,) * 3),
    tables=(TableSlot(("history",), 29, 0, numbers(7)),),
    charts=(
        Chart(
            "mtbf",
            Area(3, 0, 27, 4),
            (
                _OBSERVED,
                Series("cumulative", "line", "vermilion", 2),
                Series("instantaneous", "line", "blue", 2),
                Series("planned", "dashed", "grey", 2),
                Series("target", "dotted", "black", 2),
                Series("jump", "line-points", "green", 2),
                Series("duane", "dashed", "purple", 2),
            ),
            log_x=True,
            log_y=True,
            paper=True,
        ),
        Chart("failures", Area(3, 5, 27, 7), (_OBSERVED, Series("fitted", "line", "blue", CURVE_POINTS))),
    ),
)
_MODES = Sheet(
    "Modes",
    "Failure modes",
    widths=(26, *(13,) * 6),
    tables=(TableSlot(("modes",), 25, 0, ("text", "plain", *numbers(2), "plain", *numbers(2))),),
    charts=(ranked_chart("modes", Area(3, 0, 23, 6)),),
)
_GROWTH = ("instantaneous_mtbf", "cumulative_mtbf", "growth_rate")
_PROJECTION = ("demonstrated_mtbf", "projected_mtbf", "growth_potential_mtbf")
_RESULT = result_sheet(
    FORM,
    [
        ("estimates", quantities(3), (*_GROWTH, "beta", "lambda")),
        ("tests", (*quantities(2), "plain"), ("trend", "fit")),
        ("projection", quantities(1), (*_PROJECTION, "unseen_mode_rate", "beta")),
        ("plan", quantities(1), ("planned_mtbf", "standing", "further_time", "time_left", "chance")),
        ("duane", quantities(1), (*_GROWTH, "mtbf_at_time_1")),
    ],
    (
        *headlines("estimates", *_GROWTH, "beta", columns=WITH_LIMITS),
        *headlines("estimates", "lambda"),
        *headlines("projection", *_PROJECTION),
    ),
    _CURVES.charts[0],
    chances=("chance",),
    columns=4,
)


def _rates_sheet() -> Sheet:
    stack = Stack()
    now = ("instantaneous_failure_rate", "cumulative_failure_rate")
    projected = ("demonstrated_failure_rate", "projected_failure_rate", "growth_potential_failure_rate")
    tables = (
        stack.table("failure_rates", quantities(3), now),
        stack.table("projected_rates", quantities(1), projected),
        stack.table("first_occurrences", quantities(1), ("beta", "lambda", "unseen_mode_rate")),
    )
    named = (*headlines("failure_rates", *now, columns=WITH_LIMITS), *headlines("projected_rates", *projected))
    return Sheet("Failure Intensity", "Failure rates", (36, 18, 18, 18), tables, headlines=named)


SHEETS = (_RESULT, _CURVES, _MODES, _rates_sheet())
