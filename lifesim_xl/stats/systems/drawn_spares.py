"""How each draw of its guessed rates moves the curve of a cold-standby group.

A guessed part is exponential. Adding its life to one with a chance of failure F gives the G for which
dG/dt = rate * (F - G), and the same holds for survival. That is stepped along one grid for all the draws at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, unlog
from .blocks import Block
from .convolution import PaperCurve

_HEIGHTS = np.array([*np.arange(-26, -8, 1.0), *np.arange(-8, -3, 0.25), *np.arange(-3, 4, 0.15)])
_EVEN_STEPS, _USUAL_SPAN = 150, 10.0  # the span is of ln t
_TINY = 1e-300


@dataclass(frozen=True)
class Departures:
    """Each draw's ln hazard less that at the likely rates. `heights` has shape (times, draws)."""

    x: Floats
    heights: Floats

    def at(self, x: Floats) -> Floats:
        """Shape (draws, times)."""
        place = np.interp(x, self.x, np.arange(len(self.x)))
        before = place.astype(int).clip(max=len(self.x) - 2)
        low = self.heights[before]
        between: Floats = low + (place - before)[:, None] * (self.heights[before + 1] - low)
        return between.T


def departures(likely: PaperCurve, known: PaperCurve | None, factors: Mapping[Block, Floats]) -> Departures:
    """`known` is the sum of the parts that are no guess. `factors` multiply the lives of those that are."""
    x = _grid(likely, known, factors)
    steps = np.diff(unlog(x), prepend=0)[:, None]
    # Shape (times, failure and survival, draws). The likely rates go first, to show the error of the steps.
    chances = np.column_stack(known.chances(x)[:2] if known else (np.ones(len(x)), np.zeros(len(x))))[:, :, None]
    for part, each in factors.items():
        assert part.guess
        for _ in range(part.quantity):
            chances = _plus_exponential(chances, steps * (part.guess.likely / np.append(1, each)))
    failed, surviving = chances[:, 0], chances[:, 1]
    heights = np.log(np.where(failed < 0.5, -np.log1p(-failed.clip(_TINY, 0.5)), -np.log(surviving.clip(_TINY, 0.5))))
    exact, moved = likely.at(x)[0][:, None], heights[:, 1:] - heights[:, :1]
    # That error is taken off the draws that lie near the likely curve, and so share it.
    return Departures(x, moved + (heights[:, :1] - exact) * (moved**2 / (1 + moved**2)) ** 2)


def _grid(likely: PaperCurve, known: PaperCurve | None, factors: Mapping[Block, Floats]) -> Floats:
    """Fine wherever any draw's curve, or the known one, rises. Each copy adds its error, so more need finer steps."""
    shortest, longest = np.log(np.quantile([*factors.values()], [0, 1]))
    x = likely.x_at(_HEIGHTS)
    first, last = likely.x_at(np.array([-7.0]))[0] + shortest, x[-1] + max(longest, 0)
    knots = [x, x[x + shortest < first] + shortest]
    # The sums on the way, of the first few copies, rise long before the whole does.
    briefest = min(each.min() / part.guess.likely for part, each in factors.items() if part.guess)
    first = min(first, np.log(briefest) - 3)
    if known:  # no draw fails before it, or outlasts it by more than the spares can
        knots.append(known.x_at(_HEIGHTS))
        spares = sum(
            (2 * part.quantity + 30) * each.max() / part.guess.likely for part, each in factors.items() if part.guess
        )
        first, last = (
            max(first, known.x_at(np.array([-7.0]))[0]),
            min(last, np.logaddexp(knots[-1][-1], np.log(spares))),
        )
    steps = _EVEN_STEPS * np.sqrt(sum(part.quantity for part in factors)) * np.clip((last - first) / _USUAL_SPAN, 1, 3)
    even = np.linspace(first, last, int(steps))
    return np.unique(np.concatenate([*knots, even]).clip(-600))


def _plus_exponential(chances: Floats, steps: Floats) -> Floats:
    """`steps` are in mean lives, with shape (times, draws). It is exact where the chances are straight in each step."""
    steps = steps.clip(1e-200, 1e200)[:, None]
    kept, gone = np.exp(-steps.clip(max=300)), -np.expm1(-steps)
    of_end = np.where(steps < 1e-4, steps * (0.5 - steps / 6), 1 - gone / steps)
    summed = of_end * chances
    summed[1:] += (gone - of_end)[1:] * chances[:-1]
    summed[0] = gone[0] * chances[0] + kept[0] * np.array([[0], [1]])
    for step in range(1, len(summed)):
        summed[step] += kept[step] * summed[step - 1]
    return summed
