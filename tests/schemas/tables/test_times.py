"""Dates and times, as people and programs write them."""

import pandas as pd
import pytest

from schemas.tables import TableSet, season, table, time
from tests.schemas.tiny_survey import changed, check, codes, places, refusal, tables

LOG = TableSet([table("log", "", {"season": season(optional=True), "time": time("", "")})])


def log(times, season=1987, **more):
    return {"log": {"season": [season] * len(times), "time": times, **more}}


def read(*args, **kwargs):
    return [str(value) for value in check(log(*args, **kwargs), LOG).frames["log"]["time"]]


@pytest.mark.parametrize(
    "written",
    [
        "1987-12-21T14:05:00",
        " 1987-12-21 14:05 ",
        "1987/12/21 2:05 PM",
        "21/12/1987 14:05",
        "12/21/87 2:05:00 p.m.",
        "21.12.1987 14:05:00,000",
        "21-Dec-87 14:05",
        "Monday, December 21, 1987 2:05\u202fPM",
        "1987-12-21T14:05:00-08:00",
        567093900000,
        32132.586805555555,
        "32132,586805555555",
    ],
)
def test_spellings_of_one_time(written):
    assert read([written]) == ["1987-12-21 14:05:00"]


@pytest.mark.parametrize(
    ("clock", "expected"),
    [
        ("12:10 AM", "21 00:10"),
        ("12:10 PM", "21 12:10"),
        ("7 pm", "21 19:00"),
        ("0730", "21 07:30"),
        (1430, "21 14:30"),
        (0.75, "21 18:00"),
        ("24:00", "22 00:00"),
        ("12/30/1899 7:30:00", "21 07:30"),
    ],
)
def test_a_time_of_day_takes_its_date_from_other_columns(clock, expected):
    for columns in {"Date": ["21/12/1987"]}, {"year": [1987.0], "month": [12], "day": [21]}:
        assert read([clock], **columns) == [f"1987-12-{expected}:00"]
    assert codes(log([clock], Date=[19871221]), LOG) == []


def test_one_row_settles_the_order_for_the_column():
    assert read(["01/02/1988 08:00", "13/02/1988 08:00"])[0] == "1988-02-01 08:00:00"
    assert read(["01/02/1988 08:00", "01/13/1988 08:00"])[0] == "1988-01-02 08:00:00"


def test_the_season_settles_the_order():
    assert read(["12/01/1987 08:00"]) == read(["01/12/1987 08:00"]) == ["1987-12-01 08:00:00"]
    assert read(["05/01/1988 08:00"]) == ["1988-01-05 08:00:00"]
    assert codes(log(["05/01/1988 08:00"]), LOG) == [("date_order", None)]


@pytest.mark.parametrize(
    ("times", "season", "cause"),
    [
        (["01/02/1988 08:00"], 1987, "day or the month first"),
        (["12/01/1987 08:00"], None, "day or the month first"),
        (["13/01/1988 08:00", "14/01/1988 08:00", "01/15/1988 08:00"], 1987, "other rows have the"),
        (["1988-02-30T08:00:00"], 1987, "does not exist"),
        (["1988-02-03 25:00"], 1987, "does not exist"),
        (["1988-02-03 14:00 PM"], 1987, "AM or PM"),
        (["21/12/87 08:00"], None, "two digits"),
        (["1988-02-03"], 1987, "no time of day"),
        (["08:00"], 1987, "has no date"),
        (["now"], 1987, "must be a date or time"),
        ([17.29], 1987, "not a count of days"),
        ([567093900], 1987, "not a count of days"),
        ([-1000000], 1969, "not a count of days"),
        ([1e300], 1987, "milliseconds"),
    ],
)
def test_what_cannot_be_settled_is_refused(times, season, cause):
    [fault] = refusal(log(times, season), LOG).faults
    assert (fault.row, fault.column) == (len(times), "time")
    assert cause in fault.message


def test_milliseconds_are_read_on_both_sides_of_1970():
    times = ["1969-12-20 08:00:00", "1970-01-01 09:00:00"]
    assert read([pd.Timestamp(t).value // 10**6 for t in times], 1969) == times
    assert read(["08:00"], 1969, date=[19691220]) == times[:1]


def test_a_bare_date_among_times_is_midnight_with_a_warning():
    assert codes(log(["1987-12-21", "1987-12-21 08:00"]), LOG) == [("time_is_midnight", None)]


def test_mixed_offsets_are_refused_within_a_column_and_across_tables():
    times = ["1987-12-21T08:00-08:00", "1987-12-22T08:00-0800", "1987-12-23T08:00-07:00"]
    assert places(log(times), LOG) == [("log", 3, "time")]
    assert codes(log(times[:2]), LOG) == [("utc_offset", None)]
    survey = changed("paired", 1, tables(), time="1987-12-11T17:41:00Z")
    changed("paired", 2, survey, time="1987-12-11T17:42:00Z")
    assert places(survey) == [("paired", 1, "time"), ("paired", 2, "time")]


def beside_dates(clocks):
    return log(clocks, date=["1987-12-21"] * len(clocks))


@pytest.mark.parametrize(
    ("clocks", "expected", "is_warned"),
    [
        (["1899-12-31 07:00:00", "1899-12-31T12:05:30"], ["07:00:00", "12:05:30"], False),
        (["1900-01-01 07:00:00", "1904-01-01 12:05:30"], ["07:00:00", "12:05:30"], False),
        ([70000, 120530, 0], ["07:00:00", "12:05:30", "00:00:00"], True),
        (["070000", "000530", "074115"], ["07:00:00", "00:05:30", "07:41:15"], True),
        ([7.5, 12.0917, 0.5], ["07:30:00", "12:05:30", "00:30:00"], True),
        (["7,5", "12", "13:10"], ["07:30:00", "12:00:00", "13:10:00"], True),
        (["0007", "0015"], ["00:07:00", "00:15:00"], False),
        ([0.25, 0.5], ["06:00:00", "12:00:00"], False),
    ],
)
def test_times_of_day_that_a_whole_column_explains(clocks, expected, is_warned):
    checked = check(beside_dates(clocks), LOG)
    assert [str(time) for time in checked.frames["log"]["time"]] == [
        f"1987-12-21 {clock}" for clock in expected
    ]
    assert [notice.code for notice in checked.warnings] == ["clock_numbers"] * is_warned


@pytest.mark.parametrize(
    ("clocks", "cause"),
    [
        ([7.3, 12.45], "decimal hours, or hours and minutes"),
        ([25200, 43200], "hhmmss, or seconds since midnight"),
        ([120000, 130000, 730], "too few digits"),
        ([120000, 76000], "does not exist"),
    ],
)
def test_numbers_that_could_be_two_times_are_refused(clocks, cause):
    assert cause in str(refusal(beside_dates(clocks), LOG))


def test_a_zone_by_name_is_one_clock_in_winter_and_summer():
    times = ["1988-02-21 08:00:00 PST", "1988-04-21 8:00 AM PDT", "1988-04-21 08:00 UTC"]
    assert read(times[:2]) == ["1988-02-21 08:00:00", "1988-04-21 08:00:00"]
    assert codes(log(times[:2]), LOG) == [("utc_offset", None)]
    assert places(log(times), LOG) == [("log", 3, "time")]
