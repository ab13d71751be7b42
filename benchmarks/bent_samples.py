"""Seeded tests of any life, for the benchmarks of the lives that bend on Weibull paper."""

from typing import NamedTuple

import numpy as np

from lifesim_xl.stats.distributions.bent import MIXTURE, THRESHOLD, WEAK_SHARE
from lifesim_xl.stats.distributions.life import Life
from lifesim_xl.stats.fitting.observations import Observations


class Plan(NamedTuple):
    units: int
    stop: float = np.inf
    kind: str = "exact"  # or "drop-outs", "inspected" or "late entry"

    @property
    def name(self) -> str:
        stopped = [f"stopped at {self.stop:g}"] if self.stop < np.inf else []
        return ", ".join([f"{self.units:,} units", *stopped, *([] if self.kind == "exact" else [self.kind])])

    def draw(self, life: Life, random: np.random.Generator) -> Observations:
        """Every kind but "exact" needs a stop."""
        lives, left, entry = (
            life.quantile(random.random(self.units)),
            np.full(self.units, self.stop),
            0 * np.ones(self.units),
        )
        if self.kind == "drop-outs":
            left = np.minimum(left, random.uniform(0, 2 * self.stop, self.units))
        start = time = np.minimum(lives, left)
        if self.kind == "inspected":
            edges = np.linspace(0, self.stop, 13)
            found = np.searchsorted(edges, time)
            start, time = edges[found - 1], edges[found]
        elif self.kind == "late entry":
            entry = np.maximum(random.uniform(-0.3, 0.3, self.units), 0) * self.stop
        seen = time > entry
        return Observations.of(start[seen], time[seen], (lives <= left)[seen], 1, entry[seen])


def with_threshold(shape: float, threshold: float) -> Life:
    return THRESHOLD.life({"shape": shape, "scale": 100.0, "threshold": threshold})


def with_weak_share(shape: float, share: float) -> Life:
    return WEAK_SHARE.life({"shape": shape, "scale": 100.0, "share": share})


def two_populations(share: float, early_shape: float, early_scale: float, late_shape: float) -> Life:
    values = (early_shape, early_scale, late_shape, 100.0, share)
    return MIXTURE.life(dict(zip(MIXTURE.parameter_names, values, strict=True)))


def described(life: Life) -> str:
    """The scale of 100 is left out."""
    parameters = {name.replace(".", " "): value for name, value in life.parameters().items()}
    return ", ".join(f"{name} {value:g}" for name, value in parameters.items() if name not in ("scale", "late scale"))
