"""Lives whose location moves with stress, and whose spread does not (Nelson, Accelerated Testing, 1990, chapter 2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Values
from .life import SIGMA, Distribution, Life, Parameter, unchanged
from .location_scale import LocationScale, LocationScaleLife

BOLTZMANN = 8.617333262e-5  # eV per kelvin
ZERO_CELSIUS = 273.15
RELATIONS = ("arrhenius", "eyring", "inverse-power")
HUMIDITY_RELATIONS = ("peck", "inverse-humidity")

INTERCEPT = Parameter("intercept", "Intercept, ln A", unchanged, unchanged)
COEFFICIENT = Parameter("coefficient", "Coefficient", unchanged, unchanged)
SECOND_COEFFICIENT = Parameter("second_coefficient", "Second coefficient", unchanged, unchanged)


@dataclass(frozen=True)
class Relation:
    """location = intercept + coefficient * term(stress) + offset(stress). Temperatures are in Celsius.

    Relative humidity is in percent. Every term falls as its stress rises, so a harmful stress has a positive
    coefficient.
    """

    name: str

    @property
    def is_thermal(self) -> bool:
        return self.name in ("arrhenius", "eyring")

    def term(self, stress: Values) -> Values:
        if self.is_thermal:
            return 1 / (BOLTZMANN * (stress + ZERO_CELSIUS))
        if self.name == "inverse-humidity":
            return 100 / stress
        return -np.log(stress / 100 if self.name == "peck" else stress)

    def offset(self, stress: Values) -> Values:
        return -np.log(stress + ZERO_CELSIUS) if self.name == "eyring" else 0.0 * stress


@dataclass(frozen=True)
class Stress:
    """One stress of a model: its relation, its level in use, and its coefficient if that is held at a known value."""

    relation: Relation
    use: float
    held: float | None = None


@dataclass(frozen=True, kw_only=True)
class LifeStress(Distribution):
    """A location-scale distribution at each level of one or two stresses, whose effects on the location add."""

    at_each_stress: LocationScale
    stresses: tuple[Stress, ...]

    @classmethod
    def of(cls, distribution: LocationScale, relation: Relation, use: float) -> "LifeStress":
        """With one stress, whose coefficient is to be fitted."""
        return cls.under(distribution, [Stress(relation, use)])

    @classmethod
    def under(cls, distribution: LocationScale, stresses: Sequence[Stress]) -> "LifeStress":
        known = distribution.fixed_sigma
        pairs = zip((COEFFICIENT, SECOND_COEFFICIENT), stresses, strict=False)
        coefficients = [replace(parameter, is_fixed=stress.held is not None) for parameter, stress in pairs]
        parameters = (INTERCEPT, *coefficients, *([] if known else [SIGMA]))
        described = (distribution.name, distribution.label, parameters, distribution.standard, distribution.logarithmic)
        return cls(*described, known, at_each_stress=distribution, stresses=tuple(stresses))

    @property
    def relation(self) -> Relation:
        """Of the first stress."""
        return self.stresses[0].relation

    @property
    def use(self) -> float:
        """Of the first stress."""
        return self.stresses[0].use

    @property
    def in_use(self) -> tuple[float, ...]:
        return tuple(each.use for each in self.stresses)

    @property
    def coefficients(self) -> tuple[Parameter, ...]:
        return self.parameters[1 : 1 + len(self.stresses)]

    @property
    def free(self) -> list[int]:
        """The places of the stresses whose coefficients are fitted."""
        return [place for place, each in enumerate(self.stresses) if each.held is None]

    def terms(self, levels: Floats) -> Floats:
        """Shape (cells, stresses), from levels of that shape. With one stress, (cells,) will do."""
        columns = zip(self.stresses, levels.reshape(len(levels), -1).T, strict=True)
        return np.column_stack([each.relation.term(column) for each, column in columns])

    def known_part(self, levels: Floats) -> Floats:
        """What the offsets and the held coefficients add to each cell's location. Shape (cells,)."""
        unfitted = self.with_free(0.0, np.zeros(len(self.free)), 1.0)
        return np.asarray(unfitted.given(*levels.reshape(len(levels), -1).T).location, dtype=float)

    def with_free(self, intercept: Values, coefficients: Values, sigma: Values) -> "StressLife":
        """The life with these values for the coefficients that are not held."""
        names = (self.coefficients[place].name for place in self.free)
        return self.life({"intercept": intercept, "sigma": sigma, **dict(zip(names, coefficients, strict=True))})

    def life(self, parameters: Mapping[str, Values]) -> "StressLife":
        first, *second = (
            parameters[parameter.name] if stress.held is None else stress.held
            for parameter, stress in zip(self.coefficients, self.stresses, strict=True)
        )
        return StressLife(self, parameters["intercept"], first, self.fixed_sigma or parameters["sigma"], *second)

    def starts(self, location: Floats, sigma: Floats, fraction_failed: Floats) -> Sequence["StressLife"]:
        intercept = location - self.known_part(np.array([self.in_use]))[0]
        return [self.with_free(intercept, [np.zeros_like(location) for _ in self.free], sigma)]


@dataclass(frozen=True)
class StressLife(Life):
    """It answers as the life in use does. `given` takes a level of each stress, and gives the life there."""

    distribution: LifeStress
    intercept: Values
    coefficient: Values  # the activation energy in eV, or the exponent of the inverse power
    sigma: Values
    second_coefficient: Values = 0.0

    def given(self, *covariates: Values) -> LocationScaleLife:
        model, location = self.distribution, self.intercept
        coefficients = (self.coefficient, self.second_coefficient)[: len(model.stresses)]
        for stress, coefficient, level in zip(model.stresses, coefficients, covariates or model.in_use, strict=True):
            location = location + coefficient * stress.relation.term(level) + stress.relation.offset(level)
        return model.at_each_stress.at(location, self.sigma)

    @cached_property
    def _in_use(self) -> LocationScaleLife:
        return self.given()

    def parameter(self, name: str) -> Values:
        is_own = any(each.name == name for each in self.distribution.parameters)
        return super().parameter(name) if is_own else self._in_use.parameter(name)

    def transformed(self, parameter: Parameter) -> Values:
        is_own = parameter in self.distribution.parameters
        return super().transformed(parameter) if is_own else self._in_use.transformed(parameter)

    def cumulative_hazard(self, time: Values) -> Values:
        return self._in_use.cumulative_hazard(time)

    def log_pdf(self, time: Values) -> Values:
        return self._in_use.log_pdf(time)

    def mean(self) -> Values:
        return self._in_use.mean()

    def x_at(self, fraction_failed: Values) -> Values:
        return self._in_use.x_at(fraction_failed)

    def x_of_mean(self) -> Values:
        return self._in_use.x_of_mean()

    def standardized(self, time: Values) -> Values:
        return self._in_use.standardized(time)
