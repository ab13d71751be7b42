"""Tables that take the place of others in a run to which those do not apply."""

from dataclasses import replace

from ...model.layout import Sheet


def with_stand_ins(sheet: Sheet, **stand_ins: str) -> Sheet:
    """`stand_ins` gives, by the key of a table, the key of the one that may take its place."""
    slots = (
        replace(slot, keys=(*slot.keys, stand_ins[slot.keys[0]])) if slot.keys[0] in stand_ins else slot
        for slot in sheet.tables
    )
    return replace(sheet, tables=tuple(slots))
