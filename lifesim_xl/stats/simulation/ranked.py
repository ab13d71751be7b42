"""A long column read as if it were sorted. Summaries need only a few ranks, and a full sort can outlast the fits."""

from typing import TypeAlias

import numpy as np

from ..arrays import CHUNK, Floats, Values

_BINS = 4096


class Ranked:
    """It deals the values into bins of equal width, and sorts only a bin that holds a rank asked for."""

    def __init__(self, values: Floats) -> None:
        self.values, self._bins = values, np.empty(len(values), dtype=np.uint16)
        self._sorted_bins: dict[int, Floats] = {}
        # Any range gives the right ranks. One that leaves out the wildest values gives them soonest.
        low, high = np.sort(values[:1000])[[1, -2]]
        counts = np.zeros(_BINS, dtype=np.intp)
        with np.errstate(all="ignore"):
            for first in range(0, len(values), CHUNK):
                place = (values[first : first + CHUNK] - low) * (_BINS / (high - low))
                bins = np.fmin(place, _BINS - 1, out=place).clip(0, _BINS, out=place).astype(np.intp)
                self._bins[first : first + CHUNK] = bins
                counts += np.bincount(bins, minlength=_BINS)
        self._first_ranks = np.cumsum(counts) - counts

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rank: int) -> Values:
        rank %= len(self)
        number = int(self._first_ranks.searchsorted(rank, side="right")) - 1
        if number not in self._sorted_bins:
            self._sorted_bins[number] = held = self.values[self._bins == number]
            if held.min() != held.max():
                held.sort()
        return self._sorted_bins[number][rank - self._first_ranks[number]]

    def searchsorted(self, edges: Floats) -> Values:
        """How many values are below each edge."""
        chunks = (self.values[first : first + CHUNK] for first in range(0, len(self), CHUNK))
        return np.sum([[np.count_nonzero(chunk < edge) for edge in edges] for chunk in chunks], axis=0)


Ordered: TypeAlias = Floats | Ranked


def in_order(values: Floats) -> Ordered:
    """The values by rank. The array itself is left as it is."""
    return Ranked(values) if len(values) > CHUNK else np.sort(values)
