"""Effort whose sightings were never entered."""

import re

import pytest

from tests.schemas.survey.plausibility.surveys import (
    ALONE,
    BOTH,
    found,
    on,
    secondary,
    survey,
    with_paired,
)

PEAK = "2002-01-10", "2002-01-19"


def calm():
    tables = survey()
    tables["effort"][["visibility", "beaufort"]] = 2.0
    return tables


def without(tables, rows):
    return tables | {"sightings": tables["sightings"][~rows]}


def test_a_gap_is_given_with_its_dates_and_its_share():
    tables = calm()
    pods = tables["sightings"]
    lost = on(pods, *PEAK)
    message = found(without(tables, lost))["run_of_zeros", ALONE]
    assert "0 pods on 2002-01-10 to 2002-01-19" in message
    share = int(re.search(r"(\d+)% too low", message)[1]) / 100
    assert share == pytest.approx(lost.sum() / (pods["season"] == ALONE).sum(), abs=0.06)


def test_a_few_pods_do_not_hide_a_gap():
    tables = calm()
    pods = tables["sightings"]
    message = found(without(tables, on(pods, *PEAK) & (pods.index % 20 > 0)))["run_of_zeros", ALONE]
    assert "on 2002-01-10 to 2002-01-19" in message


def test_two_gaps_are_both_given():
    tables = calm()
    pods = tables["sightings"]
    lost = on(pods, "2002-01-08", "2002-01-09") | on(pods, "2002-01-18", "2002-01-20")
    message = found(without(tables, lost))["run_of_zeros", ALONE]
    assert re.search("2002-01-08 to 2002-01-09.*2002-01-18 to 2002-01-20", message)


@pytest.mark.parametrize(
    ("days", "told"),
    [(("2002-01-20", "2002-03-01"), "on 2002-01-20 to"), (("2001-12-01", "2002-01-10"), "01-10,")],
)
def test_sightings_that_stop_early_or_start_late(days, told):
    tables = calm()
    assert told in found(without(tables, on(tables["sightings"], *days)))["run_of_zeros", ALONE]


def test_a_storm_is_no_gap():
    tables = calm()
    tables["effort"].loc[on(tables["effort"], *PEAK, "start"), "beaufort"] = 6
    assert found(without(tables, on(tables["sightings"], *PEAK))) == {}


def test_days_with_no_effort_are_no_gap():
    tables = calm()
    tables["effort"] = tables["effort"][~on(tables["effort"], *PEAK, "start")]
    assert found(without(tables, on(tables["sightings"], *PEAK))) == {}


def test_a_season_with_no_sighting():
    tables = calm()
    codes = found(without(tables, tables["sightings"]["season"] == ALONE))
    assert "no sighting" in codes["run_of_zeros", ALONE]


@pytest.mark.parametrize("table", ["sightings", "paired"])
def test_a_day_that_the_secondary_lacks(table):
    tables = calm()
    pods = tables["sightings"]
    day = on(pods, "2003-01-15")
    tables = without(tables, day & secondary(pods))
    message = found(with_paired(tables) if table == "paired" else tables)["run_of_zeros", BOTH]
    assert f"In {table}," in message
    other = (day & ~secondary(pods)).sum()
    assert f"secondary has 0 pods on 2003-01-15, where the other has about {other}." in message


def test_a_gap_of_the_primarys_is_told_once():
    tables = calm()
    pods = tables["sightings"]
    lost = on(pods, "2003-01-12", "2003-01-15") & ~secondary(pods)
    assert found(without(tables, lost))["run_of_zeros", BOTH].count("2003-01-12") == 1
