"""Where the demonstration study's results stand."""

from ...model.layout import PALETTE, Chart, Series, Sheet, TableSlot, headlines, numbers, quantities
from ...model.places import Area
from ..common.result_sheet import result_sheet
from ..common.stand_ins import with_stand_ins
from .compute import FLEETS
from .form import AS_LISTED, MEASURES
from .trade_offs import CURVE_POINTS, FAILURE_CHOICES, MOST_ROWS

_TRADE_OFFS = Sheet(
    "Trade-offs",
    "Trade-offs",
    widths=(*(18,) * 4, 2, *(12,) * 6),
    tables=(
        TableSlot(("trade_off",), 3, 0, numbers(1 + FAILURE_CHOICES), MOST_ROWS),
        TableSlot(("operating_characteristic",), 25, 0, ("percent", *numbers(2)), MOST_ROWS),
        TableSlot(("wrong_shape", "allowances"), 45, 0, ("plain", "number", "percent"), MOST_ROWS),
    ),
    charts=(
        Chart(
            "trade_off",
            Area(3, 5, 23, 10),
            (
                *(Series(f"allowed_{n}", "line", PALETTE[n], MOST_ROWS) for n in range(FAILURE_CHOICES)),
                Series("plan", "highlight", "black", 1),
            ),
            log_x=True,
            log_y=True,
            paper=True,
        ),
        Chart(
            "operating_characteristic",
            Area(25, 5, 43, 10),
            (Series("chance", "line", "blue", CURVE_POINTS), Series("required", "dashed", "black", 2)),
            y_format="0%",
            y_limits=(0, 1),
        ),
        Chart(
            "wrong_shape",
            Area(45, 5, 63, 10),
            (Series("confidence", "line", "blue", MOST_ROWS), Series("assumed", "highlight", "black", 1)),
            y_format="0%",
            y_limits=(0, 1),
        ),
    ),
)
_PLAN = ("sample_size", "test_time", "allowed_failures", "required_life", "confidence")
_RESULT = result_sheet(
    AS_LISTED,
    [
        ("plan", quantities(1), (*_PLAN, "b_life_percent", "sigma_level")),
        ("lives", (*quantities(2), "plain"), ("requirement", *MEASURES)),
        ("field", ("plain", "number", "percent"), tuple(map(str, FLEETS))),
    ],
    headlines("plan", *_PLAN),
    _TRADE_OFFS.charts[0],
    chances=("confidence",),
    columns=4,
)

SHEETS = (with_stand_ins(_RESULT, lives="other_reliabilities", field="other_sizes"), _TRADE_OFFS)
