"""Returns by period with the forecast, the check on it, and returns by lot."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ...model.report import Axis, Curve, Plot
from ...model.scales import even_grid
from ...model.words import shortened, typed
from ...stats.arrays import Floats
from ..common.limits import Confidence
from ..common.paper import drawn, points_curve
from .analysis import Analysis
from .checks import Backtest
from .forecasts import Band
from .lots import Lots

MOST_PAST_PERIODS = 240
_MOST_LABELS = 8
# A line needs two points, so one figure alone is drawn as a dash.
_SHORT_LINE = np.array([-0.35, 0.35])


def _labelled_plot(title: str, x: Axis, curves: Mapping[str, Curve]) -> Plot:
    """Excel cannot label a scatter chart's axis with names, so the chart is ruled as paper is."""
    curves = drawn(curves)
    highest = np.nanmax([1, *(each for curve in curves.values() for each in curve.y)])
    grid = even_grid(0, max(4, 1.03 * highest), 7)
    return Plot(title, x, Axis("Returns", (0, grid[-1]), [(each, typed(each)) for each in grid]), curves)


def _named_axis(title: str, first: int, last: int, name: Callable[[int], str]) -> Axis:
    """With a label at whole places, one of which is 1."""
    stride = next(each for each in (1, 2, 3, 4, 6, 12, 24, 36, 60, 120, 10**4) if (last - first) < _MOST_LABELS * each)
    places = [each for each in range(first, last + 1) if (each - 1) % stride == 0]
    return Axis(title, (first - 0.5, last + 0.5), [(each, shortened(name(each), 12)) for each in places])


def _band_curves(analysis: Analysis, places: Floats, band: Band) -> dict[str, Curve]:
    name = Confidence(analysis.settings["confidence"]).name
    figures = {"forecast": band.expected, "limit": band.upper, "other_limit": band.lower}
    if len(places) == 1:
        places, figures = places + _SHORT_LINE, {key: each.repeat(2) for key, each in figures.items()}
    return {key: Curve("Forecast" if key == "forecast" else name, places, each) for key, each in figures.items()}


def _past(analysis: Analysis, periods: int) -> tuple[Floats, Floats]:
    """The places of the last periods, which end at 0, and the dates between which each lies."""
    edges = np.arange(-min(periods, MOST_PAST_PERIODS), 1.0)
    return edges[1:], analysis.period * edges


def _period_axis(analysis: Analysis, first: int, last: int) -> Axis:
    title = "Period" if analysis.fleet.has_calendar else f"Time ({analysis.unit})"
    return _named_axis(title, first, last, lambda place: analysis.name_of(place * analysis.period))


def returns_plot(analysis: Analysis, band: Band) -> Plot:
    places, dates = _past(analysis, analysis.history)
    # A last period that the horizon cuts short would look like a fall in the returns.
    whole = max(1, math.floor(analysis.horizon / analysis.period + 1e-9))
    curves = _band_curves(analysis, np.arange(1.0, whole + 1), Band(*(each[:whole] for each in vars(band).values())))
    if len(places):
        curves["returns"] = Curve("Returned", places, analysis.fleet.returns_between(dates))
        curves["fitted"] = Curve("Fitted", places, analysis.fleet.as_watched().expected(analysis.fit.life, dates))
    return _labelled_plot("Returns in each period", _period_axis(analysis, 1 - len(places), whole), curves)


def backtest_plot(analysis: Analysis, check: Backtest | None) -> Plot:
    title = "The last periods, forecast from those before"
    if check is None:
        return _labelled_plot(title, Axis("Period", (0, 1)), {})
    places, dates = _past(analysis, min(analysis.history, 4 * max(3, check.periods)))
    curves = _band_curves(analysis, np.arange(1.0 - check.periods, 1), check.by_period)
    curves["returns"] = Curve("Returned", places, analysis.fleet.returns_between(dates))
    return _labelled_plot(title, _period_axis(analysis, 1 - len(places), 0), curves)


def lots_plot(lots: Lots) -> Plot:
    title = "Returns against expected, by lot"
    if (check := lots.check) is None:
        return _labelled_plot(title, Axis("Lot", (0, 1)), {})
    places = np.arange(1.0, len(lots.names) + 1)
    line = (places, check.expected) if len(places) > 1 else (places + _SHORT_LINE, check.expected.repeat(2))
    curves = {
        "expected": points_curve("Expected", *line),
        "returns": points_curve("Returned", places[~check.is_marked], check.returns[~check.is_marked]),
        "marked": points_curve("Out of line", places[check.is_marked], check.returns[check.is_marked]),
    }
    return _labelled_plot(title, _named_axis("Lot", 1, len(places), lambda place: lots.names[place - 1]), curves)
