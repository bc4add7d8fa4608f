"""The `realistic` scenario, against what was measured on the real survey."""

from dataclasses import replace

import numpy as np
import pytest

from engine.abundance.double_count.pairing.probability.candidates import pairs_within
from engine.simulation import SimulationSettings, realistic, simulate_survey
from engine.simulation.study import Design, run_replicate
from engine.simulation.whales import Pods

SETTINGS = SimulationSettings(seasons=3, paired_seasons=3, periods_a_watch=1, scenario="realistic")


def typical_minutes_apart(settings):
    survey = simulate_survey(settings)
    sightings = survey.tables["sightings"].assign(pod=survey.pod_of_sighting)
    times = sightings.groupby(["season", "pod", "station"])["time"].first().unstack().dropna()
    apart = (times["secondary"] - times["primary"]).dt.total_seconds() / 60
    return (apart - apart.groupby("season").transform("median")).abs().median()


def test_time_errors_are_half_the_plain_scenarios_and_can_be_scaled():
    usual = typical_minutes_apart(SETTINGS)
    # The real scales of 0.7 to 1.1 minutes, times the median of a t's absolute value.
    assert 0.7 * 0.74 < usual < 1.1 * 0.74
    assert typical_minutes_apart(replace(SETTINGS, scenario="plain")) > 1.6 * usual
    doubled = typical_minutes_apart(replace(SETTINGS, position_error_scale=2))
    assert doubled == pytest.approx(2 * usual, rel=0.15)


def test_pulses_last_about_a_day():
    pulses = np.log(realistic.daily_pulses(np.random.default_rng(1), 100_000))
    assert pulses.std() == pytest.approx(0.18, rel=0.05)
    assert np.corrcoef(pulses[24:], pulses[:-24])[0, 1] == pytest.approx(0.26, abs=0.05)


def scattered(random, count):
    day = np.sort(random.uniform(0, count / 200, count))
    return Pods(day, random.lognormal(0.7, 0.4, count), random.integers(1, 5, count))


def test_followers_make_pairs_in_line_commoner_at_short_range():
    random = np.random.default_rng(1)
    pods = realistic.with_followers(random, scattered(random, 20_000))
    pods = pods[np.argsort(pods.day)]
    one, other = pairs_within(1440 * pods.day, 1440 * pods.day, 60)
    in_line = (one < other) & (
        np.abs(np.log(pods.distance_km[one] / pods.distance_km[other])) < 0.15
    )
    near, *_, far = np.histogram(1440 * (pods.day[other] - pods.day[one])[in_line], 6)[0]
    assert 1.25 < near / far < 1.7


def test_splitting_and_joining_lose_no_whale():
    random = np.random.default_rng(1)
    pods, noticed = scattered(random, 3000), np.arange(0, 3000, 2)
    pod, size = realistic.regroup(random, pods, noticed)
    assert (size.sum(), size.min()) == (pods.size[noticed].sum(), 1)
    assert len(np.unique(pod)) < min(len(pod), len(noticed))


def test_a_design_of_the_first_release_changes_revised_alone():
    design = Design(replace(SETTINGS, seasons=2, paired_seasons=2, abundance=5000), "day")
    now, then = (run_replicate(replace(design, first_release=each), 0) for each in (False, True))
    assert now["published"] == then["published"]
    assert now["revised"].seasons[0][0] != then["revised"].seasons[0][0]
