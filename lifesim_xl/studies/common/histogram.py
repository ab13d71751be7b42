"""Histograms on round bins, with the bin of the true value picked out."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.report import Axis, Curve, Plot
from ...model.scales import even_grid, log_grid, tidy
from ...model.words import typed
from ...stats.arrays import Floats
from ...stats.simulation.ranked import Ordered
from ...stats.simulation.summary import percentile

_BINS = 20
MOST_BARS = _BINS + 2


@dataclass(frozen=True)
class Histogram:
    labels: list[str]
    shares: Floats
    true_bar: int | None = None


def histogram(ordered: Ordered, true: float = math.nan) -> Histogram:
    """Bin sorted values. The few beyond the round range share a bar at each end, so that every value is counted."""
    if not len(ordered):
        return Histogram([], np.zeros(0))
    low, quarter, three_quarters, high = (min(percentile(ordered, p), 1e250) for p in (0.002, 0.25, 0.75, 0.995))
    if low > 0 and percentile(ordered, 0.95) > 30 * percentile(ordered, 0.05) and three_quarters > 4 * quarter:
        edges = log_grid(low, min(high, three_quarters * min(three_quarters / quarter, 1e6) ** 3), MOST_BARS - 1)
    else:
        reach = 4 * (three_quarters - quarter) or math.inf
        low, high = max(low, quarter - reach), min(high, three_quarters + reach)
        edges = _even_edges(np.fmin(low, true), np.fmax(high, np.minimum(true, 1e250)), ordered[-1] <= 1)
    inner = np.array(edges)
    # The last bin includes its upper edge, so that a reliability of exactly 1 needs no bar of its own.
    inner[-1] = np.nextafter(inner[-1], np.inf)
    counts = np.diff([0, *ordered.searchsorted(inner), len(ordered)])
    labels = [f"< {typed(edges[0])}", *map(typed, edges[:-1]), f"> {typed(edges[-1])}"]
    first, last = int(counts[0] == 0), len(counts) - int(counts[-1] == 0)
    true_bar = int(np.searchsorted(inner, float(f"{true:.12g}"), side="right"))
    shown_true = true_bar - first if math.isfinite(true) and first <= true_bar < last else None
    return Histogram(labels[first:last], counts[first:last] / len(ordered), shown_true)


def _even_edges(low: float, high: float, is_share: bool) -> list[float]:
    """Always the same number of bins, since the chart's range is fixed and unused bars would leave it half empty."""
    edges = even_grid(low, high, _BINS - 1, sizes=(1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
    step = float(f"{edges[1] - edges[0]:.2g}")
    first = round(edges[0] / step)
    if is_share and edges[0] >= 0:
        first = max(0, min(first, math.ceil(tidy(1 / step)) - _BINS))
    return [tidy(step * index) for index in range(first, first + _BINS + 1)]


def histogram_plot(title: str, quantity: str, bars: Histogram) -> Plot:
    curves = {"bars": Curve("Simulated tests", bars.labels, bars.shares)}
    axis = Axis(f"{quantity} (start of bin)")
    if bars.true_bar is not None:
        axis = Axis(f"{quantity} (start of bin; the dark bar holds the truth)")
        only_true = np.where(np.arange(len(bars.labels)) == bars.true_bar, bars.shares, 0)
        curves["true"] = Curve("Bin of the true value", bars.labels, only_true)
    return Plot(title, axis, Axis("Share of tests"), curves)
