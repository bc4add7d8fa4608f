"""The bias correction moves the count towards the truth."""

import numpy as np
import pytest
from scipy import stats

from engine.abundance.double_count.detection.fit import fit_detection
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.options import DetectionOptions, Options
from tests.engine.abundance.double_count.surveys import small_series, table
from tests.engine.abundance.double_count.test_detection import true_calibration, two_stations


def test_the_mean_count_over_every_outcome_is_high_without_it_and_right_with_it():
    """Each station sees 0.6 of the pods, so both see 3 in 7 of those that either sees."""
    pods = 42
    # So many solo pods settle the sizes, which leaves detection as the only source of bias.
    solo = two_stations(np.random.default_rng(2), 10_000)[1].assign(solo=True)
    counted = Records.of(solo[:200])

    def whales(both, corrected):
        pod = np.arange(pods)
        seen = np.column_stack([(pod < both) | (pod % 2 == each) for each in (0, 1)])
        stations = np.tile(["primary", "secondary"], pods)
        matches = table(pod=pod.repeat(2), station=stations, seen=seen.ravel(), pod_size=2)
        constant = DetectionOptions((), ("none",))
        options = Options(size_model="conditional", detection=constant, bias_correction=corrected)
        (fit,) = fit_detection(matches, solo, *true_calibration(), options).fits
        return expand_pods(counted, fit, true_calibration()[1]).whales.sum()

    # Every third outcome is enough for a function so smooth.
    outcomes = np.arange(6, 31, 3)
    chances = stats.binom.pmf(outcomes, pods, 3 / 7)
    truth = whales(18, corrected=False)  # which estimates detection at exactly 0.6

    def error(corrected):
        counts = [whales(both, corrected) for both in outcomes]
        return np.average(counts, weights=chances) / truth - 1

    assert error(corrected=False) > 0.02
    assert error(corrected=True) == pytest.approx(0, abs=0.002)


def test_it_lowers_each_paired_seasons_total_by_the_bias_that_it_reports():
    corrected = small_series(Options(size_model="conditional", covariance="joint"))
    plain = small_series(Options(size_model="conditional", bias_correction=False))
    bias = np.array([fit.bias for fit in corrected.analysis.detection_fits])
    after, before = (np.array([s.daytime for s in each.seasons[2:]]) for each in (corrected, plain))
    assert bias.min() > 0
    assert after == pytest.approx(before * np.exp(-bias), rel=1e-6)
