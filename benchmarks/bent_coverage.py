"""How often a bent life's 95% lower bound on B10 is too high: python benchmarks/bent_coverage.py [LIFE ...]

Exits with 1 if, on any plan, it is too high and passes for sound in clearly more than 7.5% of the fitted tests.
"""

import sys

import numpy as np
from bent_samples import Plan, described, two_populations, with_threshold, with_weak_share

from lifesim_xl.stats.bent.evidence import is_shown_to_hold
from lifesim_xl.stats.bent.fit import BentFit, fit_bent
from lifesim_xl.stats.bent.parts import one_weibull
from lifesim_xl.stats.bent.region import THRESHOLD_WIDENING, RegionBounds
from lifesim_xl.stats.bent.terms import Terms
from lifesim_xl.stats.distributions.bent import BENT_LIVES, MIXTURE, THRESHOLD
from lifesim_xl.stats.distributions.life import Life

TESTS, TESTS_OF_A_MIXTURE, MOST_MISSED = 500, 150, 0.075
PLANS = (
    (with_threshold(2, 0), Plan(20)),
    (with_threshold(2, 100), Plan(20)),
    (with_threshold(2, 0), Plan(100)),
    (with_threshold(3.5, 30), Plan(100)),
    (with_threshold(2, 50), Plan(70)),
    (with_threshold(1.5, 100), Plan(70)),
    (with_threshold(2, 50), Plan(200, 130)),
    (with_weak_share(1, 0.3), Plan(30, 300)),
    (with_weak_share(1, 0.3), Plan(100, 300)),
    (with_weak_share(2, 0.5), Plan(100, 70)),
    (with_weak_share(2, 0.15), Plan(200, 250, "inspected")),
    (two_populations(0.3, 2, 15, 4), Plan(25)),
    (two_populations(0.3, 2, 15, 4), Plan(60)),
    (two_populations(0.15, 1, 20, 3), Plan(100, 110)),
)


def outcomes(life: Life, plan: Plan, tests: int) -> list[tuple[bool, bool, bool]]:
    """For each test that has a fit: whether the plain and the default bounds are too high, and whether it passes."""
    random, distribution, found = np.random.default_rng(2026), BENT_LIVES[life.distribution.name], []
    for _ in range(tests):
        terms = Terms.of(data := plan.draw(life, random))
        if isinstance(fit := fit_bent(terms, distribution), BentFit):
            plain = default = RegionBounds(fit).lower_limit(lambda each: each.x_at(0.1), 0.05)
            if distribution is THRESHOLD and plain > life.x_at(0.1):  # a wider limit can only be lower
                default = RegionBounds(fit, THRESHOLD_WIDENING).lower_limit(lambda each: each.x_at(0.1), 0.05)
            gain = float(fit.top.value - one_weibull(terms, np.zeros(1)).values[0])
            found.append((plain > life.x_at(0.1), default > life.x_at(0.1), is_shown_to_hold(distribution, gain, data)))
    return found


def main(*names: str) -> int:
    print("| true life | test | fitted | plain too high | default too high | passed as sound | too high, and passed |")
    print("|---" * 7 + "|")
    missed = False
    for life, plan in PLANS:
        if not names or life.distribution.name in names:
            tests = TESTS_OF_A_MIXTURE if life.distribution is MIXTURE else TESTS
            plain, too_high, passed = np.array(outcomes(life, plan, tests)).T
            shares = (len(passed) / tests, plain.mean(), too_high.mean(), passed.mean(), (too_high & passed).mean())
            print(f"| {described(life)} | {plan.name} |", " | ".join(f"{each:.1%}" for each in shares), "|", flush=True)
            missed |= shares[-1] > MOST_MISSED + 2 * np.sqrt(0.05 * 0.95 / len(passed))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
