"""The groups in a table of lives: a column that names each row's, or a column of times for each."""

import numpy as np

from ...errors import InputError
from ...words import listed
from ..clocks import could_be_times, unnamed_clocks
from ..fields import Field
from ..options import SEVERAL_TIMES, name_for
from ..reader import Reader
from ..spec import MOST_GROUPS
from ..words.groups import group_rank, name_groups
from ..words.ideas import Idea
from ..words.statuses import status_of

_UNNAMED = "(no group given)"
_ABOUT_OUTCOMES = (Idea.STATUS, Idea.SUSPENDED, Idea.COUNT, Idea.MODE)


def choose_column(reader: Reader) -> None:
    if "group" not in reader.spec.by_key or reader.is_settled("group"):
        return
    named = reader.free(lambda each: group_rank(each.heading) is not None and not _holds_statuses(each))
    named.sort(key=lambda each: group_rank(each.heading) or 0)
    usable = [each for each in named if 1 < len(_keys(each)) <= MOST_GROUPS and (each.repeats or not each.is_full)]
    for field in named:
        if field.usual and len(_keys(field)) > MOST_GROUPS:
            reader.data.warnings.append(
                f"{field} names {len(_keys(field)):,} groups, past the limit of {MOST_GROUPS}, so they were pooled "
                "and not "
                "compared. Merge some, or leave some out."
            )
    if usable:
        reader.take("group", usable[0])
    if len(usable) > 1:
        reader.data.warnings.append(
            f"The groups were taken from {usable[0]}. To compare by {usable[1]}, set columns to "
            f'"{reader.setting_for({"group": usable[1]})}".'
        )


def _keys(field: Field) -> set[str]:
    return {word.casefold() for word in field.words}


def _holds_statuses(field: Field) -> bool:
    words = field.words[:50]
    return any(len(word) > 2 and status_of(word) for word in words) or {word.upper() for word in words} == {"F", "S"}


def names(reader: Reader) -> list[str]:
    """Of each row's group. Names that differ only in case are one."""
    field = reader.roles["group"]
    if len(_keys(field)) > MOST_GROUPS:
        raise InputError(
            f"In the data, {field} names {len(_keys(field)):,} groups, past the limit of {MOST_GROUPS}. Merge some, or "
            "leave some out."
        )
    spelling = {word.casefold(): word.removesuffix(" 00:00:00")[:200] for word in field.words[::-1]}
    found = [
        spelling[text.casefold()] if filled else "" for text, filled in zip(field.texts, field.filled, strict=True)
    ]
    if field.is_full or not is_named_once(field):
        return [name or _UNNAMED for name in found]
    reader.how[field] = "Each name holds for the rows below it."
    return [found[row] for row in np.maximum.accumulate(field.filled * np.arange(len(found)))]


def is_named_once(field: Field) -> bool:
    """As with merged cells, where a group is named only in its first row."""
    return bool(field.filled[0]) and not field.repeats


def columns_of_times(reader: Reader) -> dict[Field, float | str]:
    """Each with its group's name. None are given unless there are several."""
    if "group" not in reader.spec.by_key or reader.is_settled("time", "group", "inspection", "start_date"):
        return {}
    fields = [each for each, role in reader.role_of.items() if role == SEVERAL_TIMES] or _likely_columns(reader)
    if len(fields) > MOST_GROUPS:
        raise InputError(f"The data have {len(fields)} columns of times, past the limit of {MOST_GROUPS} groups.")
    for field in fields:
        reader.take("time", field, "The times of the group that its heading names.")
    if fields and (others := reader.free(lambda each: each.heading.has(*_ABOUT_OUTCOMES) and not each.is_row_number)):
        raise InputError(
            f"In the data, each group has a column of times, and {others[0]} cannot be tied to one of them. Put the "
            "groups under one another, with a column headed group. Or write + after each survivor's time, as in 1000+, "
            f'and set columns to "{reader.setting_for({"ignore": others[0]})}".'
        )
    units = {each.heading.unit for each in fields}
    return {each: (each.heading.name if len(units) == 1 else each.heading.text) or str(each) for each in fields}


def _likely_columns(reader: Reader) -> list[Field]:
    def may_be_lives(field: Field) -> bool:
        is_other = field.heading.has(
            Idea.START, Idea.END, Idea.ENTRY, Idea.SUSPENDED, Idea.COUNT, Idea.STATUS, Idea.DERIVED
        )
        return field.is_numeric and not (field.is_dates or field.is_flags or field.is_row_number or is_other)

    fields = reader.free(may_be_lives)
    if len(fields) < 2 or any(each.usual == "time" and not each.heading.unit for each in fields):
        return []
    if name_groups([each.heading for each in fields]):
        return fields
    # Lists of unlike lengths are no record of the same units.
    are_lists = (
        all(each.filled[: each.filled.sum()].all() for each in fields)
        and len({each.filled.sum() for each in fields}) > 1
    )
    if not (
        are_lists and fields == unnamed_clocks(reader) and len(reader.free()) == len(fields) and reader.frame.headings
    ):
        return []
    if not all(could_be_times(each, alone=False) for each in fields):
        return []
    setting = f"{SEVERAL_TIMES}={', '.join(name_for(each, reader.fields) for each in fields)}"
    reader.doubt(
        f"{listed([str(each) for each in fields[:4]])} were read as the failure times of groups to compare.",
        f'To confirm it, set columns to "{setting}". '
        + reader.if_so(f"{fields[1]} lists survivors", {"time": fields[0], "suspension_time": fields[1]}),
        {"time": fields[0], "suspension_time": fields[1]} if len(fields) == 2 else None,
    )
    return fields
