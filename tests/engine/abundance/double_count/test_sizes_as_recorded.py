"""`pod_sizes: as_recorded`."""

from dataclasses import replace

import numpy as np
import pytest

from engine.abundance.double_count.options import DetectionOptions, Options
from engine.abundance.double_count.series import estimate_series
from engine.abundance.double_count.steps import run_step
from engine.core.problems import InvalidInput
from engine.simulation import survey as simulator
from tests.engine.abundance.double_count.surveys import SMALL, codes, seasons_of, small_survey

AS_RECORDED = Options(pod_sizes="as_recorded")


def uncalibrated(tables):
    return {name: table for name, table in tables.items() if name != "calibration"}


def test_with_no_covariates_it_is_petersens_estimate():
    options = replace(AS_RECORDED, detection=DetectionOptions((), ("none",)))
    series = estimate_series(uncalibrated(seasons_of(small_survey().tables, 2005)), options)
    (season,), passage = series.seasons, series.analysis.tables["passage"]
    seen = 2 * season.matching.both / (season.matching.primary + season.matching.secondary)
    assert passage["whales"].sum() == pytest.approx(season.whales / seen, rel=1e-6)
    assert "sizes_as_recorded" in codes(series)
    assert series.covariance.shares.calibration == [0]


def test_it_finds_the_truth_where_sizes_are_recorded_truly(monkeypatch):
    truly = replace(simulator.OLDER, recorded_sizes=lambda _, true_size, __: true_size)
    monkeypatch.setattr(simulator, "OLDER", truly)
    settings = replace(SMALL, seasons=8, paired_seasons=8, abundance=20_000, scenario="realistic")
    survey = simulator.simulate_survey(settings)
    series = estimate_series(uncalibrated(survey.tables), replace(AS_RECORDED, method="revised"))
    ratios = [
        a.daytime / b.daytime for a, b in zip(series.seasons, survey.truth.seasons, strict=True)
    ]
    assert np.mean(ratios) == pytest.approx(1, abs=0.035)


def test_a_fit_made_with_the_other_pod_sizes_is_refused():
    analysis = estimate_series(seasons_of(small_survey().tables, 2005), AS_RECORDED).analysis
    with pytest.raises(InvalidInput, match="another calibration or pod_sizes"):
        run_step("passage", replace(analysis, options=Options()))
