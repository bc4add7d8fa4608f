import numpy as np
import pandas as pd
import pytest

from engine.core.problems import InvalidInput, NotEstimable
from engine.g0.matching import Criterion, MatchingOptions, match_sightings


def at(seconds):
    return pd.to_datetime(seconds, unit="s")


def numbered(columns):
    frame = pd.DataFrame(columns)
    return frame.set_axis(frame.index + 1)


# Eastward along north = 0 at 50 m/s, and later back along north = 1000.
TRANSECTS = numbered(
    {
        "transect": ["out", "back"],
        "start": at([0, 200]),
        "end": at([100, 300]),
        "start_east_m": [0.0, 5000],
        "start_north_m": [0.0, 1000],
        "end_east_m": [5000.0, 0],
        "end_north_m": [0.0, 1000],
        "belly_experienced": [False, True],
        "side_experienced": [True, True],
        "beaufort": [1.0, 2.0],
    }
)


def match(land, aerial, max_trials=100):
    land = numbered([{"time": at(t), "east_m": e, "north_m": n} for t, e, n in land])
    aerial = numbered(pd.DataFrame(aerial, columns=["transect", "east_m", "north_m"]))
    return match_sightings(land, TRANSECTS, aerial, MatchingOptions(), max_trials)


def test_the_papers_matching_distances():
    assert Criterion().distance(np.array([0, 50, -50])) == pytest.approx([242, 275, 275], abs=0.6)


def test_one_simulated_true_pair_in_twenty_lies_beyond_the_matching_distance():
    rng = np.random.default_rng(0)
    lag = rng.integers(1, 241, 20_000)
    moved = rng.normal(0, 7.53, (2, 20_000)) * np.sqrt(lag)
    apart = np.hypot(*(moved + rng.normal(0, 77.3, moved.shape) - rng.normal(0, 62, moved.shape)))
    assert np.mean(apart > Criterion().distance(lag)) == pytest.approx(0.05, abs=0.005)


def test_trials_are_found_from_the_track_and_judged_by_their_lag():
    land = [
        (20, 1000, 50),  # abeam at once, and 250 m from a sighting
        (110, 3000, -150),  # abeam 50 s before, and 250 m from a sighting
        (250, 1000, 1080),  # only the other transect has a sighting here
        (20, 1000, 200),  # too far from the line
        (300, 1000, 0),  # too late
        (100, 5100, 0),  # past the end
    ]
    result = match(land, [("out", 1250, 50), ("out", 3000, 100), ("out", 1000, 1080)])
    trials = result.trials
    assert trials["lag_s"].tolist() == pytest.approx([0, -50, 30])
    assert trials["distance_m"].tolist() == pytest.approx([50, 150, 80])
    assert trials["seen"].tolist() == [False, True, False]
    assert trials["experienced"].tolist() == [False, True, True]
    assert trials["beaufort"].tolist() == [1, 1, 2]
    assert trials.loc[2, ["land_row", "aerial_row"]].tolist() == [2, 2]
    (notice,) = result.warnings
    assert (notice.code, notice.message[-2:]) == ("land_sightings_not_passed", "3.")


def test_an_aerial_sighting_that_matches_twice_is_flagged():
    result = match([(20, 1000, 0), (30, 1100, 0)], [("out", 1050, 0)])
    assert result.seen == 2
    assert [notice.code for notice in result.warnings] == ["aerial_sighting_shared"]


def test_refusals():
    with pytest.raises(NotEstimable, match="No transect came within"):
        match([(20, 1000, 500)], [])
    with pytest.raises(InvalidInput, match="more than 1 trials"):
        match([(20, 1000, 0), (30, 1100, 0)], [], max_trials=1)
