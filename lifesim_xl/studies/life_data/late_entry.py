"""What to beware of when units' records began at an age."""

from collections.abc import Iterator

import numpy as np

from ...model.words import figure, listed, percent
from ...stats.fitting.nonparametric import KaplanMeier, kaplan_meier
from ..common.settings import b_life_name
from .analysis import Analysis
from .figures import Figures

# A failure among fewer units than this is a large step. It misleads if so many times more are watched later.
_FEW_AT_RISK, _MANY_TIMES_MORE = 5, 4
# Of the units that reach a span of age that nobody watched, a share that would show on a plot if it failed there.
_NOTABLE_SHARE = 0.01


def entry_warnings(analysis: Analysis, figures: Figures, steps: KaplanMeier) -> Iterator[str]:
    if analysis.data.entry is None:
        return
    yield from _before_the_data(analysis, figures)
    yield from _unwatched_ages(analysis, steps)
    yield from _thin_risk_sets(analysis, steps)


def _age(analysis: Analysis, age: float) -> str:
    return f"{figure(age)} {analysis.settings['time_unit']}"


def _before_the_data(analysis: Analysis, figures: Figures) -> Iterator[str]:
    settings, first = analysis.settings, analysis.data.first_entry
    times = {
        "the mission time": settings["mission_time"] or np.inf,
        f"the {b_life_name(settings)}": figures.estimates["b_life"].estimate,
        "the warranty": np.fmin(figures.estimates["warranty"].estimate, figures.estimates["warranty"].lower),
        "the period for the claims": settings["warranty_period"] or np.inf,
    }
    if first and (earlier := [name for name, time in times.items() if time < first]):
        yield (
            f"No unit was seen before {_age(analysis, first)}, so for {listed(earlier)} the distribution is carried "
            "back to ages that the data do not show. Early failures would have gone unseen."
        )


def _unwatched_ages(analysis: Analysis, steps: KaplanMeier) -> Iterator[str]:
    if not analysis.data.failures:
        return
    if first := analysis.data.first_entry:
        yield (
            f"No unit was watched from new, so the Kaplan-Meier figures are of units that reach "
            f"{_age(analysis, steps.since)}. To be comparable with the fit, the plots add the failures that it puts "
            f"before {_age(analysis, first)} ({percent(analysis.fitted.cdf(first))}), and so cannot confirm them."
        )
    gaps = analysis.data.unwatched[analysis.data.unwatched[:, 0] > 0]
    hazards = np.diff(analysis.fitted.cumulative_hazard(gaps))[:, 0]
    if hazards.sum() > _NOTABLE_SHARE:
        start, end = gaps[hazards.argmax()]
        yield (
            f"At some ages no unit was under watch, chiefly from {figure(start)} to {_age(analysis, end)}. The "
            "Kaplan-Meier figures count no failures there, and the plots take them from the fit."
        )


def _thin_risk_sets(analysis: Analysis, steps: KaplanMeier) -> Iterator[str]:
    whole = kaplan_meier(analysis.fitter.ordered)
    if steps.since > whole.since:
        yield (
            f"Every unit under watch had failed by {_age(analysis, whole.time[whole.time <= steps.since][-1])}, which "
            f"would hold Kaplan-Meier at 0. So it restarts, with units that reach {_age(analysis, steps.since)}."
        )
    elif (emptied := steps.time[:-1][steps.reliability[:-1] < 1e-9]).size:
        yield (
            f"Every unit under watch had failed by {_age(analysis, emptied[0])}, so Kaplan-Meier stays at 0 from "
            "there, though others entered later."
        )
    most_later = np.maximum.accumulate(whole.at_risk[::-1])[::-1]
    is_thin = (whole.failed > 0) & (whole.at_risk < _FEW_AT_RISK) & (most_later >= _MANY_TIMES_MORE * whole.at_risk)
    if is_thin.any():
        yield (
            f"Very few units were under watch at the failure at {_age(analysis, whole.time[is_thin][0])}, so it lifts "
            "every later plotted point, and any line through them. Go by the maximum likelihood fit (method mle)."
        )
