"""Sightings outside effort, and the cause that is given."""

import pandas as pd
import pytest

from tests.schemas.survey.plausibility.surveys import (
    ALONE,
    BOTH,
    found,
    on,
    survey,
    with_observers,
    with_paired,
)
from tests.schemas.tiny_survey import changed, refusal

HOUR = pd.Timedelta(hours=1)
OUTSIDE = "sightings_outside_effort", ALONE


def on_a_twelve_hour_clock(pods):
    return pods.assign(time=pods["time"].mask(pods["time"].dt.hour >= 13, pods["time"] - 12 * HOUR))


def test_a_twelve_hour_clock_is_given_with_the_share_lost():
    tables = survey()
    pods = tables["sightings"].query("season == @ALONE")
    share = pods["pod_size"][pods["time"].dt.hour >= 13].sum() / pods["pod_size"].sum()
    codes = found(tables | {"sightings": on_a_twelve_hour_clock(tables["sightings"])})
    assert codes.keys() == {("twelve_hour_clock", ALONE), ("twelve_hour_clock", BOTH)}
    assert f"about {share:.0%} too low" in codes["twelve_hour_clock", ALONE]


def test_a_twelve_hour_clock_in_paired():
    tables = with_paired(survey())
    codes = found(tables | {"paired": on_a_twelve_hour_clock(tables["paired"])})
    assert "of paired" in codes["twelve_hour_clock", BOTH]


def test_a_twelve_hour_clock_loses_no_sighting_that_names_its_period():
    tables = with_observers(survey())
    codes = found(tables | {"sightings": on_a_twelve_hour_clock(tables["sightings"])})
    assert "They still count" in codes["twelve_hour_clock", ALONE]


def test_a_twelve_hour_clock_in_effort():
    tables = survey()
    effort = tables["effort"]
    effort.loc[effort["start"].dt.hour >= 13, ["start", "end"]] -= 12 * HOUR
    assert ("twelve_hour_clock", BOTH) in found(tables)


@pytest.mark.parametrize(
    ("hours", "told"), [(8, "8 hours earlier"), (-3, "3 hours later"), (1, "1 hour earlier")]
)
def test_a_zone(hours, told):
    tables = survey()
    tables["sightings"]["time"] += hours * HOUR
    codes = found(tables)
    assert told in codes[OUTSIDE]
    assert ("twelve_hour_clock", ALONE) not in codes


def test_a_zone_that_changes_within_the_season():
    tables = survey()
    pods = tables["sightings"]
    pods.loc[on(pods, "2002-01-15", "2002-01-22"), "time"] -= 2 * HOUR
    assert "2 hours later, so on 2002-01-15 to 2002-01-22" in found(tables)[OUTSIDE]


def test_day_and_month_swapped():
    tables = survey()
    effort, pods = tables["effort"], tables["sightings"]
    pods = pods[~on(pods, "2002-01-02")]
    pods.loc[on(pods, "2002-02-01"), "time"] -= pd.Timedelta(days=30)
    tables = {"effort": effort[~on(effort, "2002-01-02", column="start")], "sightings": pods}
    assert "day and month swapped" in found(tables)[OUTSIDE]


def test_a_swap_that_leaves_the_migration_is_named_in_the_fault():
    [fault] = refusal(changed("sightings", 2, time="1969-05-01T12:40:00")).faults
    assert "day and month swapped" in fault.message
    [fault] = refusal(changed("sightings", 2, time="1969-05-06T12:40:00")).faults
    assert "swapped" not in fault.message


def test_dates_with_no_time():
    tables = survey()
    pods = tables["sightings"]
    pods.loc[on(pods, "2002-01-15"), "time"] = pd.Timestamp("2002-01-15")
    assert "at midnight" in found(tables)[OUTSIDE]


def test_effort_that_was_never_entered():
    tables = survey()
    tables["effort"] = tables["effort"][~on(tables["effort"], "2002-01-15", "2002-01-16", "start")]
    assert "have no effort (2002-01-15, 2002-01-16)" in found(tables)[OUTSIDE]


@pytest.mark.parametrize("hour", [7, 12])
def test_a_missing_watch_is_blamed_on_no_clock(hour):
    """Five hours' shift would put its pods in the other watch, but push that one's out."""
    tables = survey()
    effort, pods = tables["effort"], tables["sightings"]
    days = "2002-01-13", "2002-01-17"
    lost = on(effort, *days, "start") & (effort["start"].dt.hour == hour)
    is_fewer = on(pods, *days) & ((pods["time"].dt.hour < 12) != (hour < 12)) & (pods.index % 2 > 0)
    assert "No one slip" in found({"effort": effort[~lost], "sightings": pods[~is_fewer]})[OUTSIDE]


def test_a_pod_from_a_log_is_judged_by_when_it_was_last_seen():
    tables = with_observers(survey())
    pods = tables["sightings"]
    tables["sightings"] = pods.assign(log_last_seen=pods["time"], time=pods["time"] + HOUR)
    assert OUTSIDE not in found(tables)
