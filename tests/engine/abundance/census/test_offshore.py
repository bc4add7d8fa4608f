import numpy as np
import pytest

from engine.abundance.census.options import OffshoreOptions, Options
from engine.abundance.census.steps import estimate_offshore
from engine.core.problems import NotEstimable
from tests.engine.abundance.census.by_hand import survey_of

WATCHES = [(10 + k, 7, 17, 5 if k == 5 else 2) for k in range(9)]


def correct(pods, **options):
    result = estimate_offshore(
        survey_of(WATCHES, pods), Options(offshore=OffshoreOptions(**options))
    )
    return result.seasons[0]


def test_the_defaults_are_tables_5_and_6():
    options = OffshoreOptions()
    seven = np.add([14, 36, 41, 74, 148, 74, 29], [11, 33, 42, 88, 167, 61, 42])
    assert options.aerial_counts == tuple(np.add.reduceat(seven, [0, 3, 5]))
    trials = np.array(options.distance_trials)
    size = trials.sum(axis=1, keepdims=True)
    rho = np.array([[0.6647, 0.3353, 0], [0.2367, 0.7567, 0.0067], [0.0282, 0.8451, 0.1267]])
    assert trials / size == pytest.approx(rho, abs=1e-4)
    variance = (rho * (1 - rho) / size)[[0, 1, 1, 2, 2, 2], [0, 0, 1, 0, 1, 2]]
    assert variance == pytest.approx(
        [0.001288, 0.000602, 0.000614, 0.000386, 0.001844, 0.001558], abs=1e-6
    )


def test_equations_2_and_3_on_the_usable_days_of_the_middle_third():
    middle = [(13, 8, 3, 1.207008), (13, 9, 2, 0.1), (14, 8, 3, 2.414016), (14, 9, 2, 2.5)]
    result = correct([*middle, (12, 8, 2, 9), (15, 8, 2, 9), (16, 8, 2, 9), (14, 10, 2, np.nan)])
    assert result.recorded_shares == pytest.approx([0.5, 0.3, 0.2])
    inshore = 1 - 0.3 * 0.0067 - 0.2 * 0.1267
    assert result.factor == pytest.approx(inshore / (654 / 860), rel=1e-4)
    assert [warning.code for warning in result.warnings] == ["no_distance"]


def test_the_error_is_the_spread_of_repeated_experiments():
    result = correct([(13, 8, 2, 0.5), (14, 8, 3, 3.0)])
    rng = np.random.default_rng(1)
    shore = 1 - 0.6 * rng.binomial(71, 9 / 71, 100_000) / 71
    aerial = rng.binomial(860, 654 / 860, 100_000) / 860
    assert result.se == pytest.approx(np.std(shore / aerial), rel=0.01)


def test_a_factor_below_one_is_reported():
    result = correct([(13, 8, 2, 3.0)], aerial_counts=(50, 50, 0))
    assert result.factor == pytest.approx(62 / 71)
    assert [warning.code for warning in result.warnings] == ["offshore_factor_below_one"]


def test_a_season_without_distances_or_inshore_whales_is_refused():
    with pytest.raises(NotEstimable, match=r"1970/71: .* needs sightings with a distance_km"):
        correct([(13, 8, 2, np.nan)])
    with pytest.raises(NotEstimable, match="No whale passed within"):
        correct([(13, 8, 2, 3.0)], distance_trials=((1, 0, 0), (0, 1, 0), (0, 0, 1)))
