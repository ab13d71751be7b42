"""Likelihood-ratio limits for a bent life: the extremes of a quantity over the regular lives that the data allow.

That region can bend, fork or run off along a ridge. So a seeded swarm maps it once, and each limit is then a
constrained search from the best life known. Every limit is reached by a life that the data allow.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from ..arrays import Floats
from ..limits.bounds import BoundsInTurn
from ..limits.quantities import Transform
from .fit import BentFit

_OfPoints = Callable[[Floats], Floats]
# A threshold's plain limits miss over twice as often as stated, even with 70 failures: see benchmarks/bent_coverage.py.
THRESHOLD_WIDENING = 1.3
_WALKERS, _ROUNDS = 96, 30
_STEP, _NOISE = 1e-5, 1e-5
# The height on the paper that `Life.standardized` gives where no unit can have failed.
_NO_FAILURES = math.log(1e-300)


class RegionBounds(BoundsInTurn):
    """`widening` multiplies the root of the likelihood ratio at which each limit stands."""

    def __init__(self, fit: BentFit, widening: float = 1.0) -> None:
        self._widening = widening
        self._fit, self._surface = fit, fit.surface
        self._low, self._high = fit.surface.low[:, None], fit.surface.high[:, None]
        # Along a nearly flat ridge a standard error is far too long a step.
        self._axes = np.linalg.cholesky(np.linalg.inv(fit.top.information + np.diag(0.5 / fit.surface.units**2)))
        self._points, self._drops = self._swarm()
        self._explored: set[float] = set()

    def limits(self, transform: Transform, tail: float, most_tried: int = 0) -> tuple[float, float]:
        """For a slow transform, `most_tried` is the number of known lives among which to choose a start."""
        lower = self.lower_limit(transform, tail, most_tried)
        upper = self._highest(lambda points: transform(self._surface.life_at(points)), tail, most_tried)
        lower, upper = (-math.inf if abs(each - _NO_FAILURES) < 1e-9 else each for each in (lower, upper))
        return lower, upper

    def lower_limit(self, transform: Transform, tail: float, most_tried: int = 0) -> float:
        return -self._highest(lambda points: -transform(self._surface.life_at(points)), tail, most_tried)

    def _swarm(self) -> tuple[Floats, Floats]:
        """Every point tried by a differential-evolution chain (ter Braak, 2006), and its drop from the peak."""
        random, peaks = np.random.default_rng(0), self._surface.peaks.clip(self._low, self._high)
        peaks = peaks[:, self._fit.drops(peaks) < 8]
        homes = peaks[:, np.where(np.arange(_WALKERS) % 2, 0, np.arange(_WALKERS) // 2 % peaks.shape[1])]
        here, at_here = homes, self._fit.drops(homes)
        points, drops = [peaks], [self._fit.drops(peaks)]
        for turn in range(_ROUNDS):
            apart = here[:, random.permutation(_WALKERS)] - here[:, random.permutation(_WALKERS)]
            jitter = self._axes @ random.standard_normal(here.shape) * (0.6 if turn < 3 else 0.1)
            trial = (here + apart * random.uniform(0.1, 0.9, _WALKERS) + jitter).clip(self._low, self._high)
            at_trial = self._fit.drops(trial)
            moves = at_trial < np.maximum(at_here, 0) + random.exponential(size=_WALKERS)
            here, at_here = np.where(moves, trial, here), np.where(moves, at_trial, at_here)
            points.append(trial)
            drops.append(at_trial)
        return np.concatenate(points, axis=1), np.concatenate(drops)

    def _highest(self, function: _OfPoints, tail: float, most_tried: int = 0) -> float:
        allowed = float(self._widening * special.ndtri(tail)) ** 2 / 2
        with np.errstate(all="ignore"):
            if allowed < _NOISE:
                return float(function(self._surface.peaks[:, :1])[0])
            if tail not in self._explored:
                # A quantity may be flat, or infinite, until the share or the threshold nears its own limit.
                self._explored.add(tail)
                self._highest(lambda points: points[-1], tail)
                self._highest(lambda points: -points[-1], tail)
            inside = self._points[:, self._drops <= allowed + _NOISE]
            if most_tried:
                inside = np.column_stack([inside[:, 0], inside[:, -most_tried:]])
            values = function(inside)
            if np.isnan(values).all():
                return math.nan
            point, value = inside[:, np.nanargmax(values)], float(np.nanmax(values))
            for _ in range(4 if math.isfinite(value) else 0):
                point, value, has_settled = self._climb(function, point, value, allowed)
                if has_settled or not math.isfinite(value):
                    break
            return math.inf if self._runs_on(function, point, value) else value

    def _climb(self, function: _OfPoints, start: Floats, at_start: float, allowed: float) -> tuple[Floats, float, bool]:
        """The best point inside the region that one search meets, its value, and whether the search settled."""
        from scipy import optimize  # slow to import, and most runs never need it

        size, surface, axes = len(start), self._surface, self._axes
        moves = _STEP * np.column_stack([np.zeros(size), np.diag(surface.units), -np.diag(surface.units)])
        seen: dict[bytes, tuple[Floats, Floats, Floats]] = {}

        def at(steps: Floats) -> tuple[Floats, Floats, Floats]:
            """The point; the function and the room left in the region there; and their gradients in the steps."""
            if (key := steps.tobytes()) not in seen:
                points = ((start + axes @ steps)[:, None].clip(self._low, self._high) + moves).clip(
                    self._low, self._high
                )
                both = np.array([function(points), allowed - self._fit.drops(points)])
                spans = np.diagonal(points[:, 1 : size + 1] - points[:, size + 1 :])
                slopes = (both[:, 1 : size + 1] - both[:, size + 1 :]) / spans
                seen[key] = points[:, 0], both[:, 0], np.where(np.isfinite(slopes), slopes, 0) @ axes
            return seen[key]

        unit = np.linalg.norm(at(np.zeros(size))[2][0])
        if not unit > 0:
            return start, at_start, True

        def room(steps: Floats) -> Floats:
            point = start + axes @ steps
            return np.concatenate([[max(at(steps)[1][1], -1e6)], point - surface.low, surface.high - point])

        found = optimize.minimize(
            lambda steps: float(np.nan_to_num((at_start - at(steps)[1][0]) / unit, nan=1e6).clip(-1e6, 1e6)),
            np.zeros(size),
            jac=lambda steps: -at(steps)[2][0] / unit,
            method="SLSQP",
            constraints={"type": "ineq", "fun": room, "jac": lambda steps: np.vstack([at(steps)[2][1], axes, -axes])},
            options={"ftol": _NOISE / 10, "maxiter": 40},
        )
        met = [(point, *both) for point, both, _ in seen.values() if both[1] >= -_NOISE and not np.isnan(both[0])]
        point, value, left = max(met, key=lambda each: each[1], default=(start, at_start, 0.0))
        if not found.success:
            # A search that fails has mostly been just outside the region, so the way to there is tried too.
            line = point[:, None] + (at(found.x)[0] - point)[:, None] * (1 - np.geomspace(1e-4, 0.98, 24))
            rooms = allowed - self._fit.drops(line)
            values = np.where(rooms >= 0, np.nan_to_num(function(line), nan=-np.inf, posinf=np.inf), -np.inf)
            if values[best := values.argmax()] > value:
                point, value, left = line[:, best], values[best], rooms[best]
        self._points, self._drops = np.column_stack([self._points, point]), np.append(self._drops, allowed - left)
        return point, float(value), bool(found.success) or value - at_start < _NOISE * unit

    def _runs_on(self, function: _OfPoints, point: Floats, value: float) -> bool:
        """Whether the quantity still climbs at an edge that the data did not set, and so has no limit."""
        at_low, at_high = point < self._surface.low + 1e-3, point > self._surface.high - 1e-3
        at_low[-1] &= not self._surface.last_edges_are_real[0]
        at_high[-1] &= not self._surface.last_edges_are_real[1]
        outward = at_high.astype(float) - at_low
        return bool(outward.any() and function((point + outward)[:, None])[0] > value + 0.5)
