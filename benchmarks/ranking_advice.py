"""How often the life-data study says that another distribution fits clearly better: python benchmarks/ranking_advice.py

Exits with 1 if it says so of the true distribution in over 2.5% of the tests of any plan.
"""

import sys
from dataclasses import replace

import numpy as np

from lifesim_xl.stats.arrays import Flags
from lifesim_xl.stats.distributions.families import ALL_DISTRIBUTIONS, EXPONENTIAL, LOGNORMAL, WEIBULL
from lifesim_xl.stats.distributions.location_scale import LocationScaleLife
from lifesim_xl.stats.fitting.aic import is_clearly_worse
from lifesim_xl.stats.fitting.mle import fit_mle
from lifesim_xl.stats.fitting.numerical_likelihood import log_likelihood
from lifesim_xl.stats.simulation.sampling import LifeTest

TESTS = 4000
# Each true life, and a wrong choice for it.
TRUTHS = (
    (WEIBULL.at(0.0, 0.5), "exponential"),
    (EXPONENTIAL.at(0.0, 1.0), "normal"),
    (LOGNORMAL.at(0.0, 1.0), "weibull"),
)


def plans(life: LocationScaleLife) -> dict[str, LifeTest]:
    return {
        **{f"{units} units": LifeTest(life, units) for units in (2, 4, 6, 10, 20, 50)},
        "20 units, stopped at the 2nd failure": LifeTest(life, 20, censor_failures=2),
        "1,000 units, stopped at the 3rd failure": LifeTest(life, 1000, censor_failures=3),
        "10 units, timed for 3 failures": LifeTest(life, 10, censor_time=life.quantile(0.3)),
        "1,000 units, timed for 10 failures": LifeTest(life, 1000, censor_time=life.quantile(0.01)),
    }


def ruled_out(test: LifeTest) -> dict[str, Flags]:
    samples, aic = test.draw(np.random.default_rng(2026), TESTS), {}
    for name, distribution in ALL_DISTRIBUTIONS.items():
        own = samples if distribution.logarithmic else replace(samples, x=np.exp(samples.x))
        aic[name] = 2 * len(distribution.parameter_names) - 2 * log_likelihood(fit_mle(own, distribution), own, 0.0)
    best = np.fmin.reduce(list(aic.values()))
    return {name: is_clearly_worse(each - best, samples.failures()) for name, each in aic.items()}


def main() -> int:
    names = [life.distribution.name for life, _ in TRUTHS]
    wrong_choices = [f"{wrong} for {name}" for name, (_, wrong) in zip(names, TRUTHS, strict=True)]
    print("| test |", " | ".join([*(f"true {name}" for name in names), *wrong_choices]), "|\n" + "|---" * 7 + "|")
    missed = False
    for plan in plans(TRUTHS[0][0]):
        found = [ruled_out(plans(life)[plan]) for life, _ in TRUTHS]
        false_alarms = [each[name].mean() for each, name in zip(found, names, strict=True)]
        caught = [each[wrong].mean() for each, (_, wrong) in zip(found, TRUTHS, strict=True)]
        print(f"| {plan} |", " | ".join(f"{each:.1%}" for each in (*false_alarms, *caught)), "|", flush=True)
        missed |= max(false_alarms) > 0.025
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
