"""The revised method's matcher and curve variance on the real survey, where no truth is known."""

from functools import cache

import numpy as np
import pytest
from numpy.random import default_rng

from benchmarks import field_checks
from engine.abundance.double_count.migration.ratio import curves_by_season
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import estimate_series
from tests.engine.abundance.double_count.surveys import real_tables

REVISED = Options(method="revised")


@cache
def revised():
    return estimate_series(real_tables(), REVISED)


def test_planted_pods_fool_the_score_and_not_the_probabilities():
    def change(options):
        analysis = field_checks.screened(real_tables(), options)
        planted = field_checks.planted(analysis, default_rng(1))
        return field_checks.seen_by_both(planted) / field_checks.seen_by_both(analysis) - 1

    assert change(Options()) > 0.09
    assert abs(change(REVISED)) < 0.02


@pytest.mark.parametrize(
    ("station", "minutes", "in_effort"),
    [("primary", -10, False), ("secondary", 10, False), ("secondary", -10, True)],
)
def test_a_wrong_clock_moves_no_abundance(station, minutes, in_effort):
    tables = field_checks.with_clock_out(real_tables(), station, minutes, in_effort)
    found = estimate_series(tables, REVISED).abundances
    np.testing.assert_allclose(found, revised().abundances, rtol=0.02)


def test_halves_of_a_season_differ_by_their_stated_error():
    curves, random = curves_by_season(revised().analysis.curves, "naive").values(), default_rng(1)
    z = np.array([field_checks.split_days(each, random, REVISED) for each in [*curves] * 16])
    assert 0.9 < np.sqrt(np.mean(z**2)) < 1.1
