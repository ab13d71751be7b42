"""The regular maxima of each bent life's likelihood. docs/methods.md gives the rules for what is regular."""

import math
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy import special

from ..arrays import Flags, Floats
from ..distributions.bent import MIXTURE, THRESHOLD, WEAK_SHARE, Bent
from ..distributions.life import Life
from .climbing import Peaks, climb
from .parts import memberships, mixed, one_weibull, step_units
from .terms import Terms

# A part must account for this many failures at different times, to the nearest whole number.
FEWEST_IN_A_PART = 3
# A part with so many times the other's shape must account for more: this many failures, and this share of them.
STEEP, FEWEST_IF_STEEP, LEAST_SHARE_IF_STEEP = 10, 10, 0.05
_CELLS, _QUICK_CELLS = 240, 60


class Lack(Enum):
    """Why the data give no estimate."""

    TOO_FEW_FAILURES = auto()
    RISES_TO_FIRST_FAILURE = auto()
    NEGATIVE_THRESHOLD = auto()
    ALL_CAN_FAIL = auto()
    NO_REGULAR_PEAK = auto()


@dataclass(frozen=True)
class Maxima:
    lives: list[Life]  # the best first
    latest_threshold: float = math.nan  # past it, the likelihood climbs again towards the first failure


def search(terms: Terms, distribution: Bent, weibull: Life | None = None) -> Maxima | Lack:
    """Given the plain `weibull` fit, the search is a quick one, which may miss a maximum that is not far above it."""
    is_quick = weibull is not None
    rows = len(terms.known.time) + len(terms.intervals.time)
    if rows < (2 * FEWEST_IN_A_PART - 1 if distribution is MIXTURE else 2 if distribution is WEAK_SHARE else 3):
        return Lack.TOO_FEW_FAILURES
    few = terms.condensed(_QUICK_CELLS if is_quick else _CELLS)
    if distribution is THRESHOLD:
        return _threshold(few, terms.first_failure, is_quick)
    plain = one_weibull(few, np.zeros(1)) if weibull is None else _as_peak(few, weibull)
    if distribution is WEAK_SHARE:
        return _weak_share(few, plain, is_quick)
    return _mixture(few, terms, plain, is_quick)


def _as_peak(terms: Terms, weibull: Life) -> Peaks:
    return Peaks(np.log([[weibull.parameter("shape")], [weibull.parameter("scale")]]), terms.log_likelihood(weibull))


def _threshold(terms: Terms, first_failure: float, is_quick: bool) -> Maxima | Lack:
    """Along the profile, in ln of the share of the first failure's time that lies past the threshold."""
    first_failure = min(first_failure, terms.first_failure)
    spread = min(1, np.ptp(terms.failures.time) / first_failure)
    step, nearest = (0.5, 1e-5) if is_quick else (0.05, 1e-8)

    def profile(gaps: Floats) -> Peaks:
        return one_weibull(terms, -first_failure * np.expm1(gaps))

    gaps = np.arange(2 * step, math.log(max(nearest * spread, 1e-13)), -step)
    values = profile(gaps).values
    noise = 1e-12 * np.abs(values[1:-1])
    with np.errstate(invalid="ignore"):
        is_top = (values[1:-1] > values[:-2] + noise) & (values[1:-1] >= values[2:])
    tops = 1 + np.flatnonzero(is_top & np.isfinite(values[:-2] + values[2:]))
    recorded = np.append(terms.intervals.start, terms.watched)
    for top in tops[np.argsort(-values[tops])]:
        gap, width = gaps[top], step
        # A top so little above the plain Weibull is no evidence, and not worth a closer look.
        if is_quick and values[top] < values[2] + 1:
            break
        for _ in range(1 if is_quick else 5):
            around = gap + width * np.linspace(-1, 1, 13)
            near = profile(around)
            best = int(near.values.argmax())
            gap, width = around[best], width / 6
        (shape, scale), threshold = np.exp(near.points[:, best]), -first_failure * math.expm1(gap)
        # With a shape under 1 the profile has a cusp at each recorded time, which is no estimate.
        is_a_cusp = shape <= 1 and (np.abs(recorded - threshold) < 3 * width * (first_failure - threshold)).any()
        if threshold > 0 and not is_a_cusp:
            dip = top + int(np.append(values[top + 1 :] > values[top:-1], True).argmax())
            latest = -first_failure * math.expm1(gaps[dip if len(terms.known.time) else -1])
            return Maxima([THRESHOLD.life({"shape": shape, "scale": scale, "threshold": threshold})], latest)
    if not np.isfinite(values[1:4]).all() or abs(values[1] - values[3]) < 1e-9:
        return Lack.NO_REGULAR_PEAK
    if values[1] > values[3] or (tops <= 2).any():
        return Lack.NEGATIVE_THRESHOLD
    return Lack.NO_REGULAR_PEAK if len(tops) else Lack.RISES_TO_FIRST_FAILURE


def _weibull_of(x: Floats, units: Floats) -> tuple[float, float]:
    """(ln shape, ln scale) with the mean and variance of these ln t."""
    mean = units @ x / units.sum()
    sigma = max(math.sqrt(6 * (units @ (x - mean) ** 2) / units.sum()) / math.pi, 2e-3)
    return -math.log(sigma), mean + np.euler_gamma * sigma


def _fraction_failed(terms: Terms) -> float:
    failures = terms.failures.units.sum()
    return float(failures / (failures + terms.survivors.units.sum() + 0.5))


def _weak_share(terms: Terms, plain: Peaks, is_quick: bool) -> Maxima | Lack:
    if not (len(terms.survivors.time) or len(terms.entries.time)):
        return Lack.ALL_CAN_FAIL
    log_shape, log_scale = _weibull_of(np.log(terms.failures.time), terms.failures.units)
    least = _fraction_failed(terms)
    starts = [
        (log_shape + flatter, log_scale + later / math.exp(log_shape), special.logit(least**power))
        for power in ((1, 0.5) if is_quick else (1, 0.8, 0.5, 0.2, 0.05))
        for flatter, later in (((0, 0),) if is_quick else ((0, 0), (-0.4, 1.5), (0.7, -0.5), (-0.7, 4)))
    ]
    peaks = climb(lambda point, _: mixed(terms, point), np.array(starts).T, step_units, 12 if is_quick else 150)
    points = _distinct(peaks, peaks.values > plain.values[0])
    if not points:
        return Lack.ALL_CAN_FAIL if _is_best_with_all_weak(terms, plain) else Lack.NO_REGULAR_PEAK
    return Maxima(
        [WEAK_SHARE.life({"shape": np.exp(a), "scale": np.exp(b), "share": special.expit(c)}) for a, b, c in points]
    )


def _is_best_with_all_weak(terms: Terms, plain: Peaks) -> bool:
    """Whether the likelihood falls as the share comes down from 1."""
    with np.errstate(all="ignore"):
        nearly = mixed(terms, np.append(plain.points, 12.0)[:, None])
    return bool(np.isfinite(plain.values[0]) and nearly.gradient[-1, 0] > 1e-12)


def _mixture(terms: Terms, whole: Terms, plain: Peaks, is_quick: bool) -> Maxima | Lack:
    starts = _mixture_starts(terms, plain, is_quick)
    peaks = climb(lambda point, _: mixed(terms, point), starts, step_units, 14 if is_quick else 150)
    points = _distinct(peaks, peaks.values > plain.values[0])
    lives: list[Life] = [
        MIXTURE.life(dict(zip(MIXTURE.parameter_names, [*np.exp(each[:4]), special.expit(each[4])], strict=True)))
        for each in points
        if _has_no_collapsed_part(terms, each)
    ]
    if whole is not terms:
        lives.sort(key=lambda life: -whole.log_likelihood(life)[0])
    return Maxima(lives) if lives else Lack.NO_REGULAR_PEAK


def _mixture_starts(terms: Terms, plain: Peaks, is_quick: bool) -> Floats:
    """One part takes a run of neighbouring failures. The other takes the rest, or lies under them all."""
    x, units, failed = np.log(terms.failures.time), terms.failures.units, _fraction_failed(terms)
    count = len(x)
    cuts = (0.15, 0.5, 0.8) if is_quick else (0.03, 0.07, *np.linspace(0.1, 0.9, 9), 0.95)
    firsts = sorted({min(max(round(count * each), 2), count - 1) for each in cuts})
    runs = [(0, each) for each in firsts]
    if not is_quick:
        runs += [(each, count) for each in firsts]
        for size in sorted({3, 5, 8, 12, count // 5, count // 3, count // 2, 3 * count // 4} & set(range(2, count))):
            places = np.linspace(0, count - size, min(2 * count // size + 1, 24)).round().astype(int)
            runs += [(first, first + size) for first in sorted(set(places.tolist()))]
    whole = tuple(plain.points[:, 0]) if np.isfinite(plain.values[0]) else _weibull_of(x, units)
    starts = []
    for first, last in runs:
        rest = np.r_[:first, last:count]
        own, share = _weibull_of(x[first:last], units[first:last]), units[first:last].sum() / units.sum()
        starts.append((*own, *whole, special.logit(0.6 * share * failed)))
        if len(rest) and (first == 0 or last == count):
            log_shape, log_scale = _weibull_of(x[rest], units[rest])
            # The survivors go with the later failures, which stretches that part.
            is_last = last == count
            late_failed = failed * (share if is_last else 1 - share)
            stretch = math.log((late_failed + 1 - failed) / late_failed)
            if is_last:
                late = (own[0], own[1] + stretch / math.exp(own[0]))
                starts.append((log_shape, log_scale, *late, special.logit((1 - share) * failed)))
            else:
                late = (log_shape, log_scale + stretch / math.exp(log_shape))
                starts.append((*own, *late, special.logit(share * failed)))
    if is_quick:
        return np.array(starts).T
    # Late entry and heavy censoring can put a part far from any run of failures.
    random, scattered = np.random.default_rng(0), 40
    shapes = whole[0] + random.uniform(-0.7, 2, (2, scattered))
    scales = random.uniform(x[0], max(x[-1], whole[1]), (2, scattered))
    others = [shapes[0], scales[0], shapes[1], scales[1], random.uniform(-3, 3, scattered)]
    return np.concatenate([np.array(starts).T, others], axis=1)


def _has_no_collapsed_part(terms: Terms, point: Floats) -> bool:
    failed = np.append(terms.known.units, terms.intervals.units)
    with np.errstate(all="ignore"):
        _, parts = memberships(terms, point[:, None])
    for (_, chance), steepness in zip(parts, (point[0] - point[2], point[2] - point[0]), strict=True):
        own = failed * chance[: len(failed), 0]
        if np.minimum(own, 1).sum() < FEWEST_IN_A_PART - 0.5:
            return False
        if steepness > math.log(STEEP) and own.sum() < max(FEWEST_IF_STEEP - 0.5, LEAST_SHARE_IF_STEEP * failed.sum()):
            return False
    return True


def _distinct(peaks: Peaks, is_wanted: Flags) -> list[Floats]:
    """One point for each height reached, the highest first."""
    order = np.flatnonzero(is_wanted)[np.argsort(-peaks.values[is_wanted])]
    return list(peaks.points[:, order[np.diff(peaks.values[order], prepend=np.inf) < -1e-6]].T)
