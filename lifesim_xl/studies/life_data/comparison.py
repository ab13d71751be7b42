"""Distributions, fitting methods and kinds of limits, side by side."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...model.places import Cell
from ...model.report import Table
from ...model.words import figure
from ...stats.distributions.families import ALL_DISTRIBUTIONS
from ...stats.distributions.life import Life
from ...stats.fitting.aic import is_clearly_worse
from ...stats.fitting.estimators import Estimator
from ...stats.fitting.nonparametric import KaplanMeier
from ...stats.limits.adjusted import WalkedBounds
from ...stats.limits.likelihood_ratio import LikelihoodRatioBounds
from ..common.limits import BOUNDS_NAMES, life_quantities
from ..common.settings import b_life_name, estimator_of
from .analysis import Analysis


@dataclass(frozen=True)
class Candidate:
    life: Life
    log_likelihood: float
    aicc: float
    largest_gap: float

    @property
    def aic(self) -> float:
        return 2 * len(self.life.distribution.parameter_names) - 2 * self.log_likelihood


def candidates(analysis: Analysis, steps: KaplanMeier) -> list[Candidate]:
    """Every simple distribution, and a bent one if it was chosen, in order of AIC. Those with no estimate come last."""
    lives = [analysis.fitter.fit(Estimator("mle"), each) for each in ALL_DISTRIBUTIONS.values()]
    fits = [(life, analysis.fitter.log_likelihood(life)) for life in lives]
    if analysis.bent:
        fits.append((analysis.fitted, analysis.likelihood))
    found, units = [], analysis.data.units
    for life, likelihood in fits:
        free = len(life.distribution.parameter_names)
        log_likelihood = likelihood.maximum if likelihood else math.nan
        penalty = 2 * free * units / (units - free - 1) if units > free + 1 else math.nan
        found.append(Candidate(life, log_likelihood, penalty - 2 * log_likelihood, _largest_gap(analysis, life, steps)))
    return sorted(found, key=lambda each: np.nan_to_num(each.aic, nan=math.inf))


def _largest_gap(analysis: Analysis, life: Life, steps: KaplanMeier) -> float:
    """Kolmogorov's distance from the distribution-free estimate. Before an inspection that estimate is unknown."""
    fitted = steps.expected_of(life)
    before = steps.reliability if analysis.data.has_intervals else np.append(1, steps.reliability[:-1])
    return float(np.abs([fitted - steps.reliability, fitted - before]).max())


def ranking_results(ranked: list[Candidate]) -> dict[str, dict[str, float]]:
    return {
        each.life.distribution.name: {
            "log_likelihood": each.log_likelihood,
            "aicc": each.aicc,
            "largest_gap": each.largest_gap,
        }
        for each in ranked
    }


def ranking_warnings(analysis: Analysis, ranked: list[Candidate]) -> list[str]:
    chosen = next(each for each in ranked if each.life.distribution.name == analysis.distribution.name)
    if not is_clearly_worse(chosen.aic - ranked[0].aic, analysis.data.failures):
        return []
    return [
        f"The {ranked[0].life.distribution.name} distribution fits clearly better (its AIC is lower by "
        f"{figure(chosen.aic - ranked[0].aic)}). See the Comparison sheet."
    ]


def comparison_tables(analysis: Analysis, ranked: list[Candidate], is_gain_real: bool) -> dict[str, Table]:
    fraction = analysis.settings["b_life"] / 100
    headings = {
        "distribution": "Distribution",
        "log_likelihood": "Log-likelihood",
        "aicc": "AICc",
        "above_best": "AICc above the lowest",
        "largest_gap": "Largest gap from the data",
        "b_life": b_life_name(analysis.settings),
        "mean_life": "Mean life",
        "aic": "AIC",
        "verdict": "Verdict",
    }
    lowest_aicc = np.fmin.reduce([each.aicc for each in ranked])
    # A bent life that only chance favours rules out no other.
    best_aic = next(each.aic for each in ranked if is_gain_real or each.life.distribution.name in ALL_DISTRIBUTIONS)
    rows = [
        (
            *(each.life.distribution.name, each.log_likelihood, each.aicc, each.aicc - lowest_aicc),
            *(each.largest_gap, each.life.quantile(fraction), each.life.mean()),
            *(each.aic, _verdict(each.aic - best_aic, analysis.data.failures)),
        )
        for each in ranked
    ]
    note = (
        "In order of AIC, where lower is better. Go by the verdict: the data cannot choose firmly among those not "
        "ruled out. With few units, AICc favours the exponential whatever the data."
    )
    if analysis.bent:
        note = "In order of AIC, where lower is better. AIC flatters a life that bends: see Against one Weibull, below."
    fits = {
        "distributions": Table("Distributions, by maximum likelihood", headings, rows, note),
        "methods": _methods_table(analysis),
    }
    if not analysis.data.failures:
        fits = {
            key: replace(table, rows=[], note="With no failures there is nothing to fit.")
            for key, table in fits.items()
        }
    return {
        **fits,
        "bounds": _bounds_table(analysis),
    }


def _verdict(aic_above_best: float, failures: int) -> str:
    if math.isnan(aic_above_best):
        return "No estimate"
    return "Clearly worse" if is_clearly_worse(aic_above_best, failures) else "Not ruled out"


def _methods_table(analysis: Analysis) -> Table:
    position = estimator_of(analysis.settings).plotting_position
    estimators = {
        "Maximum likelihood": Estimator("mle"),
        "Probability plot, y-on-x": Estimator("probability", "y-on-x", position),
        "Probability plot, x-on-y": Estimator("probability", "x-on-y", position),
        "Hazard plot, y-on-x": Estimator("hazard", "y-on-x", position),
        "Hazard plot, x-on-y": Estimator("hazard", "x-on-y", position),
    }
    named = life_quantities(analysis.settings, analysis.distribution)
    for each in analysis.distribution.parameters[2:]:
        del named[each.name]
    rows = []
    for name, estimator in estimators.items():
        is_the_fit = analysis.bent and estimator.method == "mle"
        life = analysis.fitted if is_the_fit else analysis.fitter.fit(estimator, analysis.distribution)
        rows.append((name, *(each.quantity.of(life) for each in named.values())))
    note = "The same data and distribution. This is why two tools give two answers."
    if analysis.bent:
        note = "No straight line fits a life that bends, so maximum likelihood is the only method."
    return Table(
        "Fitting methods", {"method": "Method", **{key: each.label for key, each in named.items()}}, rows, note
    )


def _bounds_table(analysis: Analysis) -> Table:
    others = ("fisher", "likelihood-ratio", "adjusted")
    kinds = {each.bounds_name: each for each in (*map(analysis.with_likelihood_bounds, others), analysis)}
    named = life_quantities(analysis.settings, analysis.distribution)
    keys = [*(each.name for each in analysis.distribution.parameters[:2]), "b_life"]
    rows: list[tuple[Cell, ...]] = []
    for name, kind in kinds.items():
        if name:
            bounds, levels = kind.bounds, kind.likelihood and kind.likelihood.levels
            if isinstance(bounds, LikelihoodRatioBounds) and levels and kind is not analysis:
                bounds = WalkedBounds(levels, bounds)
            found = kind.confidence.estimates([named[key].quantity for key in keys], kind.fitted, bounds)
            label = f"{BOUNDS_NAMES[name]} (used)" if name == analysis.bounds_name else BOUNDS_NAMES[name]
            rows.append((label, *(limit for estimate in found for limit in (estimate.lower, estimate.upper))))
    headings: dict[str, str] = {}
    for key in keys:
        headings |= {f"{key}_lower": f"{named[key].name}: lower", f"{key}_upper": f"{named[key].name}: upper"}
    return Table(
        f"Kinds of {analysis.confidence.name}",
        {"bounds": "Kind", **headings},
        rows,
        "Most tools give Fisher's, which are too narrow on small tests.",
    )
