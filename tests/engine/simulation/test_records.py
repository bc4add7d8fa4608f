"""Simulated records, against the real seasons' figures and closed forms."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.random import default_rng
from scipy.signal import argrelmax
from scipy.special import ndtr

from engine.simulation.records import migration
from engine.simulation.records.later import LATER
from engine.simulation.records.record import simulate_record
from engine.simulation.records.settings import RecordSettings
from engine.simulation.records.study import (
    RecordDesign,
    RecordOutcome,
    summarise_records,
)
from engine.simulation.watches import season_origin
from engine.survey.periods import DAY, microseconds

SMALL = RecordSettings(seasons=4, paired_seasons=1, later_seasons=2, later_paired_seasons=1)


@cache
def drawn():
    return simulate_record(RecordSettings())


def test_one_population_and_one_night_factor_run_through_both_surveys():
    older, later = drawn().surveys.values()
    seasons = drawn().truth.seasons
    assert [each.season for each in seasons] == list(range(2001, 2033))
    assert [each.abundance for each in seasons] == drawn().settings.abundances
    assert [each.abundance for each in seasons] == pytest.approx(
        17000 * np.exp(0.01 * np.arange(32)), abs=0.5
    )
    assert [each.paired for each in seasons] == [False] * 15 + [True] * 10 + [False] * 7
    assert older.truth.night_factor == later.truth.night_factor
    assert older.tables["calibration"]["pod"].nunique() == 196
    assert len(later.tables["calibration"]) == 50


def test_a_replicate_is_the_same_each_time_and_differs_from_the_next():
    first, again, other = (simulate_record(SMALL, number) for number in (0, 0, 1))
    for name, survey in first.surveys.items():
        assert survey.tables["sightings"].equals(again.surveys[name].tables["sightings"])
    assert first.truth.night_factor != other.truth.night_factor


def test_the_later_survey_has_shifts_a_late_start_and_observers_who_were_never_paired():
    effort = drawn().surveys["later"].tables["effort"]
    assert set(effort["end"] - effort["start"]) == {np.timedelta64(90, "m")}
    for season, own in effort.groupby("season"):
        assert 27 <= (microseconds(own["start"]).min() - season_origin(season)) // DAY <= 35
        doubled = own["start"].isin(own.loc[own["station"] == "secondary", "start"])
        assert doubled.any() == (season in (2024, 2025))
        if doubled.any():
            assert len(set(own["observer"]) - set(own.loc[doubled, "observer"])) >= 3


def test_the_later_calibration_is_like_the_drones_pods():
    """Their 51 pods held 198 whales, of which 123 were recorded, and 37 were undercounted."""
    pods = LATER.calibration(default_rng(1), 20_000)
    true, recorded = pods["true_size"], pods["recorded_size"]
    # Each tolerance is the standard error of the real figure.
    assert true.mean() == pytest.approx(198 / 51, abs=true.std() / 51**0.5)
    assert recorded.mean() == pytest.approx(123 / 51, abs=recorded.std() / 51**0.5)
    assert (recorded < true).mean() == pytest.approx(37 / 51, abs=0.063)
    passing = np.mean([each.mean_pod_size for each in drawn().surveys["later"].truth.seasons])
    assert true.mean() > 1.3 * passing


@pytest.mark.parametrize(("shape", "humps"), [(migration.skewed_bell, 1), (migration.two_humps, 2)])
def test_each_shape_is_standardised(shape, humps):
    random, z = default_rng(2), np.linspace(-9, 9, 3601)
    curves = np.array([shape(random, z) for _ in range(40)])
    curves /= curves.sum(axis=1, keepdims=True)
    assert curves @ z == pytest.approx(0, abs=1e-6)
    assert curves @ z**2 == pytest.approx(1, abs=1e-6)
    assert np.median([len(argrelmax(each)[0]) for each in curves]) == humps
    assert np.std(curves @ z**3) > 0.1


def test_the_whales_follow_the_record_s_drifting_migration():
    settings = replace(SMALL, seasons=12, later_seasons=1, drift_days=-30)
    sightings = simulate_record(settings).surveys["older"].tables["sightings"]
    origins = sightings["season"].map(season_origin)
    days = ((microseconds(sightings["time"]) - origins) / DAY).groupby(sightings["season"]).median()
    # Eleven seasons that scatter by 3.2 days give the slope a standard error of 0.3.
    assert np.polyfit(days.index, days, 1)[0] == pytest.approx(-30 / 11, abs=0.9)


def test_the_summary_of_known_errors_by_era_and_for_changes():
    """The later seasons are 5% too high, and share an error that their matrix leaves out."""
    random, truth, is_later = default_rng(3), np.array(SMALL.abundances), np.array([0, 0, 1, 1])
    stated = (0.03 * 2**0.5,) * 6

    def outcome():
        error = random.normal(0, 0.03, 4) + is_later * random.normal(0.05, 0.04)
        limits = truth * np.exp(error + 1.96 * 0.03 * np.array([[0], [-1], [1]]))
        seasons = zip(limits[0], 0.03 * limits[0], *limits[1:], strict=True)
        return RecordOutcome(tuple(seasons), warnings=("a_code",), change_se=stated)

    outcomes = [outcome() for _ in range(1800)] + [RecordOutcome(failure="thin")] * 200
    summary = summarise_records(RecordDesign(SMALL), [{"pooled": each} for each in outcomes])
    rows = {row.name: row for row in summary.methods[0].groups}

    def holding(half, mean, sd):
        return 0.9 * (ndtr((half - mean) / sd) - ndtr((-half - mean) / sd))

    across = np.sqrt(2 * 0.03**2 + 0.04**2)
    for figure, expected in [
        (rows["older"].coverage, 0.9 * 0.95),
        (rows["older"].se_ratio, 1),
        (rows["later"].bias, np.expm1(0.05 + 0.05**2 / 2)),
        (rows["later"].se_ratio, 0.03 / 0.05),
        (rows["later_unpaired"].coverage, holding(1.96 * 0.03, 0.05, 0.05)),
        (rows["change_older"].coverage, 0.9 * 0.95),
        (rows["change_later"].coverage, 0.9 * 0.95),
        (rows["change_later"].bias, 0),
        (rows["change_across"].bias, 0.05),
        (rows["change_across"].se_ratio, 0.03 * 2**0.5 / across),
        (rows["change_across"].coverage, holding(1.96 * 0.03 * 2**0.5, 0.05, across)),
    ]:
        assert figure.value == pytest.approx(expected, abs=3 * figure.error)
    assert rows["change_across"].bias.error == pytest.approx(0.05 / 1800**0.5, rel=0.1)
    assert (rows["change_across"].failed, summary.warnings) == (200, {"a_code": 1800})
    assert rows["older_paired"].bias == summary.methods[0].seasons[1].bias
    assert rows["later_paired"].bias == summary.methods[0].seasons[2].bias


def test_a_study_in_which_every_record_failed_is_still_summarised():
    failed = [{"pooled": RecordOutcome(failure="thin")}] * 2
    (method,) = summarise_records(RecordDesign(SMALL), failed).methods
    assert {(row.failed, row.coverage.value) for row in method.groups} == {(2, 0)}
