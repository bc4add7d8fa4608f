"""The revised method's matcher and curve variance on the real survey, where no truth is known."""

from functools import cache

import numpy as np
import pytest
from numpy.random import default_rng
from scipy import stats

from benchmarks import field_checks
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import estimate_series
from engine.abundance.double_count.steps import Analysis, run_step
from engine.survey.periods import MINUTE, is_primary, microseconds
from tests.engine.abundance.double_count.surveys import real_tables
from tests.real_data import later_tables

REVISED = Options(method="revised")


@cache
def revised():
    return estimate_series(real_tables(), REVISED)


def change_by_planting(options, seeds=8):
    """The 90% confidence interval, over seeds, of the mean change in the pods seen by both."""
    analysis = field_checks.screened(real_tables(), options)
    found = [field_checks.planted(analysis, default_rng(seed)) for seed in range(seeds)]
    before, *after = map(field_checks.seen_by_both, [analysis, *found])
    change = np.divide(after, before) - 1
    return stats.t.interval(0.9, seeds - 1, change.mean(), stats.sem(change))


def test_planted_pods_fool_the_score_and_not_the_probabilities():
    assert min(change_by_planting(Options())) > 0.09
    assert np.abs(change_by_planting(REVISED)).max() < 0.02


@pytest.mark.parametrize(
    ("station", "minutes", "in_effort"),
    [("primary", -10, False), ("secondary", 10, False), ("secondary", -10, True)],
)
def test_a_wrong_clock_moves_no_abundance(station, minutes, in_effort):
    tables = field_checks.with_clock_out(real_tables(), station, minutes, in_effort)
    found = estimate_series(tables, REVISED).abundances
    np.testing.assert_allclose(found, revised().abundances, rtol=0.02)


def test_halves_of_a_season_differ_by_their_stated_error():
    z = field_checks.split_seasons(revised(), 16)
    assert 0.9 < np.sqrt(np.mean(z**2)) < 1.1


@cache
def later_matching():
    return run_step("matching", Analysis(later_tables().frames, REVISED))


def commonest_lag(sightings, distance_km):
    """The peak of the lags between all the stations' sightings at about that distance, matched or
    not, and its standard error from resampling the days."""
    minutes, primary = microseconds(sightings["time"]) / MINUTE, is_primary(sightings)
    place = np.log(sightings["distance_km"].to_numpy() / distance_km)
    lags = minutes[~primary] - minutes[primary, None]
    ours, theirs = place[primary, None], place[~primary]
    near = (np.abs(lags) < 20) & (np.abs(ours - theirs) < 0.3) & (np.abs(ours + theirs) < 0.4)
    day = np.unique(minutes[primary][np.nonzero(near)[0]] // 1440, return_inverse=True)[1]
    grid, days = np.arange(-10, 10, 0.02), day.max() + 1
    by_day = np.eye(days)[day].T @ stats.norm.pdf(lags[near, None], grid, 1.5)
    resampled = default_rng(1).multinomial(days, np.full(days, 1 / days), 500) @ by_day
    return grid[by_day.sum(axis=0).argmax()], grid[resampled.argmax(axis=1)].std()


@pytest.mark.parametrize("position", [0, 1])
def test_the_later_stations_offset_is_the_commonest_lag_at_its_distance(position):
    fit, paired = later_matching().matching_fits[position], later_matching().tables["linked_paired"]
    lag, se = commonest_lag(paired[paired["season"] == fit.season], fit.distance_km)
    assert lag > 10 * se
    assert fit.time_offset_minutes == pytest.approx(lag, abs=3 * se)


@pytest.mark.parametrize(("position", "expected"), [(0, 0.69), (1, 0.76)])
def test_the_later_logs_are_matched_though_their_stations_are_minutes_apart(position, expected):
    """A separate trial of matching by probability gave these shares of the same pods. The two must
    agree within the share's binomial standard error."""
    counts = later_matching().match_counts[position]
    pods = (counts.primary + counts.secondary) / 2
    se = np.sqrt(expected * (1 - expected) / pods)
    assert counts.both / pods == pytest.approx(expected, abs=se)
