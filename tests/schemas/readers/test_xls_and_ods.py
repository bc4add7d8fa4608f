"""xls and ods files, which have the guards that xlsx files have."""

import datetime
import struct

import pytest

from schemas.base.limits import LimitExceeded, Limits, applied
from schemas.readers import UnreadableFile, Upload, read_folder
from schemas.survey.tables import SURVEY
from tests.schemas.readers import other_workbooks as books
from tests.schemas.readers.other_workbooks import Error, Formula, Merged, Padded, ods, record, xls
from tests.schemas.tiny_survey import CSV, check, refusal, tables

both = pytest.mark.parametrize("write", [xls, ods])


@pytest.fixture(scope="module")
def clean():
    return check(tables()).sha256


def sheets():
    def cell(header, value):
        is_time = header in ("start", "end", "time", "migration_start")
        return datetime.datetime.fromisoformat(value) if is_time else value

    return {
        name: [list(rows[0]), *([cell(*each) for each in row.items()] for row in rows)]
        for name, rows in tables().items()
    }


def sent(data):
    return [Upload("tables", "survey", data)]


@both
def test_cells_are_read_as_they_are_shown(write, clean):
    book = sheets()
    effort = book["effort"]
    effort[1][6] = Padded(7)
    effort[3][0], effort[4][0], effort[5][0] = Merged(1987, 3), None, None
    effort[3][8], effort[4][8] = Formula(2), Formula(0)
    book["sightings"][1][4] = Error("#N/A")
    book["paired"] = [[], ["Simulated pairs"], *([None, *row] for row in book["paired"])]
    checked = check(sent(write(book)))
    assert (checked.sha256, checked.warnings) == (clean, ())


@both
def test_an_error_is_not_taken_for_a_gap(write):
    book = sheets()
    book["effort"][2][7] = Error("#DIV/0!")
    [fault] = refusal(sent(write(book))).faults
    assert (fault.row, fault.column, fault.value) == (2, "visibility", "#DIV/0!")


@both
def test_a_formula_with_no_result_is_refused(write):
    book = sheets()
    book["effort"][2][8] = Formula(None)
    with pytest.raises(UnreadableFile, match="never calculated, in the column beaufort"):
        check(sent(write(book)))


def test_an_empty_result_is_a_gap_where_a_spreadsheet_calculated_it(clean):
    book = sheets()
    book["sightings"][1][4] = Formula(None)
    assert check(sent(xls(book, settings=record(0x1C1, bytes(8))))).sha256 == clean


@both
def test_a_folder_is_searched_for_them_only_while_a_table_is_missing(write, clean, tmp_path):
    book = sheets()
    book["seasons"][1][2] = 91
    (tmp_path / f"survey.{write.__name__}").write_bytes(write(book))
    assert read_folder(tmp_path, SURVEY).frames["seasons"]["migration_days"][1] == 91
    for name, text in CSV.items():
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
    assert read_folder(tmp_path, SURVEY).sha256 == clean


def repeated(rows, columns, text="x"):
    cell = f'table:number-columns-repeated="{columns}" office:value-type="string"'
    row = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {cell}>'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
    )
    return ods({"effort": []}, lambda xml: xml.replace('"effort">', f'"effort">{row}'))


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (repeated(10**9, 1), "rows"),
        (repeated(1, 10**9), "columns"),
        (repeated(1000, 200), "cells"),
        (ods({"effort": [[" " * 2_000_000]]}), "workbook_bytes"),
        (xls({"effort": []}, extra=record(0x203, struct.pack("<3Hd", 65000, 0, 0, 1))), "rows"),
        (xls({"effort": []}, extra=record(0x203, struct.pack("<3Hd", 0, 65000, 0, 1))), "columns"),
    ],
    ids=["ods rows", "ods columns", "ods cells", "ods bytes", "xls rows", "xls columns"],
)
def test_a_small_file_cannot_unfold_past_the_limits(data, limit):
    limits = Limits(workbook_bytes=1_000_000, rows=1000, cells=100_000)
    with applied(limits), pytest.raises(LimitExceeded, match=rf"\({limit}\)"):
        check(sent(data))


def with_a_ring(data):
    return data[:520] + struct.pack("<I", 2) + data[524:]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (xls(sheets())[:3000], "damaged"),
        (with_a_ring(xls(sheets())), "damaged"),
        (xls(sheets(), settings=record(0x2F, bytes(6))), "password"),
        (books.compound_file("EncryptedPackage", b""), "password"),
        (books.compound_file("WordDocument", b""), "not a workbook"),
        (ods({}), "holds no sheets"),
        (books.zipped({"mimetype": ""}), "lacks its content.xml"),
        (ods(sheets(), lambda xml: "<!DOCTYPE a>" + xml), "document type"),
        (ods(sheets(), lambda xml: xml[:-99]), "damaged"),
        (ods(sheets(), lambda xml: xml.replace('value="3"', 'value="x"')), "damaged"),
    ],
    ids=range(10),
)
def test_an_unreadable_file_is_told_its_cause(data, cause):
    with pytest.raises(UnreadableFile, match=cause):
        check(sent(data))
