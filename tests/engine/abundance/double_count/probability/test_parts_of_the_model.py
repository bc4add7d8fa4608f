"""Each part of matching by probability, against a closed form or a known truth."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from engine.abundance.double_count.pairing.probability.candidates import (
    Candidates,
    Station,
    count_close_pairs,
    splits_among,
)
from engine.abundance.double_count.pairing.probability.crowding import Offshore, crowding
from engine.abundance.double_count.pairing.probability.differences import (
    START,
    Differences,
    ErrorModel,
)
from engine.abundance.double_count.pairing.probability.partners import Pairings, propagate_beliefs
from engine.abundance.double_count.pairing.probability.pods import PossiblePods, pod_records
from engine.numerics.fixed_point import settle
from tests.engine.abundance.double_count.surveys import at, table

NO_NEIGHBOURS = np.zeros(0, int), np.zeros(0, int)


@pytest.mark.parametrize("station", [0, 1])
def test_beliefs_are_those_of_listing_every_way_to_pair_the_sightings(station):
    # One station has a, b and c, of which a and b may be parts. The other has x and y.
    ours, theirs = np.array([0, 1, 2, 2]), np.array([0, 0, 0, 1])
    pods, weights = ["ax", "bx", "cx", "cy", "abx"], np.array([30, 8, 5, 2.0, 12])
    ways = [np.array(way, bool) for way in product([0, 1], repeat=5)]
    used = ["".join(np.array(pods)[way]) for way in ways]
    chance = np.array(
        [weights[way].prod() * (len(set(u)) == len(u)) for way, u in zip(ways, used, strict=True)]
    )
    chance /= chance.sum()

    split = splits_among(ours, theirs, (np.array([0]), np.array([1])))
    order = slice(None, None, -1 if station else 1)
    candidates = Candidates(
        (ours, theirs)[order], (split, splits_among(theirs, ours, NO_NEIGHBOURS))[order]
    )
    odds = Pairings(weights[:4], (weights[4:], np.zeros(0))[order])
    beliefs = propagate_beliefs(candidates, odds, [3, 2][order], [np.ones(4)] * 2, 20)
    np.testing.assert_allclose(beliefs.chances.flat, chance @ ways)
    alone = [chance @ [name not in each for each in used] for name in "abcxy"]
    np.testing.assert_allclose(np.concatenate(beliefs.alone[order]), alone)


def test_the_density_of_the_differences_is_the_bivariate_t():
    law = ErrorModel(np.array([[1, 2, np.log(0.8), 1, 0], [0.04, 0, np.log(0.1), 0, 0]]), 5.0)
    twice_as_far = Differences.of(np.array([4.5]), np.array([-0.1]), np.log([2.0]))
    expected = stats.multivariate_t([3, 0.04], np.diag([1.6, 0.1]) ** 2, df=5).pdf([4.5, -0.1])
    assert twice_as_far.density(law) == pytest.approx([expected])


def test_the_error_model_is_recovered_from_weighted_differences():
    random, count = np.random.default_rng(1), 20_000
    place = random.normal(0, 0.4, count)
    errors = stats.multivariate_t([0, 0], df=6, seed=random).rvs(count).T
    minutes = 0.5 + 2 * np.expm1(place) + 1.5 * np.exp(0.7 * place) * errors[0]
    log_ratio = -0.1 + 0.4 * errors[1]
    real = np.arange(count) % 4 > 0
    differences = Differences.of(np.where(real, minutes, 25), log_ratio, place)
    law = START
    for _ in range(60):
        law = differences.refit(law, real * 1.0)
    truth = [[0.5, 2, np.log(1.5), 0.7, 0], [-0.1, 0, np.log(0.4), 0, 0]]
    np.testing.assert_allclose(law.terms, truth, atol=0.08)
    assert law.degrees == pytest.approx(6, rel=0.12)


def _station(minutes, log_distance):
    order, count = np.argsort(minutes), len(minutes)
    day = (minutes[order] // 1440).astype(int)
    return Station(minutes[order], log_distance[order], np.ones(count, int), day, day >= 0, 0 * day)


def _independent(random, count=3000):
    """Thirty days of 500 minutes."""
    return 1440 * random.integers(30, size=count) + random.uniform(0, 500, count), random.normal(
        0, 0.4, count
    )


def test_crowding_is_the_true_rate_where_pods_pass_independently():
    random = np.random.default_rng(1)
    stations = [_station(*_independent(random)) for _ in range(2)]
    found = crowding(stations, Offshore(np.concatenate([s.log_distance for s in stations])))[0]
    ratio = found / (3000 / (30 * 500) * stats.norm.pdf(stations[0].log_distance, 0, 0.4))
    assert np.median(ratio) == pytest.approx(1, abs=0.06)
    assert np.quantile(ratio, 0.9) < 1.25


def test_crowding_rises_near_a_pod_where_pods_follow_each_other():
    random = np.random.default_rng(1)
    minutes, line = _independent(random, 150)

    def followers(offset):
        return _station(
            np.abs(minutes.repeat(3) + offset + random.normal(0, 8, 450)),
            line.repeat(3) + random.normal(0, 0.05, 450),
        )

    ours = followers(100)
    near, apart = (crowding([ours, followers(t)], Offshore(line))[0] for t in (100, 400))
    assert np.median(near / apart) > 10


@pytest.mark.parametrize("station", [0, 1])
def test_the_records_of_a_split_pod_hold_its_three_sightings_and_its_whales_once(station):
    # One station records 1 and 2 whales where the other records 6. A plain pair follows.
    sightings = table(time=at([0, 2, 1, 60, 61]), distance_km=2.0, pod_size=[1, 2, 6, 4, 4])
    order = slice(None, None, -1 if station else 1)
    parts = np.array([[[0, 1], [2, -1]], [[3, -1], [4, -1]]])[:, order]
    pods = PossiblePods(parts, np.array([[0, 1]] * 2), np.array([0.8, 0.9]), np.array([0.1, 0.3]))
    records = pod_records(sightings, pods, table(observer=["A", "B"]))
    for column, (split, pair) in {"probability": (0.8, 0.9), "doubt": (0.1, 0.3)}.items():
        assert records[column].sum() == pytest.approx(3 * split + 2 * pair)
        whales = (records[column] * records["pod_size"]).groupby(records["station"]).sum()
        assert whales.tolist()[order] == pytest.approx([3 * split + 4 * pair, 6 * split + 4 * pair])


def test_close_pairs_are_counted():
    assert count_close_pairs(np.array([45.0, 0, 20, 30, 200])) == 5


def test_a_slow_iteration_is_hurried_and_one_that_cycles_is_given_up():
    rates = np.array([0.99, 0.9, 0.5])
    state, steps = settle(lambda x: 0.2 + rates * (x - 0.2), np.zeros(3), 1e-9)
    np.testing.assert_allclose(state, 0.2, atol=1e-6)
    assert steps < 30
    assert settle(lambda x: np.where(x > 0, -1.0, 1.0), np.ones(1), 1e-3) is None
