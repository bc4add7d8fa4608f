"""The pooled method on the 32 real seasons."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest

from benchmarks import pooled_checks as checks
from engine.abundance.double_count.series import complete_series
from engine.abundance.double_count.steps import with_options
from tests.engine.abundance.double_count.surveys import codes, real_tables
from tests.real_data import later_tables, shared


@cache
def record():
    return checks.pooled_series(real_tables(), later_tables(drones=True).frames)


@cache
def seasons():
    return [season for each in record() for season in checks.recorded_counts(each)]


def test_every_season_has_an_interval_that_can_be_used():
    cvs = [season.cv for each in record() for season in each.seasons]
    assert len(cvs) == 32
    assert max(cvs) <= 0.14
    for each in record():
        assert codes(each).isdisjoint({"calibration_at_boundary", "season_unfinished"})


def test_the_later_median_dates_are_near_noaas():
    official = pd.read_csv(shared("reference/official/median_migration_2025.csv"), index_col="Year")
    for season in record()[1].seasons:
        day = (season.median_date - date(season.season, 12, 1)).days
        assert abs(day - official.loc[season.season + 1, "median.idx"]) <= 4


@pytest.mark.parametrize("curves", ["pooled", "separate"])
def test_a_season_that_stops_on_31_january_is_unfinished(curves):
    whole = record()[1]
    passage = whole.analysis.tables["passage"]
    tables = {**whole.analysis.tables, "passage": passage[passage["start"] < "2025-02-01"]}
    options = replace(whole.options, curves=curves)
    cut = complete_series(
        with_options(replace(whole.analysis, tables=tables), options, "migration")
    )
    assert [each.season for each in cut.warnings if each.code == "season_unfinished"] == [2024]
    if curves == "pooled":
        assert cut.seasons[-1].lower < whole.seasons[-1].abundance < cut.seasons[-1].upper


def test_seasons_that_are_cut_short_keep_their_totals_within_their_intervals():
    """A third of the seasons, from every decade, stop on 15 January."""
    errors = checks.cut_seasons(seasons(), [range(0, 32, 3)], checks.until_january(15))
    assert errors.held >= len(errors.difference) - 2


def test_halves_of_the_days_differ_by_their_stated_error():
    """The limits are three standard errors of an RMS of 64 values."""
    assert checks.split_days(seasons(), 2).rms_of_z == pytest.approx(1, abs=3 / np.sqrt(128))
