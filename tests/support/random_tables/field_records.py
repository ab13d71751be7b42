"""Units in the field, by their dates or with ages at entry. A unit is (entry, last age, whether it failed)."""

from collections import Counter
from datetime import date, timedelta
from typing import NamedTuple

from .harmless import OF_UNITS
from .lives import status_codes
from .writing import USUAL, Draft

_AS_OF = date(2024, 11, 30)
_SURE_FORMS = [
    *(lambda day, form=form: day.strftime(form) for form in ("%Y-%m-%d", "%d-%b-%y", "%B %d, %Y", "%Y/%m/%d 00:00")),
    lambda day: f"{day.year}년 {day.month}월 {day.day}일",
    lambda day: f"{day.year}. {day.month}. {day.day}.",
]
_OPEN_FORMS = [
    ("day-first", "%d/%m/%Y"),
    ("day-first", "%d.%m.%y"),
    ("month-first", "%m/%d/%Y"),
    ("month-first", "%m/%d/%y 12:00 AM"),
    ("year-first", "%y.%m.%d"),
    ("", "%Y%m%d"),
]


class _Unit(NamedTuple):
    start: date
    entry: int
    age: int
    failed: bool

    def on(self, age):
        return self.start + timedelta(age)

    @property
    def end(self):
        """None while it is in service."""
        return self.on(self.age) if self.failed or self.on(self.age) < _AS_OF else None


def _units(rng, with_removals, with_entry):
    """At least one has failed, and one is still in service."""
    units = []
    for index in range(rng.randint(6, 20)):
        now = rng.randint(100, 1500)
        fate = ("failed", "running")[index] if index < 2 else rng.choice(["failed", "running", "removed"])
        age = now if fate == "running" or (fate == "removed" and not with_removals) else rng.randint(20, now - 1)
        entry = rng.randint(1, age - 1) if with_entry and (index < 3 or rng.random() < 0.7) else 0
        units.append(_Unit(_AS_OF - timedelta(now), entry, age, fate == "failed"))
    return units


def _entry_ages(unit, status):
    return {"entry": unit.entry, "life": unit.age, **status}


def _start_and_stop(unit, status):
    return {"record start": unit.entry, "record stop": unit.age, **status}


def _failure_dates(unit, status):
    return {"start date": unit.start, "failure date": unit.end}


def _removal_dates(unit, status):
    return {"start date": unit.start, "removal date": unit.end, **status}


def _failure_and_removal_dates(unit, status):
    ends = (unit.end, None) if unit.failed else (None, unit.end)
    return {"start date": unit.start, "failure date": ends[0], "removal date": ends[1]}


def _entry_dates(unit, status):
    return {"start date": unit.start, "entry date": unit.on(unit.entry), "failure date": unit.end}


# Each with whether units are removed unfailed, and whether they enter late.
_LAYOUTS = [
    (_entry_ages, True, True),
    (_start_and_stop, True, True),
    (_failure_dates, False, False),
    (_failure_dates, False, False),
    (_removal_dates, True, False),
    (_failure_and_removal_dates, True, False),
    (_entry_dates, False, True),
]


def field_records(rng, wording):
    layout, *features = rng.choice(_LAYOUTS)
    units, (key, failed, survived) = _units(rng, *features), status_codes(rng, wording)
    order, write = "", rng.choice(_SURE_FORMS)
    if wording != USUAL and rng.random() < 0.6:
        order, form = rng.choice(_OPEN_FORMS)
        write = lambda day: day.strftime(form)  # noqa: E731
    rows = [layout(each, {key: failed if each.failed else survived}) for each in units]
    rows = [{name: write(cell) if isinstance(cell, date) else cell for name, cell in row.items()} for row in rows]
    is_dated = "start date" in rows[0]
    return Draft(
        layout.__name__.strip("_").replace("_", " "),
        rows,
        Counter(each[1:] for each in units),
        "" if is_dated else "life" if "life" in rows[0] else "record stop",
        {"as_of": _AS_OF.isoformat(), "time_unit": "days"} if is_dated else {},
        OF_UNITS,
        failure_word=str(failed) if key in rows[0] and failed is not None else "",
        date_order=order,
    )


def records_as_read(data, settings):
    units = Counter()
    for entry, time, end, status, quantity in zip(
        *map(data.column, ("entry", "time", "time_end", "status", "quantity")), strict=True
    ):
        units[entry or 0, time if end is None else (time, end), status != "S"] += 1 if quantity is None else quantity
    return +units
