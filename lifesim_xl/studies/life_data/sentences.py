"""The life-data answer and its warnings, in plain words."""

import math
from collections.abc import Iterator

from ...model.words import counted, figure, percent, span, typed
from ...stats.distributions.bent import WEAK_SHARE
from ...stats.distributions.life import SHAPE
from ...stats.fitting.nonparametric import KaplanMeier
from ...stats.limits import quantities
from ...stats.limits.bounds import interval
from ..common.limits import Confidence, Estimate, limits_warnings, warranty_sentence
from ..common.settings import b_life_name
from .analysis import Analysis
from .claims import claims_sentences
from .combination import Combination
from .curves import Trend
from .failure_rate import is_constant, rate_sentence
from .figures import Figures

_FEW_FAILURES = 5
USELESS_WARRANTY = 1e-6  # as a share of the first time in the data
_NO_LIMIT_WITH_ENTRY = (
    "A limit was not found, and is left blank. With late entry, the data may set none: they cannot show how many units "
    "failed before the records began."
)
_BY_TIME_ON_TEST: dict[Trend, str] = {
    "rising": "Judging by the time on test, the failure rate rises with age, as in wear-out.",
    "falling": "Judging by the time on test, the failure rate falls with age, as with early failures.",
    "constant": "Judging by the time on test, the data are consistent with a constant failure rate.",
    "unknown": "Judging by the time on test, there are too few failures to show a trend.",
}
_ON_THE_EVIDENCE: dict[Trend, str] = {
    "rising": "On the evidence alone, the failure rate rises with age, as in wear-out.",
    "falling": "On the evidence alone, the failure rate falls with age, as with early failures.",
    "constant": "On the evidence alone, the data are consistent with a constant failure rate.",
    "unknown": "On the evidence alone, there are too few failures to show a trend.",
}


def answer(
    analysis: Analysis, figures: Figures, trend: Trend, combination: Combination | None, rate: Estimate | None
) -> list[str]:
    if combination and combination.leads:
        together = combination.figures
        return [
            _combined_life(analysis, together),
            _why_combined(analysis, combination, figures),
            warranty_sentences(analysis, together),
        ]
    life = (
        life_sentence(analysis, figures)
        if analysis.data.failures
        else " ".join(_life_without_failures(analysis, figures))
    )
    if rate and is_constant(analysis):
        life = f"{life} {rate_sentence(analysis, rate)}"
    return [life, _shape(analysis, trend), warranty_sentences(analysis, figures)]


def is_a_warranty(analysis: Analysis, period: float) -> bool:
    return bool(period > USELESS_WARRANTY * analysis.data.time[0])


def warranty_sentences(analysis: Analysis, figures: Figures) -> str:
    supported = figures.estimates["warranty"].lower
    is_of_use = is_a_warranty(analysis, supported)
    warranty = warranty_sentence(analysis.settings, supported if is_of_use else math.nan)
    if not (is_of_use or analysis.settings["warranty_period"]):
        return warranty
    claims = claims_sentences(analysis.settings, figures.estimates.get("claim_count"))
    return " ".join([warranty, *claims])


def _combined_life(analysis: Analysis, figures: Figures) -> str:
    return f"These figures combine the failure modes, each fitted on its own. {life_sentence(analysis, figures)}"


def _why_combined(analysis: Analysis, combination: Combination, single: Figures) -> str:
    supported, unit = single.estimates["warranty"].lower, analysis.settings["time_unit"]
    if combination.shapes_differ:
        b_life = figure(single.estimates["b_life"].estimate)
        return (
            "The modes age differently, so do not go by the one fit to all failures, whose "
            f"{b_life_name(analysis.settings)} is {b_life} {unit}."
        )
    if supported > combination.figures.estimates["warranty"].lower:
        return (
            "The modes may age differently, so the one fit to all failures, with its warranty of "
            f"{figure(supported, down=True)} {unit}, may promise too much."
        )
    return "The modes may age differently, so the limits of the one fit to all failures may promise too much."


def life_sentence(analysis: Analysis, figures: Figures) -> str:
    settings, unit, limits = analysis.settings, analysis.settings["time_unit"], analysis.confidence.name
    failures, units = counted(analysis.data.failures, "failure"), counted(analysis.data.units, "unit")
    name, b_life = b_life_name(settings), figures.estimates["b_life"].in_words(unit)
    if not settings["mission_time"]:
        if analysis.bounds:
            return f"From {failures} among {units}, the {name} is {b_life}; brackets hold the {limits}."
        return f"From {failures} among {units}, the {name} is {b_life}."
    mission, reliability = typed(settings["mission_time"]), figures.estimates["reliability"].as_percent()
    if analysis.bounds:
        return (
            f"From {failures} among {units}, the {name} is {b_life}, and the reliability at {mission} {unit} is "
            f"{reliability}; brackets hold the {limits}."
        )
    return (
        f"From {failures} among {units}, the {name} is {b_life}, and the reliability at {mission} {unit} is "
        f"{reliability}."
    )


def _life_without_failures(analysis: Analysis, figures: Figures) -> Iterator[str]:
    settings, unit, limits = analysis.settings, analysis.settings["time_unit"], analysis.confidence.name
    units, name, lower = counted(analysis.data.units, "unit"), b_life_name(settings), figures.estimates["b_life"].lower
    if math.isnan(lower):
        yield f"With 0 failures among {units} there is no estimate and no upper limit, only a lower one."
        return
    least = figure(lower, down=True)
    if settings["mission_time"]:
        yield (
            f"With 0 failures among {units} there is no estimate, but the {name} is at least {least} {unit}, and the "
            f"reliability at {typed(settings['mission_time'])} {unit} at least "
            f"{percent(figures.estimates['reliability'].lower, down=True)} ({limits})."
        )
    else:
        yield (
            f"With 0 failures among {units} there is no estimate, but the {name} is at least {least} {unit} ({limits})."
        )
    if settings["sides"] == "two-sided" and analysis.bounds:
        b_life = quantities.quantile(analysis.distribution, settings["b_life"] / 100)
        proven = analysis.confidence.supported(b_life, analysis.bounds)
        yield f"One-sided, as a demonstration test states it, it is at least {figure(proven, down=True)}."


def _shape(analysis: Analysis, trend: Trend) -> str:
    if sigma := analysis.distribution.fixed_sigma:
        return f"All of this assumes a shape of {typed(1 / sigma)}. {_ON_THE_EVIDENCE[trend]}"
    if SHAPE not in analysis.distribution.parameters or not analysis.bounds:
        return _BY_TIME_ON_TEST[trend]
    quantity = quantities.parameter(SHAPE)
    low, high = interval(analysis.bounds, quantity, Confidence(analysis.confidence.level).tail)
    shape = figure(quantity.of(analysis.fitted))
    if low > 1:
        return f"The shape is {shape}, clearly above 1: the failure rate rises with age, as in wear-out."
    if high < 1:
        return f"The shape is {shape}, clearly below 1: the failure rate falls with age, as with early failures."
    if math.isfinite(low + high):
        return (
            f"The shape is {shape}, but could be {span(low, high)}, so the data cannot tell whether the failure rate "
            "rises or falls with age."
        )
    return f"The shape is {shape}, so the data cannot tell whether the failure rate rises or falls with age."


def failed_within(steps: KaplanMeier, warranty: float, allowed: float) -> float:
    """The share that failed within a warranty, or 0 if it is no more than allowed, or rests on one failure."""
    within = steps.time <= warranty
    failed = 1 - steps.reliability[within].min(initial=1)
    return float(failed) if failed > allowed and steps.failed[within].sum() >= 2 else 0.0


def _against_the_data(analysis: Analysis, figures: Figures, steps: KaplanMeier) -> Iterator[str]:
    if failed := failed_within(steps, figures.estimates["warranty"].lower, analysis.settings["warranty_fraction"]):
        yield (
            f"Do not rely on this warranty: {percent(failed)} of the units in the data failed within it. The fit may "
            "be missing early failures. See the probability plot."
        )


def _beyond_the_data(analysis: Analysis, figures: Figures) -> Iterator[str]:
    settings, last = analysis.settings, analysis.data.time[-1]
    times = [
        ("mission time", settings["mission_time"] or 0),
        (b_life_name(settings), figures.estimates["b_life"].estimate),
        ("warranty period", figures.warranty_period),
    ]
    seen = f"{figure(last)} {settings['time_unit']}"
    if analysis.distribution is WEAK_SHARE:  # no B-life exists above the share
        times = [(name, time) for name, time in times if time < math.inf]
    match [name for name, time in times if time > last]:
        case [only]:
            yield f"No unit was seen past {seen}, so the {only} rests on the distribution holding beyond the data."
        case [first, second]:
            yield (
                f"No unit was seen past {seen}, so the {first} and the {second} rest on the distribution holding "
                "beyond the data."
            )
        case [first, second, third]:
            yield (
                f"No unit was seen past {seen}, so the {first} and the {second} and the {third} rest on the "
                "distribution holding beyond the data."
            )


def warnings(
    analysis: Analysis, figures: Figures, combination: Combination | None, steps: KaplanMeier, groups_differ: bool
) -> Iterator[str]:
    settings, data, distribution = analysis.settings, analysis.data, analysis.distribution
    if data.failures == 1 and not distribution.fixed_sigma:
        yield (
            "With one failure, the estimate rests on where it fell among the survivors. A known shape (fixed_shape) "
            "is far safer."
        )
    elif data.failures < _FEW_FAILURES and not (distribution.fixed_sigma or analysis.bent):
        yield f"With only {data.failures} failures, the estimates are rough. Consider a known shape (fixed_shape)."
    cut_short = analysis.stopped_at_a_failure and bool(data.suspended[-1])
    if not analysis.bent:
        yield from limits_warnings(settings["bounds"], analysis.bounds_name, analysis.bounds, data.failures, cut_short)
    if combination and combination.leads and groups_differ:
        yield (
            "The failure modes age differently, and each group has one fit to all its failures. To combine the modes "
            "within a group, run that group alone."
        )
    elif combination and combination.leads:
        yield (
            "Set the warranty by All modes combined. The tables above that one, and the plots, are from one fit to all "
            "failures. Failure Modes shows each mode."
        )
    leading = combination.figures if combination and combination.leads else figures
    yield from _against_the_data(analysis, leading, steps)
    yield from _beyond_the_data(analysis, leading)
    if settings["method"] != "mle" and any(
        each.estimate < each.lower or each.estimate > each.upper for each in figures.estimates.values()
    ):
        yield (
            "An estimate lies outside its own limits, because the plotted line is far from the likeliest fit. Go by "
            "the limits, or set method to mle."
        )
    if not distribution.logarithmic and (at_zero := analysis.fitted.cdf(0.0)) > 0.001:
        yield (
            f"This distribution has {percent(at_zero)} of units failing before time 0, so it does not suit early life."
        )
    sought = [each for key, each in figures.estimates.items() if key in ("b_life", "mean_life", "reliability")]
    if analysis.distribution is WEAK_SHARE:
        sought = [each for each in sought if math.isfinite(each.estimate)]
    if (
        analysis.bounds
        and data.failures
        and settings["sides"] == "two-sided"
        and any(math.isnan(each.lower + each.upper) for each in sought)
    ):
        yield "The search for a limit failed, and it is left blank." if data.entry is None else _NO_LIMIT_WITH_ENTRY
