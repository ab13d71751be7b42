"""The one replication that is shown in full, as a single real test would be."""

from dataclasses import dataclass

import numpy as np

from ...model.report import Plot, Results, Table
from ...model.words import counted
from ...stats.distributions.life import Life
from ...stats.fitting.nonparametric import KaplanMeier, kaplan_meier
from ...stats.fitting.observations import Observations
from ...stats.fitting.samples import Samples, recorded_time
from ..common import fit_tables
from ..common.paper import Paper, counts_name, fit_name
from ..common.settings import estimator_of
from .designs import Design, measures
from .form import SimulationSettings
from .labels import quantity_labels
from .warranty import shown_warranty


@dataclass(frozen=True)
class Shown:
    results: Results
    tables: dict[str, Table]
    plot: Plot
    steps: KaplanMeier
    has_fit: bool


def show(settings: SimulationSettings, design: Design, sample: Samples) -> Shown:
    estimator, truth, confidence = estimator_of(settings), design.truth, settings["confidence"]
    fitted = estimator.fit(sample, truth.distribution)[0]
    has_fit = bool(fitted.is_fitted)
    plotted = fit_tables.Plotted.of(sample, estimator, truth.distribution)
    subject = f"{design.name}, replication {settings['shown_replication']:,}"
    hazard = estimator.method == "hazard"
    estimates = {key: read(fitted) for key, read in measures(settings, truth).items()}
    own_fit = design.fits[settings["shown_replication"] - 1]
    estimates["warranty"] = shown_warranty(settings, design.test, design.warranty.margin, sample, own_fit)
    time = recorded_time(sample.x[:, 0])
    steps = kaplan_meier(Observations(time, time, sample.failed[:, 0], sample.suspended[:, 0]))
    tables = {
        "curve_fitting": fit_tables.points_table(
            subject, plotted, truth.distribution, hazard, _points_note(settings, sample)
        ),
        "shown_estimates": _estimates_table(settings, subject, design, estimates, has_fit),
        "kaplan_meier": _kaplan_meier_table(subject, steps, truth),
    }
    times = np.append(plotted.time, truth.quantile(np.array([0.01, 0.99])))
    paper = Paper.covering(truth.distribution, settings["time_unit"], times, plotted.height, hazard)
    curves = {
        "true": paper.line("True life", truth),
        "fitted": paper.line(fit_name(fitted), fitted),
        "points": paper.points(counts_name(sample.failed.sum(), sample.suspended.sum()), plotted.time, plotted.height),
        "b_life": paper.b_life(settings, fitted, settings["time_unit"]),
    }
    figures: Results = {}
    if has_fit:
        if estimator.method == "mle":
            detail, figures = fit_tables.likelihood_tables(sample, fitted, confidence)
        else:
            line = fit_tables.regression_of(plotted, fitted, estimator, confidence)
            detail = fit_tables.regression_tables(line, plotted, estimator, confidence, "Curve Fitting", "Statistics")
            figures = {"regression": fit_tables.regression_results(line)}
        tables |= detail
    name = truth.distribution.label
    title = f"{name} hazard plot: {subject}" if hazard else f"{name} probability plot: {subject}"
    return Shown({**estimates, **figures}, tables, paper.plot(title, curves), steps, has_fit)


def _points_note(settings: SimulationSettings, sample: Samples) -> str:
    note = f"{counted(sample.failed.sum(), 'failure')} among {counted(settings['sample_size'], 'unit')}."
    if settings["data_type"] == "interval":
        return f"{note} One point for each inspection that found any."
    if settings["plotting_position"] == "empirical":
        return f"{note} A point at F = 1 is off the paper and left out."
    return f"{note} Ranks are adjusted for drop-outs." if settings["censoring"] == "random" else note


def _estimates_table(
    settings: SimulationSettings, subject: str, design: Design, estimates: dict[str, float], has_fit: bool
) -> Table:
    true = {key: each.true for key, each in design.summaries.items()} | {"warranty": design.warranty.true}
    labels = dict(list(quantity_labels(settings, design.truth).items())[:5])
    labels["warranty"] = f"Warranty supported ({settings['time_unit']})"
    return Table(
        f"One test in full: {subject}",
        {"quantity": "Quantity", "estimate": "This test", "true": "True"},
        [(label, estimates.get(key, 1), true.get(key, 1)) for key, label in labels.items()],
        "" if has_fit else "This test could not be fitted. Choose another replication to show.",
    )


def _kaplan_meier_table(subject: str, steps: KaplanMeier, truth: Life) -> Table:
    columns = {
        "time": ("Time", steps.time),
        "at_risk": ("At risk", steps.at_risk.astype(np.int64)),
        "failed": ("Failed", steps.failed.astype(np.int64)),
        "censored": ("Censored", steps.suspended.astype(np.int64)),
        "reliability": ("Kaplan-Meier R(t)", steps.reliability),
        "true": ("True R(t)", truth.sf(steps.time)),
    }
    return Table.of_columns(
        f"Kaplan-Meier: {subject}", columns, "One test's reliability, with no distribution assumed."
    )
