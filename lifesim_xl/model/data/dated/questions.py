"""What a table of dates may mean, other than what it was taken to."""

from collections import Counter

from ..data import rows_named
from ..layouts.life_row import LifeRow
from ..reader import Reader
from ..words.date_headings import kind_of_date
from .columns import Moments
from .roles import FAILURE, INSPECTION, REMOVAL, START

_MOST_REASONS = 12
_FEWEST_MONTHS = 4


def ask_about_removals(reader: Reader) -> None:
    removal = reader.roles[REMOVAL]
    reasons = [
        each
        for each in [*filter(None, [reader.roles.get("mode")]), *reader.free()]
        if 1 < len(set(each.texts)) <= _MOST_REASONS and not each.is_dates and not (each.filled & ~removal.filled).any()
    ]
    reader.ask(
        f"In the data, {removal} says when units left service, and nothing says which of them had failed.",
        reader.if_so("all of them had", {FAILURE: removal}),
        f'If {reasons[0]} says which, set columns to "{reader.setting_for({"status": reasons[0]})}", and list the '
        "words that mean failed in failure_words."
        if reasons
        else "If not, add a status column of F and S.",
    )
    reader.settle()


def doubt_whole_months(reader: Reader, dates: dict[str, Moments]) -> bool:
    """Excel makes the first of the month of Jan-24."""
    given = {each for role in (START, FAILURE, REMOVAL) for each in dates[role] if each}
    if len(given) < _FEWEST_MONTHS or any(each.day != 1 for each in given):
        return False
    reader.doubt(
        "Every date is the first of a month, and was read as that very day, but only the month may be known.",
        "If so, the ages of the units still running are about half a month too high: give the middle of each month, "
        "as in 2024-01-15, or set as_of half a month earlier.",
    )
    return True


def doubt_other_dates(reader: Reader, running: list[int]) -> None:
    """A date that only some of the running units have may be the day on which they left."""
    if reader.is_settled(REMOVAL):
        return
    for field in reader.free(lambda each: each.is_dates and not each.is_full):
        rows = [reader.numbers[row] for row in running if field.filled[row]]
        if 0 < len(rows) < len(running) and kind_of_date(field.heading) not in ("start", "other", "entry"):
            reader.doubt_between(
                f"The units in {rows_named(rows)} were read as still running, but they have a date in {field}.",
                ("they left service then", {REMOVAL: field}),
                {"ignore": field},
            )


def doubt_uninspected_time(reader: Reader, rows: list[int]) -> None:
    """`rows` were taken to run until as_of, though they were inspected before it."""
    if rows:
        reader.doubt(
            f"Units with no failure date were taken to be working at as_of, but if only an inspection finds a "
            f"failure, they are known to have worked only until {reader.roles[INSPECTION]}.",
            "If so, clear as_of. If not, clear the inspection dates of those units.",
            trial={"seen_at_inspection": True},
        )


def doubt_repeated_units(reader: Reader, rows: list[LifeRow]) -> None:
    """A unit with a row for each claim, or one in a list of shipments and another in a list of returns."""
    if reader.has("quantity"):
        return
    starts = reader.roles[START].cells
    for field in reader.free(lambda each: each.names_units and each.repeats and 2 * len(each.tally) > len(rows)):
        units = Counter((field.cells[each.row], starts[each.row]) for each in rows if field.filled[each.row])
        if again := [reader.numbers[each.row] for each in rows if units[field.cells[each.row], starts[each.row]] > 1]:
            reader.doubt(
                f"Each row was read as a unit of its own, but {field} and the start date repeat in "
                f"{rows_named(again)}.",
                "Give each unit one row, with its first failure. A part that replaced it has a row of its own, which "
                f"starts then. {reader.if_so('they are different units', {'ignore': field})}",
            )
            return
