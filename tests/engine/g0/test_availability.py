import numpy as np
import pandas as pd
import pytest

from engine.core.problems import InvalidInput, NotEstimable
from engine.g0.availability import Diving, availability
from engine.g0.surfacing import summarise_surfacing
from engine.g0.view import View


def on_line(source, **view):
    return availability(source, View(**view)).distances[0]


def cycles(group, surface, dive):
    return pd.DataFrame({"group": group, "surface_s": surface, "dive_s": dive})


def surfacings(**seconds):
    rows = [(group, each) for group, times in seconds.items() for each in times]
    table = pd.DataFrame(rows, columns=["group", "time"])
    return table.assign(time=pd.to_datetime(table["time"], unit="s"))


def test_the_papers_two_estimates():
    assert on_line(Diving.from_rates(0.0078, 0.0172)).markov.estimate == pytest.approx(
        0.338, abs=0.0005
    )
    empirical = on_line(Diving.from_share(0.231, 163, 0.032)).first_order
    assert empirical.estimate == pytest.approx(0.262, abs=0.002)
    assert empirical.se == pytest.approx(0.032)


def test_the_view_is_a_half_circle():
    rows = availability(Diving(30, 90), View(250, 50), [0, 150, 250]).distances
    assert [row.time_in_view_s for row in rows] == pytest.approx([5, 4, 0])
    assert rows[2].markov.estimate == pytest.approx(0.25)
    with pytest.raises(InvalidInput, match="radius"):
        availability(Diving(30, 90), View(), [251])


def test_the_series_close_in_on_the_exact_form_and_are_withheld_where_they_fail():
    row = on_line(Diving(30, 90), radius_m=9, speed_m_per_s=1)
    assert row.first_order.estimate == pytest.approx(39 / 120)
    assert row.second_order.estimate == pytest.approx((39 - 81 / 180) / 120)
    assert row.second_order.estimate < row.markov.estimate < row.second_order.estimate + 2e-4
    slow = availability(Diving(30, 90), View(250, 1))
    assert slow.distances[0].first_order.estimate is None
    assert [notice.code for notice in slow.warnings] == ["view_outlasts_dive"]


def test_the_renewal_form():
    watched = summarise_surfacing(cycles(["a", "b"], [10.0, 30.0], [40.0, 120.0]))
    brief = on_line(watched)
    assert brief.renewal.estimate == pytest.approx(brief.first_order.estimate)
    assert brief.renewal.se == pytest.approx(brief.first_order.se)
    assert on_line(watched, speed_m_per_s=5).renewal.estimate == pytest.approx(130 / 200)
    assert on_line(watched, speed_m_per_s=1).renewal.estimate == 1


def test_the_renewal_form_on_exponential_dives_is_the_markov_form():
    rng = np.random.default_rng(0)
    watched = cycles(np.arange(50_000) % 50, *rng.exponential([[58], [128]], (2, 50_000)))
    row = on_line(summarise_surfacing(watched), speed_m_per_s=3)
    assert row.renewal.estimate == pytest.approx(1 - 128 / 186 * np.exp(-250 / 3 / 128), abs=0.005)


def test_the_ratio_estimator_takes_groups_as_samples():
    result = summarise_surfacing(cycles([*"aabc"], [10.0, 20, 60, 10], [40.0, 30, 140, 90]))
    # Totals of 30 in 100 s, 60 in 200 s and 10 in 100 s: residuals of 5, 10 and -15 from 1/4.
    assert result.surface_share.estimate == pytest.approx(0.25)
    assert result.surface_share.se == pytest.approx(np.sqrt(350 / (3 * 2)) / (400 / 3))
    assert result.mean_cycle_s.estimate == pytest.approx(100)


def test_surfacings_are_joined_and_the_first_interval_is_left_out():
    table = surfacings(a=[0, 10, 100, 129, 140, 170], b=[5, 20], c=[3, 203, 210])
    result = summarise_surfacing(surfacings=table.sample(frac=1, random_state=1))
    assert result.cycles.to_numpy().tolist() == [["a", 90, 40], ["a", 30, 0], ["c", 200, 7]]
    assert [notice.code for notice in result.warnings] == ["groups_without_dives"]


def test_one_group_and_a_break_in_watching_are_flagged():
    result = summarise_surfacing(surfacings=surfacings(a=[0, 100, 200, 300, 9000]))
    assert result.surface_share.se is None
    assert [notice.code for notice in result.warnings] == ["one_group", "long_dive"]


def test_refusals():
    with pytest.raises(NotEstimable, match="No dive"):
        summarise_surfacing(surfacings=surfacings(a=[0, 10]))
    with pytest.raises(InvalidInput, match="one of the tables"):
        summarise_surfacing(cycles(["a"], [1.0], [40.0]), surfacings(a=[0, 100]))
