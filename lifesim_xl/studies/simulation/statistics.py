"""The tables and histograms of the Statistics sheet."""

from collections.abc import Sequence

from ...model.places import Cell
from ...model.report import Plot, Table, plain
from ...model.words import typed_percent
from ...stats.simulation.summary import Summary
from ..common.histogram import histogram_plot
from ..common.settings import b_life_name
from .designs import Design
from .form import SimulationSettings
from .labels import quantity_labels

HISTOGRAMS = 4


def statistics_tables(settings: SimulationSettings, shown: Design, designs: Sequence[Design]) -> dict[str, Table]:
    others = [design for design in designs if design is not shown]
    labels = quantity_labels(settings, shown.truth)
    note = f"{shown.fitted_count:,} fitted tests. Failures and duration cover all {settings['replications']:,}."
    tables = {
        "statistics": Table(shown.name, {"statistic": "Statistic", **labels}, _rows(settings, shown), note),
        "equation_7": _equation_7_table(settings, designs),
    }
    for number, design in enumerate(others, 1):
        tables[f"other_statistics_{number}"] = Table(
            design.name,
            {"statistic": "Statistic", **quantity_labels(settings, design.truth)},
            _rows(settings, design),
            f"{design.fitted_count:,} fitted tests.",
        )
    return tables


def _rows(settings: SimulationSettings, design: Design) -> list[tuple[Cell, ...]]:
    confidence = settings["confidence"]
    statistics = {
        "true": "True value",
        "median": "Median",
        "mean": "Mean",
        "variance": "Variance",
        "sd": "Standard deviation",
        "skewness": "Skewness",
        "kurtosis": "Kurtosis (excess)",
        "cv": "Coefficient of variation",
        "bias": "Bias (mean − true)",
        "rmse": "Root mean square error",
        "lower": f"{typed_percent(confidence)} of tests: from",
        "upper": f"{typed_percent(confidence)} of tests: to",
        "monte_carlo_error": "Monte Carlo error of mean",
    }
    summaries = [design.summaries.get(key, Summary(true=1)) for key in quantity_labels(settings, design.truth)]
    return [(label, *(getattr(summary, key) for summary in summaries)) for key, label in statistics.items()]


def _equation_7_table(settings: SimulationSettings, designs: Sequence[Design]) -> Table:
    headings = {
        "design": "Design",
        "unfitted_fraction": "Share not fitted",
        "mean": "Mean estimate",
        "lower": "One test: from",
        "upper": "One test: to",
        "equation_7_lower": "Equation 7: from",
        "equation_7_upper": "Equation 7: to",
    }
    rows = []
    for design in designs:
        each, interval = design.summaries["reliability"], design.equation_7(settings["confidence"])
        rows.append((design.name, design.unfitted_fraction, each.mean, each.lower, each.upper, *interval))
    return Table(
        f"Reliability at the mission time, with {typed_percent(settings['confidence'])} intervals",
        headings,
        rows,
        "Equation 7 of Kim and Chung narrows as replications are added, so it says nothing of one real test.",
    )


def histogram_plots(settings: SimulationSettings, design: Design) -> dict[str, Plot]:
    labels = quantity_labels(settings, design.truth)
    keys = [*design.truth.distribution.parameter_names, "reliability", "b_life", "duration"][:HISTOGRAMS]
    return {
        f"histogram_{number}": histogram_plot(
            labels[key] if design.fitted_count or key == "duration" else f"{labels[key]}: no test could be fitted",
            "Duration" if key == "duration" else "Estimate",
            design.histograms[key],
        )
        for number, key in enumerate(keys, 1)
    }


IN_BRIEF = ("b_life", "reliability", "mean_life")


def in_brief_table(settings: SimulationSettings, design: Design) -> Table:
    """For the first page of Result."""
    found, level = plain(design.results(settings["confidence"])), typed_percent(settings["confidence"])
    unit = settings["time_unit"]
    labels = ((b_life_name(settings), unit), ("Mission reliability", None), ("Mean life", unit))
    headings = {
        "true": "True",
        "median": "Typical test",
        "lower": f"{level} of tests: from",
        "upper": f"{level} of tests: to",
    }
    rows = [
        (*label, *((found.get(key) or {}).get(each) for each in headings))
        for key, label in zip(IN_BRIEF, labels, strict=True)
    ]
    return Table(f"What a test of {design.name} would show", {"quantity": "Quantity", "unit": "Unit", **headings}, rows)
