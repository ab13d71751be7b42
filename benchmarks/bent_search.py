"""The bent lives' fits against a slow search from many starts: python benchmarks/bent_search.py [LIFE ...]

The slow search has its own likelihood, its own test of what is regular, and scipy's optimizer. Exits with 1 if it
finds a regular maximum above the fit, or one where the fit was refused.
"""

import sys
from collections.abc import Callable

import numpy as np
from bent_samples import Plan, two_populations, with_threshold, with_weak_share
from scipy import optimize, special

from lifesim_xl.stats.arrays import Floats
from lifesim_xl.stats.bent.fit import BentFit, fit_bent
from lifesim_xl.stats.bent.terms import Terms
from lifesim_xl.stats.distributions.bent import BENT_LIVES, MIXTURE, THRESHOLD, WEAK_SHARE
from lifesim_xl.stats.distributions.life import Life
from lifesim_xl.stats.fitting.observations import Observations

SAMPLES, TOLERANCE = 200, 1e-4
STARTS = {THRESHOLD.name: 12, WEAK_SHARE.name: 12, MIXTURE.name: 40}
KINDS = ("exact", "exact", "drop-outs", "inspected", "late entry")


def sample(name: str, seed: int) -> Observations:
    random = np.random.default_rng(seed)
    life: Life = with_threshold(random.uniform(1, 4), random.uniform(0, 150))
    if name == WEAK_SHARE.name:
        life = with_weak_share(random.uniform(0.5, 3), random.uniform(0.2, 0.9))
    elif name == MIXTURE.name:
        life = two_populations(*random.uniform([0.1, 0.7, 5, 1.5], [0.7, 4, 60, 6]))
    stop = random.uniform(80, 250) + getattr(life, "threshold", 0)
    return Plan(int(random.choice([15, 30, 60, 120])), stop, KINDS[seed % len(KINDS)]).draw(life, random)


class Slow:
    """A point is (ln shape, ln scale) for each part, then the logit of the share, or of threshold / first failure."""

    def __init__(self, name: str, data: Observations) -> None:
        self.name, self.data, self.first = name, data, data.time[data.failed > 0].min()
        self.units = data.failed + data.suspended
        self.entry = np.zeros(len(data.time)) if data.entry is None else data.entry

    def chances(self, point: Floats) -> tuple[list[Floats], Floats]:
        """Each part's share of each row's likelihood, and the chance of lasting to the row's entry."""
        data, last = self.data, special.expit(point[-1])
        shift, shares = (last * self.first, [1.0]) if self.name == THRESHOLD.name else (0.0, [last, 1 - last])
        ages = np.maximum(np.array([data.start, data.time, self.entry]) - shift, 1e-300)
        rows, entered = [], np.zeros(len(data.time))
        for share, (shape, scale) in zip(shares, np.exp(point[:-1]).reshape(-1, 2), strict=False):
            hazard = (ages / scale) ** shape
            before, after, at_entry = np.exp(-hazard)
            failing = np.where(data.is_interval, before - after, np.nan_to_num(shape * hazard[1] / ages[1] * after))
            rows.append(share * np.where(data.failed > 0, failing, after))
            entered += share * at_entry
        if self.name == WEAK_SHARE.name:
            return [*rows, (1 - last) * (data.failed == 0)], entered + 1 - last
        return rows, entered

    def loss(self, point: Floats) -> float:
        rows, entered = self.chances(point)
        value = -self.units @ np.log(sum(rows) / entered)
        return float(value) if np.isfinite(value) else 1e10

    def is_regular(self, point: Floats) -> bool:
        steps = 1e-4 * np.eye(len(point))
        steps[1::2] /= np.exp(point[:-1:2, None])

        def slope(function: Callable[[Floats], Floats | float]) -> Callable[[Floats], Floats]:
            return lambda at: np.array([np.subtract(function(at + each), function(at - each)) for each in steps]) / 2e-4

        gradient, hessian = slope(self.loss)(point), slope(slope(self.loss))(point)
        if np.linalg.eigvalsh(hessian)[0] < 1e-3 or np.abs(np.linalg.solve(hessian, gradient)).max() > 0.02:
            return False
        if self.name == THRESHOLD.name:
            recorded, threshold = np.r_[self.data.start, self.entry], special.expit(point[-1]) * self.first
            # A corner at an inspection or an entry is no smooth peak. Under a shape of 1 it is a cusp, and wider.
            return bool(np.abs(recorded / threshold - 1).min() > (1e-6 if point[0] > 0 else 1e-3))
        if self.name == WEAK_SHARE.name:
            return True
        rows, _ = self.chances(point)
        for own, steepness in zip(rows, np.exp([point[0] - point[2], point[2] - point[0]]), strict=True):
            failures = self.data.failed * own / sum(rows)
            if failures.clip(0, 1).sum() < 2.5:
                return False
            if steepness > 10 and failures.sum() < max(9.5, 0.05 * self.data.failures):
                return False
        return True

    def best(self, random: np.random.Generator) -> float:
        """The highest regular maximum that stands above one Weibull's, or minus infinity."""
        times, parts = np.log(self.data.time[self.data.failed > 0]), 1 + (self.name == MIXTURE.name)
        edge = -40 if self.name == THRESHOLD.name else 40

        def as_one_weibull(pair: Floats) -> float:
            return self.loss(np.array([*np.tile(pair, parts), edge]))

        plain = optimize.minimize(as_one_weibull, [0, times.max()], method="Nelder-Mead").fun
        best = -np.inf
        for _ in range(STARTS[self.name]):
            pairs = [(random.uniform(-0.5, 1.3 * parts), random.choice(times)) for _ in range(parts)]
            found = optimize.minimize(self.loss, [*np.ravel(pairs), random.uniform(-2.5, 2.5)], options={"maxiter": 80})
            is_above = found.fun < plain or self.name == THRESHOLD.name
            if -found.fun > best + TOLERANCE / 10 and is_above and self.is_regular(found.x):
                best = -found.fun
        return float(best)


def main(*names: str) -> int:
    print("| life | samples | fitted | the same maximum | fit higher | slow search higher |\n" + "|---" * 6 + "|")
    missed = []
    for name in names or BENT_LIVES:
        ours, slow = np.full((2, SAMPLES), -np.inf)
        for seed in range(SAMPLES):
            if (data := sample(name, seed)).failures < 3:
                continue
            with np.errstate(all="ignore"):
                search = Slow(name, data)
                slow[seed] = search.best(np.random.default_rng(seed))
            if isinstance(fit := fit_bent(Terms.of(data), BENT_LIVES[name]), BentFit):
                ours[seed] = fit.top.value
        above, below, fitted = ours > slow + TOLERANCE, slow > ours + TOLERANCE, np.isfinite(ours)
        counts = (SAMPLES, fitted.sum(), (fitted & ~above & ~below).sum(), above.sum(), below.sum())
        print(f"| `{name}` |", " | ".join(map(str, counts)), "|", flush=True)
        missed += [f"{name}, seed {seed}: {ours[seed]:.4f} below {slow[seed]:.4f}" for seed in np.flatnonzero(below)]
    print(*missed, sep="\n")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
