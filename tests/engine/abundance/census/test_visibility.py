import numpy as np
import pytest
from scipy import stats

from engine.abundance.census.options import Options
from engine.abundance.census.steps import assess_visibility
from engine.abundance.census.visibility import compare_classes
from engine.core.problems import NotEstimable
from tests.engine.abundance.census.simulated import Truth, several_seasons


def test_the_analysis_of_variance_is_scipys():
    residual = np.random.default_rng(0).normal(size=30)
    test = compare_classes(np.repeat([1.0, 1.2, 2.0, 4.01], [5, 5, 8, 12]), residual, 0.95)
    expected = stats.f_oneway(residual[:5], residual[5:18], residual[18:])
    assert (test.f, test.p_value) == pytest.approx((expected.statistic, expected.pvalue))
    assert [(each.visibility, each.days) for each in test.classes] == [(1, 5), (2, 13), (5, 12)]


def test_scheffes_contrast_of_only_two_classes_is_the_t_test():
    residual = np.random.default_rng(0).normal(size=20)
    (contrast,) = compare_classes(np.repeat([2.0, 5.0], [8, 12]), residual, 0.95).contrasts
    assert contrast.p_value == pytest.approx(stats.ttest_ind(residual[:8], residual[8:]).pvalue)


@pytest.mark.parametrize(("seen", "critical"), [(0.5, 4), (1.0, 5)])
def test_the_class_that_hides_whales_is_found(seen, critical):
    survey = several_seasons(4, Truth(seen_on_poor_days=seen))
    assert assess_visibility(survey, Options()).critical_visibility == critical


def test_one_class_is_refused():
    with pytest.raises(NotEstimable, match="two classes"):
        compare_classes(np.full(5, 2.0), np.arange(5.0), 0.95)
