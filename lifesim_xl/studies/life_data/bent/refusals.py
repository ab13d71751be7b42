"""Why the data give a bent life no estimate, and what to use in its place."""

from ....model.words import figure
from ....stats.bent.searches import FEWEST_IN_A_PART, Lack
from ....stats.distributions.bent import MIXTURE, THRESHOLD, WEAK_SHARE, Bent
from ....stats.fitting.observations import Observations
from ...common.fitter import Fitter
from .rivals import rival_advice, rival_of

_NO_REGULAR_PEAK = {
    THRESHOLD.name: (
        "These data do not fix a threshold: the likelihood has no regular maximum before the first failure.",
        "Set distribution to weibull.",
    ),
    MIXTURE.name: (
        "These data do not support two populations: the likelihood has no regular maximum above that of one Weibull. A "
        f"part that collapses on a few points, or has under {FEWEST_IN_A_PART} failures at different times, is no "
        "estimate.",
        "Set distribution to weibull, or to weibull-weak-share if the failures die away while many units still run.",
    ),
    WEAK_SHARE.name: (
        "These data do not fix a weak share: the likelihood has no regular maximum, since many shares fit equally "
        "well.",
        "Set distribution to weibull, or test until the failures die away.",
    ),
}


def why_no_bent_fit(lack: Lack, distribution: Bent, data: Observations, unit: str) -> str:
    cause, remedy = _cause_and_remedy(lack, distribution, data, unit)
    rival = rival_of(Fitter(data, []), distribution)
    return f"{cause} {rival_advice(rival) if rival else remedy}"


def _cause_and_remedy(lack: Lack, distribution: Bent, data: Observations, unit: str) -> tuple[str, str]:
    match lack:
        case Lack.TOO_FEW_FAILURES:
            return (
                f"There are too few failures at different times to fit the {len(distribution.parameters)} parameters "
                f"of {distribution.name}, so its likelihood has no regular maximum.",
                "Set distribution to weibull.",
            )
        case Lack.RISES_TO_FIRST_FAILURE:
            return (
                "These data give no estimate of a threshold: the likelihood has no maximum, but keeps rising as the "
                f"threshold nears the first failure, at {figure(data.time[data.failed > 0][0])} {unit}. A threshold "
                "there would promise that no unit can fail sooner.",
                "Set distribution to weibull or lognormal.",
            )
        case Lack.NEGATIVE_THRESHOLD:
            return (
                "These data show no failure-free period: the likelihood has no maximum at a threshold above 0, and "
                "points to a negative one.",
                "Set distribution to weibull, which has a threshold of 0.",
            )
        case Lack.ALL_CAN_FAIL if not data.suspended.any():
            return (
                "Every unit failed, so the weak share is 100%, and that life is the plain Weibull.",
                "Set distribution to weibull, or add the units that are still running.",
            )
        case Lack.ALL_CAN_FAIL:
            return (
                "The failures show no sign of dying away: the likelihood has its maximum at a weak share of 100%, and "
                "that life is the plain Weibull. A test that stops early sets no upper limit on the share.",
                "Set distribution to weibull, or test for longer.",
            )
    return _NO_REGULAR_PEAK[distribution.name]
