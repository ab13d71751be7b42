"""A long column read as if it were sorted. Summaries need only a few ranks, and a full sort can outlast the fits."""

from typing import TypeAlias

import numpy as np

from ..arrays import CHUNK, Floats, Values

_BINS = 4096
_SAMPLE = 1000


class Ranked:
    """It deals the values into bins of equal width, and sorts only a bin that holds a rank asked for."""

    def __init__(self, values: Floats) -> None:
        self.values, self._bins = values, np.empty(len(values), dtype=np.uint16)
        self._sorted_bins: dict[int, Floats] = {}
        # Any range gives the right ranks. One that leaves out the wildest values gives them soonest.
        self._low, self._high = np.sort(values[:_SAMPLE])[[1, -2]]
        counts = np.zeros(_BINS, dtype=np.intp)
        for first in range(0, len(values), CHUNK):
            self._bins[first : first + CHUNK] = bins = self._bins_of(values[first : first + CHUNK])
            counts += np.bincount(bins, minlength=_BINS)
        self._first_ranks = np.cumsum(counts) - counts

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rank: int) -> Values:
        rank %= len(self)
        number = int(self._first_ranks.searchsorted(rank, side="right")) - 1
        if number not in self._sorted_bins:
            self._sorted_bins[number] = np.sort(self.values[np.flatnonzero(self._bins == number)])
        return self._sorted_bins[number][rank - self._first_ranks[number]]

    def searchsorted(self, edges: Floats) -> Values:
        """How many values are below each edge. Only those that share a bin with an edge are compared."""
        numbers, has_edge = self._bins_of(edges), np.zeros(_BINS, dtype=bool)
        has_edge[numbers] = True
        parts = (slice(first, first + CHUNK) for first in range(0, len(self), CHUNK))
        near = np.sort(np.concatenate([self.values[part][has_edge.take(self._bins[part])] for part in parts]))
        return self._first_ranks[numbers] + near.searchsorted(edges) - self._bins_of(near).searchsorted(numbers)

    def _bins_of(self, values: Floats) -> Values:
        with np.errstate(all="ignore"):
            place = values - self._low
            place *= _BINS / (self._high - self._low)
            return np.fmin(place, _BINS - 1, out=place).clip(0, _BINS, out=place).astype(np.intp)


Ordered: TypeAlias = Floats | Ranked


def in_order(values: Floats) -> Ordered:
    """The values by rank. The array itself is left as it is."""
    # Ties crowd a bin, but make a sort quick.
    if len(values) <= CHUNK or len(np.unique(values[:_SAMPLE])) < _SAMPLE / 2:
        return np.sort(values)
    return Ranked(values)
