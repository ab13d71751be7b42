"""The columns that say which lot a row is of, when it shipped, and how many units it had."""

from collections.abc import Callable, Sequence
from typing import Any

from ...errors import InputError
from ...kinds import Unreadable
from ..fields import Field, text_of
from ..reader import Reader
from ..words.ideas import Idea
from ..words.statuses import summary_kind
from .headings import says
from .labels import Label, is_numbered, is_period, labels_of


def holds_periods(field: Field) -> bool:
    """Bare numbers do only under a heading that says so."""
    cells, text = list(field.tally), field.heading.text
    if 2 * sum(map(is_period, cells)) <= len(cells) or says(text, "count", "figure"):
        return False
    are_bare = 2 * sum(text_of(cell).isdigit() and is_numbered(cell) for cell in cells) > len(cells)
    return not are_bare or says(text, "period", "lot", "age")


def holds_counts(field: Field) -> bool:
    """A column with bad cells does too, so that those are refused by row."""
    return bool(field.amounts) and not (field.is_dates or holds_periods(field) or says(field.heading.text, "figure"))


def is_total(field: Field) -> bool:
    return field.heading.has(Idea.TOTAL) or summary_kind(field.heading.text) == "sure"


def take_first(reader: Reader, role: str, fields: Sequence[Field], *tests: Callable[[Field], object]) -> None:
    """Those that pass the first test that any does. If several do, the user is asked."""
    free = [each for each in fields if each not in reader.how]
    reader.take_one(role, next(filter(None, (list(filter(test, free)) for test in tests)), []))


def speaking_of(*keys: str) -> Callable[[Field], bool]:
    return lambda field: says(field.heading.text, *keys)


def choose_shipped(reader: Reader) -> Field:
    counts = reader.free(lambda each: holds_counts(each) and not says(each.heading.text, "returned"))
    take_first(
        reader,
        "shipped",
        counts,
        speaking_of("shipped"),
        speaking_of("built"),
        lambda each: (says(each.heading.text, "count") or each.heading.has(Idea.COUNT)) and not each.is_row_number,
    )
    if not reader.has("shipped"):
        others = [reader.if_so(f"{each} does", {"shipped": each}) for each in counts[:3] if not each.is_row_number]
        reader.ask(
            "In the data, no column gives the units shipped in each lot. Add one headed shipped.",
            *others,
            "If each lot has a column and each period a row, turn the table round: copy it, and use Paste Special, "
            "Transpose.",
        )
    reader.settle()
    return reader.roles["shipped"]


def read_labels(reader: Reader, *columns: Sequence[Any]) -> list[list[Label | None]]:
    """One order of day and month holds for them all."""
    try:
        labels = iter(labels_of([cell for column in columns for cell in column], reader.options.date_order))
    except Unreadable as error:
        raise InputError(str(error)) from None
    return [[next(labels) for _ in column] for column in columns]


def lot_names(reader: Reader) -> list[str]:
    """From a column of names, such as "Lot" beside "Ship month". Blank where there is none."""
    fields = reader.free(lambda each: says(each.heading.text, "lot") and not says(each.heading.text, "count"))
    if not fields:
        return [""] * len(reader)
    reader.pass_over(fields[0], "It names the lots.")
    return [text_of(cell) for cell in fields[0].cells]


def warn_of_pooling(reader: Reader) -> None:
    for field in reader.free(lambda each: not each.is_numeric and each.repeats and 1 < len(each.tally) <= 12):
        if field.is_full and not (field.is_dates or field.heading.has(Idea.NOTE)):
            reader.data.warnings.append(
                f"The rows differ in {field}, and were fitted together. If they are of products that fail differently, "
                "run each by itself."
            )
