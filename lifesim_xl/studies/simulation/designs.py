"""One design simulated and summarized."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from ...model.report import Results
from ...stats.arrays import CHUNK, Floats, Values
from ...stats.distributions.life import SCALE, Life
from ...stats.distributions.location_scale import LocationSpreadLife
from ...stats.parallel import Progress, in_parallel
from ...stats.simulation.decisions import Warranty
from ...stats.simulation.ranked import in_order
from ...stats.simulation.replications import Outcomes, Replications
from ...stats.simulation.sampling import LifeTest
from ...stats.simulation.summary import Summary, central_interval, percentile, summarize
from ..common.histogram import Histogram, histogram
from ..common.settings import estimator_of
from .form import SimulationSettings, design_life, design_name
from .warranty import design_warranty

# Limits along a curve need a sort at every time, so they come from the first so many fitted replications.
MOST_FOR_CURVES = 50_000
# Where a parameter's mean is this many times its median, a few wild fits have taken the mean over.
_WILD_RATIO = 1.25

Average: TypeAlias = Literal["mean", "median"]  # a field of `Summary`


@dataclass(frozen=True)
class Design:
    index: int
    name: str
    test: LifeTest
    replications: Replications
    fits: LocationSpreadLife  # of every replication, NaN where there is none
    first_failures: Floats  # of the replications that may be listed
    first_durations: Floats
    fitted_count: int
    summaries: dict[str, Summary]
    histograms: dict[str, Histogram]
    warranty: Warranty
    curve_fits: LocationSpreadLife

    @property
    def truth(self) -> LocationSpreadLife:
        return self.test.life

    @property
    def unfitted_fraction(self) -> float:
        return 1 - self.fitted_count / len(self.fits.location)

    def life_from(self, statistic: Average) -> Life:
        """The life whose parameters are the means, or the medians, of the estimates."""
        family = self.truth.distribution
        return family.life({name: getattr(self.summaries[name], statistic) for name in family.parameter_names})

    @property
    def means_mislead(self) -> bool:
        by_mean, by_median = self.life_from("mean"), self.life_from("median")
        gaps = (
            abs(by_mean.transformed(SCALE) - by_median.transformed(SCALE)),
            abs(np.log(by_mean.spread() / by_median.spread())),
        )
        return bool(max(gaps) > math.log(_WILD_RATIO))

    @property
    def leading_statistic(self) -> Average:
        return "median" if self.means_mislead else "mean"

    def spread_along(self, points: Floats, read: Callable[[Life, float], Floats], confidence: float) -> Floats:
        """Three rows: the lower limit, the median and the upper limit of what the tests would read at each point."""
        if not self.fitted_count:
            return np.full((3, len(points)), np.nan)

        def spread_at(point: float) -> tuple[float, float, float]:
            ordered = np.sort(read(self.curve_fits, point))
            lower, upper = central_interval(ordered, confidence)
            return lower, percentile(ordered, 0.5), upper

        return np.array(list(in_parallel(spread_at, points))).T

    def equation_7(self, confidence: float) -> tuple[float, float]:
        """Kim and Chung's interval for the mean of the reliability estimates, cut to 0 and 1."""
        if not self.fitted_count:
            return math.nan, math.nan
        mean = self.summaries["reliability"].mean
        margin = special.ndtri((1 + confidence) / 2) * math.sqrt(max(0, mean * (1 - mean)) / self.fitted_count)
        return max(0, mean - margin), min(1, mean + margin)

    def results(self, confidence: float) -> Results:
        return {
            "name": self.name,
            **{key: asdict(summary) for key, summary in self.summaries.items()},
            "unfitted_fraction": self.unfitted_fraction,
            "means_mislead": self.means_mislead,
            "equation_7": dict(zip(("lower", "upper"), self.equation_7(confidence), strict=True)),
            "warranty": asdict(self.warranty),
        }


def measures(settings: SimulationSettings, truth: Life) -> dict[str, Callable[[Life], Values]]:
    """What is read off a life, true or fitted."""

    def parameter(name: str) -> Callable[[Life], Values]:
        return lambda life: life.parameter(name)

    return {
        **{name: parameter(name) for name in truth.distribution.parameter_names},
        "reliability": lambda life: life.sf(settings["mission_time"]),
        "b_life": lambda life: life.quantile(settings["b_life"] / 100),
        "mean_life": lambda life: life.mean(),
    }


def design_test(settings: SimulationSettings, index: int) -> LifeTest:
    truth = design_life(settings, index)
    assert truth is not None
    return LifeTest(
        truth,
        settings["sample_size"],
        censor_time=settings["censor_time"],
        censor_failures=settings["censor_failures"],
        censor_fraction=settings["censor_fraction"],
        inspection_interval=settings["inspection_interval"],
    )


def simulate_design(settings: SimulationSettings, seed: int, index: int, progress: Progress) -> Design:
    test = design_test(settings, index)
    truth, replications = test.life, Replications(test, seed, index)
    outcomes = replications.analyse(estimator_of(settings), settings["replications"], progress)
    has_fit = ~np.isnan(outcomes.fitted.location)
    fitted = outcomes.fitted if has_fit.all() else outcomes.fitted[has_fit]
    # Each thread holds a whole column, so more than two would trade much memory for little time.
    with ThreadPoolExecutor(2) as pool:
        warranty = pool.submit(design_warranty, settings, test, replications, outcomes.fitted, fitted)
        summaries, histograms = _summarize(settings, truth, fitted, outcomes, pool)
    return Design(
        index=index,
        name=design_name(settings, index),
        test=test,
        replications=replications,
        fits=outcomes.fitted,
        first_failures=outcomes.failures[: settings["listed_rows"]].copy(),
        first_durations=outcomes.duration[: settings["listed_rows"]].copy(),
        fitted_count=len(fitted.location),
        summaries=summaries,
        histograms=histograms,
        warranty=warranty.result(),
        curve_fits=fitted[np.arange(min(len(fitted.location), MOST_FOR_CURVES))],
    )


def _summarize(
    settings: SimulationSettings,
    truth: Life,
    fitted: LocationSpreadLife,
    outcomes: Outcomes,
    pool: ThreadPoolExecutor,
) -> tuple[dict[str, Summary], dict[str, Histogram]]:
    readers = measures(settings, truth)
    observed = {"failures": outcomes.failures, "duration": outcomes.duration}

    def describe(key: str) -> tuple[Summary, Histogram]:
        ordered = in_order(observed[key] if key in observed else _read_in_chunks(readers[key], fitted))
        true = math.nan if key in observed else float(f"{readers[key](truth):.14g}")
        return summarize(ordered, settings["confidence"], true), histogram(ordered, true)

    keys = [*readers, *observed]
    described = dict(zip(keys, pool.map(describe, keys), strict=True))
    return {key: each[0] for key, each in described.items()}, {key: each[1] for key, each in described.items()}


def _read_in_chunks(read: Callable[[Life], Values], fitted: LocationSpreadLife) -> Floats:
    """The working arrays of a chunk stay in the processor's cache."""
    values = np.empty(len(fitted.location))
    for first in range(0, len(values), CHUNK):
        values[first : first + CHUNK] = read(fitted[first : first + CHUNK])
    return values
