"""Adjusted likelihood-ratio limits: Skovgaard's r* (Bernoulli 2, 1996), for location-scale lives.

The signed root r of the likelihood ratio is only roughly normal when failures are few. r* = r + ln(u/|r|)/r is far
nearer, where u compares the scores at the fit and with the quantity held, over the data that the fit expects.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Floats, Values, take_columns
from ..fitting.levels import FittedLevels
from ..fitting.newton import Derivatives, maximize, solve
from .bounds import Bounds, Tails
from .expected_data import expected_data
from .fisher import delta_variance
from .held_quantities import Constraint, HeldQuantities
from .outward_search import first_root
from .quantities import Kind, Quantity

LOWER, UPPER = -1, 1
# In standard errors. r* is 0/0 at the estimate, so it is interpolated between these two points either side.
_NEAR = 0.1
# In standard errors. A given value is held no nearer than the first, and a far one is reached in growing strides.
_NEAREST, _FIRST_STRIDE = 0.01, 3.0
# A limit further than so many standard errors, or than this in ln sigma, is no limit.
_FARTHEST, _FARTHEST_SPREAD = 1e4, 12.0
# r* is a correction. One that would narrow a limit by more than this in r has broken down, and gives no limit.
_MOST_NARROWING = 1.5
# Rows times columns in one pass, to bound the memory.
_MOST_CELLS = 400_000


class AdjustedRoot:
    """r* for a batch of fitted tests. It rises with the value at which a quantity is held."""

    def __init__(self, fit: FittedLevels) -> None:
        self.fit = fit
        tests, peaks = np.arange(fit.tests), np.repeat(fit.origin[:, None], fit.tests, axis=1)
        with np.errstate(all="ignore"):
            self.top = fit.derivatives(peaks, tests)
            self._expected = expected_data(fit.samples, fit.reference, len(fit.design))
            at_peak = self._expected.scores(*fit.by_column(peaks, tests))
            self._values, self._weighted_scores = at_peak[0], self._expected.weight * at_peak[1:]
            _, expected_information = self._covariances(peaks, tests)
            self._scale = np.sqrt(_determinant(self.top.information)) / _determinant(expected_information)

    def limits_on(self, quantities: Sequence[Quantity], tail: Tails, sides: Sequence[int] = (LOWER, UPPER)) -> Floats:
        """On the transformed scale, shape (quantities, sides, tests). Infinite if there is none, NaN if not found."""
        held = HeldQuantities.of(quantities, self.fit)
        limits = np.repeat(held.estimate[None], len(sides), axis=0)
        levels = np.outer(sides, -special.ndtri(np.broadcast_to(tail, len(quantities)))).repeat(self.fit.tests, axis=1)
        uncertain = np.flatnonzero(held.gradient.any(axis=0))
        rows = (self.fit.likelihood.rows + len(self._values)) * len(self.fit.design)
        at_once = max(1, _MOST_CELLS // (2 * rows))
        with np.errstate(all="ignore"):
            for first in range(0, len(uncertain), at_once):
                chosen = uncertain[first : first + at_once]
                limits[:, chosen] += self._margins(held[chosen], levels[:, chosen], sides)
        return limits.reshape(len(sides), len(quantities), -1).swapaxes(0, 1)

    def roots_at(self, quantity: Quantity, value: float) -> tuple[Floats, Floats]:
        """r and r* in each test, with the transformed quantity held at this value. Far quicker than finding limits."""
        held = HeldQuantities.of([quantity], self.fit)
        roots, pending, reach = np.empty((2, self.fit.tests)), np.arange(self.fit.tests), _FIRST_STRIDE
        with np.errstate(all="ignore"):
            walk = _Walk(self, held)
            steps = (value - held.estimate) / walk.standard_error
            steps = np.copysign(np.abs(steps).clip(_NEAREST), steps)
            while len(pending):
                roots[:, pending] = walk.roots_at(steps[pending].clip(-reach, reach), pending)
                pending, reach = pending[np.abs(steps[pending]) > reach], reach * _FIRST_STRIDE
        return roots[0], roots[1]

    def _margins(self, held: HeldQuantities, levels: Floats, sides: Sequence[int]) -> Floats:
        """How far from each estimate r* reaches its one or two levels. Both have shape (levels, held)."""
        count = len(held.test)
        twice = np.tile(np.arange(count), 2)
        walk, side = _Walk(self, held[twice]), np.repeat([-1.0, 1.0], count)
        _, near = walk.roots_at(side * _NEAR, np.arange(2 * count))
        each = twice[: len(levels) * count]
        below, above, wanted = near[each], near[each + count], levels.ravel()
        steps = np.where(above > below, _NEAR * (2 * wanted - below - above) / (above - below), np.nan)
        # With one or two failures r* can dip here, and yet rise further out.
        steps = np.select([wanted > np.maximum(below, above), wanted < np.minimum(below, above)], [1.0, -1.0], steps)
        far = np.flatnonzero(np.abs(steps) > _NEAR)
        outward, plain = np.sign(steps[far]), steps.copy()

        def excess(distance: Floats, chosen: Values) -> Floats:
            plain[far[chosen]], root = walk.roots_at(outward[chosen] * distance, far[chosen])
            return outward[chosen] * (root - wanted[far[chosen]])

        at_start = outward * (np.where(outward > 0, above[far], below[far]) - wanted[far])
        farthest = np.where(walk.held.is_a(Kind.SPREAD), _FARTHEST_SPREAD / walk.standard_error, _FARTHEST)
        start = np.full(len(far), _NEAR)
        steps[far] = outward * first_root(excess, start, at_start, start - at_start, farthest[far])
        steps[np.isfinite(steps) & (np.repeat(sides, count) * (wanted - plain) > _MOST_NARROWING)] = np.nan
        margins: Floats = steps * walk.standard_error[each]
        return margins.reshape(len(levels), count)

    def adjust(self, root: Floats, point: Floats, tangent: Floats, information: Floats, tests: Values) -> Floats:
        """r* from r, at the best point of a constraint with this `tangent`, and this `information` along it."""
        of_values, of_scores = self._covariances(point, tests)
        spanned = np.concatenate([of_values[:, None], np.einsum("pqt,qft->pft", of_scores, tangent)], axis=1)
        u = np.abs(_determinant(spanned)) * self._scale[tests] / np.sqrt(_determinant(information))
        adjusted: Floats = root + np.log(u / np.abs(root)) / root
        return adjusted

    def _covariances(self, point: Floats, tests: Values) -> tuple[Floats, Floats]:
        """Skovgaard's q and S: of the fit's score with the fall in log-likelihood, and with the score at `point`."""
        shift, slope, columns = self.fit.by_column(point, tests)
        there = self._expected.scores(shift, slope, columns)
        weighted = self._weighted_scores if self.fit.samples.count == 1 else self._weighted_scores[..., columns]
        fall = take_columns(self._values, columns) - there[0]
        return (
            self.fit.vector_by_test(np.einsum("irc,rc->ic", weighted, fall)),
            self.fit.matrix_by_test(np.einsum("irc,jrc->ijc", weighted, there[1:])),
        )


class _Walk:
    """Along each quantity's profile likelihood. Each search starts from the best point of the one before."""

    def __init__(self, root: AdjustedRoot, held: HeldQuantities) -> None:
        self._root, self._fit, self.held = root, root.fit, held
        self._point = np.repeat(root.fit.origin[:, None], len(held.test), axis=1)
        self._information = root.top.information[..., held.test]
        self.standard_error = np.sqrt(delta_variance(self._information, held.gradient))

    def roots_at(self, steps: Floats, chosen: Values) -> tuple[Floats, Floats]:
        """r and r*, with the chosen quantities held so many standard errors from their estimates."""
        fit, held, everyone = self._fit, self.held[chosen], np.arange(len(chosen))
        standard = fit.reference.distribution.standard
        constraint = Constraint(held, steps * self.standard_error[chosen], standard, fit.has_slope)
        start = self._start(constraint, chosen)
        # The slope may be very small, so it is searched in proportion to where it starts.
        unit = np.ones_like(start)
        if fit.has_slope:
            unit[-1] = start[-1]
        free, unit = constraint.free_part(start), constraint.free_part(unit)

        def in_units(scaled: Floats, active: Values) -> Derivatives:
            size = unit[:, active]
            point, tangent, curvature = constraint.at(scaled * size, active)
            along = _along(fit.derivatives(point, held.test[active]), tangent, curvature)
            return Derivatives(along.value, along.gradient * size, along.information * size * size[:, None])

        if len(free):
            free = unit * maximize(in_units, free / unit, fit.likelihood.is_concave and not constraint.is_curved.any())
        point, tangent, curvature = constraint.at(free, everyone)
        local = fit.derivatives(point, held.test)
        found = np.isfinite(local.value)
        self._point[:, chosen[found]], self._information[..., chosen[found]] = (
            point[:, found],
            local.information[..., found],
        )
        root = np.sign(steps) * np.sqrt(2 * (self._root.top.value[held.test] - local.value))
        information = _along(local, tangent, curvature).information
        return root, self._root.adjust(root, point, tangent, information, held.test)

    def _start(self, constraint: Constraint, chosen: Values) -> Floats:
        """The last best point, moved onto the new constraint at the least cost in likelihood."""
        last = self._point[:, chosen]
        miss, normal, _ = constraint.miss(last, np.arange(len(chosen)))
        direction = solve(self._information[..., chosen], normal)
        start: Floats = last - np.nan_to_num(direction * miss / (direction * normal).sum(axis=0))
        if self._fit.has_slope:
            start[-1] = np.maximum(start[-1], last[-1] / 5)
        return start


def _along(local: Derivatives, tangent: Floats, curvature: Floats) -> Derivatives:
    """The derivatives in a constraint's free coordinates. Where it is curved, the slope is the last of those."""
    information = np.einsum("pft,pqt,qgt->fgt", tangent, local.information, tangent)
    information[-1:, -1:] -= (local.gradient * curvature).sum(axis=0)
    return Derivatives(local.value, np.einsum("pft,pt->ft", tangent, local.gradient), information)


def _determinant(matrices: Floats) -> Floats:
    determinants: Floats = np.linalg.det(np.moveaxis(matrices, -1, 0))
    return determinants


@dataclass(frozen=True)
class AdjustedBounds(Bounds):
    """For one test. A limit that r* does not give is the `fallback`'s, and its quantity is added to `unadjusted`."""

    fit: FittedLevels
    fallback: Bounds
    unadjusted: list[Quantity] = field(default_factory=list)

    @cached_property
    def _root(self) -> AdjustedRoot:
        return AdjustedRoot(self.fit)

    def limits_on(self, quantities: Sequence[Quantity], tail: Tails) -> Floats:
        found = self._root.limits_on(quantities, tail)[..., 0]
        for quantity, limits, its_tail in zip(quantities, found, np.broadcast_to(tail, len(found)), strict=True):
            if np.isnan(limits).any():
                limits[:] = np.where(np.isnan(limits), self.fallback.limits_on([quantity], its_tail)[0], limits)
                self.unadjusted.append(quantity)
        return found


class _PlainRoot(AdjustedRoot):
    def adjust(self, root: Floats, point: Floats, tangent: Floats, information: Floats, tests: Values) -> Floats:
        return root


class WalkedBounds(AdjustedBounds):
    """Plain likelihood-ratio limits by the walk along the profile, which spares the import of SciPy's search."""

    @cached_property
    def _root(self) -> AdjustedRoot:
        return _PlainRoot(self.fit)


@dataclass(frozen=True)
class ProfileBounds(Bounds):
    """Plain likelihood-ratio limits. Those that the `search` misses are found by the walk along the profile.

    Late entry bends the region of likely lives into a long ridge, on which the search can lose its way.
    """

    fit: FittedLevels
    search: Bounds

    def limits_on(self, quantities: Sequence[Quantity], tail: Tails) -> Floats:
        found = self.search.limits_on(quantities, tail)
        if missed := np.flatnonzero(np.isnan(found).any(axis=1)).tolist():
            tails = np.broadcast_to(tail, len(found))[missed]
            walked = _PlainRoot(self.fit).limits_on([quantities[each] for each in missed], tails)[..., 0]
            found[missed] = np.where(np.isnan(found[missed]), walked, found[missed])
        return found
