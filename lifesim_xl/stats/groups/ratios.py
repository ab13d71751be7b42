"""Each group's life, and the ratios between groups, at one shape for them all."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.acceleration import fit_common_sigma
from ..fitting.log_likelihood import LogLikelihood
from ..fitting.observations import Observations
from ..limits.bounds import Bounds, intervals
from ..limits.quantities import Kind, Quantity
from .likelihood_ratios import has_location

# An estimate, and its lower and upper limits. Each is NaN if there is none.
Limited = tuple[float, float, float]
_UNKNOWN = (math.nan, math.nan, math.nan)


class CommonShape:
    """A group with no failures has lower limits only. They are found as if it had half a failure, at its greatest age.

    That comes close to the exact limits for a known shape. The plain likelihood would promise far too much.
    """

    def __init__(
        self,
        groups: Sequence[Observations],
        distribution: LocationScale,
        bounds_of: Callable[[list[Observations], LogLikelihood], Bounds],
    ) -> None:
        self.groups, self._distribution, self._bounds_of = groups, distribution, bounds_of
        self.placed = [
            place for place, each in enumerate(groups) if has_location(each.samples(distribution), distribution)[0]
        ]
        self._fit = cache(self._fitted)

    def _fitted(self, unfailed: int | None) -> tuple[LogLikelihood, Bounds] | None:
        """Of the placed groups, and then of one with no failures."""
        groups = [self.groups[place] for place in self.placed]
        if unfailed is not None:
            groups.append(_with_half_a_failure(self.groups[unfailed]))
        fit = fit_common_sigma(groups, self._distribution) if self.placed else None
        return (fit, self._bounds_of(groups, fit)) if fit else None

    @property
    def likelihood(self) -> LogLikelihood | None:
        return found[0] if (found := self._fit(None)) else None

    def life_of(self, group: int) -> LocationScaleLife:
        """NaN if it has no estimate."""
        fitted = self.likelihood and self.likelihood.fitted
        if group in self.placed and isinstance(fitted, LocationScaleLife):
            return fitted[self.placed.index(group)]
        return self._distribution.at(math.nan, math.nan)

    def of_group(self, group: int, quantities: Sequence[Quantity], tails: Floats) -> list[Limited]:
        """Quantities that rise with the life, or that are the same for every group."""
        if group not in self.placed and self.groups[group].failures:
            return [_UNKNOWN] * len(quantities)
        place = self._place(group)
        own = [replace(each, transform=_of_one(each.transform, place)) for each in quantities]
        if group in self.placed:
            return self._limited(None, own, tails)
        return [(math.nan, lower, math.nan) for _, lower, _ in self._limited(group, own, tails)]

    def ratios(self, pairs: Sequence[tuple[int, int]], tail: float) -> list[Limited]:
        """Of the life of each pair's first group to that of its second."""
        known = [pair for pair in pairs if set(pair) <= set(self.placed)]
        found = dict(
            zip(known, self._limited(None, list(map(self._ratio, known)), np.full(len(known), tail)), strict=True)
        )
        for pair in pairs:
            others = [each for each in pair if each not in self.placed]
            if len(others) == 1 and not self.groups[others[0]].failures:
                ((_, lower, upper),) = self._limited(others[0], [self._ratio(pair)], np.array([tail]))
                found[pair] = (math.nan, lower, math.nan) if others[0] == pair[0] else (math.nan, math.nan, upper)
        return [found.get(pair, _UNKNOWN) for pair in pairs]

    def widest_pair(self, score: float) -> tuple[int, int] | None:
        """The placed groups whose ratio could be largest, at so many standard errors above its estimate."""
        if (fit := self.likelihood) is None or len(self.placed) < 2:
            return None
        location = np.array([self.life_of(each).location for each in self.placed])
        moves = fit.gradient_of(lambda life: life.x_at_hazard(1.0), fit.peak)
        reach = location[:, None] - location + score * np.linalg.norm(moves[:, :, None] - moves[:, None], axis=0)
        first, second = np.unravel_index((reach - np.diag(np.full(len(reach), np.inf))).argmax(), reach.shape)
        return self.placed[first], self.placed[second]

    def _place(self, group: int) -> int:
        return self.placed.index(group) if group in self.placed else len(self.placed)

    def _ratio(self, pair: tuple[int, int]) -> Quantity:
        first, second = map(self._place, pair)
        return Quantity(lambda life: life[first].x_at_hazard(1.0) - life[second].x_at_hazard(1.0), Kind.PLACE)

    def _limited(self, unfailed: int | None, quantities: Sequence[Quantity], tails: Floats) -> list[Limited]:
        if not quantities or (found := self._fit(unfailed)) is None:
            return [_UNKNOWN] * len(quantities)
        fit, bounds = found
        limits = intervals(bounds, quantities, tails)
        return [(each.of(fit.fitted), *both) for each, both in zip(quantities, limits, strict=True)]


def _of_one(transform: Callable[[Life], Values], place: int) -> Callable[[Life], Values]:
    return lambda lives: transform(lives[place])


def _with_half_a_failure(data: Observations) -> Observations:
    oldest = 0.5 * (np.arange(len(data.time)) == len(data.time) - 1)
    return replace(data, failed=data.failed + oldest, suspended=data.suspended - oldest)
