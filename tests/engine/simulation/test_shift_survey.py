"""The simulated shifts, against the settings that made them."""

import numpy as np
import pytest

from engine.abundance.n_mixture.options import Night, Options
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.survey.tables import Survey


@pytest.mark.parametrize("mean", [1, 1.8])
def test_pods_have_the_mean_size_that_was_asked_for(mean):
    survey = simulate_shifts(ShiftSettings(seasons=2, mean_pod_size=mean))
    assert survey.tables["sightings"]["pod_size"].mean() == pytest.approx(mean, rel=0.04)
    passed = [each.mean_pod_size for each in survey.truth.seasons]
    assert np.mean(passed) == pytest.approx(mean, rel=0.02)


def counted(**settings):
    survey = simulate_shifts(ShiftSettings(seasons=3, abundance=100_000, growth_rate=0, **settings))
    return usable_shifts(Survey.of(survey.tables), Options())


def test_the_daytime_counts_add_up_to_the_truth_over_the_night_factor():
    table = counted(detection=0.99, night=Night(1.5, 0)).table
    for _, season in table.groupby("season"):
        daily = 16 * season.groupby("day")["whales"].mean()
        days, rates = [1, *daily.index, 90], [0, *daily, 0]
        # Straight lines to the ends overstate the tails, by a few parts in a hundred.
        assert np.trapezoid(rates, days) == pytest.approx(100_000 / 1.5, rel=0.12)


def test_detection_thins_both_stations_of_the_last_seasons():
    low, high = (counted(detection=chance).pairs for chance in (0.3, 0.99))
    assert set(low["season"]) == {2002, 2003}
    assert (low["observer"] != low["second_observer"]).all()
    for column in ("whales", "second_whales"):
        assert low[column].sum() / high[column].sum() == pytest.approx(0.3, abs=0.06)


def test_skew_moves_the_whales_later():
    skewed, even = (counted(skew=skew).table for skew in (1, 0))
    days = [np.average(table["day"], weights=table["whales"]) for table in (skewed, even)]
    # A skew-normal's mean lies 0.56 of its scale above its centre, and the effort hides the tails.
    assert days[0] - days[1] == pytest.approx(0.56 * 13.75, abs=3)


def test_width_scales_the_spread_of_the_days():
    table = counted(skew=0, width=0.4).table.query("season == 2001")
    spread = np.cov(table["day"], fweights=table["whales"]) ** 0.5
    assert spread == pytest.approx(0.4 * 13.75, rel=0.2)
