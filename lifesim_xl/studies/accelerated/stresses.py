"""The stresses that the settings ask for: their levels in the data, and what each is called."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...model.data.data import Data
from ...model.errors import InputError
from ...model.kinds import Number, Percent
from ...model.words import typed
from ...stats.arrays import Floats
from ...stats.distributions.families import DISTRIBUTIONS
from ...stats.distributions.life_stress import HUMIDITY_RELATIONS, ZERO_CELSIUS, LifeStress, Relation, Stress
from .form import HUMIDITIES, STRESSES, TEMPERATURES, AcceleratedSettings

# To Celsius: multiply by the first number after adding the second.
_TEMPERATURE_COLUMNS = {"temperature_c": (1, 0), "temperature_k": (1, -ZERO_CELSIUS), "temperature_f": (5 / 9, -32)}


class Measure(NamedTuple):
    """A kind of stress. `coefficient` is its key in the results, and `pattern` writes a level."""

    column: str
    noun: str
    heading: str
    pattern: str
    limits: Number | Percent
    wanted: str = "the level that this row was tested at"
    coefficient: str = "exponent"
    unit: str = ""

    @property
    def coefficient_name(self) -> str:
        return self.coefficient.replace("_", " ")

    @property
    def held_key(self) -> str:
        return f"fixed_{self.coefficient}"

    def name_of(self, level: float) -> str:
        return self.pattern.format(typed(level))


_TEMPERATURE = Measure(
    "temperature_c",
    "temperature",
    "Temperature (°C)",
    "{} °C",
    TEMPERATURES,
    coefficient="activation_energy",
    unit="eV",
)
_HUMIDITY = Measure(
    "humidity",
    "humidity",
    "Relative humidity (%)",
    "{}% RH",
    HUMIDITIES,
    "the relative humidity, from 1 to 100 percent",
)
_LOAD = Measure("stress", "stress", "Stress", "stress {}", STRESSES)


def measure_of(stress: Stress) -> Measure:
    if stress.relation.is_thermal:
        return _TEMPERATURE
    return _HUMIDITY if stress.relation.name in HUMIDITY_RELATIONS else _LOAD


def name_of(model: LifeStress, cell: Iterable[float]) -> str:
    """Such as "85 °C", or "85 °C/85% RH"."""
    return "/".join(measure_of(stress).name_of(level) for stress, level in zip(model.stresses, cell, strict=True))


def model_of(settings: AcceleratedSettings) -> LifeStress:
    def stress(relation: Relation) -> Stress:
        if relation.is_thermal:
            use, held = settings["use_temperature_c"], settings["fixed_activation_energy"]
        else:
            use = settings["use_humidity"] if relation.name in HUMIDITY_RELATIONS else settings["use_stress"]
            held = settings["fixed_exponent"]
        assert use is not None
        return Stress(relation, float(use), held)

    distribution = DISTRIBUTIONS[settings["distribution"]]
    if shape := settings["fixed_shape"]:
        distribution = distribution.with_sigma(1 / shape)
    names = [name for name in (settings["model"], settings["second_model"]) if name and name != "none"]
    return LifeStress.under(distribution, [stress(Relation(name)) for name in names])


def without_unused(settings: AcceleratedSettings, warnings: list[str]) -> AcceleratedSettings:
    """Two settings serve either relation, so the form cannot tell when they do not apply."""
    measures, used = list(map(measure_of, model_of(settings).stresses)), settings.copy()
    if _LOAD not in measures and settings["use_stress"] is not None:
        used["use_stress"] = None
        warnings.append("Stress in use is filled in but was not used, because no relation is inverse-power.")
    if measures == [_TEMPERATURE] and settings["fixed_exponent"] is not None:
        used["fixed_exponent"] = None
        warnings.append("Known exponent is filled in but was not used, because temperature is the only stress.")
    return used


def levels_by_row(data: Data, stress: Stress) -> Floats:
    """In Celsius if they are temperatures. Faults are left in `data`."""
    measure = measure_of(stress)
    keys = [key for key in (_TEMPERATURE_COLUMNS if measure is _TEMPERATURE else [measure.column]) if data.has(key)]
    if len(keys) != 1:
        data.settle()
        raise InputError(
            f"The {stress.relation.name} relation needs one column of levels. Head it {measure.column}, and fill it in."
        )
    factor, shift = _TEMPERATURE_COLUMNS.get(keys[0], (1, 0))
    limits = measure.limits
    data.require(keys[0], lambda value: limits.least <= factor * (value + shift) <= limits.most, measure.wanted)
    return np.array([float(f"{factor * ((value or 0) + shift):.12g}") for value in data.values[keys[0]]])
