"""How often a plain Weibull run suggests another life: python benchmarks/bent_advice.py

"Any" counts the ranking's advice too. Exits with 1 if that is over 5% on any plan of a true Weibull life, or if
the check slows a run by over a fifth.
"""

import sys
import time
import timeit

import numpy as np
import pandas as pd
from bent_samples import Plan, described, two_populations, with_threshold, with_weak_share

from lifesim_xl import run_study
from lifesim_xl.stats.bent.evidence import suggested_life
from lifesim_xl.stats.bent.terms import Terms
from lifesim_xl.stats.distributions.bent import BENT_LIVES
from lifesim_xl.stats.distributions.families import ALL_DISTRIBUTIONS, WEIBULL
from lifesim_xl.stats.distributions.life import Life
from lifesim_xl.stats.fitting.aic import is_clearly_worse
from lifesim_xl.stats.fitting.estimators import Estimator
from lifesim_xl.stats.fitting.observations import Observations
from lifesim_xl.studies.common.fitter import Fitter

NULL_TESTS, POWER_TESTS = 400, 100
TRUE_WEIBULLS = [
    (WEIBULL.life({"shape": shape, "scale": 100.0}), plan)
    for shape, plan in (
        (2, Plan(10)),
        (1, Plan(20)),
        (2, Plan(50)),
        (4, Plan(100)),
        (2, Plan(20, 100)),
        (1, Plan(100, 30)),
        (2, Plan(50, 150, "drop-outs")),
        (2, Plan(100, 150, "inspected")),
    )
]
BENT = [
    *((with_threshold(1.5, 100), Plan(units)) for units in (20, 50, 100)),
    *((two_populations(0.3, 2, 15, 4), Plan(units)) for units in (20, 50, 100)),
    *((with_weak_share(2, 0.3), Plan(units, 250)) for units in (20, 50, 100)),
]


def advice(data: Observations) -> list[bool]:
    """Whether each bent life is suggested, and then whether anything is."""
    fitter, aic = Fitter(data, []), {}
    for name, each in ALL_DISTRIBUTIONS.items():
        if likelihood := fitter.log_likelihood(fitter.fit(Estimator("mle"), each)):
            aic[name] = 2 * len(each.parameter_names) - 2 * likelihood.maximum
    if WEIBULL.name not in aic:
        return [False] * (len(BENT_LIVES) + 1)
    own, best = aic[WEIBULL.name], min(aic.values())
    bent = suggested_life(Terms.of(data), fitter.fit(Estimator("mle"), WEIBULL), 2 - own / 2, best)
    return [*(bent is each for each in BENT_LIVES.values()), bool(bent or is_clearly_worse(own - best, data.failures))]


def row(life: Life, plan: Plan, tests: int) -> float:
    random = np.random.default_rng(2026)
    rates = np.mean([advice(plan.draw(life, random)) for _ in range(tests)], axis=0)
    print(f"| {described(life)} | {plan.name} |", " | ".join(f"{each:.1%}" for each in rates), "|", flush=True)
    return float(rates[-1])


def share_of_a_run(plan: Plan) -> float:
    """The check's time over the rest of a plain run's, with no imports or files to hide it among."""
    data = plan.draw(TRUE_WEIBULLS[0][0], np.random.default_rng(2026))
    table = pd.DataFrame({"time": data.time, "status": np.where(data.failed > 0, "F", "S")})
    table["quantity"] = data.failed + data.suspended
    weibull = Fitter(data, []).fit(Estimator("mle"), WEIBULL)
    highest = float(Terms.of(data).log_likelihood(weibull)[0])
    whole, check = (
        min(timeit.repeat(each, timer=time.process_time, number=1, repeat=3))
        for each in (
            lambda: run_study("life-data", {}, table),
            lambda: suggested_life(Terms.of(data), weibull, highest, np.inf),
        )
    )
    return check / (whole - check)


def main() -> int:
    print("| true life | test | threshold | mixture | weak share | any |\n" + "|---" * 6 + "|")
    false_alarms = [row(life, plan, NULL_TESTS) for life, plan in TRUE_WEIBULLS]
    for life, plan in BENT:
        row(life, plan, POWER_TESTS)
    shares = {plan: share_of_a_run(plan) for plan in (Plan(20), Plan(100, 120), Plan(100_000, 120, "drop-outs"))}
    print(*(f"the check adds {share:.0%} to a run of {plan.name}" for plan, share in shares.items()), sep="\n")
    return int(max(false_alarms) > 0.05 or max(shares.values()) > 0.2)


if __name__ == "__main__":
    sys.exit(main())
