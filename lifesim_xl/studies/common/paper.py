"""Probability paper and hazard paper, and the Kaplan-Meier steps."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...model.layout import RULINGS_PER_AXIS, Series
from ...model.report import Axis, Curve, Plot, thinned
from ...model.scales import even_grid, ruled_log_axis
from ...model.words import counted, figure, typed
from ...stats.arrays import Floats, Values
from ...stats.distributions.life import Distribution, Life
from ...stats.distributions.standard import SMALLEST_EXTREME_VALUE, Standard
from ...stats.fitting.nonparametric import KaplanMeier
from .settings import BLifeSettings, b_life_name

MOST_POINTS = 400
LINE_POINTS = 25
MOST_STEPS = 200
STEP_POINTS = 2 * MOST_STEPS + 2
B_LIFE_MARK = Series("b_life", "highlight", "green", 1, marker="diamond")
_MOST_IN_A_LEGEND = 3

# Rulings in percent, the most wanted first. A later one is drawn only where there is room.
_FRACTIONS = (10, 1, 99, 0.1, 0.01, 90, 50, 30, 5, 2, 20, 99.9, 80, 0.5, 0.001, 1e-4, 1e-5, 1e-6, 99.999, 1e-8, 1e-10)
_HAZARDS = (100, 10, 1, 0.1, 0.01, 1000, 50, 5, 500, 200, 20, 2, 0.5, 0.001, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10)


def fit_name(life: Life) -> str:
    """For the legend. A mixture's five parameters would not fit there."""
    distribution = life.distribution
    if not life.is_fitted or len(distribution.parameters) > _MOST_IN_A_LEGEND:
        return "Fit"
    if distribution.fixed_sigma == 1:
        return f"Fit: mean life {figure(float(life.mean()))}"
    values = (f"{each.label.lower()} {figure(float(life.parameter(each.name)))}" for each in distribution.parameters)
    return f"Fit: {', '.join(values)}"


def counts_name(failures: float, survivors: float, noun: str = "failure") -> str:
    """For the legend of the points."""
    if not survivors:
        return counted(failures, noun)
    return f"{counted(failures, noun)}; {counted(survivors, 'survivor')} not drawn"


def paper_axis(standard: Standard, heights: Floats, hazard: bool) -> Axis:
    """The upright axis, ruled in percent, from 1% to 99% at least."""
    landmark = 63.2 if standard is SMALLEST_EXTREME_VALUE else 50
    marks = np.array(_HAZARDS if hazard else (landmark, *_FRACTIONS))
    places = standard.from_hazard(marks / 100) if hazard else standard.quantile(marks / 100)
    least, most = standard.from_hazard(np.array([0.01, 5])) if hazard else standard.quantile(np.array([0.01, 0.99]))
    low, high = heights.min(initial=least), heights.max(initial=most)
    low, high = places[places <= low + 1e-9].max(initial=low - 1), high + 0.03 * (high - low)
    low = max(low, heights.min(initial=least) - 2.4)
    rulings: list[tuple[float, str]] = []
    for place, mark in zip(places.tolist(), marks.tolist(), strict=True):
        crowded = any(abs(place - other) < (high - low) / 22 for other, _ in rulings)
        if low <= place <= high and not crowded and len(rulings) < RULINGS_PER_AXIS:
            rulings.append((place, typed(mark)))
    return Axis("Cumulative hazard (%)" if hazard else "Percent failed", (low, high), sorted(rulings))


@dataclass(frozen=True)
class Paper:
    """Axes on which a distribution is a straight line. `times` are those at the ends of the level axis."""

    distribution: Distribution
    x: Axis
    y: Axis
    times: tuple[float, float]

    @classmethod
    def covering(cls, distribution: Distribution, unit: str, times: Floats, heights: Floats, hazard: bool) -> "Paper":
        y = paper_axis(distribution.standard, heights, hazard)
        times = times[np.isfinite(times)]
        if distribution.logarithmic:
            x = ruled_log_axis(f"Time ({unit})", times.min(), times.max())
            assert x.limits
            return cls(distribution, x, y, x.limits)
        grid = even_grid(times.min(), times.max(), 7)
        paper = cls(distribution, Axis(""), y, (grid[0], grid[-1]))
        return replace(paper, x=Axis(f"Time ({unit})", (1, 10), [(paper.place(each), typed(each)) for each in grid]))

    def place(self, time: Values) -> Values:
        """The chart's axis is logarithmic, so evenly ruled time is laid out over one decade of it."""
        if self.distribution.logarithmic:
            return np.clip(time, 1e-300, 1e300)
        return 10 ** np.clip((time - self.times[0]) / (self.times[1] - self.times[0]), -50, 50)

    def fractions(self, count: int) -> Floats:
        """Fractions failed at even steps up the paper."""
        assert self.y.limits
        hazards = self.distribution.standard.cumulative_hazard(np.linspace(*self.y.limits, count))
        return -np.expm1(-hazards.clip(1e-300, 30))  # type: ignore[no-any-return]

    def through(self, name: str, times: Values, fractions: Floats) -> Curve:
        return Curve(name, self.place(times), self.distribution.standard.quantile(fractions))

    def line(self, name: str, life: Life) -> Curve:
        fractions = self.fractions(LINE_POINTS)
        return self.through(name, life.quantile(fractions), fractions)

    def points(self, name: str, time: Floats, height: Floats) -> Curve:
        return points_curve(name, self.place(time), height)

    def b_life(self, settings: BLifeSettings, life: Life, unit: str) -> Curve:
        """One marked point. The legend gives its time even if the paper does not reach it."""
        assert self.y.limits
        fraction = np.array([settings["b_life"] / 100])
        time, height = float(life.quantile(fraction[0])), self.distribution.standard.quantile(fraction[0])
        if not np.isfinite(time):
            return Curve("", [], [])
        name = f"{b_life_name(settings)}: {figure(time)} {unit}"
        if not (self.times[0] <= time <= self.times[1] and self.y.limits[0] - 1e-9 <= height <= self.y.limits[1]):
            name = f"{name} (off the chart)"
        return self.through(name, np.array([time]), fraction)

    def plot(self, title: str, curves: Mapping[str, Curve]) -> Plot:
        return Plot(title, self.x, self.y, drawn(curves))


def points_curve(name: str, x: Floats, y: Floats) -> Curve:
    shown = list(thinned(len(x), MOST_POINTS))
    return Curve(name if len(shown) == len(x) else f"{name} ({len(shown):,} of {len(x):,} drawn)", x[shown], y[shown])


def drawn(curves: Mapping[str, Curve]) -> dict[str, Curve]:
    """Without the curves that have no point to draw, so that they leave the legend."""
    return {key: each for key, each in curves.items() if np.isfinite(np.add(list(each.x), list(each.y))).any()}


def steps_curve(name: str, estimate: KaplanMeier, at_first: float = 1) -> Curve:
    """The staircase from the first age under watch to the last unit's time."""
    drops = np.flatnonzero(estimate.failed)
    shown = drops[list(thinned(len(drops), MOST_STEPS))]
    x = [estimate.since, *np.repeat(estimate.time[shown], 2), estimate.time[-1]]
    y = np.repeat([at_first, *estimate.reliability[shown]], 2)
    return Curve(name if len(shown) == len(drops) else f"{name} ({len(shown)} of {len(drops):,} steps)", x, y)
