"""The rules of the five survey tables."""

from collections import Counter

import pytest

from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from schemas.tables.findings import LISTED_FAULTS
from tests.real_data import shared
from tests.schemas.tiny_survey import changed, check, codes, places, refusal, tables


def test_a_clean_survey_has_the_types_that_the_engine_takes():
    checked = check(tables())
    sightings = checked.frames["sightings"]
    assert checked.warnings == ()
    assert list(sightings.index) == [1, 2, 3, 4, 5]
    assert sightings.dtypes.astype(str).to_dict() == {
        "season": "int64",
        "station": "str",
        "period": "str",
        "time": "datetime64[us]",
        "distance_km": "float64",
        "pod_size": "int64",
        "observer": "str",
        "solo": "boolean",
    }


@pytest.mark.parametrize(
    ("table", "row", "column", "value", "cause"),
    [
        ("effort", 1, "end", "1968-12-20T06:00:00", "after start"),
        ("effort", 1, "end", "1968-12-20T07:00:00", "after start"),
        ("effort", 3, "end", "1987-12-11T07:30:00", "after start"),
        ("effort", 4, "start", "1987-12-11T10:29:58", "overlaps that of row 3"),
        ("effort", 1, "start", "1968-11-30T23:00:00", "90 days from 1968-12-01"),
        ("effort", 2, "end", "1969-03-01T00:00:01", "outside the migration of 1968/69"),
        ("effort", 1, "visibility", 7, "at least 1 and at most 6"),
        ("effort", 1, "beaufort", -1, "at least 0"),
        ("effort", 3, "observer", None, "two stations"),
        ("effort", 5, "station", "north", "primary, secondary"),
        ("effort", 5, "season", "winter", "must be a year"),
        ("sightings", 1, "pod_size", 0, "at least 1"),
        ("sightings", 1, "pod_size", 1.5, "whole number"),
        ("sightings", 2, "pod_size", True, "must be a number"),
        ("sightings", 1, "pod_size", [1, 2], "one value"),
        ("sightings", 1, "pod_size", 10**400, "too large"),
        ("sightings", 1, "pod_size", None, "is missing"),
        ("sightings", 1, "period", "b1", "no period with this id in this season"),
        ("sightings", 3, "period", "b3", "other station"),
        ("sightings", 3, "distance_km", None, "two stations"),
        ("sightings", 3, "distance_km", 0, "above 0"),
        ("sightings", 3, "distance_km", "1e999", "finite"),
        ("sightings", 3, "season", 1990, "no period in this season"),
        ("sightings", 3, "time", "1988-12-11T09:41:00", "outside the migration"),
        ("sightings", 3, "solo", "perhaps", "true or false"),
        ("sightings", 3, "observer", "A\x1bB", "control character"),
        ("calibration", 2, "true_size", 4, "gives this one 3"),
        ("paired", 1, "time", "1987-11-11T09:41:00", "outside the migration"),
        ("seasons", 1, "migration_start", "1978-12-01", "season's own year"),
        ("seasons", 1, "migration_start", "1968-12-01T08:00:00", "no time of day"),
        ("seasons", 1, "migration_days", 0, "at least 1"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_one_slip_gives_one_fault_at_its_cell(table, row, column, value, cause):
    [fault] = refusal(changed(table, row, **{column: value})).faults
    assert (fault.table, fault.row, fault.column) == (table, row, column)
    assert cause in fault.message


def test_a_long_period_overlaps_all_that_it_covers():
    survey = tables()
    survey["effort"].append(
        survey["effort"][2]
        | {"period": "b0", "start": "1987-12-11T06:00:00", "end": "1987-12-11T18:00:00"}
    )
    assert places(survey) == [("effort", 3, "start"), ("effort", 4, "start")]


def test_ids_are_unique_within_a_season_only():
    survey = changed("sightings", 1, changed("effort", 1, period="b1"), period="b1")
    assert codes(survey) == []
    survey = changed("sightings", 4, changed("effort", 4, period="b1"), period="b1")
    survey["seasons"].append(survey["seasons"][0])
    assert places(survey) == [("effort", 4, "period"), ("seasons", 3, "season")]


def test_periods_need_ids_only_if_sightings_name_them():
    survey = tables()
    for row in survey["effort"]:
        del row["period"]
    assert places(survey) == [("sightings", row, "period") for row in range(1, 6)]
    for row in survey["sightings"]:
        del row["period"]
    assert codes(survey) == []


def test_pods_need_effort_at_their_station():
    survey = changed("sightings", 1, station="secondary", period=None)
    assert places(survey) == [("sightings", 1, "station")]


def test_the_default_window_holds_where_no_seasons_are_given():
    survey = tables() | {"seasons": []}
    late = {"start": "1969-03-10T07:00:00", "end": "1969-03-10T08:00:00"}
    assert "seasons" not in check(changed("effort", 2, survey, **late)).frames
    assert places(changed("effort", 2, survey, end="1969-03-11T00:01:00")) == [("effort", 2, "end")]


def test_faults_of_cells_rows_columns_and_tables_come_at_once():
    survey = changed("effort", 1, end="1968-12-20T06:00:00")
    changed("sightings", 2, survey, pod_size="two", period="zz")
    for row in survey["calibration"]:
        del row["true_size"]
    survey["paired"] = "oops"
    assert places(survey) == [
        ("calibration", None, "true_size"),
        ("effort", 1, "end"),
        ("paired", None, None),
        ("sightings", 2, "pod_size"),
        ("sightings", 2, "period"),
    ]
    assert refusal(survey).faults[3].value == "two"


def test_the_cap_keeps_the_full_count_and_hides_no_kind():
    survey = changed("seasons", 1, migration_days=0)
    survey["sightings"] = [survey["sightings"][0] | {"pod_size": 0}] * 500
    refused = refusal(survey)
    assert (len(refused.faults), refused.count) == (LISTED_FAULTS, 501)
    assert {fault.table for fault in refused.faults} == {"sightings", "seasons"}


def test_only_effort_and_sightings_are_required():
    assert places({}) == [("effort", None, None), ("sightings", None, None)]
    assert places({"effort": [], "sightings": []}) == [("effort", None, None)]
    checked = check({"effort": tables()["effort"], "sightings": [], "calibration": []})
    assert {name: len(frame) for name, frame in checked.frames.items()} == {
        "effort": 5,
        "sightings": 0,
    }


@pytest.mark.parametrize(
    ("table", "row", "cells", "warning"),
    [
        ("sightings", 3, {"distance_km": 926}, ("distance_looks_like_metres", 1987)),
        ("sightings", 1, {"time": "1968-12-20T12:30:00"}, ("sighting_outside_period", 1968)),
        ("sightings", 3, {"observer": "José"}, ("observer_differs_from_period", 1987)),
        ("sightings", 1, {"comment": "calf"}, ("unknown_columns", None)),
        ("calibration", 1, {"observer": "abc"}, ("observer_case", None)),
        ("calibration", 1, {"method": "Aerial."}, ("similar_labels", None)),
        ("effort", 1, {"beaufort": None}, ("missing_conditions", 1968)),
        ("effort", 1, {"visibility": 2.5}, ("fractional_conditions", 1968)),
        ("effort", 2, {"watch": "w1"}, ("watch_spans_days", 1968)),
        ("effort", 1, {"end": "1968-12-21T01:00:00"}, ("period_spans_midnight", 1968)),
        ("seasons", 2, {"migration_start": "1987-11-30"}, ("migration_starts_differ", None)),
    ],
)
def test_a_flaw_gives_one_warning(table, row, cells, warning):
    assert codes(changed(table, row, **cells)) == [warning]


def test_duplicates_are_kept_with_one_warning_a_season():
    survey = tables()
    survey["sightings"] *= 3
    survey["paired"] *= 2
    assert codes(survey) == [("duplicate_rows", 1968), ("duplicate_rows", 1987)]
    assert len(check(survey).frames["sightings"]) == 15


def test_a_period_that_was_cut_to_the_second_keeps_its_place():
    survey = changed("effort", 4, start="1987-12-11T10:30:02")
    instant = "1987-12-11T10:30:01"
    survey["effort"].append(survey["effort"][2] | {"period": "x", "start": instant, "end": instant})
    assert codes(survey) == [("period_under_a_second", 1987)]
    assert str(check(survey).frames["effort"]["end"][6]) == "1987-12-11 10:30:01.500000"


def test_the_real_survey_passes_with_its_known_flaws():
    checked = read_folder(shared("data/enp"), SURVEY)
    found = {(notice.code, notice.season): notice.message for notice in checked.warnings}
    assert max(Counter((notice.code, notice.season) for notice in checked.warnings).values()) == 1
    assert "211 rows" in found["sighting_outside_period", 1973]
    assert "1 row of effort" in found["missing_conditions", 1978]
    assert found.keys() >= {
        ("observer_differs_from_period", 2001),
        ("observer_differs_from_period", 2006),
        ("fractional_conditions", 1967),
        ("migration_starts_differ", None),
    }
