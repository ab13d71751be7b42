"""The rows of a long table. Through XlsxWriter, they took as long as reading and fitting them."""

import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from ...model.places import Cell
from ..package.book import Book
from .results import write_cell

SHORT_TABLE = 2000
# Text that a workbook stores just as it is, but for XML's own escapes.
_PLAIN_TEXT = re.compile(r"(?!.*_x)(?! )[^\x00-\x1f\ufffe\uffff]{1,1000}(?<! )")
_ROW = re.compile(r'<row r="(\d+)"[^>]*?(?:/>|>.*?</row>)', re.DOTALL)


class LongTable:
    """XlsxWriter writes the first rows, the last, and any with something new. `added_to` writes the rest alike."""

    def __init__(self, worksheet: Any, format_of: Callable[[type, int], Any]) -> None:
        self._worksheet, self._format_of = worksheet, format_of
        self._formats: dict[tuple[type, int], Any] = {}
        self._held_back: dict[int, Sequence[Cell]] = {}

    def write(self, rows: Sequence[tuple[int, Sequence[Cell]]]) -> None:
        """Each row comes with its number, from 0."""
        known_kinds: set[tuple[type, ...]] = set()
        texts = {cell for _, row in rows[SHORT_TABLE:] for cell in row if isinstance(cell, str)}
        odd_texts = {text for text in texts if not _PLAIN_TEXT.fullmatch(text)}
        for index, (number, row) in enumerate(rows):
            kinds = tuple(map(type, row))
            if SHORT_TABLE <= index < len(rows) - 1 and kinds in known_kinds and odd_texts.isdisjoint(row):
                self._held_back[number] = row
                continue
            known_kinds.add(kinds)
            for column, value in enumerate(row):
                if value is not None:
                    if (key := (type(value), column)) not in self._formats:
                        self._formats[key] = self._format_of(*key)
                    write_cell(self._worksheet, number, column, value, self._formats[key])

    def added_to(self, workbook: bytes) -> bytes:
        """The closed workbook, with the rows that were held back."""
        if not self._held_back:
            return workbook
        book = Book(workbook, self._worksheet.name)
        part = book.sheets()[self._worksheet.index].part
        head, written, foot = re.split("</?sheetData>", book.package.raw(part).decode())
        rows = {int(match[1]): match[0] for match in _ROW.finditer(written)} | dict(self._rows_as_xml())
        body = "".join(rows[number] for number in sorted(rows))
        book.package.put(part, f"{head}<sheetData>{body}</sheetData>{foot}".encode())
        return book.package.to_bytes()

    def _rows_as_xml(self) -> Iterable[tuple[int, str]]:
        columns = {column: xl_col_to_name(column) for _, column in self._formats}
        styles = {key: f' s="{look.xf_index}"' if look else "" for key, look in self._formats.items()}
        for index, row in self._held_back.items():
            number, xml = index + 1, ""
            for column, value in enumerate(row):
                if value is None:
                    continue
                start = f'<c r="{columns[column]}{number}"{styles[type(value), column]}'
                if isinstance(value, str):
                    xml += f'{start} t="inlineStr"><is><t>{escape(value, quote=False)}</t></is></c>'
                else:
                    xml += f"{start}><v>{value:.16G}</v></c>"
            yield number, f'<row r="{number}">{xml}</row>'
