"""DataFrames, as users of the Python API hold them."""

from decimal import Decimal

import pandas as pd
import pytest

from tests.schemas.tiny_survey import changed, check, codes, places, tables

TIMES = ("start", "end", "time")


@pytest.fixture(scope="module")
def clean():
    return check(tables())


def frames(survey=None):
    return {
        name: pd.DataFrame(rows).apply(lambda c: pd.to_datetime(c) if c.name in TIMES else c)
        for name, rows in (survey or tables()).items()
    }


def with_times(change):
    return lambda frame: frame.apply(lambda c: change(c) if c.name in TIMES else c)


def in_zone(survey, zone):
    localise = with_times(lambda times: times.dt.tz_localize(zone))
    return {name: localise(frame) for name, frame in frames(survey).items()}


def with_dates_apart(frame):
    if "time" not in frame:
        return frame
    return frame.assign(date=frame["time"].dt.date, time=frame["time"].dt.time)


SAME_CONTENT = {
    "plain": lambda frame: frame,
    "a repeated index": lambda frame: frame.set_axis(["a"] * len(frame)),
    "columns as the index": lambda frame: frame.set_index(list(frame.columns[:2])),
    "an index that repeats a column": lambda frame: frame.set_index(frame.columns[0], drop=False),
    "categories": lambda frame: frame.astype("category"),
    "nullable types": lambda frame: frame.convert_dtypes(),
    "objects": lambda frame: frame.astype(object),
    "decimals": lambda frame: frame.map(lambda v: Decimal(str(v)) if type(v) is float else v),
    "seconds": with_times(lambda times: times.astype("M8[s]")),
    "nanoseconds": with_times(lambda times: times.astype("M8[ns]")),
    "periods": with_times(lambda times: times.dt.to_period("min")),
    "dates and times of day": with_dates_apart,
}


@pytest.mark.parametrize("change", SAME_CONTENT.values(), ids=SAME_CONTENT)
def test_the_same_content_gives_the_same_tables(change, clean):
    given = {name: change(frame) for name, frame in frames().items()}
    before = {name: frame.copy() for name, frame in given.items()}
    checked = check(given)
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())
    assert all(given[name].equals(before[name]) for name in given)


def test_times_in_a_zone_are_read_as_its_clock_shows_them_in_summer_time_too():
    survey = changed("seasons", 1, migration_days=200)
    changed("effort", 2, survey, start="1969-05-05T12:00:00", end="1969-05-05T17:00:00")
    changed("sightings", 2, survey, time="1969-05-05T12:40:00")
    zoned = in_zone(survey, "America/Los_Angeles")
    assert check(zoned).sha256 == check(survey).sha256
    assert codes(zoned) == [("utc_offset", None)]


def test_tables_in_different_zones_are_refused():
    given = in_zone(None, "America/Los_Angeles") | {"paired": in_zone(None, "UTC")["paired"]}
    assert places(given) == [("paired", 1, "time"), ("paired", 2, "time")]


def test_a_fault_counts_rows_from_one_whatever_the_index():
    given = frames(changed("paired", 2, pod_size=0))
    given["paired"].index = [70, 50]
    assert places(given) == [("paired", 2, "pod_size")]
