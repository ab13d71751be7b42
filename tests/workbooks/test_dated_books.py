"""Dates on a Data sheet and in the as_of cell, in workbooks that count from 1900 and from 1904."""

import json
from datetime import datetime

import openpyxl
import pytest

from tests.support.books import address_of, values
from tests.support.formatted_books import write_sheets

SETTINGS = ("--study", "life-data", *(f"--set={each}" for each in ("distribution=exponential", "time_unit=days")))
# One failure after 100 days, and a survivor of 365: the mean life is their sum over 1.
MEAN_LIFE = 465


def dated_book(path, from_1904, bare=False):
    cells = [(datetime(2024, *each), "d-mmm-yy") for each in ((1, 1), (4, 10))]
    start, failed = [each - 1462 * from_1904 for each in (45292, 45392)] if bare else cells
    return write_sheets(path, {"Data": [["Ship date", "Failure date"], [start, failed], [start]]}, from_1904)


def mean_life(cli, *arguments):
    status, out, err = cli("run", *arguments, "--json")
    assert status == 0, err
    report = json.loads(out)
    assert report["settings"]["as_of"] == "2024-12-31"
    return report["results"]["mean_life"]["estimate"]


@pytest.mark.parametrize(("from_1904", "bare"), [(False, False), (True, False), (True, True)])
def test_dates_given_by_data_read_back_the_same_from_the_saved_workbook(cli, tmp_path, from_1904, bare):
    data, out = dated_book(tmp_path / "log.xlsx", from_1904, bare), tmp_path / "out.xlsx"
    as_of = ("--set=as_of=31/12/24", "--set=date_order=day-first", "--set=method=mle")
    assert mean_life(cli, *SETTINGS, *as_of, "--data", data, "-o", out) == pytest.approx(MEAN_LIFE)
    assert values(out)["Input"][address_of(out, "as_of")] == "2024-12-31"
    assert mean_life(cli, out) == pytest.approx(MEAN_LIFE)


def test_a_date_typed_in_the_as_of_cell_counts_from_the_workbooks_own_year(cli, tmp_path):
    path = dated_book(tmp_path / "log.xlsx", from_1904=True)
    assert cli("run", path, *SETTINGS, "--set=as_of=2024-06-30", "--set=method=mle")[0] == 0
    book = openpyxl.load_workbook(path)
    cell = book["Input"][address_of(path, "as_of")]
    assert (book.epoch.year, cell.number_format) == (1904, "yyyy-mm-dd")
    cell.value = 45657 - 1462  # Excel shows 45657 as 31 December 2024
    book.save(path)
    assert mean_life(cli, path) == pytest.approx(MEAN_LIFE)
