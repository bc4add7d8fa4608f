"""Counts that stand twice, in a survey whose stations differ and in one where they are exact."""

from functools import cache

import pandas as pd
import pytest

from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from tests.schemas.survey.plausibility.surveys import (
    ALONE,
    BOTH,
    found,
    on,
    secondary,
    survey,
    with_paired,
)

DAY = pd.Timedelta(days=1)


@cache
def in_shifts(**settings):
    """Here a pod that both stations see has the same time and size at both."""
    return simulate_shifts(ShiftSettings(seasons=2, paired_seasons=1, **settings)).tables


@pytest.fixture(params=["to the second", "to the minute", "in shifts"])
def tables(request):
    tables = in_shifts() if request.param == "in shifts" else survey()
    pods = tables["sightings"].drop(columns="period", errors="ignore")
    if request.param == "to the minute":
        pods = pods.assign(time=pods["time"].dt.floor("min"))
    return tables | {"sightings": pods}


def copies(tables, *pods):
    if pods:
        tables = tables | {"sightings": pd.concat(pods, ignore_index=True)}
    return {season: text for (code, season), text in found(tables).items() if "copied" in code}


def busy_day(pods):
    return pods["time"].dt.normalize().value_counts().index[5]


@pytest.mark.parametrize("minutes", [0, 3])
def test_a_station_that_is_the_other_relabelled(tables, minutes):
    pods = tables["sightings"]
    days = pods["time"].dt.normalize()
    copy = pods[~secondary(pods) & days.isin(days[secondary(pods)])]
    copy = copy.assign(station="secondary", time=copy["time"] + pd.Timedelta(minutes=minutes))
    [(season, message)] = copies(tables, pods[~secondary(pods)], copy).items()
    assert season == BOTH
    assert "of the secondary station" in message
    assert "repeat the primary's" in message


def test_one_day_of_a_station(tables):
    pods = tables["sightings"]
    rows = on(pods, day := busy_day(pods[secondary(pods)]))
    copy = pods[rows & ~secondary(pods)].assign(station="secondary")
    assert f"{day:%F}," in copies(tables, pods[~(rows & secondary(pods))], copy)[BOTH]


def test_a_day_under_another_date(tables):
    pods = tables["sightings"]
    day = busy_day(pods[pods["season"] == ALONE])
    copy = pods[on(pods, day)]
    copy = copy.assign(time=copy["time"] + 7 * DAY, distance_km=copy["distance_km"] + 0.1)
    [(season, message)] = copies(tables, pods[~on(pods, day + 7 * DAY)], copy).items()
    assert season == ALONE
    assert f"on {day + 7 * DAY:%F}, repeat its own on {day:%F}," in message


def test_a_season_under_another_year(tables):
    pods, effort = (tables[name].query("season == @ALONE") for name in ("sightings", "effort"))
    year = pd.DateOffset(years=4)
    later = effort.assign(season=ALONE + 4, start=effort["start"] + year, end=effort["end"] + year)
    tables = {"effort": pd.concat([effort, later], ignore_index=True)}
    copy = pods.assign(season=ALONE + 4, time=pods["time"] + year)
    [(season, message)] = copies(tables, pods, copy).items()
    assert season == ALONE + 4
    assert "(100% of its rows)" in message
    assert "repeat its own of 2001/02" in message


@pytest.mark.parametrize("whole_season", [False, True])
def test_rows_that_are_pasted_twice(tables, whole_season):
    pods = tables["sightings"]
    own = pods[pods["season"] == ALONE]
    copy = own if whole_season else own[on(own, busy_day(own))]
    assert "entered twice" in copies(tables, pods, copy)[ALONE]


def test_the_paired_table_may_repeat_the_sightings_but_not_itself():
    tables = with_paired(survey())
    assert not copies(tables)
    north = tables["paired"][~secondary(tables["paired"])]
    paired = pd.concat([north, north.assign(station="secondary")], ignore_index=True)
    assert "In paired" in copies(tables | {"paired": paired})[BOTH]


def test_sound_surveys_have_none(tables):
    assert not copies(tables)


@pytest.mark.parametrize(
    "settings", [{"detection": 0.9}, {"abundance": 500}, {"abundance": 200_000, "detection": 0.8}]
)
def test_nor_have_stations_that_agree_exactly_and_miss_little(settings):
    assert not copies(in_shifts(**settings))


@pytest.mark.parametrize("unit", ["10min", "h"])
def test_nor_have_pods_that_share_a_coarse_time(unit):
    pods = survey()["sightings"]
    assert not copies(survey(), pods.assign(time=pods["time"].dt.floor(unit)))
