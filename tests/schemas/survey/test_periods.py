"""Periods whose times were rounded, and the causes that an overlap or a reversal may have."""

import pytest

from tests.schemas.tiny_survey import changed, check, codes, refusal, tables


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        (4, {"start": "1987-12-11T10:29:59"}),
        (4, {"start": "1987-12-11T10:29:59.999"}),
        (3, {"end": "1987-12-11T10:30:01"}),
    ],
)
def test_periods_that_overlap_by_a_second_meet_at_the_rounder_time(row, cell):
    survey = changed("effort", row, **cell)
    assert check(survey).sha256 == check(tables()).sha256
    assert codes(survey) == [("periods_overlap_slightly", None)]


def test_an_overlap_points_to_a_blank_station():
    assert "A blank station is read as primary" in str(refusal(changed("effort", 5, station=None)))


def test_an_end_before_its_start_points_to_the_twelve_hour_clock():
    assert "12-hour clock" in str(refusal(changed("effort", 4, end="1987-12-11T01:30:00")))


def test_a_season_too_large_to_double_is_an_ordinary_fault():
    faults = refusal(changed("effort", 1, season=1e308)).faults
    assert ("effort", 1, "season") in [(each.table, each.row, each.column) for each in faults]
