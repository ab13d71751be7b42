"""Where the test-plan study's results stand."""

from ...model.layout import Chart, Series, Sheet, TableSlot, headlines, labelled, quantities
from ...model.places import Area
from ...stats.planning.exact_search import RUNNERS_UP
from ..common.paper import MOST_POINTS
from ..common.result_sheet import result_sheet
from .form import FORM

_PLANS = Sheet(
    "Plans",
    "Other plans",
    widths=(16, *(17,) * 7),
    tables=(TableSlot(("plans",), 3, 0, (*labelled(6), "percent"), RUNNERS_UP + 1),),
    charts=(
        Chart(
            "cost",
            Area(16, 0, 39, 7),
            (
                Series("tried", "dots", "grey", MOST_POINTS),
                Series("front", "steps", "blue", 2 * MOST_POINTS),
                Series("wanted", "dashed", "black", 2),
                Series("best", "highlight", "vermilion", 1),
            ),
            y_format="0%",
            y_limits=(0, 1),
        ),
    ),
)
_PLAN = ("sample_size", "test_time", "allowed_failures", "stop_failures", "longest_time", "margin", "cost")
_RISKS = ("producer_risk", "consumer_risk")
_RESULT = result_sheet(
    FORM,
    [("plan", quantities(1), (*_PLAN, "expected_life")), ("risks", ("text", "percent", "percent", "percent"), _RISKS)],
    (*headlines("plan", *_PLAN[:4], "cost"), *headlines("risks", *_RISKS)),
    _PLANS.charts[0],
    columns=4,
)

SHEETS = (_RESULT, _PLANS)
