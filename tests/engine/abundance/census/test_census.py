from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import OffshoreOptions, Options, SubsampleOptions
from engine.abundance.census.passage import estimate_passage, fill_days, total_run
from engine.abundance.census.steps import assess_visibility
from engine.abundance.census.subsamples import compare_variances
from engine.core.problems import NotEstimable
from tests.engine.abundance.census.by_hand import MIGRATION_START, days_of, survey_of_counts
from tests.engine.abundance.census.paper import PAPER, our_figures, paper_survey
from tests.engine.abundance.census.simulated import (
    Truth,
    numbered,
    replicate,
    several_seasons,
    simulate,
)
from tests.real_data import shared


def season_of(survey, *args, **options):
    return estimate_census(survey, Options(*args, **options)).seasons[0]


def codes(result):
    return [warning.code for warning in result.warnings]


def test_the_revised_method_recovers_and_covers_a_simulated_truth():
    runs = replicate(Truth(pods=3000), "revised", 80)
    assert abs(runs.error.mean()) < 3 * runs.error.sem()
    assert runs.covered.mean() >= stats.binom.ppf(0.01, 80, 0.95) / 80
    # It takes true surges for noise, so it errs on the wide side.
    assert 0.9 < runs.cv.mean() / runs.error.std() < 1.6


def test_the_published_method_recovers_a_migration_that_is_watched_throughout():
    runs = replicate(Truth(first_day=0, days=90, poor_days=0, daily_cv=0), "published", 30)
    assert abs(runs.error.mean()) < 3 * runs.error.sem()


def test_the_published_method_warns_where_its_interval_fails():
    runs = replicate(Truth(pods=650), "published", 15)
    assert not runs.covered.all()
    assert runs.warned[~runs.covered].all()


def test_the_revised_variance_follows_the_response_of_the_refitted_estimate():
    survey = simulate(Truth(days=45), 0)[0]
    days, season = days_of(survey), season_of(survey, "revised")
    response = [
        estimate_passage(replace(days, total=days.total + step), "revised", MIGRATION_START).whales
        - season.passage
        for step in np.eye(45)
    ]
    expected = season.offshore.factor**2 * np.square(response) @ season.timing.sampling.variance
    assert season.variance_components.counts == pytest.approx(expected, rel=0.01)


def test_the_published_variance_is_the_spread_that_each_source_causes():
    survey = simulate(Truth(), 0)[0]
    days, season = days_of(survey), season_of(survey)
    timing, h, parts = season.timing, season.offshore.factor, season.variance_components
    rng = np.random.default_rng(0)

    def abundance(totals, shares):
        return h * total_run(
            fill_days(replace(days, total=totals), days.watched, shares), timing.shares
        )

    totals = rng.normal(days.total, np.sqrt(days.size_variance), (3000, 60))
    assert parts.counts == pytest.approx(
        np.var([abundance(t, timing.shares) for t in totals]), rel=0.08
    )
    # A tenth of the spread keeps the draws where the estimate is linear.
    draws = rng.multivariate_normal(timing.log_parameters, timing.log_covariance / 100, 3000)
    refilled = [abundance(days.total, replace(timing, log_parameters=d).shares) for d in draws]
    assert parts.filled_days == pytest.approx(100 * np.var(refilled), rel=0.08)
    theta = season.covered
    assert parts.tails == pytest.approx(season.abundance**2 * (1 - theta) / theta / 60)
    assert season.se**2 == pytest.approx(sum(vars(parts).values()))
    assert season.upper - season.abundance == pytest.approx(1.959964 * season.se)


def test_seasons_share_the_error_of_the_aerial_survey():
    exact = OffshoreOptions(distance_trials=((1, 0, 0), (0, 1, 0), (0, 0, 1)))
    census = estimate_census(several_seasons(2), Options(offshore=exact))
    first, second = census.seasons
    shared_variance = first.abundance * second.abundance * 206 / 654 / 860
    expected = [[first.se**2, shared_variance], [shared_variance, second.se**2]]
    assert census.covariance.matrix == pytest.approx(np.array(expected))


def test_equation_12_gives_table_9s_statistic():
    spread = np.array([-2, -1, 0, 1, 2]) * np.sqrt(5_050_008 / 2.5)
    test = compare_variances(14_992 + spread, 2_426_376)
    assert test.chi_square == pytest.approx(8.3252, abs=1e-4)
    assert test.p_value == pytest.approx(2 * stats.chi2.sf(8.3252, 4), rel=1e-4)


def test_each_subsample_is_the_estimate_from_its_own_hours():
    survey = survey_of_counts(5 * np.array([1, 2, 5, 9, 14, 12, 15, 9, 7, 5, 2, 3, 1]))
    whole = season_of(survey).abundance
    early = survey.sightings["time"].dt.hour < 9
    sizes = survey.sightings["pod_size"].mask(early, 3)
    season = season_of(replace(survey, sightings=survey.sightings.assign(pod_size=sizes)))
    assert season.subsamples.estimates == pytest.approx(whole * np.array([1.5, 1, 1, 1, 1]))


def test_hours_never_watched_leave_the_estimate_without_subsamples():
    season = season_of(simulate(Truth(), 0)[0], subsamples=SubsampleOptions(first_hour=0))
    assert season.subsamples is None
    assert "no_subsamples" in codes(season)


def test_a_season_that_leans_on_the_model_says_so():
    survey = survey_of_counts([1, 2, 5, 9, 14, 12, 15, 9, 7, 5, 2, 3, 1], poor=[3, 4, 5, 7, 8])
    assert {"few_days", "mostly_modelled"} <= set(codes(season_of(survey, "revised")))


def test_a_negative_limit_is_reported():
    season = season_of(simulate(Truth(), 0)[0], offshore=OffshoreOptions(aerial_counts=(1, 0, 9)))
    assert season.lower == 0
    assert "negative_limit" in codes(season)


def test_row_order_changes_nothing():
    survey = several_seasons(2)
    shuffled = replace(
        survey,
        effort=numbered(survey.effort.sample(frac=1, random_state=0)),
        sightings=numbered(survey.sightings.sample(frac=1, random_state=0)),
    )
    assert our_figures(shuffled, Options()).equals(our_figures(survey, Options()))


def test_every_season_that_fails_is_named():
    survey = several_seasons(3)
    sightings = survey.sightings[survey.sightings["season"] == 1971]
    with pytest.raises(NotEstimable) as refusal:
        estimate_census(replace(survey, sightings=sightings), Options())
    assert [fault.season for fault in refusal.value.faults] == [1970, 1972]


def test_the_archive_gives_the_papers_series_and_critical_visibility():
    survey = paper_survey(shared("data/eranalysis"))
    abundance = our_figures(survey, Options()).abundance
    assert abundance.between(PAPER.lower, PAPER.upper).all()
    assert (abundance / PAPER.abundance - 1).abs().median() < 0.05
    assert assess_visibility(survey, Options()).critical_visibility == 4
