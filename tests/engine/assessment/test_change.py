import numpy as np
import pytest

from engine.assessment.change import change_between, latest_change, latest_season
from engine.assessment.record import Member, join_series
from engine.assessment.supplied import supplied_series
from engine.core.problems import InvalidInput


def series(seasons, sizes, shared=0.2):
    matrix = np.diag([0.03**2, 0.04**2, 0.12**2][: len(seasons)]) + shared**2
    return supplied_series(seasons, np.log(sizes), matrix, "log", 0, confidence=0.9)


def test_a_shared_error_cancels_in_the_change():
    change = change_between(series([2001, 2002], [1000, 1200]), 0, 1)
    assert change.change == pytest.approx(0.2)
    assert change.log_se == pytest.approx(0.05)
    assert change.independent_log_se == pytest.approx((0.05**2 + 2 * 0.2**2) ** 0.5)
    ends = 1.2 * np.exp(1.644854 * np.array([-0.05, 0.05])) - 1
    assert [change.lower, change.upper] == pytest.approx(ends)


def test_the_latest_change_is_by_season_and_not_by_place():
    change = latest_change(series([2005, 2001, 2003], [900, 500, 1000]))
    assert (change.earlier.season, change.later.season) == (2003, 2005)
    assert change.change == pytest.approx(-0.1)
    assert latest_change(series([2005], [900])) is None


def test_a_season_that_stands_twice_is_taken_from_the_same_series_or_must_be_named():
    new, old = series([2006, 2007], [1000, 1100]), series([2001, 2006], [700, 2000])
    record = join_series([Member("new", new), Member("the old", old)])
    assert latest_change(record).change == pytest.approx(0.1)
    assert latest_season(record).abundance == pytest.approx(1100)
    assert latest_season(record, "2006/07_the_old").abundance == pytest.approx(2000)
    with pytest.raises(InvalidInput, match="one of: 2006_new, 2006_the_old"):
        latest_season(record, "2006")
    with pytest.raises(InvalidInput, match="No estimate is of 2003"):
        latest_season(record, "2003")
