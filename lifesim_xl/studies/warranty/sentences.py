"""The warranty answer and its warnings, in plain words."""

import math
from collections.abc import Iterator

import numpy as np

from ...model.words import counted, figure, first_few, percent, shortened, typed, typed_percent
from ...stats.fitting.aic import is_clearly_worse
from .analysis import Analysis
from .checks import Alternative, Backtest
from .forecasts import Total
from .lots import Lots

_FEW_RETURNS = 5
_AGES = {
    "interval": "Each return is taken to have failed at some time in its period.",
    "exact": "Each return is taken to have failed at the very end of its period.",
}
_OTHER_AGES = {
    "interval": "A tool that puts each failure at the end of its period would forecast {} returns.",
    "exact": "With ages set to interval, which is truer to returns counted by period, the forecast would be {}.",
}
SHIPPING = {
    "period-start": "Lots are taken to ship at the start of their period.",
    "mid-period": "Lots are taken to ship in the middle of their period.",
    "period-end": "Lots are taken to ship at the end of their period.",
}


def answer(analysis: Analysis, totals: dict[str, Total], check: Backtest | None) -> list[str]:
    basis = [*_shape(analysis), *([_AGES[analysis.settings["ages"]]] if analysis.records.shipped_at else [])]
    if analysis.records.shipped_at == "mid-period":
        basis.append(SHIPPING["mid-period"])
    paragraphs = (_returns(analysis, totals), _reserve(analysis, totals), [*_check(check), *basis])
    return list(filter(None, map(" ".join, paragraphs)))


def _ahead(analysis: Analysis) -> str:
    return f"{typed(analysis.horizon)} {analysis.unit}" if analysis.horizon != 1 else analysis.unit.removesuffix("s")


def _count(expected: float) -> str:
    return f"{round(expected):,}" if 9.5 <= expected < 1e5 else figure(expected, 2 if expected < 10 else 3)


def _returns(analysis: Analysis, totals: dict[str, Total]) -> Iterator[str]:
    total, ahead, confidence = totals["returns"], _ahead(analysis), typed_percent(analysis.settings["confidence"])
    if math.isnan(total.expected):
        yield (
            f"With no returns so far there is no estimate, but with {confidence} confidence the returns in the next "
            f"{ahead} will be at most {typed(total.most)}."
        )
        return
    if totals["to_ship"].expected > 0:
        to_ship = _count(totals["to_ship"].expected)
        yield f"Expect {_count(total.expected)} returns in the next {ahead}, {to_ship} of them from units yet to ship."
    else:
        yield f"Expect {_count(total.expected)} returns in the next {ahead} from the units now in the field."
    if total.upper > total.lower:
        yield f"With {confidence} confidence, the real count will be from {typed(total.lower)} to {typed(total.upper)}."


def _reserve(analysis: Analysis, totals: dict[str, Total]) -> Iterator[str]:
    total, rest, cost = totals["returns"], totals["rest_of_warranty"], analysis.settings["claim_cost"]
    confidence = typed_percent(analysis.settings["confidence"])
    if cost is not None:
        yield (
            f"At {typed(cost)} a claim, a reserve of {figure(total.reserve, up=True)} covers them with {confidence} "
            "confidence."
        )
    if not abs(rest.most - total.most) > 0:
        return
    if cost is not None:
        yield f"To see the units now in the field through their warranty, hold {figure(rest.reserve, up=True)}."
    elif math.isfinite(rest.expected):
        yield (
            f"By the end of their warranty, expect {_count(rest.expected)} more from the units now in the field "
            f"({typed(rest.lower)} to {typed(rest.upper)})."
        )


def _check(check: Backtest | None) -> Iterator[str]:
    if check and check.holds:
        last = "period" if check.periods == 1 else f"{check.periods} periods"
        yield (
            f"Tried on the last {last}, the method forecast {_count(check.in_all.expected[0])}, and "
            f"{typed(check.actual)} came."
        )


def _shape(analysis: Analysis) -> Iterator[str]:
    if sigma := analysis.fit.life.distribution.fixed_sigma:
        yield f"All of this assumes a shape of {typed(1 / sigma)}."


def warnings(analysis: Analysis, check: Backtest | None, lots: Lots, others: list[Alternative]) -> Iterator[str]:
    failures = analysis.fleet.failures
    if check and not check.holds:
        last, band = "period" if check.periods == 1 else f"{check.periods} periods", check.in_all
        yield (
            f"Tried on the last {last}, the method missed: it forecast {typed(band.lower[0])} to "
            f"{typed(band.upper[0])} returns, and {typed(check.actual)} came. The forecast may miss too. See the Check "
            "sheet."
        )
    for high, side in ((True, "more"), (False, "fewer")):
        if names := [shortened(each, 24) for each in lots.marked(high)]:
            yield (
                f"Far {side} came back from {first_few(names, 3)} than chance explains. The forecast takes all lots as "
                "alike, so it may be off. See the Lots sheet."
            )
    if 0 < failures < _FEW_RETURNS and not analysis.fit.life.distribution.fixed_sigma:
        yield (
            f"With only {counted(failures, 'return')}, the forecast is rough, and its limits may miss more often than "
            "stated. Consider a known shape (fixed_shape)."
        )
    yield from _other_lives(others, failures)
    yield from _beyond_the_data(analysis)
    if analysis.records.shipped_at and abs(others[-1].expected - others[0].expected) > 0.2 * others[0].expected + 1:
        yield _OTHER_AGES[analysis.settings["ages"]].format(_count(others[-1].expected))


def _other_lives(others: list[Alternative], failures: int) -> Iterator[str]:
    best = min(others, key=lambda each: np.nan_to_num(each.aic, nan=math.inf))
    if is_clearly_worse(others[0].aic - best.aic, failures):
        yield (
            f"The {best.name} distribution fits clearly better, and forecasts {_count(best.expected)} returns. See the "
            "Check sheet."
        )


def _beyond_the_data(analysis: Analysis) -> Iterator[str]:
    cohorts, oldest, life = (
        analysis.in_the_field + analysis.to_ship,
        analysis.fit.data.time[-1],
        analysis.fit.plausible.centre,
    )
    dates = [0, analysis.horizon]
    whole, seen = (each.expected(life, dates)[0] for each in (cohorts, cohorts.up_to(oldest)))
    if seen < 0.75 * whole:
        yield (
            f"No unit was seen past an age of {figure(oldest)} {analysis.unit}, and "
            f"{percent(round(1 - seen / whole, 2))} of "
            "the forecast is for older ones. It rests on the distribution holding there, with no new kind of failure."
        )
