"""Field logs, as a survey."""

import pandas as pd
import pytest

import shorecount
from tests.promises.releases import FOLDER
from tests.schemas.importers.granite_canyon.made_up import day

pytestmark = pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")

DRONES = "SIGHTING_ID,Group_Size,GROUP_SIZE_LAST\n2031-01-10_2,4,3\n2031-01-10_5,7,5\n"


@pytest.fixture
def logs(tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    (folder / "north.dat").write_text(day())
    (folder / "other.dat").write_text(day(date="01/11/2031", size=9))
    return folder


def test_it_gives_the_survey_that_the_command_writes():
    imported = shorecount.import_logs(FOLDER / "1.1.0/simulated_logs.zip")
    for name, table in shorecount.read_survey(FOLDER / "1.1.0/imported").tables.items():
        pd.testing.assert_frame_equal(imported.tables[name][table.columns], table)
    assert repr(imported).startswith("A survey of 2 seasons, from simulated_logs.zip")


def test_the_choice_of_logs_and_stations_takes_effect(logs):
    sizes = shorecount.import_logs(logs, exclude="other*").tables["sightings"]["pod_size"]
    assert sizes.tolist() == [2, 3, 1, 5]
    effort = shorecount.import_logs(logs, stations={"other*": "secondary"}).tables["effort"]
    assert effort.groupby(effort["start"].dt.day)["station"].first().tolist() == [
        "primary",
        "secondary",
    ]
    with pytest.raises(shorecount.InvalidInput, match="station"):
        shorecount.import_logs(logs, station="secundary")


def test_the_drones_become_the_calibration(logs, tmp_path):
    (tmp_path / "flown/data").mkdir(parents=True)
    with pytest.raises(shorecount.InvalidInput, match=r"GROUPS_BEST\.csv"):
        shorecount.import_logs(logs, drones=tmp_path / "flown")
    (tmp_path / "flown/data/GROUPS_BEST.csv").write_text(DRONES)
    calibration = shorecount.import_logs(logs, drones=tmp_path / "flown").tables["calibration"]
    assert calibration["true_size"].tolist() == [4, 7]


def test_a_path_that_is_not_there_is_named(logs, tmp_path):
    for arguments in [tmp_path / "absent"], [logs, tmp_path / "absent"]:
        with pytest.raises(shorecount.Refusal, match="absent"):
            shorecount.import_logs(*arguments)


def test_an_edit_to_the_fixes_is_refused(logs):
    survey = shorecount.import_logs(logs)
    survey.fixes.loc[survey.fixes.index[0], "pod_size"] = 7
    with pytest.raises(shorecount.InvalidInput, match="fixes was edited"):
        shorecount.estimate(survey, "n-mixture")
