"""The simulation engine: a test run and fitted many times over, in blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..arrays import Floats
from ..distributions.location_scale import LocationSpreadLife
from ..fitting.estimators import Estimator
from ..fitting.samples import Samples
from ..parallel import Progress, in_parallel, no_progress, random_stream
from .counted import can_be_counted, fit_by_counts
from .sampling import LifeTest
from .timed import fit_timed_test, is_plain_timed_test

# Units in a block. Fewer leave threads waiting on the interpreter lock, and more outgrow the processor's cache.
# Changing it changes what a seed gives.
_BLOCK_UNITS = 262_144
# A timed test's blocks are so quickly fitted that, one at a time, threads would still wait on that lock.
_TIMED_BLOCKS = 3


class Experiment(Protocol):
    """A test that can be simulated."""

    @property
    def life(self) -> LocationSpreadLife: ...

    @property
    def rows(self) -> int: ...

    def draw(self, random: np.random.Generator, count: int) -> Samples: ...

    def duration(self, samples: Samples) -> Floats: ...


@dataclass(frozen=True)
class Outcomes:
    """What each replication gave. Shapes are (replications,)."""

    fitted: LocationSpreadLife
    failures: Floats
    duration: Floats


@dataclass(frozen=True)
class Replications:
    """An endless, seeded series of runs of one test. A replication is the same however many are asked for."""

    test: Experiment
    seed: int
    stream: int = 0

    @property
    def block_size(self) -> int:
        return max(1, _BLOCK_UNITS // self.test.rows)

    def block_count(self, count: int) -> int:
        return -(-count // self.block_size)

    def block(self, number: int, count: int) -> Samples:
        """A block's share of the first `count` replications."""
        samples = self.test.draw(random_stream(self.seed, self.stream, number), self.block_size)
        wanted = count - number * self.block_size
        return samples if wanted >= self.block_size else samples.take(np.arange(wanted))

    def sample(self, index: int) -> Samples:
        number, column = divmod(index, self.block_size)
        return self.block(number, index + 1).take([column])

    def blocks(self, count: int) -> Iterator[Samples]:
        return (self.block(number, count) for number in range(self.block_count(count)))

    def analyse(
        self, estimator: Estimator, count: int, progress: Progress = no_progress, threads: int | None = None
    ) -> Outcomes:
        """Draw and fit the first `count` replications."""
        size, blocks = self.block_size, self.block_count(count)
        columns = [np.empty(count) for _ in range(4)]

        is_timed = isinstance(self.test, LifeTest) and is_plain_timed_test(self.test, estimator)
        step = _TIMED_BLOCKS if is_timed else 1

        def analyse_from(first: int) -> int:
            end = min(first + step, blocks)
            fitted, *observed = (
                self._fit_timed(estimator, range(first, end), count)
                if is_timed
                else self._fit_block(estimator, first, count)
            )
            outcome = (fitted.location, fitted.sigma, *observed)
            for column, values in zip(columns, outcome, strict=True):
                column[first * size : end * size] = values
            return end

        for done in in_parallel(analyse_from, range(0, blocks, step), threads):
            progress(done / blocks)
        location, sigma, failures, duration = columns
        return Outcomes(self.test.life.distribution.at(location, sigma), failures, duration)

    def _fit_timed(self, estimator: Estimator, numbers: range, count: int) -> tuple[LocationSpreadLife, Floats, Floats]:
        assert isinstance(self.test, LifeTest)
        streams = [random_stream(self.seed, self.stream, number) for number in numbers]
        hazards = self.test.hazards_side_by_side(streams, self.block_size, self.test.rows)
        return fit_timed_test(self.test, estimator, hazards[:, : count - numbers[0] * self.block_size])

    def _fit_block(self, estimator: Estimator, number: int, count: int) -> tuple[LocationSpreadLife, Floats, Floats]:
        """The fits, failures and durations of a `block`."""
        test, size = self.test, self.block_size
        if estimator.method == "mle" and isinstance(test, LifeTest) and can_be_counted(test):
            random = random_stream(self.seed, self.stream, number)
            hazards = test.ordered_hazards(random, size, test.rows)
            return fit_by_counts(test, hazards[:, : count - number * size], random)
        samples = self.block(number, count)
        fitted = estimator.fit(samples, test.life.distribution)
        assert isinstance(fitted, LocationSpreadLife)
        return fitted, samples.failures(), test.duration(samples)
