"""What R and pandas really write, and what nobody should."""

import random
import shutil
import subprocess

import orjson
import pytest

from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from tests.schemas.tiny_survey import (
    CSV,
    SEPARATE,
    changed,
    check,
    places,
    refusal,
    tables,
    uploads,
)

R_SCRIPT = """
library(jsonlite)
survey <- lapply(fromJSON("survey.json"), function(table) {
  for (name in intersect(names(table), c("start", "end", "time")))
    table[[name]] <- as.POSIXct(table[[name]], "America/Los_Angeles", "%Y-%m-%dT%H:%M:%S")
  rownames(table) <- paste0("r", rownames(table))
  table
})
survey$seasons$migration_start <- as.Date(survey$seasons$migration_start)
write_json(survey, "rows.json")
write_json(survey, "columns.json", dataframe = "columns")
write_json(lapply(survey, as.list), "lists.json")
boxed <- function(table) lapply(seq_len(nrow(table)), function(row) as.list(table[row, ]))
write_json(lapply(survey, boxed), "boxed.json")
write.tsv <- function(...) write.table(..., sep = "\\t")
for (writer in c("write.csv", "write.csv2", "write.tsv")) {
  dir.create(writer)
  for (name in names(survey)) get(writer)(survey[[name]], file.path(writer, paste0(name, ".csv")))
}
"""


@pytest.fixture(scope="module")
def clean():
    return check(tables())


def test_what_r_writes_by_default(tmp_path):
    has_jsonlite = shutil.which("Rscript") and not subprocess.call(
        ["Rscript", "-e", "library(jsonlite)"], stderr=subprocess.DEVNULL
    )
    if not has_jsonlite:
        pytest.skip("needs R with jsonlite")
    survey = orjson.dumps(tables()).replace("José".encode(), b"NA")
    (tmp_path / "survey.json").write_bytes(survey)
    subprocess.run(["Rscript", "-"], input=R_SCRIPT.encode(), cwd=tmp_path, check=True, timeout=60)
    expected = check(orjson.loads(survey))
    assert "NA" in set(expected.frames["sightings"]["observer"])
    results = [
        check(orjson.loads((tmp_path / f"{name}.json").read_bytes()))
        for name in ("rows", "columns", "lists", "boxed")
    ] + [read_folder(tmp_path / f"write.{name}", SURVEY) for name in ("csv", "csv2", "tsv")]
    assert [(result.sha256, result.warnings) for result in results] == [(expected.sha256, ())] * 7


@pytest.mark.filterwarnings("ignore:The default formatting of datetime")
@pytest.mark.parametrize("orient", [None, "records", "index", "split", "table"])
def test_what_pandas_writes_as_json(orient, clean):
    survey = {name: orjson.loads(f.to_json(orient=orient)) for name, f in clean.frames.items()}
    assert check(survey, SEPARATE).sha256 == clean.sha256


def test_what_pandas_writes_as_csv(clean):
    checked = check(uploads(**{name: frame.to_csv() for name, frame in clean.frames.items()}))
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())


def test_frames_are_taken_as_they_are(clean):
    assert check(clean.frames).sha256 == clean.sha256


def test_a_table_of_one_row_may_be_unboxed():
    survey = tables()
    survey["paired"] = survey["paired"][0] | {"pod_size": [2]}
    assert list(check(survey).frames["paired"]["pod_size"]) == [2]


def test_numbered_observers_are_text_and_their_gaps_missing():
    survey = tables()
    for row, observer in zip(survey["sightings"], [7, 7.0, "NA", 12, None], strict=True):
        row["observer"] = observer
    assert list(check(survey).frames["sightings"]["observer"].fillna("")) == [
        "7",
        "7",
        "",
        "12",
        "",
    ]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("[]", "JSON twice"),
        ([{}, 3], "Row 2 is not an object"),
        ({"season": [1987, 1987], "time": []}, "season has 2, time has 0"),
        ({"columns": ["season"], "data": [[1, 2]]}, "a value for each"),
    ],
)
def test_a_bad_layout_is_one_fault(value, cause):
    [fault] = refusal(tables() | {"sightings": value}).faults
    assert fault.table == "sightings"
    assert cause in fault.message


def test_a_misspelt_table_is_refused():
    assert places(tables() | {"pairs": []}) == [("pairs", None, None)]
    assert places("effort") == [(None, None, None)]


CELLS = [(name, column) for name, text in CSV.items() for column in text.split()[0].split(",")]
ODD_VALUES = [None, True, 0, -1, 0.5, 1e300, 2**64, "", "NA", "x", "9999-12-31 24:00", "1/2/03"]
ODD_VALUES += [[], {}, [[1]], [1, 2], {"a": 1}, "08:00Z", "1987/88", "\0", 40000, 1969]


@pytest.mark.parametrize("seed", range(5))
def test_odd_cells_give_faults_in_their_own_tables_and_never_an_exception(seed):
    rng = random.Random(seed)
    survey = changed("sightings", 5, pod_size=0)
    for table, column in rng.sample(CELLS, 12):
        changed(table, rng.randint(1, 2), survey, **{column: rng.choice(ODD_VALUES)})
    found = places(survey)
    assert ("sightings", 5, "pod_size") in found
    assert len(set(found)) == len(found)
    assert {(table, column) for table, _, column in found} <= set(CELLS)
