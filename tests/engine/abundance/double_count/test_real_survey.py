"""The real survey, against Laake et al. (2009) and the output of their package, ERAnalysis 1.6.

docs/validation.md says where the package departs from the text, and so why some figures differ.
"""

from functools import cache

import numpy as np
import pytest

from engine.abundance.double_count.calibration.comparison import compare_calibrations
from engine.abundance.double_count.options import MatchingOptions, Options
from engine.abundance.double_count.series import estimate_series
from engine.numerics.delta import correlation
from tests.engine.abundance.double_count.surveys import archive_calibration, real_tables, reference

# Pods, whales, hours and naive abundance from Table 3; abundance and CV from Table 9.
PRINTED = {
    1967: (903, 2202, 303.0, 8558, 13426, 0.094),
    1968: (1072, 2290, 380.0, 9273, 14548, 0.080),
    1969: (1236, 2626, 465.0, 9276, 14553, 0.083),
    1970: (1463, 2951, 594.7, 8140, 12771, 0.081),
    1971: (859, 1885, 345.0, 7062, 11079, 0.093),
    1972: (1539, 3365, 465.0, 11068, 17365, 0.080),
    1973: (1497, 3139, 425.0, 11074, 17375, 0.082),
    1974: (1508, 3068, 475.0, 9746, 15290, 0.084),
    1975: (1188, 2462, 293.5, 11195, 17564, 0.086),
    1976: (1992, 4087, 519.0, 11713, 18377, 0.080),
    1977: (657, 1211, 195.0, 12453, 19538, 0.088),
    1978: (1726, 3474, 516.4, 9805, 15384, 0.080),
    1979: (1457, 2998, 376.3, 12596, 19763, 0.083),
    1984: (1736, 4006, 268.0, 14978, 23499, 0.089),
    1985: (1840, 4119, 456.5, 14609, 22921, 0.082),
    1987: (2370, 4991, 441.0, 15934, 26916, 0.058),
    1992: (1002, 1772, 297.5, 10438, 15762, 0.068),
    1993: (1925, 3522, 462.4, 13195, 20103, 0.055),
    1995: (1439, 2669, 304.0, 13741, 20944, 0.061),
    1997: (1564, 2531, 284.1, 14507, 21135, 0.068),
    2000: (1089, 1869, 399.0, 10571, 16369, 0.061),
    2001: (1194, 2030, 390.2, 9808, 16033, 0.069),
    2006: (1254, 2568, 310.0, 11484, 19126, 0.071),
}
PODS, WHALES, HOURS, NAIVE, ABUNDANCE, CV = map(list, zip(*PRINTED.values(), strict=True))

# Linked pods from Table 8; primary, secondary and both from Table 6; the rest from Table 7.
PAIRED = {
    1987: ((2262, 2258, 2296, 1710), "visibility_above_3", 2.626, 0.044),
    1992: ((991, 323, 301, 228), "none", 1.886, 0.067),
    1993: ((1848, 719, 697, 532), "visibility_above_3", 2.060, 0.051),
    1995: ((1388, 401, 378, 305), "none", 2.176, 0.066),
    1997: ((1522, 748, 788, 588), "none", 1.724, 0.047),
    2000: ((1043, 657, 677, 513), "none", 1.995, 0.058),
    2001: ((1150, 603, 691, 483), "none", 1.885, 0.056),
    2006: ((1213, 395, 405, 303), "beaufort", 2.340, 0.075),
}


@cache
def archive():
    return estimate_series(real_tables(), Options(covariance="archive"), archive_calibration())


@cache
def refitted():
    return estimate_series(real_tables())


@cache
def revised():
    return estimate_series(real_tables(), Options(method="revised"))


def column(series, name):
    return np.array([getattr(season, name) for season in series.seasons])


def test_table_3():
    series = archive()
    assert column(series, "season").tolist() == list(PRINTED)
    assert column(series, "pods").tolist() == PODS
    assert column(series, "whales").tolist() == WHALES
    assert column(series, "effort_hours") == pytest.approx(HOURS, abs=0.05)
    assert column(series, "naive") == pytest.approx(NAIVE, abs=0.5)


def test_naive_curves_are_mgcvs():
    curves = [curve for curve in archive().analysis.curves if curve.counts == "naive"]
    for curve, theirs in zip(curves, reference()["seasons"], strict=True):
        assert curve.total == pytest.approx(theirs["naive"], abs=0.01)
        assert curve.variance == pytest.approx(theirs["naive_variance"], rel=1e-3)
        assert curve.edf == pytest.approx(theirs["naive_edf"], abs=0.01)
        assert curve.scale == pytest.approx(theirs["naive_scale"], rel=1e-3)


@pytest.mark.parametrize("season", PAIRED)
def test_tables_6_and_8(season):
    ours = archive().seasons[list(PRINTED).index(season)].matching
    excess = np.subtract(
        (ours.linked_pods, ours.primary, ours.secondary, ours.both), PAIRED[season][0]
    )
    # In 1987/88 the archive breaks a few ties between links by the order of the rows.
    assert excess.tolist() == ([0, 0, 3, 1] if season == 1987 else [0, 0, 0, 0])


@pytest.mark.parametrize("season", PAIRED)
def test_table_7(season):
    fit = archive().analysis.detection_fits[list(PAIRED).index(season)]
    theirs = reference()["seasons"][list(PRINTED).index(season)]["detection"]
    _, condition, mean_size, mean_size_se = PAIRED[season]
    assert fit.model.condition == condition
    assert fit.estimates == pytest.approx(
        theirs["estimates"], abs=0.02 if season == 1987 else 0.003
    )
    assert fit.se == pytest.approx(theirs["se"], rel=0.005)
    assert (fit.mean_pod_size, fit.mean_pod_size_se) == pytest.approx(
        (mean_size, mean_size_se), abs=0.002 if season == 1987 else 0.0005
    )


def test_table_9_with_the_archives_calibration():
    error = np.abs(column(archive(), "abundance") / ABUNDANCE - 1)
    assert np.all(error < np.where(column(archive(), "season") == 1987, 0.0005, 0.0001))
    assert column(archive(), "cv") == pytest.approx(CV, abs=0.006)
    assert (archive().ratio.estimate, archive().ratio.se) == pytest.approx(
        (1.4503, 0.0299), abs=0.00005
    )


@pytest.mark.parametrize("name", ["detection", "migration"])
def test_components_are_the_references(name):
    theirs = np.array(reference()["covariance"]["components"][name])
    deviation = np.sqrt(np.diag(theirs))
    difference = getattr(archive().covariance.components, name) - theirs
    assert np.abs(difference / np.outer(deviation, deviation)).max() < 0.006


def test_calibration_component_is_that_of_tightly_converged_refits():
    rows = [list(PRINTED).index(season) for season in (1987, 1997, 2001)]
    matrix = archive().covariance.components.calibration[np.ix_(rows, rows)]
    assert np.sqrt(np.diag(matrix)) == pytest.approx([964, 765, 536], rel=0.01)
    assert correlation(matrix)[0, 1:] == pytest.approx([0.753, 0.872], abs=0.005)


def test_table_9_with_the_calibration_refitted():
    fit = refitted().analysis.calibration_fit
    assert fit.negative_log_likelihood == pytest.approx(716.420, abs=0.0005)
    assert (fit.se[0], fit.se[5]) == pytest.approx((0.098, 0.058), abs=0.001)
    percent = 100 * (1 - column(refitted(), "abundance") / ABUNDANCE)
    assert (percent.min(), percent.max()) == pytest.approx((0.03, 0.28), abs=0.005)
    excess = column(refitted(), "cv") - CV
    assert (excess.min(), excess.max()) == pytest.approx((0.002, 0.011), abs=0.0005)


def test_the_only_warnings_are_of_what_is_left_out():
    assert [(each.code, each.season) for each in refitted().warnings] == [
        ("unpaired_observer", 1995),
        ("poor_conditions", None),
        ("missing_conditions", 1978),
    ]


@pytest.mark.parametrize(
    ("family", "effect", "by_dataset", "parameters", "printed", "excess"),
    [
        ("poisson", "none", False, 5, 1548.12, 0),
        ("poisson", "none", True, 20, 1514.95, 0),
        ("poisson", "pod", False, 6, 1506.32, 0),
        ("poisson", "observer", False, 6, 1542.96, 0),
        ("gamma", "none", False, 9, 1532.64, 0),
        ("gamma", "observer_by_size", False, 10, 1517.07, 0),
        # These printed fits stopped short of the minimum.
        ("poisson", "dataset", False, 6, 1536.89, -0.04),
        ("gamma", "pod", False, 10, 1454.21, -0.18),
        ("gamma", "dataset_by_size", False, 10, 1517.94, -0.11),
        # We cannot reach this one, and hold it at our 1467.51. The fit lies at a boundary, as the
        # next test shows, and many starting values all give ours.
        ("gamma", "none", True, 36, 1466.23, 1.28),
    ],
)
def test_table_4(family, effect, by_dataset, parameters, printed, excess):
    model = compared()[family, effect, by_dataset]
    assert model.parameters == parameters
    assert model.aicc == pytest.approx(printed + excess, abs=0.005)


def test_the_gamma_model_by_dataset_lies_at_a_boundary():
    """Two experiments never recorded a lone whale as more than two, so its spread goes to zero."""
    fits = compared()["gamma", "none", True].fits
    at_boundary = [fit.dataset for fit in fits if fit.convergence.at_boundary]
    largest = (
        real_tables()["calibration"]
        .query("true_size == 1")
        .groupby("dataset")["recorded_size"]
        .max()
    )
    assert at_boundary == largest.index[largest <= 2].tolist() == ["1992/1993", "1993/1994"]


@cache
def compared():
    models = compare_calibrations(real_tables()["calibration"], 20).models
    return {(each.family, each.random_effect, each.by_dataset): each for each in models}


def test_the_memorandums_distance_scale_raises_the_corrected_seasons():
    options = Options(matching=MatchingOptions(distance_scale="pair"))
    change = column(estimate_series(real_tables(), options), "abundance")
    change = (change / column(refitted(), "abundance") - 1)[-len(PAIRED) :]
    assert (change.min(), change.max()) == pytest.approx((0.027, 0.103), abs=0.0005)


def test_the_revised_covariance_is_positive_definite():
    assert revised().covariance.min_eigenvalue > 0
    assert np.linalg.eigvalsh(revised().covariance.log_matrix)[0] > 0
