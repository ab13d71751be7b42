"""What a bent fit shows and what it cannot, in plain words."""

import math
from collections.abc import Iterator

from ....model.words import counted, figure, percent, typed_percent
from ....stats.bent.evidence import FAILURES_FOR_LIMITS, suggested_life
from ....stats.bent.terms import Terms
from ....stats.distributions.bent import MIXTURE, THRESHOLD, WEAK_SHARE
from ....stats.distributions.families import WEIBULL
from ...common.limits import Estimate
from ...common.settings import b_life_name
from ..analysis import Analysis
from ..claims import claims_sentences
from ..comparison import Candidate
from ..figures import Figures
from ..sentences import is_a_warranty, life_sentence, warranty_sentences
from .rivals import rival_advice
from .standing import Standing

ADVICE = {
    THRESHOLD.name: (
        "The plot bends as if no unit could fail before some age, and weibull-threshold fits clearly better. It gives "
        "a longer warranty, so choose it only if you know why early failures cannot happen."
    ),
    MIXTURE.name: (
        "The plot bends as if the units came from two populations, and weibull-mixture fits clearly better. Set "
        "distribution to that, and look for what sets the early failures apart."
    ),
    WEAK_SHARE.name: (
        "The failures die away as if only a share of the units could fail, and weibull-weak-share fits clearly better. "
        "Set distribution to that for the share, and the burn-in that screens it out."
    ),
}
_NO_BETTER = {
    THRESHOLD.name: (
        "The data do not prove a threshold: this fit is no better than a plain Weibull's by more than chance.",
        "Set distribution to weibull.",
    ),
    MIXTURE.name: (
        "The data do not show two populations: this fit is no better than one Weibull's by more than chance, so its "
        "parts may mean nothing.",
        "Set distribution to weibull.",
    ),
    WEAK_SHARE.name: (
        "The data do not prove that only a share can fail: this fit is no better than a plain Weibull's by more than "
        "chance.",
        "Set distribution to weibull, unless you know that the rest are sound.",
    ),
}


def life_to_suggest(analysis: Analysis, ranked: list[Candidate]) -> str | None:
    """For a plain Weibull fit: the bent life, if any, that the data give real evidence for."""
    if analysis.distribution != WEIBULL or analysis.likelihood is None:
        return None
    found = suggested_life(
        Terms.of(analysis.data), analysis.likelihood.fitted, analysis.likelihood.maximum, ranked[0].aic
    )
    return found.name if found else None


def bent_answer(standing: Standing, figures: Figures) -> list[str]:
    if standing.distribution is WEAK_SHARE:
        life, parts = _weak_share(standing, figures), _burn_in(standing, figures)
    else:
        life = [life_sentence(standing.analysis, figures)]
        parts = _threshold(standing, figures) if standing.distribution is THRESHOLD else _populations(standing, figures)
    return [" ".join(life), parts, " ".join(_warranty(standing, figures))]


def _threshold(standing: Standing, figures: Figures) -> str:
    threshold = figures.estimates["threshold"].in_words(standing.analysis.settings["time_unit"])
    shape = figure(figures.estimates["shape"].estimate)
    return f"On this fit no unit fails before {threshold}, and after that the shape is {shape}."


def _populations(standing: Standing, figures: Figures) -> str:
    shown = {key: figure(each.estimate) for key, each in figures.estimates.items()}
    return (
        f"An early {figures.estimates['share'].as_percent()} of units have a scale of {shown['early.scale']} "
        f"{standing.analysis.settings['time_unit']} and a shape of {shown['early.shape']}; the rest, "
        f"{shown['late.scale']} and {shown['late.shape']}."
    )


def _weak_share(standing: Standing, figures: Figures) -> list[str]:
    analysis, share = standing.analysis, figures.estimates["share"].as_percent()
    if math.isfinite(figures.estimates["b_life"].estimate):
        return [life_sentence(analysis, figures), f"Only {share} of units can fail, so there is no mean life."]
    failures, units = counted(analysis.data.failures, "failure"), counted(analysis.data.units, "unit")
    return [
        f"From {failures} among {units}, only {share} of units can fail; brackets hold the {analysis.confidence.name}.",
        f"So there is no {b_life_name(analysis.settings)} and no mean life.",
    ]


def _burn_in(standing: Standing, figures: Figures) -> str:
    settings, burn_in = standing.analysis.settings, figures.estimates["burn_in"]
    escape, unit = typed_percent(settings["escape_fraction"] or 0), settings["time_unit"]
    factor = settings["acceleration_factor"]
    if burn_in.estimate > 0 and factor != 1:
        on_test = Estimate(burn_in.estimate / factor, burn_in.lower / factor, burn_in.upper / factor)
        return (
            f"A burn-in of {on_test.in_words(unit)} on test, or {figure(burn_in.estimate)} in use, leaves {escape} of "
            "all units still to fail."
        )
    if burn_in.estimate > 0:
        return f"A burn-in of {burn_in.in_words(unit)} leaves {escape} of all units still to fail."
    if 0 < burn_in.upper < math.inf and factor != 1:
        return (
            f"On this fit at most {escape} of units are weak, so no burn-in is needed, but the data cannot rule out "
            f"one of {figure(burn_in.upper / factor)} {unit} on test, or {figure(burn_in.upper)} in use."
        )
    if 0 < burn_in.upper < math.inf:
        return (
            f"On this fit at most {escape} of units are weak, so no burn-in is needed, but the data cannot rule out "
            f"one of {figure(burn_in.upper)} {unit}."
        )
    return f"On this fit at most {escape} of units are weak, so no burn-in is needed."


def _warranty(standing: Standing, figures: Figures) -> Iterator[str]:
    settings, supported = standing.analysis.settings, figures.estimates["warranty"].lower
    if not is_a_warranty(standing.analysis, supported) or (standing.limits_hold and supported == standing.own_warranty):
        yield warranty_sentences(standing.analysis, figures)
        return
    period = f"{figure(supported, down=True)} {settings['time_unit']}"
    confidence, share = typed_percent(settings["confidence"]), typed_percent(settings["warranty_fraction"])
    if supported == standing.own_warranty:
        yield (
            f"This fit gives a warranty of {period}, in which at most {share} fail, but its {confidence} confidence "
            "has not been shown to hold."
        )
    elif standing.distribution is THRESHOLD:
        yield (
            f"The warranty is the plain Weibull's {period}: the threshold would give "
            f"{figure(standing.own_warranty, down=True)}, but its limits have not been shown to hold on such data."
        )
    else:
        yield f"With {confidence} confidence at most {share} fail in a warranty of {period}, the longest time seen."
    yield from claims_sentences(settings, figures.estimates.get("claim_count"))


def bent_warnings(standing: Standing, figures: Figures) -> Iterator[str]:
    analysis, distribution, estimates = standing.analysis, standing.distribution, figures.estimates
    unit = analysis.settings["time_unit"]
    yield from _against_other_lives(standing)
    if not standing.limits_hold:
        yield _why_limits_may_not_hold(standing)
    elif distribution is not THRESHOLD:
        yield (
            "These are the plain likelihood ratio's limits, which can be a little narrow: in simulated tests, a 95% "
            "lower bound on B10 was too high in up to 9%."
        )
    if distribution is THRESHOLD:
        if estimates["threshold"].upper == standing.fit.terms.first_failure:
            yield "The data set the threshold no upper limit short of the first failure."
        yield (
            "A threshold says that early failures cannot happen, which no test can prove. Rely on it only if you know "
            "a physical reason for it."
        )
    elif distribution is WEAK_SHARE:
        yield (
            f"This life takes the other units never to fail, so it says nothing of wear-out after the "
            f"{figure(analysis.data.time[-1])} {unit} that the data reach."
        )
        if math.isinf(estimates["b_life"].estimate):
            yield (
                f"No B-life exists above the share of {percent(estimates['share'].estimate)}. For one that does, set "
                "b_life below that."
            )
        if estimates["burn_in"].estimate > analysis.data.time[-1]:
            yield "The burn-in is longer than any unit was seen to run, so it rests on the distribution alone."


def _against_other_lives(standing: Standing) -> Iterator[str]:
    advice = rival_advice(standing.rival) if standing.rival else ""
    if standing.distribution is WEAK_SHARE and standing.allows_all_to_fail:
        cause = (
            "The test stopped too early to set any upper limit on the share: every unit may fail in the end. Do not "
            "rely on the share or the burn-in."
        )
        yield f"{cause} {advice or 'Test for longer, or set distribution to weibull.'}"
    elif not (standing.is_real or math.isnan(standing.gain)):
        cause, remedy = _NO_BETTER[standing.distribution.name]
        yield f"{cause} {advice or remedy}"
    elif advice:
        yield advice


def _why_limits_may_not_hold(standing: Standing) -> str:
    analysis, name = standing.analysis, standing.distribution.name
    if analysis.bounds_name == "fisher":
        return (
            f"Fisher limits have not been shown to hold for {name}, and can be far too narrow. Set bounds to auto for "
            "the likelihood ratio's."
        )
    if not standing.has_default_limits:
        return (
            "For a threshold, plain likelihood-ratio limits can miss over twice as often as stated. Set bounds to auto "
            "for wider ones."
        )
    if analysis.data.failures < FAILURES_FOR_LIMITS[name]:
        return (
            f"The limits of {name} have not been shown to hold with under {FAILURES_FOR_LIMITS[name]} failures. They "
            "can miss twice as often as stated, or more."
        )
    return (
        f"The limits of {name} have not been shown to hold where it fits no better than one Weibull. They can miss "
        "twice as often as stated, or more."
    )
