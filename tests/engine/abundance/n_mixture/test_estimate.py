"""Whole fits of simulated surveys, whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.random import default_rng

from engine.abundance.n_mixture import checks, summaries
from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.model import Fit
from engine.abundance.n_mixture.options import DetectionPrior, Night
from engine.abundance.n_mixture.passage import Passage
from engine.core.problems import NotEstimable
from tests.engine.abundance.n_mixture.surveys import QUICK, one_by_one, simulated_shifts, with_table


def codes(notices):
    return [each.code for each in notices]


def test_whales_seen_one_by_one_are_estimated_well():
    shifts, result = one_by_one()
    for each, truth in zip(result.seasons, (20000, 20302), strict=True):
        assert abs(each.abundance - truth) < 2.5 * each.se < 0.2 * truth
        assert each.upper - each.lower == pytest.approx(3.92 * each.se, rel=0.06)
    for effect, truth in ((result.detection.beaufort, 0.1), (result.detection.visibility, -0.27)):
        assert abs(effect.estimate - truth) < 2.5 * effect.se < 0.2
    first, second = shifts.pairs["whales"], shifts.pairs["second_whales"]
    paired = result.paired_counts
    assert paired.statistic == pytest.approx(sum((first - second) ** 2) / sum(first + second))
    assert paired.predicted.lower < paired.statistic < paired.predicted.upper
    assert codes(result.warnings) == ["poor_conditions"]
    assert result.sampling.converged


def test_pods_are_warned_of_and_give_too_many_whales():
    result = estimate_n_mixture(simulated_shifts(mean_pod_size=2.5), QUICK)
    assert "paired_counts_disagree" in codes(result.warnings)
    assert result.seasons[0].lower > 20000


def test_with_no_pairs_detection_needs_a_prior_and_then_follows_it():
    shifts, known = one_by_one()
    alone = with_table(shifts, shifts.table.assign(second_whales=np.nan))
    with pytest.raises(NotEstimable, match="detection_prior"):
        estimate_n_mixture(alone, QUICK)
    half, told = known.detection.average.estimate / 2, []
    options = replace(QUICK, detection_prior=DetectionPrior(half, 0.01))
    result = estimate_n_mixture(alone, options, told.append)
    assert result.abundances == pytest.approx(2 * known.abundances, rel=0.05)
    assert result.paired_counts is None
    assert "detection_from_prior" in codes(result.warnings)
    assert told == sorted(told)
    assert told[0] < 0.01 < told[-1] == 1


def test_the_matrices_are_those_of_the_totals_times_one_night_factor():
    shifts, random = one_by_one()[0], default_rng(1)
    totals = np.exp(random.multivariate_normal([9, 10], [[0.04, 0.01], [0.01, 0.02]], 200_000).T)
    drawn = totals * random.normal(1.5, 0.2, 200_000)
    night = summaries.night_factors(Night(1.5, 0.2), 200_000, random)
    found = summaries.covariance(shifts, totals, night)
    assert found.matrix == pytest.approx(np.cov(drawn), rel=0.01)
    assert found.log_matrix == pytest.approx(np.cov(np.log(drawn)), rel=0.01)
    result = one_by_one()[1]
    assert np.diag(result.covariance.matrix) == pytest.approx([s.se**2 for s in result.seasons])


def judged(apart=0.0, divergences=0, **season):
    """The verdict on independent draws, but for one chain of one SD that is set `apart`."""
    draws = default_rng(1).normal(size=(8, 4000))
    draws[7, :500] += apart
    fit = Fit(None, draws[:3], draws[3], None, draws[7:], divergences)
    seasons = [replace(one_by_one()[1].seasons[0], **season)]
    sampling = checks.judge_chains(seasons, Passage(*draws[4:7, None], None, None), [fit])
    return sampling.converged, codes(checks.sampling_notices(sampling, seasons))


def test_chains_that_have_not_converged_are_flagged_or_refused():
    assert judged(divergences=8) == (True, [])
    assert judged(divergences=9) == (True, ["divergent_transitions"])
    for fault in ({"apart": 1.5}, {"r_hat": 1.02}, {"effective_size": 390}):
        assert judged(**fault) == (False, ["not_converged"])
    with pytest.raises(NotEstimable, match="did not converge"):
        judged(apart=10)


def test_a_station_that_copies_the_other_is_warned_of():
    shifts, result = one_by_one()
    copied = shifts.pairs.assign(second_whales=shifts.pairs["whales"])
    notices = checks.detection_notices(copied, result.paired_counts, result.detection)
    assert codes(notices) == ["paired_counts_identical"]


def test_a_season_that_was_watched_only_before_its_peak_is_warned_of():
    result = one_by_one()[1]
    curves = result.curves[0]
    early = replace(curves, effort_hours=curves.effort_hours * (np.arange(90) < 42))
    notices = checks.season_notices(replace(result.seasons[0], cv=0.4), early)
    assert codes(notices) == ["extrapolated_total", "imprecise_estimate"]
