"""Only what is read counts against a limit, and it counts before the reading starts."""

import struct

import pytest

from schemas.base.limits import LimitExceeded, Limits, applied
from schemas.readers import UnreadableFile, Upload, delimited, workbook
from schemas.readers.sheets import whole, xlsx
from schemas.readers.sheets.compound import compound_file
from tests.schemas.readers.other_workbooks import (
    Error,
    Padded,
    ods,
    ods_of,
    record,
    repeated,
    xls,
    xlsx_of,
    zipped,
)
from tests.schemas.readers.test_workbook import saved
from tests.schemas.readers.test_workbook import workbook as survey_book
from tests.schemas.readers.test_xls_and_ods import sent, sheets
from tests.schemas.tiny_survey import CSV, SEPARATE, check, refusal, tables, uploads

END = b"</sheetData>"


def by_openpyxl(book):
    written = survey_book({"none": [{}]})
    written.remove(written.active)
    for name, rows in book.items():
        sheet = written.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(written)[0].data


every_format = pytest.mark.parametrize("write", [xls, ods, by_openpyxl])


@pytest.fixture(scope="module")
def clean():
    return check(tables()).sha256


@pytest.fixture
def nothing_is_read(monkeypatch):
    def read(*_):
        pytest.fail("The work began before the limit was checked.")

    monkeypatch.setattr(whole, "_read_apart", read)
    monkeypatch.setattr(xlsx, "scan_sheet", read)
    monkeypatch.setattr(delimited, "grid_table", read)
    monkeypatch.setattr(workbook, "grid_table", read)


@every_format
def test_a_sheet_that_is_not_read_may_pass_any_limit(write, clean):
    book = {"wide": [[1] * 213], **sheets(), "long": [[1]] * 200}
    with applied(Limits(rows=20)):
        checked = check(sent(write(book)))
    assert checked.sha256 == clean
    assert [each.message for each in checked.warnings] == [
        "These sheets of survey are ignored: wide, long."
    ]


@every_format
def test_a_search_by_header_passes_over_it_unless_nothing_else_is_found(write):
    book = {"Totals": [[1] * 213], "Sheet2": sheets()["paired"]}
    assert len(check([Upload("paired", "a", write(book))], SEPARATE).frames["paired"]) == 2
    with pytest.raises(LimitExceeded, match=r"\(columns\)"):
        check([Upload("paired", "a", write(book | {"Sheet2": [["Simulated"]]}))], SEPARATE)


@every_format
def test_every_table_is_measured_before_any_is_read(write, nothing_is_read):
    with pytest.raises(LimitExceeded, match=r"\(columns\)"):
        check(sent(write(sheets() | {"seasons": [[1] * 201]})))


@pytest.mark.parametrize("write", [ods, by_openpyxl])
def test_the_last_row_that_is_allowed_is_read_and_the_next_is_not(write, request):
    data = write({"effort": sheets()["effort"]})
    with applied(Limits(rows=5)):
        assert len(check(sent(data), SEPARATE).frames["effort"]) == 5
    request.getfixturevalue("nothing_is_read")
    with applied(Limits(rows=4)), pytest.raises(LimitExceeded, match=r"\(rows\)"):
        check(sent(data), SEPARATE)


@pytest.mark.parametrize(
    ("limit", "value"), [("rows", 5), ("cells", 45), ("columns", 9), ("cell_characters", 400)]
)
def test_so_it_is_with_text_files(limit, value, request):
    text = CSV["effort"].replace("w1", '"w\n1"').replace("w2", "w" * 400).replace("\n19", "\n\n19")
    files = {"paired.csv": CSV["paired"], "effort.csv": f"Simulated\n{text},,,\n"}
    with applied(Limits(**{limit: value})):
        assert len(check(sent(zipped(files)), SEPARATE).frames["effort"]) == 5
    request.getfixturevalue("nothing_is_read")
    with applied(Limits(**{limit: value - 1})), pytest.raises(LimitExceeded, match=limit):
        check([*uploads()[3:], Upload("effort", "effort.csv", text.encode())], SEPARATE)


@pytest.mark.parametrize(
    ("row", "titles", "limit"),
    [
        (repeated(10**6, 12, Error("#DIV/0!")), "abcdefgh", "cells"),
        (repeated(10**6, 12, Padded(7)), CSV, "cells"),
        (repeated(10**6 + 2, 1), ["effort"], "rows"),
        (repeated(10**6, 1, "x" * 400), ["effort"], "workbook_bytes"),
        (repeated(1, 1).replace("x<", '<text:s text:c="999999999"/><'), CSV, "workbook_bytes"),
    ],
    ids=["errors", "leading zeros", "rows", "texts", "spaces"],
)
def test_repeats_are_counted_and_not_unfolded(row, titles, limit, nothing_is_read):
    with pytest.raises(LimitExceeded, match=rf"\({limit}\)"):
        check(sent(ods_of(dict.fromkeys(titles, row))))


def test_a_repeated_error_stands_in_each_of_its_cells_and_no_other():
    rows = repeated(2, 2, Error("#DIV/0!")) + repeated(1, 1, 1987)

    def edit(xml):
        return xml.replace("</table:table-row>", f"</table:table-row>{rows}", 1)

    data = ods({"seasons": [["season", "migration_days", "migration_start"]]}, edit)
    faults = refusal(sent(data), SEPARATE).faults
    found = {(each.row, each.column) for each in faults if each.value == "#DIV/0!"}
    assert found == {(row, name) for row in (1, 2) for name in ("season", "migration_days")}


@pytest.mark.parametrize(
    "write",
    [lambda names: xls(names, container=compound_file), ods_of, xlsx_of],
    ids=["xls", "ods", "xlsx"],
)
def test_a_list_of_sheets_has_an_end(write):
    with pytest.raises(UnreadableFile, match="more than 10,000"):
        check(sent(write(dict.fromkeys(map(str, range(10_001)), ""))))


def formatted(first, last, cell):
    cells = b"".join(cell.replace(b"?", bytes([letter])) for letter in b"ABCDEFGHIJKL")
    row = b'<row r="#">%b</row>' % cells
    return b"".join(row.replace(b"#", b"%d" % number) for number in range(first, last))


@pytest.mark.parametrize("cell", [b'<c r="?#" s="1"/>', b'<c r="?#" s="1" t="n"></c>'])
def test_cells_that_are_only_formatted_are_not_counted(cell, clean):
    rule = b"<conditionalFormatting><cfRule><f>1</f></cfRule></conditionalFormatting>"
    below = formatted(7, 2000, cell) + END + rule
    with applied(Limits(cells=1000)):
        assert check(saved(survey_book(), edit=lambda xml: xml.replace(END, below))).sha256 == clean


def test_a_row_far_below_formatted_ones_is_still_read():
    book = survey_book({"paired": tables()["paired"]})
    book["Paired"].move_range("A1:E3", rows=6000)
    above = b"<sheetData>" + formatted(1, 6000, b'<c r="?#" s="1"/>')
    upload = saved(book, edit=lambda xml: xml.replace(b"<sheetData>", above))
    assert len(check(upload, SEPARATE).frames["paired"]) == 2


def test_the_cells_of_a_chart_are_not_those_of_its_sheet():
    cell = record(0x203, struct.pack("<3Hd", 0, 0, 0, 1))
    chart = record(0x809, struct.pack("<HH12x", 0x600, 0x20)) + cell + record(0x0A)
    book = workbook.Workbook(xls({"Figure": []}, extra=chart), "a.xls")
    assert book.titles() == []


def test_a_sheet_with_only_rules_for_its_cells_is_empty():
    book = survey_book({"paired": [{}]})
    rule = b"<extLst><f>1</f></extLst></worksheet>"
    [upload] = saved(book, edit=lambda xml: xml.replace(b"</worksheet>", rule))
    assert workbook.Workbook(upload.data, "a.xlsx").titles() == []
