"""Two stations that disagree, or cannot be told apart."""

import re

import numpy as np
import pandas as pd
import pytest

from engine.abundance.double_count.series import estimate_series
from engine.core.problems import InvalidInput
from engine.simulation import SimulationSettings, simulate_survey
from tests.schemas.survey.plausibility.surveys import (
    BOTH,
    found,
    on,
    secondary,
    survey,
    with_observers,
    with_paired,
)
from tests.schemas.tiny_survey import changed, check, refusal


def late(minutes, *days):
    tables = survey()
    pods = tables["sightings"]
    rows = secondary(pods) & (on(pods, *days) if days else True)
    pods.loc[rows, "time"] += pd.Timedelta(minutes=minutes)
    return tables


def number(pattern, message):
    return float(re.search(pattern.replace("#", r"([\d.]+)"), message)[1])


@pytest.mark.parametrize("minutes", [3, 10, -10, 60, -480])
def test_a_lag_is_measured_with_its_sign(minutes):
    message = found(late(minutes))["station_offset", BOTH]
    word = "later" if minutes > 0 else "earlier"
    lag = number(f"# minutes {word} than the primary's all season", message)
    assert lag == pytest.approx(abs(minutes), abs=0.3)


def test_a_lag_of_a_minute_is_let_pass():
    assert ("station_offset", BOTH) not in found(late(1))


def test_the_stated_effect_is_near_that_on_the_estimate():
    fast = late(10)
    right, wrong = (estimate_series(t).seasons[-1].abundance for t in (survey(), fast))
    stated = number("about # times too high", found(fast)["station_offset", BOTH])
    assert stated == pytest.approx(wrong / right, rel=0.25)


@pytest.mark.parametrize(
    ("days", "told"),
    [(["2003-01-15"], "2003-01-15:"), (["2003-01-10", "2003-01-14"], "2003-01-10 to 2003-01-14:")],
)
def test_a_lag_on_some_days_names_them(days, told):
    message = found(late(-15, *days))["station_offset", BOTH]
    assert number(f"# minutes earlier than the primary's on {told}", message) == pytest.approx(
        15, abs=0.7
    )


def test_a_sound_day_between_two_with_a_lag_is_not_named():
    tables = late(20, "2003-01-12", "2003-01-16")
    pods = tables["sightings"]
    pods.loc[secondary(pods) & on(pods, "2003-01-14"), "time"] -= pd.Timedelta(minutes=20)
    told = "on 2003-01-12 to 2003-01-13, 2003-01-15 to 2003-01-16:"
    assert told in found(tables)["station_offset", BOTH]


def test_a_few_days_in_metres_do_not_hide_a_lag():
    tables = late(10)
    pods = tables["sightings"]
    pods.loc[secondary(pods) & on(pods, "2003-01-14", "2003-01-16"), "distance_km"] *= 1000
    assert "minutes later than the primary's all season" in found(tables)["station_offset", BOTH]


def test_a_days_own_lag_is_found_within_the_seasons():
    tables = late(5)
    pods = tables["sightings"]
    pods.loc[secondary(pods) & on(pods, "2003-01-15"), "time"] += pd.Timedelta(minutes=30)
    message = found(tables)["station_offset", BOTH]
    assert number("# minutes later than the primary's on 2003-01-15:", message) == pytest.approx(
        35, abs=0.7
    )


def test_a_lag_and_a_range_offset_are_found_together_in_paired():
    tables = late(10)
    pods = tables["sightings"]
    pods.loc[secondary(pods), "distance_km"] /= 1.852
    message = found(with_paired(tables))["station_offset", BOTH]
    assert number("In paired, the secondary's times are #", message) == pytest.approx(10, abs=0.3)
    assert number("distances are # times", message) == pytest.approx(1 / 1.852, rel=0.02)
    assert "nautical miles" in message


def test_a_range_offset_on_one_day_names_it():
    tables = survey()
    pods = tables["sightings"]
    pods.loc[secondary(pods) & on(pods, "2003-01-15"), "distance_km"] *= 1.5
    message = found(tables)["station_offset", BOTH]
    assert number("are # times the primary's on 2003-01-15:", message) == pytest.approx(1.5, 0.06)


def test_stations_whose_dates_differ_agree_at_no_offset():
    codes = found(late(24 * 60))
    assert ("stations_disagree", BOTH) in codes
    assert ("station_offset", BOTH) not in codes


@pytest.mark.parametrize(("hours", "code"), [(3, "station_offset"), (24, "stations_disagree")])
def test_chance_agreement_in_a_crowd_is_allowed_for(hours, code):
    tables = simulate_survey(
        SimulationSettings(seasons=1, paired_seasons=1, abundance=60_000)
    ).tables
    pods = tables["sightings"]
    pods.loc[secondary(pods), "time"] += pd.Timedelta(hours=hours)
    assert (code, 2001) in found(tables)


def test_a_station_with_effort_and_no_sightings():
    tables = survey()
    tables["sightings"] = tables["sightings"][~secondary(tables["sightings"])]
    assert found(tables).keys() == {("station_without_sightings", BOTH)}
    assert found(with_paired(survey())) == {}


def test_a_station_that_is_written_only_where_it_changes_is_refused():
    tables = survey()
    station = tables["sightings"]["station"]
    tables["sightings"]["station"] = station.where(station != station.shift())
    [fault] = refusal(tables).faults
    assert (fault.table, fault.column) == ("sightings", "station")
    assert re.match(r"station is blank in .* two stations \(2002/03\)", fault.message)


def test_a_blank_for_the_primary_is_still_read():
    tables = survey()
    pods = tables["sightings"]
    pods["station"] = pods["station"].where(secondary(pods))
    assert found(tables).keys() == {("blank_station", BOTH)}


def test_a_blank_station_is_named_where_it_contradicts_effort():
    [fault] = refusal(changed("sightings", 5, station=None)).faults
    assert "other station's. A blank station is read as primary" in fault.message
    assert "blank station" in str(refusal(changed("effort", 5, station=None)))


def test_observers_1_and_2_in_place_of_a_station_column_are_refused():
    tables = survey()
    pods = tables["sightings"]
    tables["sightings"] = pods.assign(observer=np.where(secondary(pods), "2", "1"))
    del tables["sightings"]["station"]
    [fault] = refusal(tables).faults
    assert "no station column" in fault.message
    assert "observers 1 and 2 are not in effort" in fault.message


def test_the_observers_on_duty_show_that_a_station_column_was_lost():
    tables = with_observers(survey())
    pods = tables["sightings"].drop(columns="period")
    with pytest.raises(InvalidInput, match="on duty at the secondary"):
        found(tables | {"sightings": pods.drop(columns="station")})
    primary_only = pods[~secondary(pods)].drop(columns="station")
    codes = [notice.code for notice in check(tables | {"sightings": primary_only}).warnings]
    assert codes == ["station_without_sightings"]
