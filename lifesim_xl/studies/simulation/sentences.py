"""The simulation's answer and its warnings, in plain words."""

import math
from collections.abc import Callable, Iterator, Sequence

from ...model.words import counted, digits_between, figure, listed, percent, span, typed, typed_percent
from ...stats.simulation.decisions import MOST_UNFITTED, Ranking, replications_for_bound
from ..common.settings import b_life_name
from .designs import Design
from .form import SimulationSettings
from .warranty import basis_of

NOTABLE_UNFITTED = 0.01
_FEW_REPLICATIONS = 1000


def answer(
    settings: SimulationSettings, shown: Design, designs: Sequence[Design], ranking: Ranking | None
) -> list[str]:
    if not shown.fitted_count:
        has_warranty = shown.warranty.supported > 0  # a chi-square limit needs no fit
        verdict = "would give no estimate for" if has_warranty else "would tell you nothing about"
        return [
            f"This test {verdict} {shown.name}: none of the "
            f"{counted(settings['replications'], 'simulated test')} could be fitted. "
            f"A test sees {figure(shown.summaries['failures'].mean)} failures on average. {_remedy(settings)}",
            *([_warranty(settings, shown)] if has_warranty else []),
        ]
    sentences = [_estimates(settings, shown), _warranty(settings, shown)]
    if ranking and math.isnan(ranking.order_found):
        sentences.append(f"The designs have the same true {b_life_name(settings)}, so there is no order to find.")
    elif ranking:
        sentences.append(
            f"{designs[ranking.order[0]].name} has the longest true {b_life_name(settings)}, and the chance that one "
            f"test of each design ranks them rightly is {percent(ranking.order_found)}."
        )
    return sentences


def _estimates(settings: SimulationSettings, design: Design) -> str:
    unit, b_life, reliability = settings["time_unit"], design.summaries["b_life"], design.summaries["reliability"]
    name, units = b_life_name(settings), counted(settings["sample_size"], "unit")
    truth = (
        f"{design.name} has a true {name} of {figure(b_life.true, digits_between(b_life.lower, b_life.upper))} {unit}, "
        f"and a reliability of {percent(reliability.true)} at {typed(settings['mission_time'])} {unit}."
    )
    share, lives = typed_percent(settings["confidence"]), span(b_life.lower, b_life.upper)
    least, most = percent(reliability.lower), percent(reliability.upper)
    if design.unfitted_fraction >= NOTABLE_UNFITTED:
        reported = (
            f"With {units}, {share} of the tests that can be fitted would report a {name} of {lives} {unit}, and a "
            f"reliability of {least} to {most}."
        )
    else:
        reported = (
            f"With {units}, {share} of tests would report a {name} of {lives} {unit}, and a reliability of {least} to "
            f"{most}."
        )
    return f"{truth} {reported}"


def _warranty(settings: SimulationSettings, design: Design) -> str:
    warranty, unit, confidence = design.warranty, settings["time_unit"], typed_percent(settings["confidence"])
    basis = basis_of(settings, design.test)
    # A chi-square limit needs no fit.
    left_out = 0 if basis == "chi-square" else design.unfitted_fraction
    if left_out > MOST_UNFITTED:
        return (
            f"This test is too weak to support a warranty: {percent(design.unfitted_fraction)} of such tests cannot be "
            f"fitted, and the rest are the unlucky ones. {_remedy(settings)}"
        )
    if math.isnan(warranty.supported):
        return (
            f"A warranty at {confidence} confidence needs {replications_for_bound(settings['confidence']):,} fitted "
            f"replications, and there are only {design.fitted_count:,}. Raise the replications."
        )
    if not warranty.supported:
        return f"A typical test sets no lower limit on the life, and so supports no warranty. {_remedy(settings)}"
    digits = digits_between(warranty.supported, warranty.true)
    period, share = figure(warranty.supported, digits, down=True), typed_percent(settings["warranty_fraction"])
    if left_out >= NOTABLE_UNFITTED:
        supported = (
            f"A typical fitted test supports a warranty of {period} {unit}, with {confidence} confidence that at most "
            f"{share} of units fail within it."
        )
    else:
        supported = (
            f"A typical test supports a warranty of {period} {unit}, with {confidence} confidence that at most "
            f"{share} of units fail within it."
        )
    return f"{supported} In truth, that share fails by {figure(warranty.true, digits)} {unit}."


def _remedy(settings: SimulationSettings) -> str:
    is_censored = settings["censoring"] != "none"
    if settings["data_type"] != "interval":
        return "Test more units or run the test longer." if is_censored else "Test more units."
    if is_censored:
        return "Test more units, inspect more often or run the test longer."
    return "Test more units, inspect more often."


def warnings(settings: SimulationSettings, designs: Sequence[Design], shown_has_fit: bool) -> Iterator[str]:
    def among(applies: Callable[[Design], bool]) -> list[Design]:
        return [design for design in designs if applies(design)]

    if unfitted := among(lambda design: design.unfitted_fraction >= NOTABLE_UNFITTED):
        shares = listed(f"{percent(design.unfitted_fraction)} for {design.name}" for design in unfitted)
        yield (
            f"Some tests see too few failures, or too few distinct times, to be fitted: {shares}. The estimates "
            f"describe the other tests alone. {_remedy(settings)}"
        )
    if wild := among(lambda design: design.means_mislead):
        yield (
            f"A few wild fits make the means and variances meaningless for {listed(each.name for each in wild)}. "
            "Read the medians and the ranges; the reliability tables and curves lead with the medians."
        )
    if among(lambda design: basis_of(settings, design.test) == "known-life" and design.warranty.tests > 0):
        yield (
            "For a line fitted to this kind of test, the typical warranty uses a margin set at the true life. The "
            "life-data study must use each test's own fit, and with few failures can state a much longer one. For "
            "figures that agree, set method to mle in both."
        )
    if settings["replications"] < _FEW_REPLICATIONS:
        yield (
            f"With only {counted(settings['replications'], 'replication')}, the ranges will change from seed to "
            f"seed. Use {_FEW_REPLICATIONS:,} or more."
        )
    if settings["censor_time"] and settings["mission_time"] > settings["censor_time"]:
        yield "The mission outlasts the test, so its reliability rests on the distribution holding beyond the data."
    interval = settings["inspection_interval"]
    if interval and among(lambda design: design.truth.cdf(interval) > 0.5):
        yield "Most units fail before the first inspection, which hides when they failed. Inspect more often."
    if not shown_has_fit:
        yield f"Replication {settings['shown_replication']:,} could not be fitted. Choose another one to show."
