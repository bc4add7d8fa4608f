"""Against a Normal migration, whose shares and quantiles are known, and the real seasons."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gamma, norm

from benchmarks.unfinished import cut, seasons_of
from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import Options as CensusOptions
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.survey.tables import Survey
from engine.survey.timing import (
    Watched,
    passage_day,
    timing_of_curve,
    timing_of_draws,
    unfinished_notices,
)
from tests.engine.abundance.double_count.surveys import real_tables
from tests.real_data import LATER_SEASONS, later_tables, shared
from tests.schemas.survey.plausibility.surveys import survey

ORIGIN = datetime(2030, 12, 1)
PEAK, SD = 48.5, 12.0
NOON = np.arange(100) + 0.5


def bell(peak=PEAK):
    return norm.cdf(NOON + 0.5, peak, SD) - norm.cdf(NOON - 0.5, peak, SD)


def watched(first, last, whales=8000, seed=0):
    """Nine hours about noon on these days, with Poisson counts."""
    days = slice(first, last + 1)
    counts = np.random.default_rng(seed).poisson(whales * bell()[days] * 9 / 24)
    return Watched(2030, ORIGIN, NOON[days] - 4.5 / 24, NOON[days] + 4.5 / 24, counts * 1.0)


def on(day):
    return (ORIGIN + timedelta(days=day)).date()


def dates(timing):
    return timing.median_date, timing.median_date_lower, timing.median_date_upper


def test_whales_pass_evenly_through_a_day_and_empty_days_go_by():
    rate = np.array([0.0, 2, 0, 6])
    assert [passage_day(rate, share) for share in (0.125, 0.5, 1)] == pytest.approx(
        [1.5, 3 + 1 / 3, 4]
    )


def test_the_median_and_the_unwatched_share_are_the_normals():
    season = watched(35, 70)
    timing = timing_of_curve(season, 1e4 * bell(), np.zeros((100, 100)), 0.95)
    assert dates(timing) == (date(2031, 1, 18),) * 3
    outside = norm.cdf(season.start[0], PEAK, SD) + norm.sf(season.end[-1], PEAK, SD)
    assert timing.unwatched_share == pytest.approx(outside, abs=1e-3)


@pytest.mark.parametrize("confidence", [0.68, 0.95])
def test_the_interval_is_that_of_an_uncertain_peak_whatever_the_doubt_about_the_level(confidence):
    design = np.column_stack([np.ones(100), (NOON - PEAK) / SD**2])
    covariance = np.diag([0.5, 2.0]) ** 2
    reach = 2.0 * norm.ppf((1 + confidence) / 2)
    expected = on(PEAK), on(PEAK - reach), on(PEAK + reach)
    season = watched(20, 80)
    assert dates(timing_of_curve(season, bell(), covariance, confidence, design)) == expected
    of_rates = design @ covariance @ design.T
    assert dates(timing_of_curve(season, bell(), of_rates, confidence)) == expected
    peaks = norm.ppf((np.arange(400) + 0.5) / 400, PEAK, 2.0)
    draws = np.column_stack([bell(peak) for peak in peaks])
    timing = timing_of_draws(season, draws, confidence)
    assert dates(timing) == expected
    assert timing.unwatched_share == pytest.approx(0.0136, abs=0.002)


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [
        (20, 55, "end on 25 January"),
        (10, 48, "end on 18 January"),
        (40, 80, "begin on 10 January"),
        (42, 54, "They end on 24 January"),
    ],
)
def test_a_season_that_lacks_a_quarter_or_more_at_an_end_is_unfinished(first, last, words):
    for seed in range(20):
        (notice,) = unfinished_notices(watched(first, last, seed=seed))
        assert (notice.code, notice.severity) == ("season_unfinished", "serious")
        assert words in notice.message


@pytest.mark.parametrize("whales", [0, 300, 8000, 1e6])
def test_a_season_that_lacks_only_its_tails_is_not(whales):
    assert not any(unfinished_notices(watched(26, 71, whales, seed)) for seed in range(50))


def test_a_few_chance_pods_in_the_last_week_raise_no_alarm():
    season = watched(26, 71, whales=0)
    season.whales[[15, 20, 22, 25, 44, 45]] = 1
    assert not unfinished_notices(season)


@pytest.mark.parametrize("method", ["published", "revised"])
def test_the_census_has_the_median_and_the_tails_of_its_gamma(method):
    tables = survey()
    for each in estimate_census(Survey.of(tables), CensusOptions(method=method)).seasons:
        origin, curve = each.timing.origin.item(), gamma(each.timing.shape, 0, each.timing.scale)
        assert each.median_date == (origin + timedelta(curve.median())).date()
        assert each.median_date_lower <= each.median_date <= each.median_date_upper
        effort = tables["effort"][tables["effort"]["season"] == each.season]
        first, last = ((at - origin) / timedelta(1) for at in effort["start"].agg(["min", "max"]))
        assert each.unwatched_share == pytest.approx(curve.cdf(first) + curve.sf(last), abs=0.01)


def test_one_early_watch_does_not_hide_a_late_start():
    season = watched(44, 80)
    early = {"start": 4.4, "end": 4.41, "whales": 0}
    season = replace(season, **{n: np.append(v, getattr(season, n)) for n, v in early.items()})
    assert unfinished_notices(season)


def until(tables, last_day):
    effort = tables["effort"][tables["effort"]["start"] < pd.Timestamp(last_day) + timedelta(1)]
    sightings = tables["sightings"]
    return Survey(effort, sightings[sightings["period"].isin(effort["period"])])


def unfinished(counts):
    """The seasons that the N-mixture model's shifts call so, and those that the census does."""
    shifts = usable_shifts(counts, Options())
    of_shifts = [
        n for each in shifts.seasons.index for n in unfinished_notices(shifts.watched(each))
    ]
    of_census = estimate_census(counts, CensusOptions(method="revised")).warnings
    return [
        [notice.season for notice in notices if notice.code == "season_unfinished"]
        for notices in (of_shifts, of_census)
    ]


def test_of_the_later_seasons_only_one_that_is_cut_at_31_january_is_unfinished():
    tables = later_tables().frames
    assert unfinished(Survey.of(tables)) == [[], []]
    assert unfinished(until(tables, "2025-01-31")) == [[2024], [2024]]


def test_no_old_season_is_unfinished_until_it_is_halved():
    for season in seasons_of(real_tables()):
        assert not unfinished_notices(season)
        assert all(unfinished_notices(cut(season, 0.5, at_start)) for at_start in (False, True))


def test_the_census_median_dates_are_near_noaas():
    """NOAA's are of the raw counts. In 2019/20 the gamma puts a quarter after the last watch."""
    theirs = pd.read_csv(shared("reference/official/median_migration_2025.csv"), index_col="Year")
    census = estimate_census(Survey.of(later_tables().frames), CensusOptions(method="revised"))
    assert [each.season for each in census.seasons] == LATER_SEASONS
    for each in census.seasons:
        noaa = date(each.season, 12, 1) + timedelta(int(theirs["median.idx"][each.season + 1]))
        if each.season == 2019:
            assert each.median_date_lower <= noaa <= each.median_date_upper
        else:
            assert abs((each.median_date - noaa).days) <= 4
