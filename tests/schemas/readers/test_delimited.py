"""CSV and TSV files."""

import re

import pytest

from schemas.readers import UnreadableFile, Upload, read_folder
from schemas.readers.delimited import delimited_table
from schemas.survey.tables import SURVEY
from schemas.tables import Findings
from tests.schemas.tiny_survey import CSV, SEPARATE, check, codes, places, refusal, tables, uploads


def semicolons(text):
    return text.replace(",", ";").replace(".", ",")


def with_header(change):
    return lambda text: change(text.split("\n")[0]) + text[text.index("\n") :]


def row_names(corner):
    def change(text):
        header, *rows = text.splitlines()
        return "\n".join([corner + header, *(f"{n},{row}" for n, row in enumerate(rows))])

    return change


def archive_names(header):
    names = {"season": "Start.year", "visibility": "vis", "period": "key", "solo": "only"}
    names |= {"pod_size": "podsize", "true_size": "True", "recorded_size": "Estimate"}
    return ",".join(names.get(name, name) for name in header.split(","))


SAME_CONTENT = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: text.replace("é", "e\u0301"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "semicolons": semicolons,
    "excel's sep line": lambda text: "sep=;\n" + semicolons(text),
    "title": lambda text: "Simulated survey, by season\n\n" + text,
    "blank rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "spaces": lambda text: text.replace(",", " ,\xa0"),
    "trailing commas": lambda text: text.replace("\n", ",,\n"),
    "spaced headers": with_header(lambda header: header.replace("_", " ").title()),
    "dotted headers": with_header(lambda header: header.replace("_", ".")),
    "archive's headers": with_header(archive_names),
    "row names": row_names(","),
    "row names with no header": row_names(""),
    "NA and TRUE": lambda text: re.sub(",(?=,|\n)", ",NA", text).replace("true\n", "TRUE\n"),
    "3.0": lambda text: re.sub(r",(\d)(?=,|\n)", r",\1.0", text),
    "1987/88": lambda text: text.replace("\n1987,", "\n1987/88,").replace("68,", "68-1969,"),
    "no seconds": lambda text: re.sub(r"T(\d\d:\d\d):00", r" \1", text),
    "capitals": lambda text: text.replace("primary", "Primary"),
}


@pytest.fixture(scope="module")
def clean():
    return check(tables())


@pytest.mark.parametrize("change", SAME_CONTENT.values(), ids=SAME_CONTENT)
def test_the_same_content_gives_the_same_tables(change, clean):
    checked = check(uploads(**{name: change(text) for name, text in CSV.items()}), SEPARATE)
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())


def test_start_and_end_share_a_date_column(clean):
    effort = re.sub(r"T(\S{8}),\S{10}T", r",\1,", CSV["effort"])
    checked = check(uploads(effort=effort.replace("start,end", "Date,Start Time,End Time")))
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())


@pytest.mark.parametrize(
    ("change", "name", "warnings"),
    [
        (lambda text: text.replace("ABC", "NA"), "NA", []),  # other gaps are empty cells
        (lambda text: text.replace("ABC", "NA").replace(",,", ",NA,"), None, []),
        (lambda text: text.replace("ABC", '"NA"').replace(",,", ",NA,"), "NA", []),
        (lambda text: text.replace("ABC", "NA").replace("season", '"season"'), None, []),
        (
            lambda text: re.sub(r".*,(,.*)?\n", "", text).replace("ABC", "NA"),
            "NA",
            ["ambiguous_na"],
        ),
    ],
)
def test_na_is_a_name_where_the_file_can_tell(change, name, warnings):
    effort = CSV["effort"].replace("ABC", '"NA"')
    checked = check(uploads(sightings=change(CSV["sightings"]), effort=effort))
    observers = checked.frames["sightings"].set_index("period")["observer"]
    assert observers.fillna("gap")["b1"] == (name or "gap")
    assert observers["b3"] == "007"
    assert [notice.code for notice in checked.warnings] == warnings


def test_ids_that_pandas_wrote_as_floats_still_match():
    effort = re.sub(r",a(\d),", r",1\1,", CSV["effort"])
    sightings = re.sub(r",b\d,", ",,", re.sub(r",a(\d),", r",1\1.0,", CSV["sightings"]))
    frame = check(uploads(effort=effort, sightings=sightings)).frames["sightings"]
    assert list(frame["period"].dropna()) == ["11", "12"]


def test_a_mark_that_could_be_for_thousands_is_refused():
    assert places(uploads(paired=CSV["paired"].replace("1.125", '"1,125"'))) == [
        ("paired", 2, "distance_km")
    ]
    [fault] = refusal(uploads(paired=semicolons(CSV["paired"]).replace("1,125", "1.125"))).faults
    assert "ambiguous" in fault.message


def test_rows_of_the_wrong_length_are_reported():
    assert ("paired", 2, None) in places(uploads(paired=CSV["paired"].replace("1.125", "1,2")))
    short = CSV["sightings"].replace("José,", "José")
    assert codes(uploads(sightings=short)) == [("short_rows", None)]


def test_a_fault_names_its_line_where_that_differs_from_its_row():
    [fault] = refusal(uploads(paired="Title\n\n" + CSV["paired"].replace("1.125", "far"))).faults
    assert (fault.row, fault.value) == (2, "far")
    assert "line 5" in fault.message


def test_nothing_is_passed_over_in_silence():
    header, first, second = CSV["paired"].splitlines()
    assert codes(uploads(paired=f"{first}\n{header}\n{second}")) == [("rows_above_header", None)]
    assert codes(uploads(paired=header)) == [("empty_table", None)]
    assert places(uploads(paired="")) == [("paired", None, None)]
    twice = CSV["paired"].replace("pod_size", "pod_size,Pod Size").replace(",2\n", ",2,3\n")
    assert places(uploads(paired=twice)) == [("paired", None, "pod_size")]
    cyrillic = CSV["calibration"].replace("José", "Иван").encode("cp1251")
    assert codes(uploads(calibration=cyrillic)) == [("encoding", None)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (CSV["paired"].replace("primary", '"primary'), "quotation mark on line 2"),
        (b"season,time\n1987,\0\0", "NUL"),
        (b"season,time\n\x81\x8d", "not text"),
        (b"\xd0\xcf\x11\xe0....", "damaged"),
        (b"PK\x03\x04....", "damaged"),
    ],
)
def test_an_unreadable_file_is_named_with_its_cause(data, cause):
    with pytest.raises(UnreadableFile, match=f"paired.csv cannot be read: .*{cause}"):
        check(uploads(paired=data))


def test_a_file_is_named_by_its_field_or_else_its_name(clean):
    named = [Upload("tables", f"C:\\survey\\{u.field.upper()}.CSV", u.data) for u in uploads()]
    by_field = [Upload(u.field, "effort.csv", u.data) for u in uploads()]
    assert check(named).sha256 == check(by_field).sha256 == clean.sha256
    assert "given twice" in str(refusal(named + by_field[:1]))
    assert "not named after a table" in str(refusal([*named, Upload("x", "pairs.csv", b"a")]))


def test_a_folder(tmp_path, clean):
    for name, text in (CSV | {"pairs": "a", "._effort": "b"}).items():
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
    (tmp_path / "README.txt").write_text("Simulated.")
    checked = read_folder(tmp_path, SURVEY)
    assert checked.sha256 == clean.sha256
    assert [notice.message.split(": ")[1] for notice in checked.warnings] == ["pairs.csv."]
    with pytest.raises(UnreadableFile, match="no such file"):
        read_folder(tmp_path / "absent", SURVEY)


def as_write_table(text, has_row_names):
    """R's default: spaces between cells, text in quotes, and times bare."""

    def written(cell):
        if re.match(r"\d{4}-\d\d-", cell):
            return cell.replace("T", " ")
        is_bare = re.fullmatch(r"0|[1-9]\d*|\d\.\d+|true|false", cell)
        return cell.upper() if is_bare else f'"{cell}"' if cell else "NA"

    header, *rows = (" ".join(map(written, line.split(","))) for line in text.splitlines())
    return "\n".join([header, *(f'"{n}" ' * has_row_names + row for n, row in enumerate(rows, 1))])


@pytest.mark.parametrize("has_row_names", [True, False])
def test_the_default_output_of_write_table(has_row_names, clean):
    files = {name: as_write_table(text, has_row_names) for name, text in CSV.items()}
    checked = check(uploads(**files))
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())


def test_write_table_with_dates_beside_times_and_a_quote_in_a_name():
    text = (
        '"season" "date" "time" "pod_size" "observer"\n"1" 1987 1987-12-11 09:41:00 2 "A \\"B\\""'
    )
    frame = check([Upload("sightings", "a.txt", text.encode())], SEPARATE).frames["sightings"]
    assert (str(frame["time"][1]), frame["observer"][1]) == ("1987-12-11 09:41:00", 'A "B"')


@pytest.mark.parametrize("word", ["n/a", '"N/A"', "#N/A"])
def test_not_applicable_is_never_an_id(word):
    effort = re.sub(",w[12],", f",{word},", CSV["effort"]).replace("José,3", f"{word},3")
    frame = check(uploads(effort=effort)).frames["effort"]
    assert frame["watch"].isna().tolist() == [True, True, False, False, False]
    assert frame["observer"].isna()[2]
    assert places(uploads(calibration=CSV["calibration"].replace(",A,007", f",{word},007"))) == [
        ("calibration", 3, "pod")
    ]


def test_lines_are_counted_past_a_cell_that_holds_a_line_break():
    text = CSV["paired"].replace("size\n", "size,note\n").replace(",2\n", ',2,"a\nb"\n')
    [fault] = refusal(uploads(paired=text.replace("1.125", "far"))).faults
    assert (fault.row, "line 4" in fault.message) == (2, True)


@pytest.mark.parametrize("padding", ["", "  "])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_what_stands_in_quotes_is_kept_as_rfc_4180_has_it(end, padding):
    cells = ['say "x"  , then', 'a "b" \r\nc', "a\rb\nc", " , a", 'x,"NA",y', '5" ']
    quoted = ['"{}"{}'.format(cell.replace('"', '""'), padding) for cell in cells]
    text = end.join(["pod,observer", *(f"{cell},{cell}" for cell in quoted), ""])
    raw = delimited_table(text.encode(), "a.csv", SURVEY.tables["calibration"], Findings())
    assert raw.columns == [cells, cells]


@pytest.mark.parametrize("name", ["José", "Élise"])
def test_a_name_is_one_name_in_rows_of_two_encodings(name):
    data = CSV["effort"].encode().replace("José".encode(), b"?")
    data = data.replace(b"?", name.encode(), 1).replace(b"?", name.encode("cp1252"))
    checked = check([Upload("effort", "effort.csv", data)], SEPARATE)
    assert list(checked.frames["effort"]["observer"][[2, 4]]) == [name, name]
    assert [each.code for each in checked.warnings] == ["encoding"]
