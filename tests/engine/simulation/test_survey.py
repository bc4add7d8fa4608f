from dataclasses import replace

import numpy as np
import pytest

from engine.simulation import demo_survey, simulate_survey
from engine.simulation.errors import recorded_positions
from engine.simulation.whales import Pods, passing_pods
from engine.survey.positions import Geometry, crossing, radial_distance_km
from tests.engine.abundance.double_count.surveys import SMALL, small_survey


def test_a_seed_and_a_replicate_fix_the_survey():
    again, other = simulate_survey(SMALL), simulate_survey(SMALL, replicate=1)
    for name in ("effort", "sightings", "calibration"):
        assert again.tables[name].equals(small_survey().tables[name])
        assert not other.tables[name].equals(small_survey().tables[name])
    assert other.truth.night_factor != again.truth.night_factor


def test_the_demo_is_of_the_real_surveys_size():
    # The real one has 23 seasons, 9,419 periods, 38,669 primary sightings and 723 calibrations.
    tables = demo_survey().tables
    primary = tables["sightings"].query("station == 'primary'")
    sizes = len(tables["seasons"]), len(tables["effort"]), len(primary), len(tables["calibration"])
    assert sizes == pytest.approx((23, 9419, 38669, 723), rel=0.4)


def test_every_whale_passes_and_the_night_factor_is_the_whole_over_the_daytime_rate():
    random = np.random.default_rng(1)
    seasons = [passing_pods(random, 20000, 1.2) for _ in range(40)]
    assert {int(pods.size.sum()) for pods in seasons} == {20000}
    by_day = [pods.size[np.abs(pods.day % 1 * 24 - 12) < 5].sum() for pods in seasons]
    assert 20000 / (np.mean(by_day) * 24 / 10) == pytest.approx(1.2, rel=0.01)


def test_without_position_errors_the_stations_agree_on_every_pod():
    survey = simulate_survey(replace(SMALL, position_errors=False))
    pods = survey.tables["sightings"].groupby(["season", survey.pod_of_sighting])
    assert pods.size().max() == 2
    assert pods[["time", "distance_km"]].nunique().max(axis=None) == 1


@pytest.mark.parametrize(("distance", "minutes", "km"), [(1, 0.55, 0.032), (3, 1.35, 0.319)])
def test_reading_errors_are_near_the_appendixs(distance, minutes, km):
    pods = Pods(np.zeros(20000), np.full(20000, float(distance)), np.ones(20000))
    day, recorded = recorded_positions(np.random.default_rng(1), pods, 6.0, 0.0)
    # Ours come from fixes that are spread along the coast, and theirs from one abeam.
    assert day.std() * 1440 == pytest.approx(minutes, rel=0.5)
    assert recorded.std() == pytest.approx(km, rel=0.5)


def test_positions_follow_the_geometry_of_a_sphere():
    height = np.array([22.0])
    horizon = radial_distance_km(np.zeros(1), height, 0.00497)
    assert horizon == pytest.approx(np.sqrt(2 * 6366 * 0.022), rel=1e-4)
    # Close in, the sea is flat.
    near = radial_distance_km(np.array([20.0]), height, 0.00497)
    assert near == pytest.approx(0.022 / np.sin(20 * 0.00497 + horizon / 6366), rel=1e-3)
    assert crossing(2.0, 271.0, Geometry()) == pytest.approx((3**0.5, 1 / 6))
