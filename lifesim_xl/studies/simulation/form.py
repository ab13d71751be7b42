"""The simulation's settings, and the rules among them."""

import math
from collections.abc import Iterator
from typing import Literal, TypedDict

from ...model import slips
from ...model.form import Form, Section, Setting, Settings, When, alternative_key
from ...model.kinds import Choice, Fraction, Number, Text, Whole
from ...model.measures import Time
from ...model.words import counted, figure, percent, typed
from ...stats.distributions.families import DISTRIBUTIONS
from ...stats.distributions.location_scale import LocationScaleLife
from ..common import settings as common

MOST_DESIGNS = 4
MOST_SIMULATED_UNITS = 2_000_000_000
# A scale and a failure rate agree if either is the other's reciprocal, rounded to three digits.
_AGREEMENT = 0.005


class _DesignSettings(TypedDict):
    """The four columns of the Designs section. `design_name` and `design_life` read them by number."""

    name: str | None
    distribution: str
    shape: float | None
    scale: float | None
    failure_rate: float | None
    mu: float | None
    sigma: float | None
    name_2: str | None
    distribution_2: str | None
    shape_2: float | None
    scale_2: float | None
    failure_rate_2: float | None
    mu_2: float | None
    sigma_2: float | None
    name_3: str | None
    distribution_3: str | None
    shape_3: float | None
    scale_3: float | None
    failure_rate_3: float | None
    mu_3: float | None
    sigma_3: float | None
    name_4: str | None
    distribution_4: str | None
    shape_4: float | None
    scale_4: float | None
    failure_rate_4: float | None
    mu_4: float | None
    sigma_4: float | None


class SimulationSettings(_DesignSettings, common.StepSettings):
    sample_size: int
    censoring: Literal["none", "time", "failures", "random"]
    censor_time: float | None
    censor_failures: int | None
    censor_fraction: float | None
    data_type: Literal["continuous", "interval"]
    inspection_interval: float | None
    method: Literal["probability", "hazard", "mle"]
    regression: Literal["y-on-x", "x-on-y"] | None
    plotting_position: str | None
    mission_time: float
    b_life: float
    warranty_fraction: float
    confidence: float
    time_unit: str
    replications: int
    seed: int | None
    shown_design: int
    shown_replication: int
    listed_rows: int


def _if_distribution(*names: str) -> When:
    return When("distribution", names)


DESIGNS = Section(
    "Designs",
    (
        Setting("name", "Name", Text(24), "Fill in more columns to compare designs.", optional=True),
        Setting(
            "distribution",
            "Life distribution",
            Choice(tuple(DISTRIBUTIONS), {"log-normal": "lognormal"}),
            "Weibull, exponential or lognormal.",
            default="weibull",
        ),
        Setting(
            "shape",
            "Shape",
            common.SHAPES,
            "Below 1: early failures. Above 1: wear-out.",
            when=_if_distribution("weibull"),
            doubt=slips.shape,
        ),
        Setting(
            "scale",
            "Scale",
            Time(),
            "63.2% fail by then. Exponential: the mean life.",
            optional=True,  # `_scale_conflicts` asks for it, unless a failure rate stands in its place
            when=_if_distribution("weibull", "exponential"),
            doubt=slips.exponential_mean,
        ),
        Setting(
            "failure_rate",
            "Failure rate",
            Number(1e-15, 1e12),
            "Exponential: per time unit, in place of Scale.",
            optional=True,
            when=_if_distribution("exponential"),
        ),
        Setting(
            "mu",
            "Mu",
            Number(-28, 35, usual_slip="Mu is the natural logarithm of the median life: 6.9 for a median of 1,000"),
            "Lognormal: the mean of ln t.",
            when=_if_distribution("lognormal"),
            doubt=slips.lognormal_mu,
        ),
        Setting(
            "sigma",
            "Sigma",
            Number(0.001, 20, usual_slip="Sigma is the standard deviation of ln t, not of the lives"),
            "Lognormal: the standard deviation of ln t.",
            when=_if_distribution("lognormal"),
            doubt=slips.lognormal_sigma,
        ),
    ),
    alternatives=tuple(f"Design {number + 1}" for number in range(MOST_DESIGNS)),
)
_TEST = Section(
    "The test",
    (
        Setting("sample_size", "Sample size", Whole(1, 100_000), "Units of each design on test."),
        Setting(
            "censoring",
            "Censoring",
            Choice(("none", "time", "failures", "random"), {"no": "none"}),
            "None: run until all fail. Time or Failures: stop early. Random: units drop out along the way.",
            default="none",
        ),
        Setting("censor_time", "Stop at time", Time(), "When the test ends.", when=When("censoring", ("time",))),
        Setting(
            "censor_failures",
            "Stop at failure number",
            Whole(1, 100_000),
            "The test ends when this many units have failed.",
            when=When("censoring", ("failures",)),
        ),
        Setting(
            "censor_fraction",
            "Share that drop out",
            Fraction(least=0, most=0.999),
            "The share of units, on average, that leave the test before they fail.",
            when=When("censoring", ("random",)),
            doubt=slips.share,
        ),
        Setting(
            "data_type",
            "Data type",
            Choice(("continuous", "interval"), {"c": "continuous", "i": "interval"}),
            "Continuous: failures are seen at once. Interval: they are found at inspections.",
            default="continuous",
        ),
        Setting(
            "inspection_interval",
            "Inspection interval",
            Time(),
            "The time between inspections.",
            when=When("data_type", ("interval",)),
        ),
    ),
)
_ANALYSIS = Section(
    "The analysis",
    (
        Setting(
            "method",
            "Fitting method",
            common.METHODS,
            "Plotting draws a line through the points. Use maximum likelihood if any units survive.",
            default="probability",
        ),
        common.REGRESSION,
        common.PLOTTING_POSITION,
        Setting("mission_time", "Mission time", Time(), "Reliability is the chance of lasting this long."),
        common.B_LIFE,
        common.WARRANTY_FRACTION,
        common.CONFIDENCE,
        common.TIME_UNIT,
    ),
)
_SIMULATION = Section(
    "The simulation",
    (
        Setting("replications", "Replications", Whole(1, 10_000_000), "How many times to run the test.", 10_000),
        common.SEED,
        Setting("shown_design", "Design to show", Whole(1, MOST_DESIGNS), "The design that the sheets detail.", 1),
        Setting(
            "shown_replication",
            "Replication to show",
            Whole(1, 10_000_000),
            "The test that is plotted and fitted step by step.",
            default=1,
        ),
        Setting(
            "listed_rows",
            "Rows of life data",
            Whole(1, 200_000),
            "The most rows that Life Data lists. The statistics use every replication.",
            default=500,
        ),
    ),
)


def design_indices(settings: Settings) -> list[int]:
    return [index for index in range(MOST_DESIGNS) if settings[alternative_key("distribution", index)]]


def design_name(settings: Settings, index: int) -> str:
    return settings[alternative_key("name", index)] or DESIGNS.alternatives[index]


def design_life(settings: Settings, index: int) -> LocationScaleLife | None:
    """None while one of its parameters is at fault."""
    distribution = DISTRIBUTIONS[settings[alternative_key("distribution", index)]]
    parameters = {name: settings[alternative_key(name, index)] for name in distribution.parameter_names}
    if rate := settings[alternative_key("failure_rate", index)]:
        parameters["scale"] = parameters["scale"] or 1 / rate
    return None if None in parameters.values() else distribution.life(parameters)


def _conflicts(settings: Settings) -> Iterator[tuple[str, str]]:
    size, replications, last_failure = settings["sample_size"], settings["replications"], settings["censor_failures"]
    indices = design_indices(settings)
    if size and last_failure and last_failure > size:
        yield "censor_failures", f"is {last_failure:,}, but the sample size is {size:,}. Enter {size:,} or less."
    if size and replications and size * replications * len(indices) > MOST_SIMULATED_UNITS:
        most = MOST_SIMULATED_UNITS // (size * len(indices))
        yield (
            "replications",
            f"is {replications:,}, which with {counted(size * len(indices), 'unit')} each is past the limit of "
            f"{MOST_SIMULATED_UNITS:,} simulated units. Enter {most:,} or less.",
        )
    if replications and (settings["shown_replication"] or 0) > replications:
        yield "shown_replication", f"is past the last replication. Enter {replications:,} or less."
    if settings["distribution"] and settings["shown_design"] and settings["shown_design"] - 1 not in indices:
        yield "shown_design", f"is {settings['shown_design']}, but that design is empty. Fill it in or show another."
    if any(settings[alternative_key("distribution", index)] != "exponential" for index in indices):
        for key in ("sample_size", "censor_failures"):
            if settings[key] == 1:
                yield key, "is 1, and two parameters cannot be fitted to one failure. Enter 2 or more."
    names: set[str] = set()
    for index in indices:
        if (name := design_name(settings, index).casefold()) in names:
            yield alternative_key("name", index), "repeats another design's name. Give each design its own."
        names.add(name)
        yield from _scale_conflicts(settings, index)
    yield from _inspection_conflicts(settings, indices)


def _scale_conflicts(settings: Settings, index: int) -> Iterator[tuple[str, str]]:
    scale_key, rate_key = alternative_key("scale", index), alternative_key("failure_rate", index)
    scale, rate = settings[scale_key], settings[rate_key]
    distribution = settings[alternative_key("distribution", index)]
    if scale is None and distribution == "weibull":
        yield scale_key, f"is blank. Enter {Time().wanted()}."
    elif scale is None and rate is None and distribution == "exponential":
        yield scale_key, f"is blank. Enter the mean life here, or its reciprocal as the failure rate ({rate_key})."
    elif scale and rate and not math.isclose(scale * rate, 1, rel_tol=_AGREEMENT):
        yield (
            scale_key,
            f"is {typed(scale)}, but the failure rate ({rate_key}) of {typed(rate)} means a mean life of "
            f"{figure(1 / rate, 4)}. Clear the scale to use the rate, or clear the rate.",
        )


def _inspection_conflicts(settings: Settings, indices: list[int]) -> Iterator[tuple[str, str]]:
    interval, dropping = settings["inspection_interval"], settings["censor_fraction"]
    if not interval:
        return
    if settings["censor_time"] and interval > settings["censor_time"]:
        yield "inspection_interval", f"is longer than the test. Enter {typed(settings['censor_time'])} or less."
    for index in indices:
        life = design_life(settings, index)
        if dropping and life and (surviving := life.sf(interval)) <= dropping:
            yield (
                "censor_fraction",
                f"cannot be reached: units drop out at inspections, and only {percent(surviving)} of "
                f"{design_name(settings, index)} last until the first. Enter a smaller share, or inspect sooner.",
            )


FORM = Form((DESIGNS, _TEST, _ANALYSIS, _SIMULATION, common.TABLE_STEPS), _conflicts)
# The designs have a table of their own on Result, and the steps show in the tables that they set.
UNLISTED = {setting.key for section in (DESIGNS, common.TABLE_STEPS) for setting in section.each()}

# Kim and Chung's figure 8. Its five replications are too few to give a range or a warranty, so the default stands.
PAPER_EXAMPLE = {"shape": 2, "scale": 100, "sample_size": 10, "mission_time": 50}
EXAMPLE = {
    **PAPER_EXAMPLE,
    "name": "Current design",
    "name_2": "New bearing",
    "distribution_2": "weibull",
    "shape_2": 2.5,
    "scale_2": 120,
    "seed": 7,
}
