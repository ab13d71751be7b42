"""How often groups that are alike are said to differ, at 5%: python benchmarks/group_alarms.py [--short]

Exits with 1 if a test's false alarms are outside 4 to 6%, by more than chance explains. Each p-value comes from 199
repeats, which gives the same rate of false alarms as more would. The ratios are found in a quarter of the trials.
"""

import argparse
import math
import sys
from dataclasses import dataclass
from functools import partial

import numpy as np
from coverage_counts import SEED, TAIL, print_headings, print_row
from scipy import stats

from lifesim_xl.stats.arrays import Floats
from lifesim_xl.stats.distributions.families import LOGNORMAL, WEIBULL
from lifesim_xl.stats.distributions.location_scale import LocationScale
from lifesim_xl.stats.fitting.observations import Observations
from lifesim_xl.stats.groups.ratios import CommonShape
from lifesim_xl.stats.groups.significance import compare
from lifesim_xl.studies.life_data.groups.comparison import SHAPE_SHARE, common_bounds, joint_tail

TRIALS, SHORT_TRIALS, REPEATS, FAILURES = 4000, 200, 199, 5
LEAST, MOST = 0.04, 0.06


@dataclass(frozen=True)
class Plan:
    """Five failures a group, or five expected. `end` is "failure", "time" or "random"."""

    groups: int
    units: int
    end: str
    distribution: LocationScale = WEIBULL
    inspections: int = 0

    def draw(self, random: np.random.Generator) -> Observations:
        life = stats.weibull_min(2) if self.distribution is WEIBULL else stats.lognorm(0.5)
        lives = np.sort(life.ppf(random.random(self.units)))
        stop = lives[FAILURES - 1] if self.end == "failure" else life.ppf(FAILURES / self.units)
        if self.end == "random":
            stop = life.isf(random.random(self.units) ** (FAILURES / (self.units - FAILURES)))
        start = time = np.minimum(lives, stop)
        if self.inspections:
            edges = np.linspace(0, stop, self.inspections + 1)
            start, time = (edges[np.searchsorted(edges, time) - back] for back in (1, 0))
        return Observations.of(start, time, lives <= stop, 1)


PLANS = {
    "2 groups of 5, all failed": Plan(2, 5, "failure"),
    "2 of 20, each stopped at its 5th failure": Plan(2, 20, "failure"),
    "2 of 10, timed": Plan(2, 10, "time"),
    "2 of 1,000, timed": Plan(2, 1000, "time"),
    "2 of 12, withdrawn at random": Plan(2, 12, "random"),
    "3 of 10, timed, 6 inspections": Plan(3, 10, "time", inspections=6),
    "3 of 10, timed, lognormal": Plan(3, 10, "time", LOGNORMAL),
    "8 of 5, all failed": Plan(8, 5, "failure"),
    "8 of 20, timed": Plan(8, 20, "time"),
}


def alarms(plan: Plan, trials: int) -> Floats:
    """Of the tests that could be made: ours, chi-square's, Result's lead, and any ratio's joint limits missing 1."""
    random, found = np.random.default_rng(SEED), []
    for trial in range(trials):
        groups = [plan.draw(random) for _ in range(plan.groups)]
        tests = compare(groups, plan.distribution, random, repeats=REPEATS)
        p_values = [getattr(each, key) for key in ("p_value", "chi_square_p_value") for each in vars(tests).values()]
        leads = tests.same_life.p_value <= TAIL or tests.same_shape.p_value <= TAIL * SHAPE_SHARE
        misses = math.nan
        if trial % 4 == 0:  # these are the slowest part
            common = CommonShape(groups, plan.distribution, partial(common_bounds, "auto", trial, True))
            ratios = common.ratios([(each, 0) for each in range(1, plan.groups)], joint_tail(TAIL / 2, plan.groups - 1))
            misses = any(lower > 1 or upper < 1 for _, lower, upper in ratios)
        found.append([*np.where(np.isnan(p_values), np.nan, np.less_equal(p_values, TAIL)), leads, misses])
    return np.nanmean(found, axis=0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help=f"{SHORT_TRIALS} trials of the first four plans")
    trials, count = (SHORT_TRIALS, 4) if parser.parse_args().short else (TRIALS, len(PLANS))
    tests = ("same shape", "same life", "log-rank")
    headings = (*tests, *(f"{each}, by chi-square" for each in tests), "Result leads with a difference", "a ratio")
    print_headings("Percent of false alarms at 5%", "groups", *headings)
    by_chance, too_far = max(0.0, 3 * math.sqrt(TAIL * (1 - TAIL) / trials) - 0.01), False
    for name, plan in list(PLANS.items())[:count]:
        shares = alarms(plan, trials)
        print_row([name, *shares.tolist()])
        too_far |= not all(LEAST - by_chance <= each <= MOST + by_chance for each in shares[:3])
    return int(too_far)


if __name__ == "__main__":
    sys.exit(main())
