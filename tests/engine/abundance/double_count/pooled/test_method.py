"""The pooled method from a simulated survey's tables, alone and together with another."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats

from engine.abundance.double_count.covariance.joint import RatioScatter
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import complete_series, estimate_series
from engine.abundance.double_count.steps import Analysis, run_step, with_options
from engine.abundance.double_count.together import estimate_together
from engine.assessment.record import Member, join_series
from engine.simulation import simulate_survey
from tests.engine.abundance.double_count.surveys import SMALL, codes, seasons_of, small_survey

POOLED = Options("pooled")


@cache
def counted(*seasons, seed=SMALL.seed):
    """A simulated survey as far as its passage. Of 2001 to 2005, the last three are paired."""
    survey = small_survey() if seed == SMALL.seed else simulate_survey(replace(SMALL, seed=seed))
    tables = seasons_of(survey.tables, *seasons) if seasons else survey.tables
    return run_step("passage", Analysis(tables, POOLED))


def series(analysis, **options):
    return complete_series(with_options(analysis, replace(POOLED, **options), "migration"))


def ratio_variances(result):
    daytime = result.analysis.daytime
    return daytime.ratio_variance / daytime.estimates**2


def test_the_intervals_hold_the_truth_and_the_shares_sum_to_one():
    result, true = series(counted()), [each.abundance for each in small_survey().truth.seasons]
    assert all(abs(s.abundance - n) < 3 * s.se for s, n in zip(result.seasons, true, strict=True))
    assert sum(result.variance_shares.values()) == pytest.approx(1)
    assert result.shared_curve.seasons == 5
    assert codes(result).isdisjoint({"too_few_to_pool", "curve_variance_differs"})


def test_too_few_seasons_get_separate_curves_and_a_warning():
    few = counted(2002, 2003, 2004, 2005)
    result = series(few)
    assert "too_few_to_pool" in codes(result)
    assert "curve_variance_differs" not in codes(result)
    assert result.shared_curve is None
    assert result.abundances.tolist() == series(few, curves="separate").abundances.tolist()


def test_a_given_scatter_is_used_as_it_is():
    result = series(counted(), ratio_scatter=0.05)
    whales = np.array([each.daytime for each in result.seasons[2:]])
    expected = 0.05**2 * (1 + whales @ whales / whales.sum() ** 2)
    assert ratio_variances(result) == pytest.approx([expected, expected, 0, 0, 0])
    assert result.ratio_scatter == 0.05
    assert "few_ratio_seasons" not in codes(result)


def test_one_paired_season_serves_if_the_scatter_is_given():
    one = counted(2001, 2002, 2005)
    assert [each.basis for each in series(one).seasons] == ["naive", "naive", "detection"]
    result = series(one, ratio_scatter=0.1)
    first, _, paired = result.seasons
    assert first.daytime == pytest.approx(first.naive * paired.daytime / paired.naive)
    assert ratio_variances(result) == pytest.approx([0.02, 0.02, 0])


@pytest.mark.parametrize(
    ("seasons", "options", "code"),
    [
        ((), {"smoother": "pspline"}, "curve_options_unused"),
        ((), {"curve_variance": "periods"}, "curve_options_unused"),
        ((), {"ratio_scatter": 0.1, "covariance": "printed"}, "ratio_scatter_unused"),
        ((2003, 2004, 2005), {"ratio_scatter": 0.1}, "ratio_scatter_unused"),
    ],
)
def test_an_option_that_can_have_no_effect_is_told(seasons, options, code):
    assert code in codes(series(counted(*seasons), **options))


def test_curves_that_were_made_in_the_other_way_are_told():
    separate = series(counted(), curves="separate").analysis
    assert "curve_variance_differs" in codes(
        complete_series(with_options(separate, POOLED, "ratio"))
    )


def test_the_scatter_is_students_less_the_sampling_error():
    whales, naive = np.array([150.0, 320, 140, 180]), np.array([100.0, 200, 100, 100])
    sampling = np.diag(np.append((0.02 * whales) ** 2, np.zeros(4)))
    scatter = RatioScatter.of(whales, naive, np.ones(4, bool), sampling)
    widening = (stats.t.ppf(0.975, 3) / stats.norm.ppf(0.975)) ** 2
    variance = widening * np.var(np.log(whales / naive), ddof=1) - 0.02**2
    assert scatter.sd == pytest.approx(np.sqrt(variance))


@pytest.mark.parametrize("variance", [0.5, 1, 4])
def test_the_widened_scatter_gives_intervals_that_hold_beside_other_errors(variance):
    """Eight degrees of freedom, and other errors whose variance of 1 is known."""
    random, draws = np.random.default_rng(0), 4000
    squares = variance * random.chisquare(8, draws)
    stated = np.array([1 + RatioScatter(each, 0, 8, 8).sd ** 2 for each in squares])
    held = 2 * stats.norm.cdf(1.96 * np.sqrt(stated / (1 + variance))) - 1
    assert held.mean() == pytest.approx(0.95, abs=0.003)


@cache
def together():
    return estimate_together([counted(), counted(2001, 2004, 2005, seed=3)])


def test_surveys_keep_their_own_ratios_and_share_the_scatter_about_them():
    (first, _), (second, _) = together()
    assert first.shared_curve == second.shared_curve
    assert first.shared_curve.seasons == 8
    assert (first.ratio.seasons, second.ratio.seasons) == ((2003, 2004, 2005), (2004, 2005))
    squares = expected = others = 0
    for each in first, second:
        paired = [place for place, s in enumerate(each.seasons) if s.basis == "detection"]
        ratios = np.log([each.seasons[i].daytime / each.seasons[i].naive for i in paired])
        squares += len(ratios) * ratios.var()
        daytime = each.analysis.daytime
        own = np.diag(daytime.components.detection + daytime.components.matching)
        expected += (len(ratios) - 1) * np.mean((own / daytime.estimates**2)[paired])
        whole = np.diag(daytime.matrix) / daytime.estimates**2
        others += (len(ratios) - 1) * np.median(whole[paired])
    students = (stats.t.ppf(0.975, 3) / stats.norm.ppf(0.975)) ** 2
    widened = (1 + (students - 1) * squares / (squares + others)) * squares / 3
    # Detection and matching are most of the ratios' sampling error, and the counts add a little.
    assert widened - 2 * expected / 3 < first.ratio_scatter**2 < widened - expected / 3
    assert second.ratio_scatter == second.options.ratio_scatter == first.ratio_scatter


def test_a_survey_that_is_given_its_scatter_keeps_it():
    own = with_options(counted(), replace(POOLED, ratio_scatter=0.3), "migration")
    (first, _), (second, _) = estimate_together([own, counted(2001, 2004, 2005, seed=3)])
    assert first.ratio_scatter == 0.3
    assert second.ratio_scatter == pytest.approx(together()[1][0].ratio_scatter)


def test_one_survey_together_is_that_survey_alone():
    ((result, _),) = estimate_together([Analysis(small_survey().tables, POOLED)])
    alone = estimate_series(small_survey().tables, POOLED)
    assert result.covariance.matrix == pytest.approx(alone.covariance.matrix)


def test_the_shared_errors_reach_both_the_series_matrix_and_the_records():
    """A season on the ratio is its naive total, times corrected over naive in the paired ones."""
    (first, errors), (second, others) = together()
    curves = {(each.season, each.counts): each for each in first.analysis.curves}

    def mean(kind):
        paired = [curves[season, kind] for season in first.ratio.seasons]
        return np.average([c.shared_errors for c in paired], 0, [c.total for c in paired])

    expected = curves[2001, "naive"].shared_errors + mean("corrected") - mean("naive")
    assert errors[0] == pytest.approx(expected)
    assert errors[4] == pytest.approx(curves[2005, "corrected"].shared_errors)
    daytime = first.analysis.daytime
    between = daytime.components.migration[3, 4] / daytime.estimates[3:].prod()
    assert between == pytest.approx(errors[3] @ errors[4])

    members = Member("a", first, shared_errors=errors), Member("b", second, shared_errors=others)
    matrix = join_series(members).covariance
    assert matrix.log_matrix[0, 1] == pytest.approx(first.night_cv**2 + errors[0] @ others[0])
    assert matrix.min_eigenvalue > 0
