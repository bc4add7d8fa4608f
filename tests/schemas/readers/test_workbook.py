"""xlsx files."""

import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from schemas.base.limits import LimitExceeded, Limits, applied
from schemas.readers import UnreadableFile, Upload, read_folder
from schemas.survey.tables import SURVEY
from tests.schemas.readers.other_workbooks import zipped
from tests.schemas.tiny_survey import check, codes, places, refusal, tables, uploads

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(scope="module")
def clean():
    return check(tables()).sha256


def workbook(survey=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (survey or tables()).items():
        sheet = book.create_sheet(name.title())
        sheet.append(list(rows[0]))
        for row in rows:
            sheet.append([_cell(value) for value in row.values()])
    return book


def _cell(value):
    is_time = re.match(r"\d{4}-\d\d-\d\d", str(value))
    return datetime.datetime.fromisoformat(value) if is_time else value


def saved(book, field="tables", edit=None, part=SHEET):
    data = io.BytesIO()
    book.save(data)
    if edit:
        source, data = zipfile.ZipFile(data), io.BytesIO()
        with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
            for name in source.namelist():
                target.writestr(name, (edit if name == part else bytes)(source.read(name)))
    return [Upload(field, "survey.xlsx", data.getvalue())]


def test_a_sheet_a_table_in_either_date_system(clean, tmp_path):
    book = workbook()
    book.create_sheet("Empty")
    assert (check(saved(book)).sha256, codes(saved(book))) == (clean, [])
    book.epoch = CALENDAR_MAC_1904
    book.save(tmp_path / "survey.xlsx")
    assert read_folder(tmp_path / "survey.xlsx", SURVEY).sha256 == clean
    assert read_folder(tmp_path, SURVEY).sha256 == clean


def test_cells_are_read_as_they_are_shown(clean):
    book = workbook()
    book["Effort"]["G2"] = 7
    book["Effort"]["G2"].number_format = "000"
    book["Effort"].merge_cells("A4:A6")
    book["Sightings"]["E2"] = "#N/A"
    book["Paired"].insert_rows(1, 2)
    book["Paired"].insert_cols(1)
    book["Paired"]["A1"] = "Simulated pairs"
    assert check(saved(book)).sha256 == clean


def test_dates_and_times_in_their_own_cells(clean):
    survey = tables()
    for row in survey["sightings"]:
        row["date"], row["time"] = row["time"][:10], datetime.time.fromisoformat(row["time"][11:])
    assert check(saved(workbook(survey))).sha256 == clean


def test_the_one_sheet_with_a_header_is_the_table(clean):
    book = workbook({"Sheet1": tables()["paired"]})
    book.create_sheet("Read me", 0).append(["Simulated."])
    book.create_sheet("Totals").append(["Year", "Whales"])
    others = [upload for upload in uploads() if upload.field != "paired"]
    assert check(others + saved(book, "paired")).sha256 == clean
    assert codes(others + saved(book, "paired")) == [("unknown_tables", None)]
    book.copy_worksheet(book["Sheet1"])
    assert "Name one of them paired" in str(refusal(others + saved(book, "paired")))


def test_cells_without_a_usable_value_are_refused():
    book = workbook()
    book["Effort"]["G2"] = "#REF!"
    book["Sightings"]["F2"] = datetime.date(2001, 1, 2)
    assert places(saved(book)) == [("effort", 1, "observer"), ("sightings", 1, "pod_size")]
    book["Sightings"]["E3"] = "=1+1"
    with pytest.raises(UnreadableFile, match="never calculated"):
        check(saved(book))


def test_a_calculated_formula_gives_its_value(clean):
    def as_formula(xml):
        assert b"<v>1968</v>" in xml
        return xml.replace(b"<v>1968</v>", b"<f>1967+1</f><v>1968</v>")

    assert check(saved(workbook(), edit=as_formula)).sha256 == clean


@pytest.mark.parametrize("claim", [b"A1:XFD1048576", b"A1:B2"])
def test_the_size_that_a_sheet_claims_is_not_believed(claim, clean):
    upload = saved(workbook(), edit=lambda xml: xml.replace(b"A1:I6", claim))
    assert check(upload).sha256 == clean


@pytest.mark.parametrize(
    ("rows", "limit"),
    [
        (b" " * 9_000_000, "workbook_bytes"),
        (b"<row>" + b"<c/>" * 600_000 + b"</row>", "columns"),
        (b"<row/>" * 300_000, "rows"),
        (b'<row r="999999999"><c><v>1</v></c></row>', "rows"),
        (b'<row r="7"><c r="XFD7"><v>1</v></c></row>', "columns"),
    ],
    ids=["bytes", "one wide row", "many rows", "a far row", "a far column"],
)
def test_a_small_file_cannot_unfold_past_the_limits(rows, limit):
    end = b"</sheetData>"
    upload = saved(workbook(), edit=lambda xml: xml.replace(end, rows + end))
    limits = Limits(workbook_bytes=8_000_000, rows=1000)
    with applied(limits), pytest.raises(LimitExceeded, match=rf"\({limit}\)"):
        check(upload)


def test_styles_may_take_only_a_share_of_the_limit():
    upload = saved(workbook(), edit=lambda xml: xml + b" " * 6_000_000, part="xl/styles.xml")
    with pytest.raises(LimitExceeded, match="styles"):
        check(upload)


def test_a_damaged_sheet_is_unreadable():
    with pytest.raises(UnreadableFile, match="damaged"):
        check(saved(workbook(), edit=lambda xml: xml[:-200]))


def prefixed(xml):
    """As the Open XML SDK writes a sheet."""
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


def with_cell(cell, written, spell=bytes):
    def edit(xml):
        edited, count = re.subn(
            rb'<c r="%b".*?</c>' % cell, b'<c r="%b"%b</c>' % (cell, written), xml
        )
        assert count == 1
        return spell(edited)

    return edit


@pytest.mark.parametrize("spell", [bytes, prefixed])
@pytest.mark.parametrize(
    "written",
    [
        b"><f>1+2</f><v>0</v>",
        b' t="str"><f>1+2</f>',
        b"><f>1+2</f><v/>",
        b'><f t="shared" si="0"/>',
    ],
    ids=["XlsxWriter", "openxlsx", "openpyxl", "shared"],
)
def test_a_formula_that_was_never_calculated_is_refused_whoever_wrote_it(written, spell):
    with pytest.raises(UnreadableFile, match="never calculated, in the column beaufort"):
        check(saved(workbook(), edit=with_cell(b"I2", written, spell)))


def test_a_zero_that_a_spreadsheet_calculated_is_a_value(clean):
    book = workbook()
    book.calculation.fullCalcOnLoad = False
    assert check(saved(book, edit=with_cell(b"I5", b"><f>1-1</f><v>0</v>"))).sha256 == clean


def test_a_formula_in_a_column_that_is_not_read_does_no_harm(clean):
    book = workbook()
    book["Effort"]["J1"], book["Effort"]["J2"] = "hours", "=24*(F2-E2)"
    assert check(saved(book)).sha256 == clean


@pytest.mark.parametrize("spell", [bytes, prefixed, lambda xml: xml.replace(b'"', b"'")])
def test_an_error_is_not_taken_for_a_gap(spell):
    edit = with_cell(b"H3", b' t="e"><v>#DIV/0!</v>', spell)
    [fault] = refusal(saved(workbook(), edit=edit)).faults
    assert (fault.row, fault.column, fault.value) == (2, "visibility", "#DIV/0!")


def test_marks_keep_their_places_in_a_table_that_starts_away_from_the_corner(clean):
    book = workbook()
    sheet = book["Effort"]
    sheet.move_range("A1:I6", rows=3, cols=2)
    sheet["I5"], sheet["I5"].number_format = 7, "000"
    sheet.merge_cells("C7:C9")
    assert check(saved(book)).sha256 == clean
    sheet["J6"] = "#DIV/0!"
    [fault] = refusal(saved(book)).faults
    assert (fault.row, fault.column, "line 6" in fault.message) == (2, "visibility", True)


def test_midnight_is_a_time_like_any_other():
    survey = tables()
    survey["effort"][0]["start"] = "1968-12-20T00:00:00"
    checked = check(saved(workbook(survey)))
    assert (checked.sha256, checked.warnings) == (check(survey).sha256, ())


def test_a_time_is_read_to_the_nearest_millisecond():
    book, days = workbook(), b"%.12f" % (32122 + 24_747_504.4998 / 86_400_000)
    edit = with_cell(b"E4", b' s="1"><v>%b</v>' % days)
    start = check(saved(book, edit=edit)).frames["effort"]["start"][3]
    assert str(start) == "1987-12-11 06:52:27.504000"


def test_a_filtered_sheet_gives_all_its_rows(clean):
    book = workbook()
    book["Effort"].auto_filter.ref = "A1:I6"
    book["Effort"].auto_filter.add_filter_column(0, ["1987"])
    book["Effort"].row_dimensions[2].hidden = True
    assert check(saved(book)).sha256 == clean


def test_formatting_far_from_the_table_is_not_counted(clean):
    far = b'<row r="1048576"><c r="XFD1048576" s="1"/></row></sheetData>'
    assert (
        check(saved(workbook(), edit=lambda xml: xml.replace(b"</sheetData>", far))).sha256 == clean
    )


def test_two_far_corners_are_refused_before_memory_is_set_aside():
    book = workbook()
    book["Effort"]["GR1000000"] = 1
    with pytest.raises(LimitExceeded, match=r"\(cells\)"):
        check(saved(book))


def with_shared_text(text, uses):
    """As Excel writes text: once, with each cell pointing to it."""
    source = zipfile.ZipFile(io.BytesIO(saved(workbook())[0].data))
    parts = {name: source.read(name) for name in source.namelist()}
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{text}</t></si></sst>"
    rows = (b'<row r="%d"><c r="A%d" t="s"><v>0</v></c></row>' % (n, n) for n in range(7, 7 + uses))
    parts[SHEET] = parts[SHEET].replace(b"</sheetData>", b"".join(rows) + b"</sheetData>")
    return [Upload("tables", "survey.xlsx", zipped(parts))]


def test_one_long_text_cannot_be_copied_past_the_limit():
    assert "Total" in [fault.value for fault in refusal(with_shared_text("Total", 1)).faults]
    limits = Limits(workbook_bytes=1_000_000)
    with applied(limits), pytest.raises(LimitExceeded, match="characters in a sheet"):
        check(with_shared_text("x" * 9000, 200))
