"""A block's cumulative hazard on a grid of ln t, refined wherever its mean life, quantiles or failures need it.

The refinement is that of adaptive Simpson quadrature: Lyness (1969), "Notes on the adaptive Simpson quadrature
routine", Journal of the ACM 16.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Values
from ..distributions.standard import SMALLEST_EXTREME_VALUE
from .blocks import Block
from .logic import NO_HAZARD, reliability_drop, unreliability
from .model import SystemModel

_MOST_HALVINGS = 40
# Simpson's rule may differ from the trapezium by this share of the mean in a panel. Its own error is far less.
_EXACT, _ROUGH = 1e-6, 2e-4
_FAILURES_MISPLACED = 2e-5


@dataclass(frozen=True)
class HazardCurve:
    """`x` has shape (2 * panels + 1,): panels of three evenly spaced points, which share their ends.

    `hazard` has shape (rows, 2 * panels + 1).
    """

    x: Floats
    hazard: Floats

    def mean(self) -> Floats:
        """The mean life: the integral of R(t) dt = exp(x - hazard) dx, by Simpson's rule. Shape (rows,)."""
        areas = np.exp(self.x - self.hazard)
        sums = areas[:, :-1:2] + 4 * areas[:, 1::2] + areas[:, 2::2]
        mean: Floats = np.exp(self.x[0]) + np.einsum("rp,p", sums, np.diff(self.x[::2])) / 6
        return mean

    def x_at(self, fraction_failed: Values) -> Floats:
        """The ln t by which each fraction has failed, interpolated on Weibull paper. Shape (rows, fractions)."""
        wanted = np.atleast_1d(SMALLEST_EXTREME_VALUE.quantile(fraction_failed))
        rising = np.maximum.accumulate(self.hazard, axis=1)
        after = (rising[:, None] <= np.exp(wanted)[:, None]).sum(axis=2).clip(1, len(self.x) - 1)
        low, high = (np.log(np.take_along_axis(rising, each, axis=1).clip(NO_HAZARD)) for each in (after - 1, after))
        along = ((wanted - low) / np.maximum(high - low, 1e-100)).clip(0, 1)
        x: Floats = self.x[after - 1] + along * np.diff(self.x)[after - 1]
        return x


@dataclass(frozen=True)
class _Panels:
    """Those still to be judged. `x` has shape (3, panels), for start, middle and end, and `hazard` (3, panels, rows).

    Each `too_coarse` method flags the panels to halve, with shape (panels,).
    """

    x: Floats
    hazard: Floats

    @cached_property
    def areas(self) -> Floats:
        return np.exp(self.x[:, :, None] - self.hazard)

    def too_coarse_for_mean(self, allowed: Floats) -> Flags:
        """Where Simpson's rule and the trapezium disagree, or a steep panel could hide area."""
        (start, middle, end), width = self.areas, (self.x[2] - self.x[0])[:, None]
        most_area = np.exp(self.x[2, :, None] - self.hazard[0])
        steep = (width > 1) | (np.minimum(self.hazard[2], 50) - np.minimum(self.hazard[0], 50) > 1)
        return _in_any_row(
            (np.abs(start - 2 * middle + end) * (width / 3) > allowed) | (steep & (most_area * width > allowed))
        )

    def too_coarse_for_quantiles(self, fractions: Sequence[float], step: float) -> Flags:
        """Where a panel holds one of the quantiles, and rises by more than `step` on Weibull paper."""
        start, _, end = self.hazard
        wanted = -np.log1p(-np.sort(fractions))
        if len(wanted) == 1:
            holds_one = (start <= wanted[0]) != (end <= wanted[0])
        else:
            holds_one = np.searchsorted(wanted, start) != np.searchsorted(wanted, end)
        return _in_any_row(holds_one & (end * np.exp(-step) > start))

    def too_coarse_for_failures(self, mission_x: float, within_mission: Floats) -> Flags:
        """Where a steep panel holds enough of the failures to upset their division among the parts."""
        start, _, end = self.hazard
        total = np.where(self.x[2, :, None] <= mission_x, within_mission, 1)
        rise = np.log(np.maximum(end, NO_HAZARD)) - np.log(np.maximum(start, NO_HAZARD))
        steepness = np.minimum(rise + np.minimum(end - start, 1), 1)
        return _in_any_row((reliability_drop(start, end) * steepness > _FAILURES_MISPLACED * total) & (end > 1e-280))


def _in_any_row(flags: Values) -> Flags:
    found: Flags = flags.any(axis=1)
    return found


def tabulate(
    model: SystemModel, block: Block, fractions: Sequence[float], mission_x: float | None = None
) -> HazardCurve:
    """The block's curve, fine enough for its mean life and its quantiles at `fractions`.

    With `mission_x`, the grid holds that point, and is fine enough to share out the failures before and after it.
    """
    first, last = model.x_range(block)
    ends = np.linspace(first, last, 65)
    if mission_x is not None:
        ends = np.union1d(ends, [mission_x, min(first, mission_x) - 200])
    x = np.insert(ends, range(1, len(ends)), (ends[:-1] + ends[1:]) / 2)
    hazard = model.hazard(block, x).T
    tolerance, step = (_ROUGH, 0.1) if hazard.shape[1] > 1 else (_EXACT, 0.002)
    panels = _Panels(*(np.array([each[:-1:2], each[1::2], each[2::2]]) for each in (x, hazard)))
    all_x, hazards, highest = [x], [hazard], np.zeros(hazard.shape[1])
    for _ in range(_MOST_HALVINGS):
        highest = np.maximum(highest, panels.areas.max(axis=(0, 1)))
        coarse = panels.too_coarse_for_mean(tolerance * highest) | panels.too_coarse_for_quantiles(fractions, step)
        if mission_x is not None:
            coarse |= panels.too_coarse_for_failures(mission_x, unreliability(hazard[np.searchsorted(x, mission_x)]))
        if not coarse.any():
            break
        all_x.append(((panels.x[:2, coarse] + panels.x[1:, coarse]) / 2).ravel())
        hazards.append(model.hazard(block, all_x[-1]).T)
        panels = _Panels(_halves(panels.x[:, coarse], all_x[-1]), _halves(panels.hazard[:, coarse], hazards[-1]))
    order = np.argsort(np.concatenate(all_x), kind="stable")
    return HazardCurve(np.concatenate(all_x)[order], np.concatenate(hazards)[order].T)


def _halves(points: Floats, quarters: Floats) -> Floats:
    """All the first halves, then all the second, from the values at the panels' three points and between them."""
    return np.array([points[:2].reshape(quarters.shape), quarters, points[1:].reshape(quarters.shape)])
