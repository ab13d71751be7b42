"""Where the warranty results stand."""

from ...model.layout import (
    WITH_LIMITS,
    Chart,
    Headline,
    Series,
    Sheet,
    TableSlot,
    headlines,
    labelled,
    numbers,
    quantities,
)
from ...model.places import Area
from ..common.paper import B_LIFE_MARK, LINE_POINTS, MOST_POINTS
from ..common.result_sheet import result_sheet
from .checks import ASSUMPTIONS
from .forecasts import TOTALS
from .form import FORM, MOST_PERIODS
from .life import BAND_POINTS
from .plots import MOST_PAST_PERIODS

_RETURNED = Series("returns", "points", "vermilion", MOST_PAST_PERIODS)
_BAND = (
    Series("forecast", "line", "blue", MOST_PERIODS),
    Series("limit", "dotted", "blue", MOST_PERIODS),
    Series("other_limit", "dotted", "blue", MOST_PERIODS, in_legend=False),
)
_FORECAST = Sheet(
    "Forecast",
    "Returns, past and to come",
    widths=(16, *(13,) * 7, 16),
    tables=(TableSlot(("forecast",), 27, 0, ("text", "plain", *numbers(7))),),
    charts=(
        Chart(
            "returns",
            Area(3, 0, 25, 8),
            (_RETURNED, Series("fitted", "dashed", "grey", MOST_PAST_PERIODS), *_BAND),
            paper=True,
        ),
    ),
)
_FIT = Sheet(
    "Fit",
    "The fitted life",
    widths=(16, 16, 16, 48),
    tables=(TableSlot(("points",), 28, 0, numbers(3)),),
    charts=(
        Chart(
            "probability",
            Area(3, 0, 26, 3),
            (
                Series("fitted", "line", "blue", LINE_POINTS),
                Series("points", "points", "vermilion", MOST_POINTS),
                Series("limit", "dotted", "blue", BAND_POINTS),
                Series("other_limit", "dotted", "blue", BAND_POINTS, in_legend=False),
                B_LIFE_MARK,
            ),
            log_x=True,
            paper=True,
        ),
    ),
)
_CHECK = Sheet(
    "Check",
    "How far the forecast can be trusted",
    widths=(28, *(16,) * 5),
    tables=(
        TableSlot(("assumptions",), 24, 0, labelled(2), ASSUMPTIONS),
        TableSlot(("check",), 28 + ASSUMPTIONS, 0, (*labelled(4), "plain"), heading_lines=1),
    ),
    charts=(Chart("check", Area(3, 0, 22, 5), (_RETURNED, *_BAND), paper=True),),
)
_LOTS = Sheet(
    "Lots",
    "Lots that are out of line",
    widths=(24, *(14,) * 6),
    tables=(TableSlot(("lots",), 25, 0, (*labelled(4), "figure", "plain")),),
    charts=(
        Chart(
            "lots",
            Area(3, 0, 23, 6),
            (
                Series("expected", "line", "grey", MOST_POINTS),
                Series("returns", "points", "blue", MOST_POINTS),
                Series("marked", "highlight", "vermilion", MOST_POINTS),
            ),
            paper=True,
        ),
    ),
)
_ESTIMATES = ("shape_or_mu", "scale_or_sigma", "b_life", "failing_in_warranty")
_RESULT = result_sheet(
    FORM,
    [
        ("totals", quantities(6), TOTALS),
        ("estimates", quantities(3), _ESTIMATES),
        ("counts", labelled(1), ("units", "returned", "running")),
    ],
    (
        *headlines("totals", "next_period"),
        *headlines("totals", "returns", "rest_of_warranty", columns=WITH_LIMITS),
        Headline("expected_cost", "totals", "returns", 5),
        Headline("reserve", "totals", "returns", 6),
        Headline("rest_of_warranty_reserve", "totals", "rest_of_warranty", 6),
        *headlines("estimates", *_ESTIMATES, columns=WITH_LIMITS),
    ),
    _FORECAST.charts[0],
    chances=("failing_in_warranty",),
)

SHEETS = (_RESULT, _FORECAST, _FIT, _CHECK, _LOTS)
