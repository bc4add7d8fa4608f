"""Which file or sheet is which table, in folders and in zip files."""

import zipfile

import pytest

from engine.core.estimates import SIMULATED
from schemas.base.limits import LimitExceeded, Limits, applied
from schemas.readers import UnreadableFile, Upload, read_folder, read_tables
from schemas.survey.tables import SURVEY
from tests.schemas.readers.other_workbooks import zipped
from tests.schemas.readers.test_workbook import saved, workbook
from tests.schemas.tiny_survey import CSV, check, codes, refusal, tables, uploads

FILES = {f"{name}.csv": text for name, text in CSV.items()}


@pytest.fixture(scope="module")
def clean():
    return check(tables()).sha256


def sent(files, **kwargs):
    return [Upload("tables", "survey.zip", zipped(files, **kwargs))]


@pytest.mark.parametrize("folder", ["", "survey/", "a\\b\\"])
def test_a_zipped_folder_is_read_as_the_folder_is(folder, clean):
    others = {"fixes.csv": "a", "import_notes.csv": "b", "truth.json": "{}", "about.txt": '"'}
    files = {folder + name: text for name, text in (FILES | others).items()}
    checked = check(sent(files | {"__MACOSX/effort.csv": "\0", "._effort.csv": "\0"}))
    assert (checked.sha256, checked.warnings) == (clean, ())


def test_a_zip_file_on_the_disk(clean, tmp_path):
    (tmp_path / "survey.zip").write_bytes(zipped({"s.xlsx": saved(workbook())[0].data}))
    assert read_folder(tmp_path / "survey.zip", SURVEY).sha256 == clean
    assert read_folder(tmp_path, SURVEY).sha256 == clean


def test_one_zipped_table(clean):
    assert check(uploads(effort=zipped({"2024.csv": CSV["effort"]}))).sha256 == clean


def test_a_zipped_simulation_is_still_called_simulated():
    assert check(sent(FILES | {"SIMULATED.txt": ""})).warnings == (SIMULATED,)


def test_two_surveys_in_one_zip_file_are_not_mixed(clean):
    checked = check(sent(FILES | {"old/effort.csv": "season"}))
    assert checked.sha256 == clean
    assert "old/effort.csv" in checked.warnings[0].message
    twice = {f"{folder}/{name}": text for folder in "ab" for name, text in FILES.items()}
    assert "given twice, in a/effort.csv and b/effort.csv" in str(refusal(sent(twice)))


def test_a_zip_file_cannot_unfold_past_the_limits():
    with applied(Limits(decompressed_bytes=100_000)):
        with pytest.raises(LimitExceeded, match="decompressed_bytes"):
            check(sent(FILES | {"effort.csv": "\n" * 100_000}))
        assert "effort is missing" in str(refusal(sent({"inner.zip": zipped(FILES)})))


def locked(data):
    flags = data.index(b"PK\x01\x02") + 8
    return data[:flags] + b"\x01" + data[flags + 1 :]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped(FILES)[:-30], "cut short"),
        (zipped(FILES, zipfile.ZIP_STORED).replace(b"ABC", b"ABD"), "damaged"),
        (zipped(FILES, zipfile.ZIP_BZIP2), "deflate"),
        (locked(zipped(FILES)), "password"),
        (zipped({"whale.jpg": ""}), "no CSV file or workbook"),
    ],
    ids=range(5),
)
def test_an_unreadable_zip_file_is_told_its_cause(data, cause):
    with pytest.raises(UnreadableFile, match=cause):
        check([Upload("tables", "survey.zip", data)])


def test_a_missing_table_names_the_sheets_that_were_ignored(clean):
    book = workbook()
    book["Sightings"].title = "Sighting"
    assert "sightings is missing. These sheets or files were ignored: Sighting." in str(
        refusal(saved(book))
    )
    assert read_tables(saved(book), SURVEY, {"Sighting": "sightings"}).sha256 == clean


def test_a_second_sheet_of_a_table_is_pointed_out():
    book = workbook()
    book.copy_worksheet(book["Sightings"]).title = "sightings (2)"
    [warning] = check(saved(book)).warnings
    assert "If sightings (2) holds more rows of sightings" in warning.message


@pytest.mark.parametrize("notes", [[["Simulated."]], [["Title", "A count"], ["Species", "Gray"]]])
def test_a_sheet_of_notes_is_not_the_table_about(notes, clean):
    book = workbook()
    sheet = book.create_sheet("About")
    for row in notes:
        sheet.append(row)
    assert (check(saved(book)).sha256, codes(saved(book))) == (clean, [("unknown_tables", None)])


def test_the_table_about_is_read_from_a_sheet_or_a_file():
    in_sheet = check(saved(workbook(tables() | {"about": [{"title": "Simulated humpbacks"}]})))
    in_file = check(sent(FILES | {"about.csv": "title\nSimulated humpbacks\n"}))
    assert in_sheet.frames["about"]["title"][1] == "Simulated humpbacks"
    assert in_sheet.sha256 == in_file.sha256


def test_a_file_that_is_taken_for_a_copy_is_named(clean):
    checked = check(sent(FILES | {"sightings.ods": "newer", "survey.xls": "", "effort.rds": ""}))
    [warning] = checked.warnings
    assert checked.sha256 == clean
    assert warning.message.endswith("are not opened: sightings.ods, survey.xls.")


def test_a_table_in_a_zip_file_within_another_is_not_lost_in_silence():
    twice = zipped({"inner.zip": zipped({"paired.csv": CSV["paired"]})})
    with pytest.raises(UnreadableFile, match="only another zip"):
        check(uploads(paired=twice))
