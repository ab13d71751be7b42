"""Numbers and lists as they are written in a sentence."""

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

_NEARLY_SURE = 1 - 1e-12


def figure(value: float, digits: int = 3, *, down: bool = False, up: bool = False) -> str:
    """A result, to a few significant digits, and to whole units below 10,000. A promise rounds one way."""
    if not math.isfinite(value):
        return "an unknown amount" if math.isnan(value) else "more than 1e+308"
    if value == 0:
        return "0"
    exact = Decimal(f"{value:.12e}")
    last_place = exact.adjusted() - digits + 1
    step = Decimal(1).scaleb(min(last_place, 0) if exact.adjusted() < 4 else last_place)
    rounded = exact.quantize(step, ROUND_FLOOR if down else ROUND_CEILING if up else ROUND_HALF_EVEN)
    return f"{rounded.normalize():,f}" if -4 <= exact.adjusted() < 12 else f"{float(rounded):.{digits}g}"


def typed(value: float) -> str:
    """A number that the user gave, with all its digits."""
    return figure(value, 12) if 1e-4 <= abs(value) < 1e12 else f"{value:.12g}"


def digits_between(low: float, high: float) -> int:
    """Enough significant digits to tell the ends of a range apart."""
    if not (math.isfinite(low) and math.isfinite(high)) or high <= low:
        return 3
    return min(10, max(3, 2 + math.floor(math.log10(max(abs(low), abs(high)) / (high - low)) + 0.5)))


def span(low: float, high: float) -> str:
    digits = digits_between(low, high)
    return f"{figure(low, digits)} to {figure(high, digits)}"


def percent(fraction: float, *, down: bool = False) -> str:
    """A computed share. One just short of 100% keeps the digits that show it. What is proven rounds down."""
    fraction = min(fraction, _NEARLY_SURE) if down else fraction
    if 0 < fraction < 1e-12:
        return "nearly 0%"
    digits = 3 if not 0.999 < fraction < 1 else min(12, 1 - math.floor(math.log10(1 - fraction)))
    return f"{figure(100 * fraction, digits, down=down)}%"


def chance(fraction: float) -> str:
    """A chance by a model, in which nothing is certain."""
    return "nearly 100%" if fraction > _NEARLY_SURE else percent(fraction)


def typed_percent(fraction: float) -> str:
    return f"{typed(100 * fraction)}%"


def counted(count: float, noun: str) -> str:
    return f"{typed(count)} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    *first, last = items
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def first_few(items: Sequence[str], most: int) -> str:
    """Listed, with a count of any that are left over."""
    return listed([*items[:most], f"{len(items) - most:,} more"] if len(items) > most else items)


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 3] + "..."


def short_name(name: str, longest: int) -> str:
    """Cut in the middle, since like names often differ only at the end."""
    tail = (longest - 1) // 2
    return name if len(name) <= longest else f"{name[: longest - 1 - tail]}…{name[-tail:]}"
