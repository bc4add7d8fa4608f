"""The revised method's matcher and curve variance on the real survey, where no truth is known."""

from functools import cache

import numpy as np
import pytest
from numpy.random import default_rng

from benchmarks import field_checks
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import estimate_series
from schemas.importers.granite_canyon.sources import sources_at
from schemas.importers.granite_canyon.survey import import_logs
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from tests.engine.abundance.double_count.surveys import real_tables
from tests.real_data import shared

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
    z = field_checks.split_seasons(revised(), 16)
    assert 0.9 < np.sqrt(np.mean(z**2)) < 1.1


def test_the_later_logs_are_matched_though_their_stations_are_minutes_apart():
    logs = import_logs(sources_at(shared("data/granite-canyon"))).tables
    options = Options(method="revised", pod_sizes="as_recorded")
    series = estimate_series(read_tables(logs, SURVEY).frames, options)
    # The expected figures are those of a separate trial of matching by probability.
    offsets = [fit.time_offset_minutes for fit in series.matching_fits]
    assert offsets == pytest.approx([5.1, 3.8], abs=0.7)
    counts = [each.matching for each in series.seasons[:2]]
    seen = [2 * each.both / (each.primary + each.secondary) for each in counts]
    assert seen == pytest.approx([0.69, 0.76], abs=0.02)
