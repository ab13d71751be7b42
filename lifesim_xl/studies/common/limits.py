"""Estimates with their confidence limits, as results and as a table."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ...model.report import Table
from ...model.words import chance, digits_between, figure, typed, typed_percent
from ...stats.distributions.life import Distribution, Life
from ...stats.fitting.log_likelihood import LogLikelihood
from ...stats.limits import quantities
from ...stats.limits.adjusted import AdjustedBounds, ProfileBounds
from ...stats.limits.bounds import Bounds, interval, intervals
from ...stats.limits.fisher import FisherBounds
from ...stats.limits.likelihood_ratio import LikelihoodRatioBounds
from ...stats.limits.quantities import Quantity
from .settings import BLifeSettings, Sides, b_life_name


class LimitsSettings(BLifeSettings):
    """What the studies that fit real lives are asked, and how surely."""

    mission_time: float | None
    warranty_fraction: float
    confidence: float
    sides: Sides
    time_unit: str


BOUNDS_NAMES = {
    "fisher": "Fisher",
    "likelihood-ratio": "Likelihood ratio",
    "adjusted": "Adjusted likelihood ratio",
    "widened": "Widened likelihood ratio",
    "simulation": "Simulation",
    "chi-square": "Chi-square",
}
_FEW_FAILURES = 20


@dataclass(frozen=True)
class Estimate:
    """NaN for a limit that was not asked for, or not found."""

    estimate: float
    lower: float = math.nan
    upper: float = math.nan

    def in_words(self, unit: str) -> str:
        digits = digits_between(self.lower, self.upper)
        return self._with_limits(f"{figure(self.estimate, digits)} {unit}".strip(), lambda each: figure(each, digits))

    def as_percent(self) -> str:
        return self._with_limits(chance(self.estimate), chance)

    def _with_limits(self, estimate: str, show: Callable[[float], str]) -> str:
        if math.isfinite(self.lower) and math.isfinite(self.upper):
            return f"{estimate} ({show(self.lower)} to {show(self.upper)})"
        if math.isfinite(self.lower):
            return f"{estimate} (at least {show(self.lower)})"
        return f"{estimate} (at most {show(self.upper)})" if math.isfinite(self.upper) else estimate


@dataclass(frozen=True)
class Confidence:
    level: float
    sides: Sides = "two-sided"

    @classmethod
    def of(cls, settings: LimitsSettings) -> "Confidence":
        return cls(settings["confidence"], settings["sides"])

    @property
    def tail(self) -> float:
        return (1 - self.level) / (2 if self.sides == "two-sided" else 1)

    @property
    def name(self) -> str:
        level = typed_percent(self.level)
        names = {"two-sided": f"{level} limits", "lower": f"{level} lower limit", "upper": f"{level} upper limit"}
        return names[self.sides]

    def keep(self, estimate: float, lower: float, upper: float) -> Estimate:
        return Estimate(
            estimate, math.nan if self.sides == "upper" else lower, math.nan if self.sides == "lower" else upper
        )

    def estimate(self, quantity: Quantity, life: Life, bounds: Bounds | None) -> Estimate:
        return self.estimates([quantity], life, bounds)[0]

    def estimates(self, wanted: Sequence[Quantity], life: Life, bounds: Bounds | None) -> list[Estimate]:
        """Adjusted limits are found much sooner together than one by one."""
        limits = intervals(bounds, wanted, self.tail) if bounds and wanted else [(math.nan, math.nan)] * len(wanted)
        return [self.keep(quantity.of(life), *each) for quantity, each in zip(wanted, limits, strict=True)]

    def by_key(self, named: Mapping[str, "NamedQuantity"], life: Life, bounds: Bounds | None) -> dict[str, Estimate]:
        return dict(zip(named, self.estimates([each.quantity for each in named.values()], life, bounds), strict=True))

    def with_supported(
        self, named: Mapping[str, "NamedQuantity"], to_fail: Quantity, life: Life, bounds: Bounds | None
    ) -> tuple[dict[str, Estimate], float]:
        """`by_key` and `supported`, in one search."""
        if bounds is None:
            return self.by_key(named, life, None), math.nan
        wanted, tails = (
            [each.quantity for each in named.values()],
            np.array([self.tail] * len(named) + [1 - self.level]),
        )
        *limits, (supported, _) = intervals(bounds, [*wanted, to_fail], tails)
        found = (self.keep(quantity.of(life), *each) for quantity, each in zip(wanted, limits, strict=True))
        return dict(zip(named, found, strict=True)), supported

    def supported(self, quantity: Quantity, bounds: Bounds | None) -> float:
        """The one-sided lower limit, whichever sides were asked for."""
        return interval(bounds, quantity, 1 - self.level)[0] if bounds else math.nan

    def headings(self) -> dict[str, str]:
        level = typed_percent(self.level)
        return {"estimate": "Estimate", "lower": f"Lower {level}", "upper": f"Upper {level}"}


def likelihood_bounds(asked: str | None, likelihood: LogLikelihood) -> tuple[str, Bounds]:
    """The kind asked for, with its name. The adjusted kind needs a location-scale life."""
    if asked == "fisher":
        return "fisher", FisherBounds(likelihood)
    plain: Bounds = LikelihoodRatioBounds(likelihood)
    if (levels := likelihood.levels) and levels.samples.x_entry is not None:
        plain = ProfileBounds(levels, plain)
    if asked in ("auto", "adjusted") and levels:
        return "adjusted", AdjustedBounds(levels, plain)
    return "likelihood-ratio", plain


def limits_warnings(
    asked: str | None, name: str | None, bounds: Bounds | None, failures: int, cut_short_by_a_failure: bool
) -> Iterator[str]:
    """To be called once every limit has been found."""
    if name == "adjusted" and cut_short_by_a_failure and failures < _FEW_FAILURES:
        yield (
            "The adjusted limits suit a test that stops at a set time, and this one stopped at a failure. With so few "
            "failures they can miss up to twice as often as stated."
        )
    if name == "fisher" and failures < 50:
        yield "Fisher limits are too narrow with so few failures, so the warranty is too long. Set bounds to auto."
    elif name == "likelihood-ratio" and asked in ("auto", "adjusted"):
        yield (
            "The adjusted limits have not been shown to hold for this distribution, so these are the plain likelihood "
            "ratio's. With few failures they can miss about twice as often as stated."
        )
    elif name == "likelihood-ratio" and failures < _FEW_FAILURES:
        yield (
            "With so few failures, plain likelihood-ratio limits can miss about twice as often as stated. Set bounds "
            "to auto."
        )
    elif isinstance(bounds, AdjustedBounds) and bounds.unadjusted:
        yield (
            "These data say so little of the spread of lives that some limits could not be adjusted. Those are the "
            "plain likelihood ratio's, which can miss about twice as often as stated."
        )


@dataclass(frozen=True)
class NamedQuantity:
    name: str
    quantity: Quantity
    unit: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


def life_quantities(settings: LimitsSettings, distribution: Distribution) -> dict[str, NamedQuantity]:
    """The figures of any fitted life: its parameters, B-life and mean, and its reliability if there is a mission."""
    unit, mission = settings["time_unit"], settings["mission_time"]
    named = {
        each.name: NamedQuantity(each.label, quantities.parameter(each), unit if each.is_time else "")
        for each in distribution.parameters
    }
    b_life = quantities.quantile(distribution, settings["b_life"] / 100)
    named["b_life"] = NamedQuantity(b_life_name(settings), b_life, unit)
    named["mean_life"] = NamedQuantity("Mean life", quantities.mean(distribution), unit)
    if mission:
        named["reliability"] = NamedQuantity(f"Reliability at {typed(mission)}", quantities.sf(distribution, mission))
    return named


def row_labels(named: Mapping[str, NamedQuantity]) -> dict[str, str]:
    """The reliability keeps its row when there is no mission, so that the rows below it stay where they are."""
    labels = {key: each.label for key, each in named.items()}
    labels.setdefault("reliability", "Reliability (give a mission time)")
    return labels


def as_results(estimates: Mapping[str, Estimate]) -> dict[str, dict[str, Any]]:
    """A key such as "early.shape" is nested."""
    results: dict[str, dict[str, Any]] = {}
    for key, each in estimates.items():
        outer, _, inner = key.partition(".")
        results.setdefault(outer, {}).update({inner: asdict(each)} if inner else asdict(each))
    return results


def estimates_table(
    title: str, confidence: Confidence, labels: Mapping[str, str], estimates: Mapping[str, Estimate], note: str
) -> Table:
    rows = [(label, *asdict(estimates.get(key, Estimate(math.nan))).values()) for key, label in labels.items()]
    return Table(title, {"quantity": "Quantity", **confidence.headings()}, rows, note)


def warranty_sentence(settings: LimitsSettings, supported: float) -> str:
    confidence, share = typed_percent(settings["confidence"]), typed_percent(settings["warranty_fraction"])
    if not supported > 0:
        return f"The data support no warranty period within which, at {confidence} confidence, at most {share} fail."
    period = figure(supported, down=True)
    return (
        f"The data support a warranty of {period} {settings['time_unit']}, with {confidence} confidence that at most "
        f"{share} of units fail within it."
    )
