"""How often real returns fall outside a forecast's 5% limits: python benchmarks/forecast_coverage.py [--short]

Each fleet is simulated, fitted and forecast as the warranty study does it. The chance of a miss is then worked out from
the true life. Exits with 1 if either limit misses in over 8% of a plan's fleets.
"""

import argparse
import sys
from dataclasses import dataclass

import numpy as np
from coverage_counts import SEED, TAIL, print_headings, print_row
from scipy import stats

from lifesim_xl.stats.arrays import Floats
from lifesim_xl.stats.distributions.families import LOGNORMAL, WEIBULL
from lifesim_xl.stats.distributions.location_scale import LocationScale, LocationScaleLife
from lifesim_xl.stats.warranty.cohorts import Cohorts
from lifesim_xl.stats.warranty.fitting import fit_fleet
from lifesim_xl.stats.warranty.fleet import Fleet
from lifesim_xl.stats.warranty.forecast import forecast

MOST_MISSED = 0.08
FAILURES = (5, 15, 45)
FLEETS, SHORT_FLEETS = 2000, 150


@dataclass(frozen=True)
class Plan:
    """Lots of equal size, one a period. The oldest is as old as there are lots, unless `age` says."""

    sigma: float
    lots: int
    lot_size: int
    horizon: int
    by_period: bool = True  # returns are counted by period, and not timed
    distribution: LocationScale = WEIBULL
    age: int = 0
    shipments: int = 0
    warranty: float = np.inf
    unrecorded: int = 0  # periods before the records began

    @property
    def ages(self) -> Floats:
        return (self.age or self.lots) - np.arange(self.lots, dtype=float)

    @property
    def entries(self) -> Floats:
        return (self.ages - self.ages[0] + self.unrecorded).clip(0)

    def life_for(self, failures: int) -> LocationScaleLife:
        watched = Cohorts.of(self.ages, self.entries, np.minimum(self.ages, self.warranty), self.lot_size)
        low, high = -10.0, 60.0
        for _ in range(50):
            life = self.distribution.at((low + high) / 2, self.sigma)
            is_too_short = watched.expected(life, [-np.inf, 0])[0] > failures
            low, high = (life.location, high) if is_too_short else (low, life.location)
        return life

    def draw(self, life: LocationScaleLife, random: np.random.Generator) -> Fleet:
        first, last = life.cdf(self.entries), life.cdf(self.ages)
        failures = random.binomial(self.lot_size, (last - first) / (1 - first))
        lot = np.append(np.repeat(np.arange(self.lots), failures), np.arange(self.lots))
        is_failure, ages = np.arange(len(lot)) < failures.sum(), self.ages[lot]
        time = np.where(is_failure, life.quantile(random.uniform(first[lot], last[lot]).clip(max=1 - 1e-16)), ages)
        time = np.ceil(time) if self.by_period else time
        quantity = np.append(np.ones(failures.sum()), self.lot_size - failures)
        start = time - (is_failure & self.by_period)
        fleet = Fleet(start, time, is_failure, quantity, self.entries[lot], ages, ages, lot < 0, lot)
        return fleet.within_warranty(self.warranty)


PLANS = {
    "12 lots of 500, shape 1.5, 6 ahead": Plan(1 / 1.5, 12, 500, 6),
    "the same, shape 0.7": Plan(1 / 0.7, 12, 500, 6),
    "the same, shape 3, 24 ahead": Plan(1 / 3, 12, 500, 24),
    "the same, shape 1.5, 2,000 more shipped a period": Plan(1 / 1.5, 12, 500, 12, shipments=2000),
    "the same, shape 1.5, the first 6 periods unrecorded": Plan(1 / 1.5, 12, 500, 6, unrecorded=6),
    "3 lots of 200, shape 1.5, 3 ahead": Plan(1 / 1.5, 3, 200, 3),
    "36 lots of 100, shape 2, a warranty of 12": Plan(1 / 2, 36, 100, 12, warranty=12),
    "12 lots of 500, lognormal, sigma 1.5": Plan(1.5, 12, 500, 12, distribution=LOGNORMAL),
    "timed, 1 lot of 10,000, shape 2, to twice its age": Plan(1 / 2, 1, 10_000, 12, by_period=False, age=12),
    "timed, 10 lots of 10, shape 2, 5 ahead": Plan(1 / 2, 10, 10, 5, by_period=False),
    "12 lots of 500, shape known": Plan(1 / 2, 12, 500, 24, distribution=WEIBULL.with_sigma(1 / 2)),
}


def _chance_of_at_most(counts: Floats, cohorts: Cohorts, life: LocationScaleLife, horizon: int) -> Floats:
    """The sum of the cohorts' binomials, by convolution."""
    most, total = int(min(counts.max(), cohorts.units.sum())), np.ones(1)
    chances = cohorts.chances(life, [0, horizon])[0, :, 0]
    for each in stats.binom.pmf(np.arange(most + 1), cohorts.units[:, None], chances[:, None]):
        total = np.convolve(total, np.trim_zeros(each * (each > 1e-14), "b") if each.max() > 1e-14 else [0])[: most + 1]
    return np.append(0, np.cumsum(total))[(counts + 1).clip(0, len(total)).astype(int)]


def misses(plan: Plan, failures: int, fleets: int) -> tuple[Floats, float]:
    """Below and above our limits, and then the usual ones; and the share of fleets that had no fit."""
    life, random, found = plan.life_for(failures), np.random.default_rng(SEED), []
    future = Cohorts.of(-np.arange(plan.horizon), 0, plan.warranty, plan.shipments)
    for fleet in (plan.draw(life, random) for _ in range(fleets)):
        if not ((fit := fit_fleet(fleet, plan.distribution)) and fit.life.is_fitted):
            continue
        cohorts, dates = fleet.running() + future, [0, plan.horizon]
        ours = forecast(cohorts, fit.plausible, dates)
        usual = stats.poisson.ppf([TAIL, 1 - TAIL], cohorts.expected(fit.life, dates)[0])
        limits = np.array([ours.lower(TAIL)[0] - 1, ours.upper(TAIL)[0], usual[0] - 1, usual[1]])
        # A limit that was not found counts as missed.
        within = _chance_of_at_most(np.nan_to_num(limits, nan=-1), cohorts, life, plan.horizon)
        found.append(np.abs([0, 1, 0, 1] - within))
    return np.mean(found, axis=0), 1 - len(found) / fleets


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help=f"{SHORT_FLEETS} fleets a plan, with 15 failures only")
    is_short = parser.parse_args().short
    counts, fleets = ((15,), SHORT_FLEETS) if is_short else (FAILURES, FLEETS)
    # A short run is allowed three standard errors more.
    allowed = MOST_MISSED + is_short * 3 * 0.15 / np.sqrt(fleets)
    headings = [f"{count} failures" for count in counts]
    print_headings("Percent below / above the limits", "fleet", *headings, "usual formula, worst", "no fit, worst")
    too_often = False
    for name, plan in PLANS.items():
        shares, unfitted = zip(*(misses(plan, count, fleets) for count in counts), strict=True)
        ours = (f"{100 * each[0]:.1f} / {100 * each[1]:.1f}" for each in shares)
        print_row([name, *ours, float(np.max(np.array(shares)[:, 2:])), max(unfitted)])
        too_often |= np.array(shares)[:, :2].max() > allowed
    return int(too_often)


if __name__ == "__main__":
    sys.exit(main())
