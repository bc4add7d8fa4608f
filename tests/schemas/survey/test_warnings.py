"""How a survey's warnings are graded and labelled."""

import pandas as pd
import pytest

from engine.abundance.census.options import Options as Census
from engine.abundance.double_count.options import Options
from engine.abundance.n_mixture.options import Options as NMixture
from engine.survey.severity import graded
from schemas.readers import read_folder, read_tables
from schemas.survey.tables import SURVEY
from tests.real_data import later_import, later_tables, shared
from tests.schemas.survey.plausibility.surveys import (
    ALONE,
    BOTH,
    on,
    secondary,
    survey,
    with_observers,
)

ESTIMATES = {
    "score": Options(),
    "probability": Options(method="revised"),
    "n-mixture": NMixture(),
    "census": Census(),
}


def warnings(tables):
    return read_tables(tables, SURVEY).warnings


def harmed(notices, code):
    """The estimates for which the warning is serious. For the others it must be a note."""
    severities = {
        name: {each.severity for each in graded(notices, options) if each.code == code}
        for name, options in ESTIMATES.items()
    }
    assert all(each in ({"serious"}, {"note"}) for each in severities.values())
    return [name for name, each in severities.items() if each == {"serious"}]


def changed(column, change, rows=secondary):
    tables = survey()
    pods = tables["sightings"]
    pods[column] = pods[column].mask(rows(pods), change(pods[column]))
    return warnings(tables)


def late(minutes):
    return "time", lambda times: times + pd.Timedelta(minutes=minutes)


def for_a_week(pods):
    return secondary(pods) & on(pods, "2003-01-10", "2003-01-16")


def one_pod(pods):
    return pods.index == pods.index[secondary(pods)][9]


@pytest.mark.parametrize(
    ("slip", "code", "expected"),
    [
        (late(4), "station_offset", ["score"]),
        ((*late(4), for_a_week), "station_offset", ["score", "probability"]),
        (late(12), "station_offset", ["score", "n-mixture"]),
        (late(60), "station_offset", ["score", "probability", "n-mixture"]),
        (
            ("distance_km", lambda km: km * 1.2),
            "station_offset",
            ["score", "probability", "census"],
        ),
        (("pod_size", lambda _: 99, one_pod), "outlying_pod_size", [*ESTIMATES][:3]),
    ],
)
def test_a_flaw_is_serious_only_where_it_can_do_harm(slip, code, expected):
    assert harmed(changed(*slip), code) == expected


def test_a_flaw_of_the_calibration_is_nothing_to_an_estimate_without_it():
    tables = survey()
    tables["calibration"].loc[1, "recorded_size"] = 999
    notices = warnings(tables)
    assert harmed(notices, "outlying_pod_size") == ["score", "probability"]
    assert {each.severity for each in graded(notices, Options(pod_sizes="as_recorded"))} == {"note"}
    assert {each.severity for each in graded(notices, object())} == {"serious"}


@pytest.mark.parametrize(("season", "severity"), [(ALONE, "caution"), (BOTH, "serious")])
def test_a_wrong_hour_matters_to_pods_that_name_their_period_only_if_they_are_matched(
    season, severity
):
    tables = with_observers(survey())
    pods = tables["sightings"]
    pods.loc[pods["season"] == season, "time"] += pd.Timedelta(hours=1)
    notices = [each for each in warnings(tables) if each.code == "sightings_outside_effort"]
    assert {each.severity for each in notices} == {severity}


def test_sightings_with_only_a_header():
    tables = survey()
    tables = {"effort": tables["effort"].head(3), "sightings": tables["sightings"].head(0)}
    assert [(each.code, each.severity) for each in warnings(tables)] == [
        ("no_sightings", "serious")
    ]


def test_a_summer_survey_is_labelled_by_its_year_and_a_name_like_a_winter_is_left_alone():
    period = {"start": "2002-06-10T08:00", "end": "2002-06-10T09:00", "observer": "A"}
    tables = {
        "effort": [period | {"season": 2002, "visibility": 1.5, "beaufort": 1}],
        "sightings": [
            {"season": 2002, "time": "2002-06-10T08:30", "pod_size": 1, "observer": "2002/03"}
        ],
        "seasons": [{"season": 2002, "migration_start": "2002-06-01", "migration_days": 60}],
    }
    messages = [each.message for each in warnings(tables)]
    assert [message[:6] for message in messages] == ["2002: "] * 2
    assert "2002/03 is not in effort" in messages[0]


def test_the_public_archives_have_no_serious_flaw_but_for_matching_by_score():
    later = later_tables(drones=True).warnings
    every = *read_folder(shared("data/enp"), SURVEY).warnings, *later, *later_import().warnings
    assert "serious" not in {each.severity for each in every}
    assert harmed(later, "station_offset") == ["score"]
