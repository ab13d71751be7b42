"""A data file brought into an open workbook. It gets a new sheet, so that nothing is replaced."""

import itertools
import re
from pathlib import Path

import xlwings as xw

from ...model.data.copying import Days, Share, as_typed
from ...model.data.reading import read_data
from ...model.entries import reading_settings
from ...model.errors import InputError
from ...model.placement import Block
from ...model.places import Cell, cell_name
from ...studies import load_study
from ..data_files import file_source
from ..input_sheet import INPUT, InputSheet
from .reading import read_grid
from .writing import write_blocks

_LONGEST_NAME = 26


def import_table(book: xw.Book, path: Path) -> str:
    """Gives what to tell the user. Input is pointed at the new sheet."""
    sheets = {sheet.name.casefold(): sheet for sheet in book.sheets}
    if (form_sheet := sheets.get(INPUT.casefold())) is None:
        raise InputError("This workbook has no Input sheet. Choose New study on the LifeSim tab, and import into that.")
    typed = InputSheet.find(INPUT, read_grid(form_sheet, INPUT))
    study = load_study(typed.study().value, typed.study().place)
    if study.data is None:
        raise InputError(
            f"The {study.name} study takes no data. Choose New study for one that does, such as Life data."
        )
    entries = typed.entries(study.form)
    if (place := entries["data_sheet"].place) is None or not typed.is_current(study):
        raise InputError(
            "This workbook was made by another release. Press Run, and import into the copy that it makes."
        )
    settings = reading_settings(study.form, entries)
    # In this workbook, data_sheet names the sheet that was read until now.
    wanted = settings["data_sheet"] if str(settings["data_sheet"]).casefold() not in sheets else None
    table = file_source(path)(study.data, settings | {"data_sheet": wanted})
    if not table.rows:
        raise InputError(f"{path.name} is empty. Choose a file that holds the data.")
    try:
        rows, note = read_data(table, study.data, settings).as_sheet().rows, "Press Run."
    except InputError:
        rows, note = as_typed(table, settings["decimal_mark"]), "Press Run, which will say what is unclear in them."
    name = _free_name(path.stem, {*sheets, *(each.name.casefold() for each in study.sheets)})
    write_blocks(book.sheets.add(name, after=form_sheet), [Block(0, 0, [list(map(_written, row)) for row in rows])])
    write_blocks(form_sheet, [Block(place.row, place.column, [[name]])])
    pointer = f"{INPUT}!{cell_name(place.row, place.column)}"
    return " ".join(
        filter(None, [f"The data are on a new sheet, {name}, which {pointer} now names.", table.guess, note])
    )


def _written(cell: Cell) -> Cell:
    """As text that says what it is, since the new sheet has no formats."""
    if isinstance(cell, Days):
        seconds = round(cell * 86_400, 3)
        return f"{seconds // 3600:.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60:06.3f}".removesuffix(".000")
    return f"{100 * cell:.12g}%" if isinstance(cell, Share) else cell


def _free_name(stem: str, taken: set[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\']", " ", stem)[:_LONGEST_NAME].strip() or "Imported"
    # Excel keeps the name History, and xlwings takes a sheet named like code or settings for its own.
    stem = f"{stem} data" if stem.casefold() == "history" or stem.endswith((".py", ".conf")) else stem
    names = (f"{stem} {number}" if number > 1 else stem for number in itertools.count(1))
    return next(name for name in names if name.casefold() not in taken)
