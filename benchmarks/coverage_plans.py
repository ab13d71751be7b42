"""The tests that bound_coverage.py simulates. Each can be fitted as a batch, or handed to its study one at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lifesim_xl import run_study
from lifesim_xl.stats.arrays import Floats, Values
from lifesim_xl.stats.distributions.families import LOGNORMAL, WEIBULL
from lifesim_xl.stats.distributions.life_stress import LifeStress, Relation, Stress, StressLife
from lifesim_xl.stats.distributions.location_scale import LocationScaleLife
from lifesim_xl.stats.fitting.acceleration import can_separate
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
class AcceleratedPlan:
    """Five units in each cell, until 60% should have failed in the first. A cell is a temperature and any humidity.

    The activation energy is 0.7 eV, and the exponent of Peck's law 2.7.
    """

    in_use: LocationScaleLife  # at 40 °C and 50% RH
    cells: tuple[tuple[float, ...], ...] = ((80,), (100,), (120,))

    @property
    def levels(self) -> Floats:
        return np.array(self.cells, dtype=float)

    @property
    def truth(self) -> StressLife:
        count = len(self.cells[0])
        stresses = [Stress(Relation("arrhenius"), 40), Stress(Relation("peck"), 50)][:count]
        model, coefficients = LifeStress.under(self.in_use.distribution, stresses), np.array([0.7, 2.7][:count])
        intercept = self.in_use.location - model.terms(np.array([model.in_use]))[0] @ coefficients
        return model.with_free(intercept, coefficients, self.in_use.sigma)

    @property
    def quantities(self) -> dict[str, Quantity]:
        coefficients = map(quantities.parameter, self.truth.distribution.coefficients)
        return life_quantities(self.in_use) | dict(zip(("activation_energy", "exponent"), coefficients, strict=False))

    def _true_lives(self, count: int) -> LocationScaleLife:
        return self.truth.given(*np.tile(self.levels.T, count))

    def draw(self, random: np.random.Generator, count: int) -> Samples:
        hazards = random.standard_exponential((5, len(self.cells) * count))
        x, end = np.sort(self._true_lives(count).x_at_hazard(hazards), axis=0), self._true_lives(1)[0].x_at(0.6)
        return Samples(np.minimum(x, end), 1.0 * (x <= end), 1.0 * (x > end))

    def fit(self, samples: Samples) -> tuple[Values, FittedLevels]:
        """Newton's method from the true life, since the study's own start is for one test. The peak is unique."""
        truth, model, cells = self.truth, self.truth.distribution, len(self.cells)
        terms, count = model.terms(self.levels), samples.count // cells
        middle = terms.mean(axis=0)
        design = np.column_stack([np.ones(cells), terms - middle])
        about_truth = Levels(samples, self._true_lives(count), design)
        peak = maximize(about_truth.derivatives, np.repeat(about_truth.origin[:, None], count, axis=1))
        is_separable = [can_separate(terms[failing]) for failing in samples.failures().reshape(count, cells) > 0]
        chosen = np.flatnonzero(np.isfinite(peak).all(axis=0) & is_separable)

        def moved(life: StressLife, point: Floats) -> StressLife:
            sigma, rises = life.sigma / point[-1], point[1:-1]
            pairs = zip(model.coefficients, rises, strict=True)
            coefficients = [life.parameter(each.name) + sigma * rise for each, rise in pairs]
            return model.with_free(life.intercept + sigma * (point[0] - middle @ rises), coefficients, sigma)

        fitted = moved(truth, peak[:, chosen])
        locations = fitted.given(*self.levels.T[..., None]).location.T.ravel()
        lives = self.in_use.distribution.at(locations, np.repeat(fitted.sigma, cells))
        kept = samples.take((cells * chosen[:, None] + np.arange(cells)).ravel())
        return chosen, FittedLevels(kept, lives, design, lambda point: moved(fitted, point))

    def study(self, samples: Samples, test: int, **settings: object) -> dict:
        levels = [
            table_of(samples, len(self.cells) * test + n).assign(
                **dict(zip(("temperature_c", "humidity"), cell, strict=False))
            )
            for n, cell in enumerate(self.cells)
        ]
        model = {"model": "arrhenius", "use_temperature_c": 40, "distribution": self.in_use.distribution.name}
        damp = {"second_model": "peck", "use_humidity": 50} if len(self.cells[0]) == 2 else {}
        return run_study("accelerated", {**model, **damp, **settings}, pd.concat(levels, ignore_index=True)).results


Plan = PlainPlan | AcceleratedPlan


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
    "Arrhenius": AcceleratedPlan(WEIBULL_LIFE),
    "Peck": AcceleratedPlan(WEIBULL_LIFE, ((85, 60), (85, 85), (110, 60), (110, 85))),
    "lognormal, timed: 10 units, 3 failures": timed(LOGNORMAL_LIFE, 10, 3),
    "lognormal, timed: 20 units, 10 failures": timed(LOGNORMAL_LIFE, 20, 10),
    "lognormal, random": life_test(LOGNORMAL_LIFE, 20, censor_fraction=0.6),
    "lognormal, inspected": life_test(LOGNORMAL_LIFE, 20, **_EVERY_20),
    "lognormal, Arrhenius": AcceleratedPlan(LOGNORMAL_LIFE),
    "inspected once": own_inspections(WEIBULL_LIFE, 40, 1, 150),
    "own schedules": own_inspections(WEIBULL_LIFE, 20, 4, 120),
    "known shape, inspected": life_test(KNOWN_SHAPE_LIFE, 20, **_EVERY_20),
    "late entry, half new": entering_late(WEIBULL_LIFE, _SOME_NEW, _SOME_NEW + 50),
    "late entry, none new": entering_late(WEIBULL_LIFE, _NONE_NEW, _NONE_NEW + 40),
    "lognormal, late entry, half new": entering_late(LOGNORMAL_LIFE, _SOME_NEW, _SOME_NEW + 50),
}
# The plan on which each further quantity is measured.
FURTHER_QUANTITIES = {"mean_life": "timed: 20 units, 10 failures", "activation_energy": "Arrhenius", "exponent": "Peck"}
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
