"""The figures on the Result sheet."""

import math
from dataclasses import dataclass, replace

from ...model.report import Table
from ...model.words import counted, figure, typed, typed_percent
from ...stats.distributions.life import Life
from ...stats.fitting.nonparametric import KaplanMeier
from ...stats.limits import quantities
from ...stats.limits.bounds import Bounds
from ..common.limits import (
    BOUNDS_NAMES,
    Confidence,
    Estimate,
    NamedQuantity,
    estimates_table,
    life_quantities,
    row_labels,
)
from .analysis import Analysis
from .claims import claim_estimates, claims_table
from .form import LifeDataSettings

_TITLES = {
    "mle": "{distribution}, by maximum likelihood",
    "probability": "{distribution}, by probability plotting",
    "hazard": "{distribution}, by hazard plotting",
}


@dataclass(frozen=True)
class Figures:
    estimates: dict[str, Estimate]
    warranty_period: float


def figures_of(analysis: Analysis, steps: KaplanMeier, found: Figures | None = None) -> Figures:
    """A bent life's own figures come ready `found`."""
    settings, distribution, confidence = analysis.settings, analysis.distribution, analysis.confidence
    named = life_quantities(settings, distribution)
    figures = found or with_warranty(settings, named, analysis.fitted, analysis.bounds)
    estimates = figures.estimates
    if distribution.fixed_sigma:
        estimates["shape"] = Estimate(settings["fixed_shape"] or 1.0)
    if mission := settings["mission_time"]:
        limits = (
            (math.nan, math.nan)
            if analysis.data.has_overlaps
            else (steps.at(mission, each) for each in steps.limits(confidence.tail))
        )
        plain = steps.at(mission, steps.reliability)
        estimates["nonparametric_reliability"] = confidence.keep(plain, *limits) if plain < 1 else Estimate(plain)
    return figures


def with_warranty(
    settings: LifeDataSettings, named: dict[str, NamedQuantity], life: Life, bounds: Bounds | None
) -> Figures:
    """The named quantities, with the warranty that the bounds support and the claims within it."""
    return with_claims(settings, supported_figures(settings, named, life, bounds), life, bounds)


def supported_figures(
    settings: LifeDataSettings, named: dict[str, NamedQuantity], life: Life, bounds: Bounds | None
) -> dict[str, Estimate]:
    to_fail = quantities.quantile(life.distribution, settings["warranty_fraction"])
    estimates, supported = Confidence.of(settings).with_supported(named, to_fail, life, bounds)
    return estimates | {"warranty": Estimate(to_fail.of(life), supported if supported > 0 else math.nan)}


def with_claims(
    settings: LifeDataSettings, estimates: dict[str, Estimate], life: Life, bounds: Bounds | None
) -> Figures:
    period = settings["warranty_period"] or estimates["warranty"].lower
    if period > 0:
        estimates |= claim_estimates(settings, quantities.cdf(life.distribution, period), life, bounds)
    return Figures(estimates, period)


def figure_tables(
    analysis: Analysis, figures: Figures, steps: KaplanMeier, is_overruled: bool, warranty_note: str = ""
) -> dict[str, Table]:
    """`is_overruled` says that the combination of the failure modes leads the answer."""
    settings, data, unit = analysis.settings, analysis.data, analysis.settings["time_unit"]
    labels = row_labels(life_quantities(settings, analysis.distribution))
    for each in analysis.distribution.parameters[2:]:
        del labels[each.name]  # they have a table of their own
    labels["nonparametric_reliability"] = "The same, with no distribution assumed"
    if steps.since:
        labels["nonparametric_reliability"] = f"Kaplan-Meier, if it reaches {figure(steps.since)}"
    labels["claims"] = f"Expected claims ({settings['units_sold']:,} sold)"
    title = _TITLES[settings["method"]].format(distribution=analysis.distribution.label)
    warranty = [
        (
            f"Time for {typed_percent(settings['warranty_fraction'])} to fail ({unit})",
            figures.estimates["warranty"].estimate,
        ),
        (f"Warranty supported ({unit})", figures.estimates["warranty"].lower),
        (f"Period for the claims ({unit})", figures.warranty_period),
    ]
    counts = [
        ("Units", data.units),
        ("Failed at a known time", round(data.failed[~data.is_interval].sum())),
        ("Found failed at an inspection", round(data.failed[data.is_interval].sum())),
        ("Still running", data.units - data.failures),
    ]
    notes = [_kind_of_test(analysis)]
    if settings["acceleration_factor"] != 1:
        notes.append(f"Times were multiplied by {typed(settings['acceleration_factor'])}.")
    tables = {
        "estimates": estimates_table(title, analysis.confidence, labels, figures.estimates, _limits_note(analysis)),
        "warranty": Table.of_pairs(
            "Warranty",
            warranty,
            warranty_note
            or f"The one-sided lower {typed_percent(settings['confidence'])} limit is what the data support.",
        ),
        "claim_count": claims_table(settings, figures.estimates),
        "counts": Table.of_pairs("The data", counts, " ".join(notes)),
    }
    for key in ("warranty", "claim_count") if is_overruled else ():
        tables[key] = replace(tables[key], note="From one fit to all failures. Go by All modes combined instead.")
    return tables


def _limits_note(analysis: Analysis) -> str:
    sides = analysis.settings["sides"]
    if analysis.bounds_name is None:
        return f"No limits, {sides}."
    kind = BOUNDS_NAMES[analysis.bounds_name]
    if math.isnan(analysis.monte_carlo_error):
        return f"{kind} limits, {sides}."
    return f"{kind} limits, {sides}, with a Monte Carlo error of {figure(100 * analysis.monte_carlo_error, 1)}%."


def _kind_of_test(analysis: Analysis) -> str:
    if (entry := analysis.data.entry) is not None:
        late = round((analysis.data.failed + analysis.data.suspended)[entry > 0].sum())
        return f"Late entry is allowed for, in {counted(late, 'unit')}."
    if not analysis.data.suspended.any():
        return "Every unit failed."
    if not analysis.data.is_singly_censored:
        return "Units left the test at several times."
    if analysis.stopped_at_a_failure:
        return "Taken as a test that stopped at a failure."
    return "Taken as a test that stopped at a set time."
