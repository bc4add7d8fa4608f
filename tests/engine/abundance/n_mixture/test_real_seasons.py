"""The nine public seasons, from their field logs."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest

from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.survey.tables import Survey
from engine.survey.timing import unfinished_notices
from tests.engine.abundance.n_mixture.surveys import with_table
from tests.real_data import LATER_SEASONS, later_tables

# NOAA's results of April 2025, from eleven seasons. Its median days count from 1 December as 0.
OFFICIAL = [20390, 21470, 23585, 27430, 20110, 17470, 14770, 19730, 12950]
OFFICIAL_LOG_SD = [0.047, 0.045, 0.054, 0.049, 0.048, 0.050, 0.049, 0.051, 0.053]
OFFICIAL_MEDIAN_DAY = [51, 48, 50, 45, 51, 44, 53, 47, 51]
# For seven of them: what NOAA's script keeps, and the same model in NumPyro on those seven alone.
SEVEN = [2009, 2010, 2014, 2019, 2022, 2023, 2024]
SHIFTS = [182, 189, 180, 212, 166, 155, 176]
WHALES = [2171, 3116, 3002, 1908, 1701, 1906, 1655]
NUMPYRO = [20760, 21641, 23727, 20287, 15388, 20429, 13458]


@cache
def shifts():
    return usable_shifts(Survey.of(later_tables().frames), Options())


@pytest.fixture(scope="module")
def result():
    return estimate_n_mixture(shifts(), Options())


def test_the_shifts_are_noaa_s(result):
    assert [each.season for each in result.seasons] == LATER_SEASONS
    found = [(each.watches, each.whales) for each in result.seasons if each.season in SEVEN]
    assert found == list(zip(SHIFTS, WHALES, strict=True))


def test_another_sampler_finds_the_same_posterior():
    seven = with_table(shifts(), shifts().table.query("season in @SEVEN"))
    result = estimate_n_mixture(replace(seven, seasons=seven.seasons.loc[SEVEN]), Options())
    assert result.abundances == pytest.approx(NUMPYRO, rel=0.015)
    logs = result.covariance.log_matrix
    assert logs[np.triu_indices(7, 1)].mean() == pytest.approx(0.0019, abs=0.0001)


def test_the_estimates_and_their_matrix_are_the_official_ones(result):
    assert result.abundances == pytest.approx(OFFICIAL, rel=0.05)
    logs = result.covariance.log_matrix
    assert np.diag(logs) ** 0.5 == pytest.approx(OFFICIAL_LOG_SD, abs=0.006)
    assert min(each.effective_size for each in result.seasons) >= 400
    assert result.sampling.converged


def test_the_stations_disagree_more_than_the_model_allows(result):
    assert result.detection.average.estimate == pytest.approx(0.59, abs=0.01)
    assert result.paired_counts.pairs == 160
    assert result.paired_counts.statistic == pytest.approx(1.16, abs=0.005)
    assert "paired_counts_disagree" in [each.code for each in result.warnings]


def test_the_median_dates_are_within_four_days_of_noaa_s(result):
    days = [(each.median_date - date(each.season, 12, 1)).days for each in result.seasons]
    assert days == pytest.approx(OFFICIAL_MEDIAN_DAY, abs=4)


def test_the_last_season_is_unfinished_only_if_it_is_cut_at_the_end_of_january(result):
    assert "season_unfinished" not in [each.code for each in result.warnings]
    cut = with_table(shifts(), shifts().table.query("day <= 62"))
    assert [each.code for each in unfinished_notices(cut.watched(2024))] == ["season_unfinished"]
