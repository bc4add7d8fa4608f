"""Simulated drone data, in the columns of NOAA's draft, by each way in."""

import pandas as pd
import pytest
from click.testing import CliRunner

from engine.core.problems import InvalidInput
from engine.survey.drones import has_only_drone_calibration
from schemas.importers.granite_canyon.sources import sources_in
from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from service.cli import main
from tests.schemas.importers.granite_canyon.made_up import day, imported, zipped

BEST = """\
"","FLIGHT_ID","Group_Size","SIGHTING_ID","GROUP_SIZE_LAST","Proximity"
"1","F1",3,"2031-01-10_1",2,0
"2","F2",6,"2031-01-10_2; 2031-01-10_3",4,1
"3","F3",1,"2032-01-15_7",1,0
"""
CLONE = {"UAS/data/GROUPS_BEST.csv": BEST, "UAS/data/GROUPS_MIN.csv": "a\n1\n", "UAS/x.R": "1"}
PODS = [["AAA", 3, 2], ["BBB", 6, 4], ["shore team", 1, 1]]


def pods(calibration):
    return pd.DataFrame(calibration)[["observer", "true_size", "recorded_size"]].to_numpy().tolist()


def with_drones(files):
    return imported(day(), drones=sources_in((n, text.encode()) for n, text in files.items()))


def test_the_pods_become_the_calibration_and_no_other_table_changes():
    result, plain = with_drones(CLONE), imported(day())
    assert pods(result.tables["calibration"]) == PODS
    assert all(table.equals(result.tables[name]) for name, table in plain.tables.items())
    assert [each.code for each in result.warnings] == ["draft_calibration", "northbound"]


@pytest.mark.parametrize(("old", "new"), [('_1",2', '_1",3'), ('_1",2', '_9",2'), ("_3", "_9")])
def test_a_pod_that_is_not_as_the_log_has_it_is_named(old, new):
    result = with_drones({"GROUPS_BEST.csv": BEST.replace(old, new)})
    (warning,) = [each for each in result.warnings if each.code == "drone_pod_differs"]
    assert "For 1 pod of GROUPS_BEST.csv (2031-01-10_" in warning.message


@pytest.mark.parametrize(
    ("text", "column", "row"),
    [
        (BEST.replace('"Group_Size"', '"Group_Size_Min"'), "Group_Size", None),
        (BEST.replace("GROUP_SIZE_LAST", "x"), "GROUP_SIZE_LAST", None),
        (BEST.replace("SIGHTING_ID", "x"), "SIGHTING_ID", None),
        (BEST.replace(",6,", ",NA,"), "Group_Size", 2),
        (BEST.replace(",6,", ",0,"), "Group_Size", 2),
        (BEST.replace("2032-01-15_7", "2031-01-10_3"), "SIGHTING_ID", 3),
        (BEST.replace("2032-01-15_7", "=1+1"), "SIGHTING_ID", 3),
        (BEST.splitlines()[0], None, None),
    ],
)
def test_a_fault_names_the_file_the_column_and_the_row(text, column, row):
    with pytest.raises(InvalidInput) as refusal:
        with_drones({"GROUPS_BEST.csv": text})
    assert [(f.table, f.column, f.row) for f in refusal.value.faults] == [
        ("GROUPS_BEST.csv", column, row)
    ]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({}, "not among the files given"),
        ({"GROUPS_MIN.csv": BEST}, r"not among the files given \(GROUPS_MIN.csv\)"),
        (CLONE | {"old/GROUPS_BEST.csv": BEST[:-3]}, "Several differ"),
    ],
)
def test_the_file_must_be_there_once(files, words):
    with pytest.raises(InvalidInput, match=f"GROUPS_BEST.csv.*{words}"):
        with_drones(files)


@pytest.mark.parametrize("source", ["UAS", "UAS/data/GROUPS_BEST.csv", "UAS.zip"])
def test_the_command_takes_a_clone_its_zip_or_the_file(tmp_path, source):
    (tmp_path / "UAS/data").mkdir(parents=True)
    for name, text in (CLONE | {"day.dat": day()}).items():
        (tmp_path / name).write_text(text)
    (tmp_path / "UAS.zip").write_bytes(zipped(CLONE))
    words = ["import", "granite-canyon", str(tmp_path / "day.dat"), str(tmp_path / "survey")]
    result = CliRunner().invoke(main, [*words, "--drones", str(tmp_path / source)])
    assert (result.exit_code, "NOAA draft" in result.stderr) == (0, True)
    survey = read_folder(tmp_path / "survey", SURVEY)
    assert pods(survey.frames["calibration"]) == PODS
    assert has_only_drone_calibration(survey.frames)
    assert [each.code for each in survey.warnings] == ["draft_calibration"]
