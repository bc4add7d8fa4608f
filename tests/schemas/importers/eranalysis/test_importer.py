import math

import numpy as np
import pandas as pd
import pytest
import rdata

from engine.core.problems import InvalidInput
from schemas.importers.eranalysis.census import import_census
from schemas.importers.eranalysis.survey import import_survey
from tests.schemas.importers.eranalysis.simulated_archive import (
    simulated_files,
    write_archive,
    write_frame,
)


@pytest.fixture
def archive(tmp_path):
    return write_archive(tmp_path / "ERAnalysis" / "data")


def column(table, name):
    return table[name].astype(str).tolist()


def radial_km(height_m):
    """At two reticles, by the law of cosines in the triangle of eye, whale and earth's centre."""
    eye = 6366 + height_m / 1000
    from_vertical = math.asin(6366 / eye) - 2 * 0.00497
    return min(np.roots([1, -2 * eye * math.cos(from_vertical), eye**2 - 6366**2]))


def test_effort_and_sightings_come_from_the_files_of_their_era(archive):
    tables = import_survey(archive).tables
    effort, sightings = tables["effort"], tables["sightings"]
    periods = ["1973-12-11_2", "1974-01-10_1", "1995_1", "2001_1", "2001_2", "S1995_1", "S2001_1"]
    assert column(effort, "period") == periods
    starts = ["1973-12-11 12:00:00", "1974-01-10 06:00:00", "1995-12-11 06:00:00"]
    assert column(effort, "start")[:3] == starts
    assert column(effort, "watch")[3:5] == ["2001-12-11_1", "2001-12-11_2"]
    assert column(effort, "observer") == ["DJR", "7", "AAA", "AAA", "AAA", "CCC", "CCC"]
    assert effort["visibility"][0] == 2.333
    assert column(sightings, "time")[:2] == ["1974-01-10 12:30:00", "1995-12-11 08:15:00"]
    assert column(sightings, "observer") == ["7", "AAA", "BBB", "DDD"]
    assert sightings["solo"].tolist() == [True, False, False, True]
    assert tables["calibration"].iloc[0].tolist() == ["1995/1996", "aerial", "A", "AAA", 3, 2]
    assert column(tables["seasons"], "migration_start") == [
        "1973-12-01",
        "1995-11-30",
        "2001-11-30",
    ]
    assert tables["seasons"]["migration_days"].tolist() == [90, 90, 100]


@pytest.mark.parametrize(
    ("corrected", "heights"), [(False, [20, 30, 25, 35]), (True, [20, 25, 35, 30])]
)
def test_paired_sightings_are_placed_on_the_line_abeam(archive, corrected, heights):
    paired = import_survey(archive, corrected).tables["paired"]
    assert paired["pod_size"].tolist() == [2, 1, 4, 3]
    assert column(paired, "station") == ["primary", "secondary"] * 2
    radial = np.array([radial_km(height) for height in heights])
    offshore = radial * [1, 1, math.sqrt(3) / 2, 1]
    assert paired["distance_km"].to_numpy() == pytest.approx(offshore, abs=1e-6)
    to_go = paired["time"][2] - pd.Timestamp("2001-12-11 09:00")
    assert to_go.total_seconds() == pytest.approx(radial[2] / 2 / 6 * 3600, abs=1e-3)


def test_corrected_mends_the_clock_the_origin_and_the_observers(archive):
    plain, mended = (import_survey(archive, corrected).tables for corrected in (False, True))
    for name in ("start", "end"):
        moved = (mended["effort"][name] - plain["effort"][name]).dt.total_seconds()
        assert moved.tolist() == [0, 3600, 0, 0, 0, 0, 0]
    assert column(mended["effort"], "observer") == ["DJR", "7", "AAA", "BBB", "DDD", "CCC", "CCC"]
    assert set(mended["seasons"]["migration_start"].dt.strftime("%m-%d")) == {"12-01"}
    assert mended["sightings"].equals(plain["sightings"])


def test_what_is_dropped_is_counted(archive):
    notices = import_survey(archive).notices
    assert [notice.code for notice in notices] == ["northbound", "no_position", "screened_out"]
    assert all(": 1." in notice.message for notice in notices)


def test_the_census_keeps_poor_watches_and_averages_their_codes(archive):
    imported = import_census(archive)
    effort, sightings = imported.tables["effort"], imported.tables["sightings"]
    assert column(effort, "start") == ["1973-12-11 07:30:00", "1974-01-10 07:00:00"]
    assert column(effort, "end") == ["1973-12-11 12:00:00", "1974-01-10 12:15:00"]
    assert effort["visibility"].tolist() == [5.5, 3]
    assert column(sightings, "time") == ["1973-12-11 08:15:00", "1974-01-10 09:00:30"]
    assert sightings["distance_km"].tolist() == pytest.approx([1.207008, np.nan], nan_ok=True)
    assert [notice.code for notice in imported.notices] == ["northbound", "off_watch"]


def test_the_source_may_be_the_clone_or_the_package(archive):
    expected = import_census(archive).tables["effort"]
    for source in archive.parents[:2]:
        assert import_census(source).tables["effort"].equals(expected)


def test_another_folder_is_refused(tmp_path):
    with pytest.raises(InvalidInput, match="holds none of the archive's files"):
        import_survey(tmp_path)


def test_every_missing_file_is_named(archive):
    (archive / "Primary.rda").unlink()
    (archive / "Height.txt").unlink()
    with pytest.raises(InvalidInput, match=r"Primary.rda is missing.*Height.txt is missing"):
        import_survey(archive)


def test_every_broken_file_is_named(archive):
    whole = (archive / "PrimaryEffort.rda").read_bytes()
    (archive / "PrimaryEffort.rda").write_bytes(whole[:60])
    rdata.write_rda(archive / "AllPrimaryEffort.rda", {"other": np.arange(3.0)})
    write_frame(archive, "Primary", simulated_files()["Primary"].drop(columns="t241"))
    (archive / "Height.txt").write_text("")
    with pytest.raises(InvalidInput) as refusal:
        import_survey(archive)
    assert [fault.message for fault in refusal.value.faults] == [
        "PrimaryEffort.rda cannot be read: it is damaged.",
        "AllPrimaryEffort.rda holds no data frame named AllPrimaryEffort.",
        "Primary.rda lacks these columns: t241.",
        "Height.txt cannot be read: it is damaged.",
    ]


@pytest.mark.parametrize(
    ("name", "field", "value", "cause"),
    [
        ("Primary", "podsize", np.nan, "podsize: lacks a value"),
        ("Primary", "podsize", 1.5, "podsize: holds no whole number"),
        ("Primary", "month", 13, "year: gives no date"),
        ("Primary", "t241", 1e30, "t241: gives no time"),
        ("ERSurveyData", "day", "x", "day: holds no number"),
        ("ERSurveyData", "LOCATION", "W", "LOCATION: names neither"),
        ("ERSurveyData", "Start.year", "1996", "LOCATION: has no eye height"),
    ],
)
def test_a_bad_value_is_named_by_file_row_and_column(archive, name, field, value, cause):
    frame = simulated_files()[name]
    values = frame[field].tolist()
    values[1] = value
    write_frame(archive, name, frame.assign(**{field: values}))
    with pytest.raises(InvalidInput, match=f"{name}.rda, row 2, {cause}"):
        import_survey(archive)
