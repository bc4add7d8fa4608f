from itertools import combinations

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from engine.abundance.double_count.options import MatchingOptions, Options
from engine.abundance.double_count.pairing.linking import link
from engine.abundance.double_count.pairing.matching import (
    MatchCounts,
    count_matches,
    match,
    score_notices,
)
from tests.engine.abundance.double_count.surveys import at, table

CLIQUE, SEQUENTIAL = MatchingOptions(), MatchingOptions(linking="sequential")
EFFORT = table(
    station=["primary", "secondary"],
    start=at([0, 0]),
    end=at([600, 300]),
    observer=["A", "B"],
    visibility=[2.0, 3.0],
    beaufort=[1.0, 4.0],
)


def pods(minutes, distance=2.0, size=1, **columns):
    return table(time=at(minutes), distance_km=distance, pod_size=size, **columns)


def matched(minutes, distance, size=1, **options):
    stations = (["primary", "secondary"] * len(minutes))[: len(minutes)]
    return match(
        pods(minutes, distance, size, station=stations), EFFORT, MatchingOptions(**options)
    )


def crowd(seed, count=30):
    random = np.random.default_rng(seed)
    # Sizes are powers of two, so a sum says exactly which sightings were joined.
    return (
        np.sort(random.uniform(0, 12, count)),
        random.uniform(1.9, 2.1, count),
        2 ** np.arange(count),
    )


def score(minutes, distance, scale):
    return np.hypot(
        0.18 * (minutes[:, None] - minutes), 3.95 * (distance[:, None] - distance) / scale
    )


def test_a_linked_pod_has_the_means_the_sum_and_the_earliest_rows_other_fields():
    linked = link(pods([1, 0, 30], [2.02, 2.0, 2.0], [1, 2, 4], observer=list("BAC")), CLIQUE)
    assert linked["time"].tolist() == at([0.5, 30]).tolist()
    assert linked["distance_km"].tolist() == pytest.approx([2.01, 2.0])
    assert linked[["pod_size", "observer", "parts"]].to_numpy().tolist() == [
        [3, "A", 2],
        [4, "C", 1],
    ]


def test_stations_and_days_are_linked_apart():
    assert len(link(pods([0, 0.1], station=["primary", "secondary"]), CLIQUE)) == 2
    assert len(link(pods([959.9, 960.1]), CLIQUE)) == 2


def test_identical_sightings_are_joined_by_the_text_but_not_by_the_archive():
    assert link(pods([0, 0, 0.5]), CLIQUE)["pod_size"].tolist() == [1, 1, 1]
    assert link(pods([0, 0, 0.5]), SEQUENTIAL)["pod_size"].tolist() == [3]


@pytest.mark.parametrize("seed", range(15))
def test_cliques_are_those_that_cutting_the_highest_join_leaves(seed):
    minutes, distance, size = crowd(seed)
    scores = score(minutes, distance, distance.max())
    joins = np.where((scores > 0) & (scores < 0.2), scores, 0)
    while True:
        _, group = connected_components(joins)
        loose = (joins > 0).sum(axis=1) < np.bincount(group)[group] - 1
        if not loose.any():
            break
        joins[joins == joins[np.isin(group, group[loose])].max()] = 0
    linked = link(pods(minutes, distance, size), CLIQUE)
    assert sorted(linked["pod_size"]) == sorted(np.bincount(group, size))


@pytest.mark.parametrize("seed", range(15))
def test_sequential_linking_merges_the_closest_pair_until_none_is_close(seed):
    minutes, distance, size = crowd(seed)
    linked = link(pods(minutes, distance, size), SEQUENTIAL).sort_values("pod_size")
    left = [np.array(row) for row in zip(minutes, distance, size, strict=True)]
    while True:
        scores = score(*np.array(left).T[:2], distance.max())
        one, other = min(combinations(range(len(left)), 2), key=lambda pair: scores[pair])
        if scores[one, other] >= 0.2:
            break
        left[one] = (left[one] + left.pop(other)) / [2, 2, 1]
    expected = np.array(sorted(left, key=lambda row: row[2]))
    assert linked[["distance_km", "pod_size"]].to_numpy() == pytest.approx(expected[:, 1:])


@pytest.mark.parametrize(
    ("minutes", "shape", "both"),
    [
        (2, "diamond", 1),
        (3, "diamond", 0),
        (3, "ellipse", 1),
        (5, "ellipse", 0),
        (5, "box", 1),
        (6, "box", 0),
    ],
)
def test_the_shape_combines_the_time_and_distance_terms(minutes, shape, both):
    # The distance term is 3.95 * 0.3 / 2.3 = 0.515, and the time term 0.18 a minute.
    assert count_matches(matched([0, minutes], [2.0, 2.3], shape=shape))[0].both == both


def test_a_far_pod_loosens_the_days_scale_but_not_the_pairs():
    minutes, distance = [0, 0, 100], [1.0, 1.5, 6.0]
    assert count_matches(matched(minutes, distance)) == (MatchCounts(2001, 2, 1, 1),)
    assert count_matches(matched(minutes, distance, distance_scale="pair"))[0].both == 0


def test_the_lowest_score_is_matched_first_and_each_pod_once():
    # The later primary pod is further off in time, but has the secondary's size.
    records = matched([0, 1, 2.5], 2.0, [1, 4, 4])
    assert records[["station", "seen", "pod_size", "observer", "beaufort"]].to_numpy().tolist() == [
        ["primary", True, 1, "A", 1],
        ["secondary", False, 1, "B", 4],
        ["primary", True, 4, "A", 1],
        ["secondary", True, 4, "B", 4],
    ]


def test_a_pod_counts_only_while_both_stations_are_on_effort():
    assert count_matches(matched([10, 100, 400], 2.0)) == (MatchCounts(2001, 1, 1, 0),)


@pytest.mark.parametrize(
    ("watch", "paired_season", "method", "words"),
    [
        ("abcd", 2001, "published", "2001/02 were made in shifts"),
        ("abcd", 2001, "revised", "2001/02 were made in shifts"),
        ("abcd", 2002, "published", None),
        ("aabb", 2001, "published", None),
        ("aabb", 2001, "revised", "release 1.0"),
    ],
)
def test_the_score_is_warned_of_in_a_paired_season_of_shifts(watch, paired_season, method, words):
    start = 90 * np.arange(4)
    effort = table(station="primary", watch=list(watch), start=at(start), end=at(start + 90))
    notices = score_notices(effort, table(season=[paired_season]), Options(method))
    assert [(each.code, each.severity) for each in notices] == [
        ("score_matching", "serious")
    ] * bool(words)
    assert all(words in each.message for each in notices)
