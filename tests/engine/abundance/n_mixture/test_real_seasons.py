"""The seven public seasons, from their field logs."""

import numpy as np
import pytest

from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.survey.tables import Survey
from schemas.importers.granite_canyon.sources import sources_at
from schemas.importers.granite_canyon.survey import import_logs
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from tests.real_data import shared

# NOAA's results of April 2025, from eleven seasons, and the same model in NumPyro on these seven.
OFFICIAL = [20390, 21470, 23585, 20110, 14770, 19730, 12950]
OFFICIAL_LOG_SD = [0.047, 0.045, 0.054, 0.048, 0.049, 0.051, 0.053]
NUMPYRO = [20760, 21641, 23727, 20287, 15388, 20429, 13458]


@pytest.fixture(scope="module")
def result():
    tables = read_tables(import_logs(sources_at(shared("data/granite-canyon"))).tables, SURVEY)
    return estimate_n_mixture(usable_shifts(Survey.of(tables.frames), Options()), Options())


def test_the_shifts_are_noaa_s(result):
    assert [each.watches for each in result.seasons] == [182, 189, 180, 212, 166, 155, 176]
    assert [each.whales for each in result.seasons] == [2171, 3116, 3002, 1908, 1701, 1906, 1655]


def test_the_estimates_and_their_matrix_are_the_official_ones(result):
    assert result.abundances == pytest.approx(NUMPYRO, rel=0.015)
    assert result.abundances == pytest.approx(OFFICIAL, rel=0.05)
    logs = result.covariance.log_matrix
    assert np.diag(logs) ** 0.5 == pytest.approx(OFFICIAL_LOG_SD, abs=0.006)
    assert logs[np.triu_indices(7, 1)].mean() == pytest.approx(0.0019, abs=0.0001)
    assert min(each.effective_size for each in result.seasons) >= 400
    assert result.sampling.converged


def test_the_stations_disagree_more_than_the_model_allows(result):
    assert result.detection.average.estimate == pytest.approx(0.59, abs=0.01)
    assert result.paired_counts.pairs == 160
    assert result.paired_counts.statistic == pytest.approx(1.16, abs=0.005)
    assert "paired_counts_disagree" in [each.code for each in result.warnings]
