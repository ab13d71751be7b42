"""The worksheet functions. Those in closed form have twins in vba/LifeSimFunctions.bas, which must agree with them."""

import math

import numpy as np

from ..model.errors import InputError
from ..model.kinds import Choice, Number, Whole
from ..stats.distributions.families import WEIBULL
from ..stats.distributions.life_stress import ZERO_CELSIUS, Relation
from ..stats.fitting.estimators import Estimator
from ..stats.fitting.nonparametric import kaplan_meier
from ..stats.fitting.rank_regression import plotting_position
from ..stats.growth.duane import DuaneLine
from ..stats.growth.power_law import PowerLaw
from ..stats.limits.bounds import expected_failures
from ..stats.planning.demonstration import Requirement, fraction_at_sigma_level
from ..studies.common.fitter import Fitter
from ..studies.common.settings import CONFIDENCE, METHODS
from ..studies.growth.form import DATA as GROWTH_DATA
from ..studies.growth.form import ESTIMATORS
from ..studies.growth.history import read_rows
from .declaring import closed_form, needs_python
from .ranges import Block, data_of, observations_of, one_value

_CONFIDENCE = "Two-sided. Left out, 0.95."
_WEIBULL = {"shape": "The Weibull shape, above 0.", "scale": "The Weibull scale, above 0: 63.2% fail by then."}
_TIME = "A time, 0 or more."
_REQUIREMENT = {
    "required_life": "The B-life to prove.",
    "percent": "Its percent: 10 for B10.",
    "shape": "The known Weibull shape.",
}
_UNITS, _TEST_TIME, _FRACTION = "The number of units.", "How long each unit runs.", "Above 0 and below 1, such as 0.9."
_DUANE = {
    "start_time": "When growth starts.",
    "start_mtbf": "The cumulative MTBF then.",
    "growth_rate": "Above 0 and below 1.",
}
_LIFE_DATA = {
    "times": "The times. A time ending in + is a unit still running.",
    "status": "F for failed or S for still running, beside each time. Left out, every unit failed.",
    "quantity": "The number of units beside each time. Left out, 1.",
}


def _require(*conditions: bool) -> None:
    if not all(conditions):
        raise ValueError


def _quantile(fraction: float, shape: float, scale: float) -> float:
    _require(0 <= fraction < 1, shape > 0, scale > 0)
    return scale * math.pow(-math.log1p(-fraction), 1 / shape)


@closed_form(probability="The fraction failed, from 0 to below 1.", **_WEIBULL)
def WEIBULL_INV(probability: float, shape: float, scale: float) -> float:
    """The time by which a fraction fails: the inverse of WEIBULL.DIST."""
    return _quantile(probability, shape, scale)


@closed_form(time=_TIME, **_WEIBULL)
def WEIBULL_R(time: float, shape: float, scale: float) -> float:
    """Reliability: the chance of lasting to a time."""
    _require(time >= 0, shape > 0, scale > 0)
    if time and shape * (math.log(time) - math.log(scale)) > 7:
        return 0
    return math.exp(-math.pow(time / scale, shape))


@closed_form(time=_TIME, **_WEIBULL)
def WEIBULL_HAZARD(time: float, shape: float, scale: float) -> float:
    """The failure rate at a time, among units that have lasted that long."""
    _require(time >= 0, shape > 0, scale > 0)
    return shape / scale * math.pow(time / scale, shape - 1)


@closed_form(**_WEIBULL)
def WEIBULL_MEAN(shape: float, scale: float) -> float:
    """The mean life."""
    _require(shape > 0, scale > 0)
    return scale * math.gamma(1 + 1 / shape)


@closed_form(percent="The percent failed: 10 for B10, not 10%.", **_WEIBULL)
def B_LIFE(percent: float, shape: float, scale: float) -> float:
    """The time by which a percent of units fail."""
    return _quantile(percent / 100, shape, scale)


@closed_form(rank="The failure's rank, from 1 to n. It may be an adjusted rank.", n="The number of units.")
def MEDIAN_RANK(rank: float, n: float) -> float:
    """Benard's median rank, (rank - 0.3) / (n + 0.4)."""
    _require(1 <= rank <= n, n == int(n))
    return float(plotting_position(rank, n, "benard"))


@needs_python(**_LIFE_DATA, method="mle (the default), probability or hazard.")
def WEIBULL_FIT(
    times: Block, status: Block | None = None, quantity: Block | None = None, method: Block | None = None
) -> Block:
    """The Weibull shape and scale that fit life data, in two cells side by side."""
    estimator = Estimator(one_value("method", method, METHODS, "mle"))
    fitted = Fitter(observations_of(times, status, quantity), []).fit(estimator, WEIBULL)
    if not fitted.is_fitted:
        raise InputError("These data have no finite estimate. They need failures at two different times.")
    return [[float(fitted.parameter("shape")), float(fitted.parameter("scale"))]]


@needs_python(**_LIFE_DATA, confidence=_CONFIDENCE)
def KAPLAN_MEIER(
    times: Block, status: Block | None = None, quantity: Block | None = None, confidence: Block | None = None
) -> Block:
    """A row for each failure time: the time, the reliability, and its lower and upper limits."""
    tail = (1 - one_value("confidence", confidence, CONFIDENCE.kind, CONFIDENCE.default)) / 2
    data = Fitter(observations_of(times, status, quantity), [])
    if not data.data.failures:
        raise InputError("No unit failed, so the estimate stays at 1 throughout.")
    steps = kaplan_meier(data.ordered)
    limits = np.where(data.data.has_overlaps, np.nan, steps.limits(tail))
    rows = np.column_stack([steps.time, steps.reliability, *limits])[steps.failed > 0]
    return [[_or_blank(each) for each in row] for row in rows.tolist()]


@closed_form(
    activation_energy="In eV.",
    use_temperature_c="The temperature in use, in Celsius.",
    test_temperature_c="The temperature on test, in Celsius.",
)
def ARRHENIUS_AF(activation_energy: float, use_temperature_c: float, test_temperature_c: float) -> float:
    """How many hours in use one hour on test stands for, by the Arrhenius relation."""
    return math.exp(_log_arrhenius_factor(activation_energy, use_temperature_c, test_temperature_c))


def _log_arrhenius_factor(activation_energy: float, use_temperature_c: float, test_temperature_c: float) -> float:
    _require(use_temperature_c > -ZERO_CELSIUS, test_temperature_c > -ZERO_CELSIUS)
    term = Relation("arrhenius").term
    return float(activation_energy * (term(use_temperature_c) - term(test_temperature_c)))


@closed_form(
    activation_energy="In eV.",
    exponent="Of the humidity: 0 or more, and often near 3. Leave out any minus sign.",
    use_temperature_c="The temperature in use, in Celsius.",
    test_temperature_c="The temperature on test, in Celsius.",
    use_humidity="Percent RH in use, over 1 and up to 100: 50, not 50%.",
    test_humidity="Percent RH on test, likewise.",
)
def PECK_AF(
    activation_energy: float,
    exponent: float,
    use_temperature_c: float,
    test_temperature_c: float,
    use_humidity: float,
    test_humidity: float,
) -> float:
    """How many hours in use one hour of damp heat stands for, by Peck's relation."""
    _require(exponent >= 0, 1 < use_humidity <= 100, 1 < test_humidity <= 100)
    by_heat = _log_arrhenius_factor(activation_energy, use_temperature_c, test_temperature_c)
    return math.exp(by_heat + exponent * math.log(test_humidity / use_humidity))


@needs_python(
    total_time="The time on test, summed over all units.",
    failures="The number of failures, 0 or more.",
    confidence=_CONFIDENCE,
    termination="time (the default) if the test stopped at a set time, or failure.",
)
def MTBF_BOUNDS(
    total_time: Block, failures: Block, confidence: Block | None = None, termination: Block | None = None
) -> Block:
    """The chi-square limits on MTBF at a constant failure rate, lower and upper, in two cells side by side."""
    total, count = (
        one_value("total time", total_time, Number()),
        one_value("number of failures", failures, Whole(0, 10**9)),
    )
    tail = (1 - one_value("confidence", confidence, CONFIDENCE.kind, CONFIDENCE.default)) / 2
    at_a_time = (
        one_value("termination", termination, Choice(("time", "failure"), {"failures": "failure"}), "time") == "time"
    )
    if not (count or at_a_time):
        raise InputError("A test with no failures cannot have stopped at one. Set the termination to time.")
    most, fewest = expected_failures(count, at_a_time, tail)
    return [[total / most, total / fewest if fewest else "no limit"]]


@closed_form(sigma_level="From 0 to 8. 6 is 3.4 failures per million.", **_WEIBULL)
def B_SIGMA_LIFE(sigma_level: float, shape: float, scale: float) -> float:
    """The time for which a product stays at a sigma level of quality."""
    _require(0 <= sigma_level <= 8)
    return _quantile(fraction_at_sigma_level(sigma_level), shape, scale)


def _requirement(required_life: float, percent: float, shape: float, *positive: float) -> Requirement:
    _require(required_life > 0, 0 < percent < 100, shape > 0, *(each > 0 for each in positive))
    return Requirement(percent / 100, required_life, shape)


@closed_form(**_REQUIREMENT, sample_size=_UNITS, confidence=_FRACTION)
def ZERO_FAILURE_TIME(
    required_life: float, percent: float, shape: float, sample_size: float, confidence: float
) -> float:
    """How long units must run without a failure to prove a B-life."""
    requirement = _requirement(required_life, percent, shape, sample_size, confidence)
    _require(confidence < 1, sample_size == int(sample_size))
    return float(requirement.test_time(sample_size, 0, confidence))


@closed_form(**_REQUIREMENT, test_time=_TEST_TIME, confidence=_FRACTION)
def ZERO_FAILURE_UNITS(
    required_life: float, percent: float, shape: float, test_time: float, confidence: float
) -> float:
    """How many units must run without a failure to prove a B-life, rounded up."""
    hazard = float(_requirement(required_life, percent, shape, test_time, confidence).hazard_on_test(test_time))
    return max(1, math.ceil(-math.log1p(-confidence) / hazard * (1 - 1e-13)))


@closed_form(**_REQUIREMENT, sample_size=_UNITS, test_time=_TEST_TIME)
def ZERO_FAILURE_CONFIDENCE(
    required_life: float, percent: float, shape: float, sample_size: float, test_time: float
) -> float:
    """The confidence in a B-life that a test without a failure gives."""
    _require(sample_size == int(sample_size))
    return float(
        _requirement(required_life, percent, shape, sample_size, test_time).confidence(sample_size, 0, test_time)
    )


@closed_form(time="The cumulative test time.", **_DUANE)
def DUANE_MTBF(time: float, start_time: float, start_mtbf: float, growth_rate: float) -> float:
    """The cumulative MTBF on a Duane curve. Divide it by 1 - growth_rate for the instantaneous one."""
    _require(time > 0, start_time > 0, start_mtbf > 0, 0 < growth_rate < 1)
    return float(DuaneLine(start_time, start_mtbf, growth_rate).mtbf(time))


@closed_form(target_mtbf="The cumulative MTBF to reach.", **_DUANE)
def DUANE_TEST_TIME(target_mtbf: float, start_time: float, start_mtbf: float, growth_rate: float) -> float:
    """The test time at which a Duane curve reaches a cumulative MTBF."""
    _require(target_mtbf > 0, start_time > 0, start_mtbf > 0, 0 < growth_rate < 1)
    return DuaneLine(start_time, start_mtbf, growth_rate).time_to_reach(target_mtbf)


@needs_python(
    times="The failure times on the cumulative test clock.",
    end_time="The test time so far. Left out, the test ended at its last failure.",
    estimator="unbiased (the default) or mle.",
)
def AMSAA_FIT(times: Block, end_time: Block | None = None, estimator: Block | None = None) -> Block:
    """The Crow-AMSAA beta, lambda and instantaneous MTBF, in three cells side by side."""
    end = one_value("end time", end_time, Number()) if end_time and end_time != [[None]] else None
    history = read_rows(data_of(GROWTH_DATA, time=times), {"end_time": end, "machine_hours": None}).history()
    fit = PowerLaw.fit(history, one_value("estimator", estimator, ESTIMATORS, "unbiased") == "unbiased")
    return [[fit.beta, fit.scale, float(fit.mtbf(history.end, instantaneous=True))]]


def _or_blank(value: float) -> float | str:
    return "" if math.isnan(value) else value
