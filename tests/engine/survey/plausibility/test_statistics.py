"""The statistics behind the plausibility checks, on cases that can be worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, nbinom

from engine.survey.periods import DAY
from engine.survey.plausibility.counts import station_counts
from engine.survey.plausibility.evidence import best_run, surprise_of_share
from engine.survey.plausibility.gaps import gaps_among_neighbours, gaps_beside
from engine.survey.plausibility.visibility import visibility_trend


def count_of(pods, visibility=2.0, periods_a_day=1):
    """Watches of five hours, with these numbers of pods."""
    day, turn = np.divmod(np.arange(len(pods)), periods_a_day)
    start = pd.Timestamp("2002-01-01") + pd.to_timedelta(24 * day + 5 * turn + 7, "h")
    effort = {"season": 2001, "start": start, "end": start + pd.Timedelta(hours=5)}
    sightings = {"season": 2001, "time": start.repeat(pods), "pod_size": 1}
    tables = {
        "effort": pd.DataFrame(effort | {"visibility": visibility, "beaufort": 2.0}),
        "sightings": pd.DataFrame(sightings),
    }
    [count] = station_counts(tables, np.full(sum(pods), -1))
    return count


def test_a_surprise_is_the_binomial_log_likelihood_ratio():
    ratio = binom.logpmf(30, 40, 30 / 40) - binom.logpmf(30, 40, 0.4)
    assert surprise_of_share(30, 40, 0.4) == pytest.approx(ratio)
    assert surprise_of_share(10, 40, 0.4) == 0


def test_the_best_run_takes_in_no_idle_row():
    gain = np.array([[-5, 0, 3, -1, 4, 0, -2], [1, 1, 1, 1, 1, -9, 1]]).T
    assert best_run(gain) == (slice(2, 5), 0)


@pytest.mark.parametrize(("own", "theirs"), [(0, 16), (0, 17), (4, 31), (4, 32), (4, 36)])
def test_a_gap_beside_the_other_station_needs_a_log_likelihood_ratio_of_12(own, theirs):
    def likelihood(mean):
        return nbinom.logpmf(own, 20, 20 / (20 + mean))

    gaps = gaps_beside(np.full(own, DAY), np.full(theirs, DAY))
    assert bool(gaps) == (likelihood(own) - likelihood(theirs) >= 12)


def test_a_lull_is_judged_by_the_lower_of_its_two_sides():
    assert gaps_among_neighbours(count_of([30] * 5 + [10] * 3 + [100] * 8)) == []
    [gap] = gaps_among_neighbours(count_of([100] * 8 + [2] * 8 + [100] * 8))
    assert (gap.last_day - gap.first_day, gap.pods) == (7, 16)
    assert gap.expected == pytest.approx(800, rel=0.06)


def test_a_trend_in_visibility_must_hold_from_day_to_day():
    def trend(pods):
        return visibility_trend(count_of(pods, [2.0, 3.0] * 20, periods_a_day=2))

    steady, one_pulse = trend([18, 30] * 20), trend([18, 18] * 19 + [18, 258])
    assert steady.slope == one_pulse.slope == pytest.approx((30 - 18) / 24)
    assert steady.is_rising
    assert not one_pulse.is_rising
