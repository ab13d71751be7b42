"""Life data as the terms of a log-likelihood, which can be condensed so that a wide search stays quick."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..fitting.observations import Observations

# An interval shorter than this share of its end counts as a known time, since its probability would lose its digits.
_NARROW = 1e-7


class Rows(NamedTuple):
    """Arrays of shape (rows,), in order of time. Only an interval starts before its time."""

    start: Floats
    time: Floats
    units: Floats

    @classmethod
    def at(cls, time: Floats, units: Floats) -> "Rows":
        times, row = np.unique(time[units > 0], return_inverse=True)
        return cls(times, times, np.bincount(row, units[units > 0], len(times)).astype(float))

    def condensed(self, cells: int) -> "Rows":
        """Neighbours merge at their mean. Cells are narrow in both rank and ln t, and finest at the two ends."""
        count = len(self.time)
        if count <= cells:
            return self
        rank, x = np.arange(count), np.log(self.time)
        along = rank / count + (x - x[0]) / max(x[-1] - x[0], 1e-300)
        along += (np.log1p(rank) - np.log(count - rank)) / np.log(count)
        cell = np.floor(along * cells / 4)
        if (self.start < self.time).any():
            with np.errstate(divide="ignore"):
                width = np.log(np.log(self.time / self.start)).clip(-20, 5)
            cell = np.floor(cell / 2) * 1000 + np.floor(width * (1 + cells // 200))
        _, row = np.unique(cell, return_inverse=True)
        units = np.bincount(row, self.units).astype(float)
        start, time = (np.bincount(row, self.units * each) / units for each in (self.start, self.time))
        order = np.argsort(time)
        return Rows(start[order], time[order], units[order])


@dataclass(frozen=True)
class Terms:
    """A known time gives f(t), an interval R(start) - R(end), a survivor R(t), and a late entry 1/R(t)."""

    known: Rows
    intervals: Rows
    survivors: Rows
    entries: Rows
    constant: float = 0.0

    @classmethod
    def of(cls, data: Observations) -> "Terms":
        width, units = data.time - data.start, data.failed + data.suspended
        is_wide = (width > _NARROW * data.time) & (data.failed > 0)
        is_narrow = (width > 0) & ~is_wide
        entry = np.zeros(len(units)) if data.entry is None else data.entry
        return cls(
            Rows.at(data.time, data.failed * ~is_wide),
            Rows(data.start[is_wide], data.time[is_wide], data.failed[is_wide]),
            Rows.at(data.time, data.suspended * (data.time > 0)),
            Rows.at(entry, units * (entry > 0)),
            float(data.failed[is_narrow] @ np.log(width[is_narrow])),
        )

    @property
    def kinds(self) -> tuple[Rows, Rows, Rows, Rows]:
        return self.known, self.intervals, self.survivors, self.entries

    def condensed(self, cells: int) -> "Terms":
        if all(len(each.time) <= cells for each in self.kinds):
            return self
        known, intervals, survivors, entries = (each.condensed(cells) for each in self.kinds)
        return Terms(known, intervals, survivors, entries, self.constant)

    @cached_property
    def weights(self) -> Floats:
        """Of each term, in the order of `kinds`."""
        return np.concatenate([self.known.units, self.intervals.units, self.survivors.units, -self.entries.units])

    @cached_property
    def watched(self) -> Floats:
        """The times of the survivors, and then those of the entries."""
        return np.append(self.survivors.time, self.entries.time)

    @cached_property
    def failures(self) -> Rows:
        """With each interval's failures at its middle."""
        middles = np.append(self.known.time, (self.intervals.start + self.intervals.time) / 2)
        return Rows.at(middles, np.append(self.known.units, self.intervals.units))

    @property
    def first_failure(self) -> float:
        """The soonest time by which a unit is known to have failed."""
        return float(np.append(self.known.time, self.intervals.time).min())

    def log_likelihood(self, lives: Life) -> Values:
        """Of a batch of lives, shape (lives,). One life is a batch of one."""
        terms = []
        with np.errstate(all="ignore"):
            if len(self.known.time):
                terms.append(lives.log_pdf(self.known.time[:, None]))
            if len(self.intervals.time):
                before, after = (lives.cumulative_hazard(each[:, None]) for each in self.intervals[:2])
                terms.append(np.log(-np.expm1(before - after)) - before)
            if len(self.watched):
                terms.append(-lives.cumulative_hazard(self.watched[:, None]))
            total = self.constant + np.einsum("i,ij->j", self.weights, np.concatenate(terms))
        return np.where(np.isfinite(total), total, -np.inf)
