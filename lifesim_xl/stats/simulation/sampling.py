"""A life test, and what it would record of units with a given life."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Flags, Floats, Values, running_sum, unlog
from ..distributions.location_scale import LocationScaleLife, LocationSpreadLife
from ..distributions.standard import NORMAL
from ..fitting.samples import Samples, recorded_time

# Past this cumulative hazard, the fraction failed is too near 1 to keep its digits.
_FAR_TAIL = 7.0


@dataclass(frozen=True)
class LifeTest:
    """At most one of the three censoring fields is set. Without an inspection interval, failures are seen at once."""

    life: LocationSpreadLife
    sample_size: int
    censor_time: float | None = None
    censor_failures: int | None = None
    censor_fraction: float | None = None
    inspection_interval: float | None = None

    @property
    def rows(self) -> int:
        """How many lives a run has to draw."""
        return self.sample_size if self.inspection_interval else self.censor_failures or self.sample_size

    def draw(self, random: np.random.Generator, count: int) -> Samples:
        """Run the test `count` times. The arrays have shape (rows, count), or (rows, 1) where all runs agree."""
        if self.inspection_interval:
            return self.inspected(self.ordered_hazards(random, count, self.sample_size), random)
        if self.censor_fraction:
            # Withdrawal has a hazard in proportion to failure's. Units then leave sooner by a known factor, and
            # whether each one failed is independent of when it left (the Koziol-Green model).
            kept = 1 - self.censor_fraction
            log_time = self._log_lives(kept * self.ordered_hazards(random, count, self.sample_size))
            failed = (random.random(log_time.shape) < kept).astype(float)
            return Samples(log_time, failed, 1 - failed)
        log_time = self._log_lives(self.ordered_hazards(random, count, self.rows))
        if self.censor_time:
            end = np.log(self.censor_time)
            rows = np.searchsorted(log_time.min(axis=1), end, side="right") + 1
            failed = (log_time[:rows] <= end).astype(float)
            log_time = log_time[:rows].clip(-np.inf, end, out=log_time[:rows])
        else:
            failed = np.ones((len(log_time), 1))
        suspended = 1 - failed
        suspended[-1] += self.sample_size - len(log_time)
        return Samples(log_time, failed, suspended, in_rank_order=True)

    def duration(self, samples: Samples) -> Floats:
        """When each test ended: at its censoring point, or when its last unit was seen to fail."""
        return self.duration_to(samples.x[-1])

    def duration_to(self, last: Floats) -> Floats:
        """`duration`, from the last ln t that each test recorded."""
        duration = recorded_time(last) if self.inspection_interval else self.life.distribution.to_time(last)
        return np.where(last < np.log(self.censor_time), duration, self.censor_time) if self.censor_time else duration

    def ordered_hazards(self, random: np.random.Generator, count: int, rows: int) -> Floats:
        """The first `rows` of n sorted standard exponentials, from their gaps (Renyi, 1953). Shape (rows, count)."""
        return self.hazards_side_by_side([random], count, rows)

    def hazards_side_by_side(self, streams: Sequence[np.random.Generator], count: int, rows: int) -> Floats:
        """The `ordered_hazards` of each stream, in one array of shape (rows, streams * count)."""
        # A vectorized logarithm is quicker than numpy's own exponentials. Adding half a step keeps it off 0.
        gaps, uniforms = np.empty((rows, len(streams) * count)), np.empty((rows, count))
        for random, own in zip(streams, np.hsplit(gaps, len(streams)), strict=True):
            np.add(random.random(out=uniforms), 2.0**-54, out=own)
        np.log(gaps, out=gaps)
        gaps *= -1 / (self.sample_size - np.arange(rows))[:, None]
        return running_sum(gaps)

    def _log_lives(self, hazards: Floats) -> Floats:
        """`life.x_at_hazard`, by the quickest way for a block of lives."""
        life = self.life
        if not isinstance(life, LocationScaleLife) or life.distribution.standard is not NORMAL:
            return life.x_at_hazard(hazards)  # type: ignore[no-any-return]
        x = normal_quantiles(hazards)
        x *= life.sigma
        x += life.location
        return x

    def _next_inspection(self, log_time: Floats) -> Floats:
        """The number of the first inspection at or after each time."""
        assert self.inspection_interval
        return np.ceil(unlog(log_time - np.log(self.inspection_interval))).clip(1, 1e200)  # type: ignore[no-any-return]

    @property
    def last_inspection(self) -> float:
        """Its number, if the test stops at a time. It ends with an inspection, whether or not one was due."""
        if not (self.censor_time and self.inspection_interval):
            return np.inf
        return float(np.ceil(self.censor_time / self.inspection_interval * (1 - 1e-12)))

    def inspected(self, hazards: Floats, random: np.random.Generator) -> Samples:
        """What inspections record of the units that fail at these `ordered_hazards`."""
        assert self.inspection_interval
        log_life = self._log_lives(hazards)
        found = self._next_inspection(log_life)
        last: Values = self.last_inspection
        if self.censor_failures:
            last = found[self.censor_failures - 1]
        elif self.censor_fraction:
            last = self._withdrawals(random.standard_exponential(found.shape), self._withdrawal_pace)
        failed = log_life <= np.log(self.censor_time) if self.censor_time else found <= last
        seen = np.minimum(found, last)
        if self.censor_fraction:
            order = np.argsort(seen, axis=0, kind="stable")
            seen, failed = np.take_along_axis(seen, order, axis=0), np.take_along_axis(failed, order, axis=0)
        inspection, failures, suspensions = tally(seen, failed)
        time = np.minimum(inspection * self.inspection_interval, self.censor_time or np.inf)
        with np.errstate(divide="ignore"):
            return Samples(np.log(time), failures, suspensions, np.log((inspection - 1) * self.inspection_interval))

    def _withdrawals(self, exponentials: Floats, pace: float) -> Floats:
        """The inspections after which units are withdrawn, if withdrawal has `pace` times the hazard of failure."""
        return self._next_inspection(self.life.x_at_hazard(exponentials / pace))

    @cached_property
    def _withdrawal_pace(self) -> float:
        """The pace that withdraws the stated share of units, given that they can leave only at an inspection."""
        assert self.inspection_interval and self.censor_fraction
        exponentials = -np.log1p(-(np.arange(20_000) + 0.5) / 20_000)
        low, high = -30.0, 30.0
        for _ in range(40):
            middle = (low + high) / 2
            leaving = self._withdrawals(exponentials, np.exp(middle)) * self.inspection_interval
            if self.life.sf(leaving).mean() < self.censor_fraction:
                low = middle
            else:
                high = middle
        return float(np.exp(high))


def normal_quantiles(hazards: Floats) -> Floats:
    """`NORMAL.from_hazard`, in less time."""
    z: Floats = np.negative(hazards)
    np.negative(np.expm1(z, out=z), out=z)
    special.ndtri(z, out=z)
    if hazards.max() > _FAR_TAIL:
        far = np.flatnonzero(hazards > _FAR_TAIL)
        z.put(far, NORMAL.from_hazard(hazards.take(far)))
    return z


def tally(seen: Floats, failed: Flags) -> tuple[Floats, Floats, Floats]:
    """Merge sorted units, shape (units, samples), into inspections, failures and suspensions, shape (rows, samples).

    Short columns repeat their last inspection, with no units.
    """
    count = seen.shape[1]
    row = np.zeros(seen.shape)
    row[1:] = seen[1:] != seen[:-1]
    rows = int(running_sum(row)[-1].max()) + 1
    cell = (row * count + np.arange(count)).astype(np.intp).ravel()
    inspection = np.tile(seen[-1], rows)
    inspection[cell] = seen.ravel()
    tallies = np.bincount(2 * cell + failed.ravel(), minlength=2 * rows * count).reshape(rows, count, 2)
    return inspection.reshape(rows, count), tallies[..., 1].astype(float), tallies[..., 0].astype(float)
