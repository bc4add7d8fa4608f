from dataclasses import replace

import numpy as np
import pytest

from engine.abundance.census.daily import daily_totals
from engine.abundance.census.options import Options, PodSizeOptions
from engine.abundance.census.records import correct_pod_sizes
from engine.abundance.census.steps import count_days
from engine.core.problems import NotEstimable
from tests.engine.abundance.census.by_hand import SEASON, days_of, survey_of


def test_pod_sizes_are_corrected_as_in_equation_1():
    size, variance = correct_pod_sizes(np.array([1, 2, 3, 4, 17]), PodSizeOptions())
    assert size == pytest.approx([1.35, 2, 3, 4.333, 17.333])
    assert variance == pytest.approx([0.464, 0, 0, 0.612, 0.612])


def test_the_hours_watched_stand_for_the_day():
    days = days_of(
        survey_of(
            [(10, 7, 12, 2), (10, 13, 16, 2), (12, 7, 17, 2)],
            [(10, 8, 1, 1), (10, 14, 5, 1), (12, 17, 2, 1)],
        )
    )
    assert days.hours.tolist() == [8, 0, 10]
    assert days.whales.tolist() == [6, 0, 2]
    assert days.total == pytest.approx([3 * (1.35 + 5.333), 0, 4.8])
    assert days.size_variance == pytest.approx([9 * (0.464 + 0.612), 0, 0])
    assert days.usable.tolist() == [True, False, True]


def test_visibility_is_the_mean_over_the_time_that_has_one():
    watches = [(10, 7, 8, 6), (10, 8, 17, 4), (11, 7, 9.1, 4), (11, 9.1, 17, 4)]
    watches += [(12, 7, 12, 3), (12, 12, 17, np.nan), (13, 7, 17, np.nan)]
    counts = count_days(survey_of(watches, []), Options())
    days = counts.days[SEASON]
    assert days.visibility == pytest.approx([4.2, 4, 3, np.nan], nan_ok=True)
    assert days.usable.tolist() == [False, True, True, False]
    assert [warning.code for warning in counts.warnings] == ["no_visibility"]


def test_a_watch_over_midnight_is_split():
    days = days_of(survey_of([(10, 20, 51, 2), (12, 21, 24, 2)], [(11, 1, 2, 1), (12, 24, 3, 1)]))
    assert days.hours.tolist() == [4, 24, 6]
    assert days.whales.tolist() == [0, 2, 3]


def test_a_block_of_hours_takes_its_own_effort_and_pods():
    survey = survey_of([(10, 8, 17, 2)], [(10, 8.5, 2, 1), (10, 9, 3, 1)])
    records = count_days(survey, Options()).records[SEASON]
    assert daily_totals(records, 4, 7, 9).total == pytest.approx([2 * 24])
    assert daily_totals(records, 4, 9, 11).total == pytest.approx([3 * 12])


def test_sightings_that_are_not_counted_are_reported():
    survey = survey_of([(10, 7, 17, 2)], [(10, 8, 2, 1), (10, 18, 3, 1), (10, 9, 4, 1)])
    sightings = survey.sightings.assign(station=["primary", "primary", "secondary"])
    counts = count_days(replace(survey, sightings=sightings), Options())
    assert counts.days[SEASON].whales.tolist() == [2]
    assert [w.code for w in counts.warnings] == ["sightings_off_effort", "secondary_station"]


def test_a_pod_stays_with_the_period_that_it_names():
    survey = survey_of([(10, 7, 17, 2)], [(10, 30, 2, 1)])
    named = replace(
        survey,
        effort=survey.effort.assign(period="a"),
        sightings=survey.sightings.assign(period="a"),
    )
    assert days_of(named).whales.tolist() == [2]


def test_the_secondary_station_alone_is_no_census():
    survey = survey_of([(10, 7, 17, 2)], [])
    with pytest.raises(NotEstimable, match="primary station has no effort"):
        days_of(replace(survey, effort=survey.effort.assign(station="secondary")))
