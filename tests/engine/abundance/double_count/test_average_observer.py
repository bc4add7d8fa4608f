"""Observers with too few paired pods, on records that are exactly what known logits lead to."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from engine.abundance.double_count.calibration.model import exact_sizes
from engine.abundance.double_count.detection.fit import fit_detection
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.options import DetectionOptions, Options
from engine.abundance.double_count.steps import Analysis, run_step
from engine.numerics.delta import central_differences
from schemas.double_count.detection_fit import DetectionFitSchema
from tests.engine.abundance.double_count.surveys import seasons_of, small_survey, table

LOGITS = np.array([0.2, 0.6, 1.1, 1.7])
OPTIONS = Options(
    "pooled",
    pod_sizes="as_recorded",
    bias_correction=False,
    detection=DetectionOptions(("observer",), ("none",)),
)


def fitted(trials, logits=LOGITS):
    """A, B, C and D each stand at both stations. Y and Z only count, as many whales as A."""
    rows = []
    for name, logit, count in zip("ABCD", logits, np.broadcast_to(trials, 4), strict=True):
        chance = expit(logit)
        for size, seen in product((1, 2, 3), ([True, True], [True, False], [False, True])):
            pods = count / (6 * chance) * np.where(seen, chance, 1 - chance).prod()
            rows += [(name, size, each, pods) for each in seen]
    matches = pd.DataFrame(rows, columns=["observer", "pod_size", "seen", "probability"])
    stations = np.resize(["primary", "secondary"], len(rows))
    matches = matches.assign(season=2001, pod=matches.index // 2, station=stations)
    counted = table(observer=list("AYZ"), pod_size=2, solo=True)
    found = fit_detection(matches, counted, None, exact_sizes(20), OPTIONS)
    return found.fits[0], " ".join(each.message for each in found.warnings)


def logits_of(fit, names):
    """The observers' logits, and their covariance."""
    design = fit.model.design(Records.of(table(observer=list(names), pod_size=1)))
    return design @ fit.estimates[2:], design @ fit.covariance[2:, 2:] @ design.T


def test_an_untested_observer_has_the_mean_logit_weighted_by_trials():
    trials = [400, 100, 200, 50]
    fit, said = fitted(trials)
    mean = np.average(LOGITS, weights=trials)
    assert logits_of(fit, "ABCDYZ")[0] == pytest.approx([*LOGITS, mean, mean], abs=1e-5)
    pod = Records.of(table(observer=["Z"], pod_size=2))
    assert expand_pods(pod, fit, exact_sizes(20)).whales == pytest.approx([2 / expit(mean)])
    assert fit.averaged_observers == ("Y", "Z")
    assert "observer Y, Z" in said
    assert "66.7% of the recorded whales" in said


def test_their_variance_is_that_of_predicting_a_new_draw_from_a_sample():
    """Two new draws have the variance s^2 (1 + 1/n), and share s^2 / n."""
    expected = LOGITS.var(ddof=1) * (np.eye(2) + 1 / 4)
    assert logits_of(fitted(1e6)[0], "YZ")[1] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("logits", [LOGITS, np.full(4, 0.8)])
def test_sampling_error_is_not_taken_for_a_difference_between_observers(logits):
    """Of the pods seen, the share that both saw is binomial, and its logit is ours less log 2."""
    chance = expit(logits)
    both, seen = chance / (2 - chance), 60 * (2 - chance) / 2
    sampling = np.mean(1 / (seen * both * (1 - both)))
    between = max(logits.var(ddof=1) - sampling, 0)
    expected = between * np.eye(2) + (between + sampling) / 4
    assert logits_of(fitted(60, logits)[0], "YZ")[1] == pytest.approx(expected, rel=1e-4)


def test_thirty_trials_earn_a_term_and_one_observer_is_no_average():
    assert fitted([100, 100, 31, 29])[0].averaged_observers == ("D", "Y", "Z")
    fit, said = fitted([100, 20, 20, 20])
    assert fit.model.observers == ()
    assert "share one detection" in said


@cache
def with_a_newcomer():
    """A simulated season whose watches without a second station are all a newcomer's."""
    tables = seasons_of(small_survey().tables, 2004)
    effort = tables["effort"]
    day = effort["start"].dt.date
    alone = ~day.isin(day[effort["station"] == "secondary"])
    tables["effort"] = effort.assign(observer=effort["observer"].mask(alone, "new"))
    tables["sightings"] = tables["sightings"].drop(columns="observer", errors="ignore")
    return run_step("detection", Analysis(tables, Options("pooled", bias_correction=False)))


def test_the_response_to_a_smooth_calibration_is_that_of_refits():
    analysis = with_a_newcomer()
    (fit,), calibration = analysis.detection_fits, analysis.calibration_fit
    assert "new" in fit.averaged_observers
    assert calibration.sizes == "smooth"

    def refit(estimates):
        moved = replace(analysis, calibration_fit=replace(calibration, estimates=estimates))
        return run_step("detection", moved).detection_fits[0].estimates

    theirs = central_differences(refit, calibration.estimates, 1e-3)
    assert fit.calibration_response == pytest.approx(theirs, abs=1e-3, rel=1e-3)


def test_a_saved_fit_counts_the_newcomers_pods_alike():
    analysis = with_a_newcomer()
    opened = DetectionFitSchema().load(DetectionFitSchema().dump(analysis.detection_fits[0]))
    before, after = (
        run_step("passage", each).tables["passage"]
        for each in (analysis, replace(analysis, detection_fits=(opened,)))
    )
    pd.testing.assert_frame_equal(before, after)
    assert opened.averaged_observers == analysis.detection_fits[0].averaged_observers
