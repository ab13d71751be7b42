"""The kinds of value that a setting can hold, each able to read what people type."""

import numbers
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field

from .choice_labels import label_of
from .choice_words import option_named
from .numerals import NumberStyle
from .words import listed, shortened, typed, typed_percent

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_WITH_UNIT = re.compile(r"(?P<numeral>[+-]?[\d.,'’_ 십백천만억]++(?:[eE][+-]?\d+)?) ?(?P<unit>\D*)")
_WITH_DECIMAL_POINT = re.compile(r"[가-힣]|(hour|hr|day|week|month|year|cycle|mile|thousand)s?\b", re.IGNORECASE)
_MULTIPLES = {"k": 1e3, "thousand": 1e3, "million": 1e6}
_PERCENT_WORDS = ("%", "percent", "per cent", "pct", "퍼센트", "프로")
_COUNTERS = re.compile(
    r"(unit|piece|pc|sample|specimen|item|part|machine|failure|time|run|replication|rep|draw|row)s?\.?|ea"
    r"|개|대|회|번|번째|건|행|매|본|세트|개소",
    re.IGNORECASE,
)


class Unreadable(Exception):
    """Says what is wrong with a value, in words that follow the setting's name."""


def clean(text: str) -> str:
    """Text with full-width characters, odd spaces and typographic minus signs made plain."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


def printable(text: str) -> str:
    """Without the control characters and stray code points that a workbook cannot hold."""
    return _UNPRINTABLE.sub("", text)


def folded(text: str) -> str:
    """Text as it is compared: no case, and no difference among spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "_", clean(text).casefold().replace("’", "'"))


def quoted(value: object) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return typed(float(value)) if abs(value) < 1e308 else "too large"  # type: ignore[operator]
    return f'"{shortened(str(value), 40)}"'


class Kind(ABC):
    @abstractmethod
    def read(self, value: object, as_percent: bool) -> object:
        """The setting's value. `as_percent` says that the cell displays the number as a percent."""

    @abstractmethod
    def wanted(self) -> str:
        """What to type, as in "Type ..."."""

    def shown(self, value: object) -> object:
        """The value in a table of the settings used."""
        return value

    def converts(self, value: object) -> bool:
        """Whether this readable value is typed in another unit than the setting's."""
        return False


@dataclass(frozen=True)
class Number(Kind):
    """`signs` may follow the number, as in 35x. `usual_slip` is what a refusal says of a number past the limits."""

    least: float = 1e-12
    most: float = 1e15
    signs: tuple[str, ...] = ()
    usual_slip: str = ""

    def read(self, value: object, as_percent: bool) -> object:
        number = self.number(value)
        if not self.least <= number <= self.most:
            raise Unreadable(
                f"is {quoted(number)}. {self.usual_slip}" if self.usual_slip and number > 0 else f"is {quoted(number)}"
            )
        return number

    def number(self, value: object) -> float:
        number, unit = number_and_unit(value)
        if unit and unit.casefold() not in self.signs:
            raise Unreadable(f"is {quoted(value)}, but this setting takes a number with no unit")
        return number

    def wanted(self) -> str:
        return f"a number from {typed(self.least)} to {typed(self.most)}"


@dataclass(frozen=True)
class Whole(Kind):
    least: int
    most: int

    def read(self, value: object, as_percent: bool) -> int:
        number, unit = number_and_unit(value, whole=True)
        if unit and not _COUNTERS.fullmatch(unit):
            raise Unreadable(f"is {quoted(value)}, which is not a count")
        # A formula such as =0.07*100 misses a whole number by a rounding error.
        if not self.least <= number <= self.most or abs(number - round(number)) > 1e-9:
            raise Unreadable(f"is {quoted(number)}")
        return round(number)

    def wanted(self) -> str:
        return f"a whole number from {self.least:,} to {self.most:,}"

    def shown(self, value: object) -> object:
        # Excel would cut a longer number short, and a seed must be seen whole.
        return value if len(str(value)) <= 11 else str(value)


@dataclass(frozen=True)
class Fraction(Kind):
    """A share, held as 0.9 and typed as 0.9, 90 or 90%."""

    least: float = 1e-9
    most: float = 0.999999

    def read(self, value: object, as_percent: bool) -> object:
        number, marked = _number_or_percent(value)
        if (number == 1 or 1 < number <= self.most) and not (marked or as_percent) and self.least <= 0.01:
            raise Unreadable(f"is {typed(number)}, which could mean {typed(number)}% or {typed_percent(number)}")
        # In a percent cell, a pasted 90 shows as 9000% and can only mean 90%. A typed 150% is a slip.
        in_percent = marked or (number >= 50 if as_percent else number > 1)
        share = float(f"{number / 100:.15g}") if in_percent else number
        if not self.least <= share <= self.most:
            raise Unreadable(self._refusal(share, marked or as_percent))
        return share

    def _refusal(self, share: float, in_percent: bool) -> str:
        taken, meant = typed_percent(share), typed_percent(100 * share)
        if in_percent and self.least <= 100 * share <= self.most:
            return (
                f"is {taken}. Excel stores {typed(100 * share)}, typed in a percent cell, as {taken}. For {meant}, "
                f"type {meant}"
            )
        if self.least >= 0.5 and 0 < share <= 0.2:
            return f"is {taken}. If that is the risk, the confidence is {typed_percent(1 - share)}"
        return f"is {taken}"

    def wanted(self) -> str:
        return f"a share from {typed_percent(self.least)} to {typed_percent(self.most)}"

    def shown(self, value: object) -> object:
        assert isinstance(value, float)
        return typed_percent(value)


@dataclass(frozen=True)
class Percent(Kind):
    """A percent, held as 10 and typed as 10, 10% or B10."""

    least: float = 1e-7
    most: float = 99.9999

    def read(self, value: object, as_percent: bool) -> object:
        named = re.fullmatch(r"b ?([\d.]+) ?(?:life|수명)?", clean(str(value)), re.IGNORECASE)
        number, _ = _number_or_percent(named[1] if named else value)
        if as_percent and not isinstance(value, str):
            number = float(f"{100 * number:.15g}")
        if not self.least <= number <= self.most:
            raise Unreadable(f"is {quoted(number)}")
        return number

    def wanted(self) -> str:
        return f"a percent from {typed(self.least)} to {typed(self.most)}"


@dataclass(frozen=True)
class Choice(Kind):
    """Each option may also be typed as its label, or in the words of `choice_words`."""

    options: tuple[str, ...]
    other_spellings: Mapping[str, str] = field(default_factory=dict)

    def read(self, value: object, as_percent: bool) -> object:
        spellings = {each: option for option in self.options for each in (option, label_of(option))}
        spellings |= self.other_spellings
        for spelling, option in spellings.items():
            if folded(spelling) == folded(str(value)):
                return option
        if named := option_named(clean(str(value)), self.options, self.other_spellings):
            return named
        raise Unreadable(f"is {quoted(value)}")

    def wanted(self) -> str:
        return listed(self.options, "or")


@dataclass(frozen=True)
class Text(Kind):
    longest: int

    def read(self, value: object, as_percent: bool) -> object:
        text = " ".join((f"{value:.15g}" if isinstance(value, float) else str(value)).split())
        if printable(text) != text:
            raise Unreadable("holds a character that cannot be printed")
        if len(text) > self.longest:
            raise Unreadable(f"is {len(text):,} characters long")
        return text

    def wanted(self) -> str:
        return f"text of at most {self.longest} characters"


def _number_or_percent(value: object) -> tuple[float, bool]:
    """A number, and whether it is marked as a percent."""
    number, unit = number_and_unit(value, in_thousands=False)
    if unit.casefold() == "ppm":
        return number / 10_000, True
    if unit and unit.casefold() not in _PERCENT_WORDS:
        raise _not_a_number(value)
    return number, bool(unit)


def number_and_unit(value: object, whole: bool = False, in_thousands: bool = True) -> tuple[float, str]:
    """A number, and the unit after it if there is one. With `in_thousands`, 10k and 2 million are numbers."""
    match = _WITH_UNIT.fullmatch(clean(value)) if isinstance(value, str) else None
    if not match or not match["unit"]:
        return plain_number(value, whole), ""
    numeral, unit = match["numeral"].strip(), match["unit"]
    if NumberStyle(None).is_ambiguous(numeral) and not whole and unit != "%":
        # The unit's language tells which mark parts thousands. Nobody types 1,000 h for one hour.
        if _WITH_DECIMAL_POINT.match(unit) or numeral.endswith(",000"):
            numeral = numeral.replace(",", "")
        else:
            raise _ambiguous(value, numeral)
    if NumberStyle(None).read(numeral) is None:
        raise _not_a_number(value)
    number = plain_number(numeral, whole)
    word, _, rest = unit.partition(" ")
    if in_thousands and word in _MULTIPLES:
        return float(f"{number * _MULTIPLES[word]:.15g}"), rest
    return number, unit


def plain_number(value: object, whole: bool = False) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        if not abs(value) < 1e308:  # type: ignore[operator]
            raise Unreadable("is not a finite number")
        return float(value)
    text = clean(value) if isinstance(value, str) else ""
    # A lone value has no others to go by. A point is a decimal one, and so is a comma that cannot part thousands.
    style = NumberStyle(None)
    if "," in text and style.is_ambiguous(text) and not whole:
        raise _ambiguous(text, text)
    if (number := style.read(text)) is None:
        raise _not_a_number(value)
    return number


def _ambiguous(value: object, numeral: str) -> Unreadable:
    whole, decimals = numeral[:-4], numeral[-3:]
    return Unreadable(f"is {quoted(value)}, which could mean {whole}{decimals} or {whole}.{decimals}")


def _not_a_number(value: object) -> Unreadable:
    return Unreadable(f"is {quoted(value)}, which is not a number")
