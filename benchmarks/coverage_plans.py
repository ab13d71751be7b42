"""The tests that bound_coverage.py simulates. Each can be fitted as a batch, or handed to its study one at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lifesim_xl import run_study
from lifesim_xl.stats.arrays import Floats, Values
from lifesim_xl.stats.distributions.families import LOGNORMAL, WEIBULL
from lifesim_xl.stats.distributions.life_stress import COEFFICIENT, LifeStress, Relation, StressLife
from lifesim_xl.stats.distributions.location_scale import LocationScaleLife
from lifesim_xl.stats.fitting.levels import FittedLevels, Levels
from lifesim_xl.stats.fitting.mle import fit_location_scale
from lifesim_xl.stats.fitting.newton import maximize
from lifesim_xl.stats.fitting.samples import Samples
from lifesim_xl.stats.limits import quantities
from lifesim_xl.stats.limits.quantities import Quantity
from lifesim_xl.stats.simulation.sampling import LifeTest

WEIBULL_LIFE = WEIBULL.life({"shape": 2, "scale": 100})
LOGNORMAL_LIFE = LOGNORMAL.life({"mu": np.log(100), "sigma": 0.6})
KNOWN_SHAPE_LIFE = WEIBULL.with_sigma(0.5).life({"scale": 100})

Draw = Callable[[np.random.Generator, int], Samples]


def table_of(samples: Samples, column: int) -> pd.DataFrame:
    """One sample, as a user would enter it."""
    one = samples.take([column])
    time = np.exp(one.x[:, 0])
    failures = {"time": time, "status": "F"}
    if one.x_start is not None:
        failures = {"time": np.exp(one.x_start[:, 0]), "time_end": time, "status": "I"}
    survivors = {"time": time, "status": "S", "quantity": one.suspended[:, 0]}
    if one.x_entry is not None:
        failures["entry"] = survivors["entry"] = np.exp(one.x_entry[:, 0])
    table = pd.concat([pd.DataFrame({**failures, "quantity": one.failed[:, 0]}), pd.DataFrame(survivors)])
    return table[table["quantity"] > 0].reset_index(drop=True)


def life_quantities(life: LocationScaleLife) -> dict[str, Quantity]:
    """By their keys in the study's results: B10, and the shape or sigma unless that is known."""
    family = life.distribution
    spreads = [each for each in family.parameters if each.is_spread and not family.fixed_sigma]
    return {"b_life": quantities.quantile(family, 0.1)} | {each.name: quantities.parameter(each) for each in spreads}


@dataclass(frozen=True)
class PlainPlan:
    truth: LocationScaleLife
    draw: Draw

    @property
    def quantities(self) -> dict[str, Quantity]:
        return life_quantities(self.truth) | {"mean_life": quantities.mean(self.truth.distribution)}

    def fit(self, samples: Samples) -> tuple[Values, FittedLevels]:
        """The indices of the tests that have a fit, and their fits."""
        fitted = fit_location_scale(samples, self.truth.distribution)
        chosen = np.flatnonzero(fitted.is_fitted)
        return chosen, FittedLevels.of_one_level(samples.take(chosen), fitted[chosen])

    def study(self, samples: Samples, test: int, **settings: object) -> dict:
        family = self.truth.distribution
        known = {"fixed_shape": 1 / family.fixed_sigma} if family.fixed_sigma else {}
        table = table_of(samples, test)
        return run_study("life-data", {"distribution": family.name, **known, **settings}, table).results


@dataclass(frozen=True)
class ArrheniusPlan:
    """Five units at each of 80, 100 and 120 °C, at 0.7 eV, until 60% should have failed at the coolest."""

    in_use: LocationScaleLife  # at 40 °C
    temperatures = np.array([80.0, 100.0, 120.0])

    @property
    def truth(self) -> StressLife:
        model = LifeStress.of(self.in_use.distribution, Relation("arrhenius"), 40)
        return StressLife(model, self.in_use.location - 0.7 * model.relation.term(40), 0.7, self.in_use.sigma)

    @property
    def quantities(self) -> dict[str, Quantity]:
        return life_quantities(self.in_use) | {"activation_energy": quantities.parameter(COEFFICIENT)}

    def draw(self, random: np.random.Generator, count: int) -> Samples:
        lives = self.truth.given(np.tile(self.temperatures, count))
        x = np.sort(lives.x_at_hazard(random.standard_exponential((5, 3 * count))), axis=0)
        end = self.truth.given(self.temperatures[0]).x_at(0.6)
        return Samples(np.minimum(x, end), 1.0 * (x <= end), 1.0 * (x > end))

    def fit(self, samples: Samples) -> tuple[Values, FittedLevels]:
        """Newton's method from the true life, since the study's own start is for one test. The peak is unique."""
        truth, count = self.truth, samples.count // 3
        term = truth.distribution.relation.term(self.temperatures)
        design = np.column_stack([np.ones(3), term - term.mean()])
        about_truth = Levels(samples, truth.given(np.tile(self.temperatures, count)), design)
        peak = maximize(about_truth.derivatives, np.repeat(about_truth.origin[:, None], count, axis=1))
        levels_with_failures = (samples.failures().reshape(count, 3) > 0).sum(axis=1)
        chosen = np.flatnonzero(np.isfinite(peak).all(axis=0) & (levels_with_failures > 1))

        def moved(life: StressLife, point: Floats) -> StressLife:
            sigma = life.sigma / point[2]
            intercept = life.intercept + sigma * (point[0] - point[1] * term.mean())
            return StressLife(life.distribution, intercept, life.coefficient + sigma * point[1], sigma)

        fitted = moved(truth, peak[:, chosen])
        locations = fitted.given(self.temperatures[:, None]).location.T.ravel()
        lives = self.in_use.distribution.at(locations, np.repeat(fitted.sigma, 3))
        kept = samples.take((3 * chosen[:, None] + np.arange(3)).ravel())
        return chosen, FittedLevels(kept, lives, design, lambda point: moved(fitted, point))

    def study(self, samples: Samples, test: int, **settings: object) -> dict:
        levels = [table_of(samples, 3 * test + n).assign(temperature_c=t) for n, t in enumerate(self.temperatures)]
        model = {"model": "arrhenius", "use_temperature_c": 40, "distribution": self.in_use.distribution.name}
        return run_study("accelerated", {**model, **settings}, pd.concat(levels, ignore_index=True)).results


Plan = PlainPlan | ArrheniusPlan


def life_test(life: LocationScaleLife, units: int, **how: float) -> PlainPlan:
    return PlainPlan(life, LifeTest(life, units, **how).draw)


def timed(life: LocationScaleLife, units: int, expected_failures: float) -> PlainPlan:
    return life_test(life, units, censor_time=life.quantile(expected_failures / units))


def _in_order(x: Floats, has_failed: Values, start: Floats | None = None) -> Samples:
    order = np.argsort(x, axis=0)
    x, failed = (np.take_along_axis(each, order, axis=0) for each in (x, 1.0 * has_failed))
    return Samples(x, failed, 1 - failed, None if start is None else np.take_along_axis(start, order, axis=0))


def staggered(life: LocationScaleLife, ages: Floats) -> PlainPlan:
    """Units that started at different times, and have reached these ages. Failures are seen at once."""

    def draw(random: np.random.Generator, count: int) -> Samples:
        x, end = life.x_at_hazard(random.standard_exponential((len(ages), count))), np.log(ages)[:, None]
        return _in_order(np.minimum(x, end), x <= end)

    return PlainPlan(life, draw)


def entering_late(life: LocationScaleLife, entries: Floats, ends: Floats) -> PlainPlan:
    """Units that were found working at these ages, and watched until those. An entry of 0 is a new unit."""
    with np.errstate(divide="ignore"):
        x_entry, end = np.log(entries), np.log(ends)[:, None]

    def draw(random: np.random.Generator, count: int) -> Samples:
        x = life.x_at_hazard(life.hazard_at_x(x_entry)[:, None] + random.standard_exponential((len(ends), count)))
        seen = np.minimum(x, end)
        return replace(_in_order(seen, x <= end), x_entry=x_entry[np.argsort(seen, axis=0)])

    return PlainPlan(life, draw)


def own_inspections(life: LocationScaleLife, units: int, inspections: int, latest: float) -> PlainPlan:
    """Each unit is inspected at ages of its own, drawn evenly from 0 to `latest`."""

    def draw(random: np.random.Generator, count: int) -> Samples:
        x = life.x_at_hazard(random.standard_exponential((units, count)))
        looks = np.log(random.uniform(0, latest, (inspections, units, count)))
        working, found = np.where(looks < x, looks, -np.inf).max(axis=0), np.where(looks < x, np.inf, looks).min(axis=0)
        return _in_order(np.where(found < np.inf, found, working), found < np.inf, working)

    return PlainPlan(life, draw)


_SOME_NEW, _NONE_NEW = np.append(np.zeros(10), np.linspace(10, 100, 10)), np.linspace(20, 120, 40)
_EVERY_20 = {"inspection_interval": 20, "censor_time": 80}
PLANS: dict[str, Plan] = {
    "timed: 10 units, 3 failures": timed(WEIBULL_LIFE, 10, 3),
    "timed: 20 units, 5 failures": timed(WEIBULL_LIFE, 20, 5),
    "timed: 20 units, 10 failures": timed(WEIBULL_LIFE, 20, 10),
    "timed: 50 units, 5 failures": timed(WEIBULL_LIFE, 50, 5),
    "timed: 1,000 units, 10 failures": timed(WEIBULL_LIFE, 1000, 10),
    "staggered": staggered(WEIBULL_LIFE, np.linspace(5, 100, 20)),
    "random": life_test(WEIBULL_LIFE, 20, censor_fraction=0.6),
    "inspected": life_test(WEIBULL_LIFE, 20, **_EVERY_20),
    "Arrhenius": ArrheniusPlan(WEIBULL_LIFE),
    "lognormal, timed: 10 units, 3 failures": timed(LOGNORMAL_LIFE, 10, 3),
    "lognormal, timed: 20 units, 10 failures": timed(LOGNORMAL_LIFE, 20, 10),
    "lognormal, random": life_test(LOGNORMAL_LIFE, 20, censor_fraction=0.6),
    "lognormal, inspected": life_test(LOGNORMAL_LIFE, 20, **_EVERY_20),
    "lognormal, Arrhenius": ArrheniusPlan(LOGNORMAL_LIFE),
    "inspected once": own_inspections(WEIBULL_LIFE, 40, 1, 150),
    "own schedules": own_inspections(WEIBULL_LIFE, 20, 4, 120),
    "known shape, inspected": life_test(KNOWN_SHAPE_LIFE, 20, **_EVERY_20),
    "late entry, half new": entering_late(WEIBULL_LIFE, _SOME_NEW, _SOME_NEW + 50),
    "late entry, none new": entering_late(WEIBULL_LIFE, _NONE_NEW, _NONE_NEW + 40),
    "lognormal, late entry, half new": entering_late(LOGNORMAL_LIFE, _SOME_NEW, _SOME_NEW + 50),
}
# The plan on which each further quantity is measured.
FURTHER_QUANTITIES = {"mean_life": "timed: 20 units, 10 failures", "activation_energy": "Arrhenius"}
# No promise is made of these, so they are shown apart and cannot fail the benchmark.
INEXACT_PLANS = {
    **{f"{n} units, stopped at B10": timed(WEIBULL_LIFE, n, n / 10) for n in (20, 30, 40, 45, 60, 80, 100)},
    "20 units, inspected every 10 until 4 have failed": life_test(
        WEIBULL_LIFE, 20, censor_failures=4, inspection_interval=10
    ),
}
EXACT_PIVOTS = {
    "5 units": LifeTest(WEIBULL_LIFE, 5),
    "10 units": LifeTest(WEIBULL_LIFE, 10),
    "20 units, stopped at the 4th failure": LifeTest(WEIBULL_LIFE, 20, censor_failures=4),
}
