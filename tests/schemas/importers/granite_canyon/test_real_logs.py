"""The real logs, beside the shifts that NOAA's own script takes from them."""

import numpy as np
import pandas as pd
import pytest

from tests.real_data import LATER_SEASONS, later_import, later_tables, shared
from tests.schemas.importers.granite_canyon.made_up import files, shifts

COMPARED = ["season", "observer", "minutes", "beaufort", "visibility", "whales"]


@pytest.fixture(scope="module")
def result():
    return later_import()


@pytest.fixture(scope="module")
def survey():
    return later_tables()


@pytest.fixture(scope="module")
def both(survey):
    theirs = pd.read_csv(shared("reference/official/shifts.csv"), parse_dates=["start", "end"])
    theirs["minutes"] = (theirs["end"] - theirs["start"]).dt.total_seconds() / 60
    ours = shifts(survey.frames)
    ours = ours[ours["season"].isin(theirs["season"])]  # NOAA's table has seven of the nine
    worst = ours[["beaufort", "visibility"]].max(axis="columns")
    ours["used"] = ours["minutes"].round(6).between(60, 95, "neither") & (worst <= 4)
    both = theirs.merge(ours, "outer", ["station", "start"], suffixes=("", "_ours"))
    # NOAA ends the one shift that has no E a second after its last event.
    close = (both["minutes"] - both["minutes_ours"]).abs() < 1.01 / 60
    both["minutes_ours"] = both["minutes"].where(close)
    same = [both[name] == both[f"{name}_ours"] for name in [*COMPARED, "used"]]
    return both.assign(agrees=np.all(same, axis=0))


def test_every_usable_shift_agrees(both):
    usable = both[both["used"].eq(True) | both["used_ours"].eq(True)]
    assert len(usable) == 1434
    assert usable[~usable["agrees"]].empty


def test_the_unusable_shifts_agree_but_for_three(both):
    """On 27 January the north station stopped for 39 seconds. NOAA's script has two shifts, though
    it joins two such breaks in 2019/20, and we have one with the same whales. On 22 January two
    pods were fixed again after the south station's short shift had ended. We count them in it, as
    the script does with such a pod on 23 January 2023, but here it leaves them out."""
    assert both["start"][~both["agrees"]].dt.strftime("%F %H:%M").tolist() == [
        "2010-01-27 12:00",
        "2010-01-27 12:28",
        "2010-01-22 13:30",
    ]


def test_no_line_is_damaged_and_the_whole_season_files_add_nothing(result):
    assert not {"damaged_line", "shift_in_doubt", "file_passed_over"} & set(result.notes["code"])
    repeated = set(files(result, "repeated_day"))
    assert len(repeated) == 2
    assert not repeated & set(result.fixes["file"])


def test_every_season_is_the_90_days_from_1_december(survey):
    seasons = survey.frames["seasons"]
    assert seasons["season"].tolist() == LATER_SEASONS
    assert set(seasons["migration_start"].dt.strftime("%m-%d")) == {"12-01"}
    assert set(seasons["migration_days"]) == {90}


def test_the_drones_settled_51_pods_whose_sizes_are_those_of_the_logs():
    result = later_import(drones=True)
    pods = result.tables["calibration"]
    assert (len(pods), pods["true_size"].sum(), pods["recorded_size"].sum()) == (51, 198, 123)
    assert set(pods["observer"]) <= set(result.tables["effort"]["observer"])
    assert {each.code for each in set(result.warnings) - set(later_import().warnings)} == {
        "draft_calibration"
    }


def test_validation_has_little_to_say(survey):
    assert {warning.code for warning in survey.warnings} <= {
        "fractional_conditions",
        "station_offset",
    }


@pytest.mark.parametrize(("season", "lag"), [(2009, 5.1), (2010, 3.8)])
def test_the_two_stations_place_the_same_pods_together(survey, season, lag):
    """An independent work-up of these logs found the south station's times this much later."""
    pods = survey.frames["sightings"].query("season == @season")
    north, south = (pods[pods["station"] == name] for name in ("primary", "secondary"))
    minutes = np.subtract.outer(south["time"].to_numpy(), north["time"].to_numpy())
    minutes = minutes / np.timedelta64(1, "m")
    ratio = np.divide.outer(south["distance_km"].to_numpy(), north["distance_km"].to_numpy())
    alike = minutes[(np.abs(np.log(ratio)) < 0.12) & (np.abs(minutes) < 40)]
    lags = np.arange(-30, 30, 0.1)
    near = np.array([np.sum(np.abs(alike - each) < 2) for each in lags])
    about_the_peak = alike[np.abs(alike - lags[near.argmax()]) < 5]
    assert np.median(about_the_peak) == pytest.approx(lag, abs=0.7)
    assert near.max() > 2 * np.median(near)
