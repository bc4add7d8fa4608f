"""Observers who are named in one table and not in another."""

import pytest

from tests.schemas.survey.plausibility.surveys import (
    ALONE,
    BOTH,
    found,
    on,
    survey,
    with_observers,
)
from tests.schemas.tiny_survey import changed, check, tables


def respelt(table, old, new):
    given = with_observers(survey())
    given[table]["observer"] = given[table]["observer"].replace(old, new)
    return given


def test_names_that_agree_give_no_warning():
    assert found(with_observers(survey())) == {}


def test_a_second_spelling_is_traced_to_who_was_on_duty():
    codes = found(respelt("sightings", "O3", "O. Three"))
    assert codes.keys() == {("unknown_observer", ALONE), ("unknown_observer", BOTH)}
    assert "O. Three is not in effort, and is probably O3" in codes["unknown_observer", BOTH]
    assert "left out" in codes["unknown_observer", BOTH]
    assert "no estimate changes" in codes["unknown_observer", ALONE]


def test_a_name_on_many_observers_watches_is_traced_by_its_letters():
    given = respelt("effort", "O3", "Three")
    given["sightings"]["observer"] = given["sightings"]["observer"].replace("O3", "Three")
    given["sightings"].loc[::7, "observer"] = "Thre"
    assert "Thre is not in effort, and is most like Three" in found(given)["unknown_observer", BOTH]


def test_a_second_spelling_in_effort():
    given = with_observers(survey())
    effort = given["effort"]
    rows = (effort["observer"] == "O3") & on(effort, "2003-01-10", "2003-01-20", "start")
    effort.loc[rows, "observer"] = "O. Three"
    assert "no sighting names: O. Three, whose" in found(given)["unknown_observer", BOTH]


@pytest.mark.parametrize(("slip", "is_told"), [("JWM", True), ("JM", True), ("JMX", False)])
def test_a_slip_of_the_pen_in_effort_alone(slip, is_told):
    given = survey()
    effort = given["effort"]
    effort["observer"] = effort["observer"].replace("O3", "JMW")
    effort.loc[effort.index[effort["observer"] == "JMW"][-1], "observer"] = slip
    assert (f"{slip} and JMW" in found(given).get(("similar_observers", BOTH), "")) == is_told


@pytest.mark.parametrize(("table", "row"), [("sightings", 3), ("calibration", 1)])
@pytest.mark.parametrize("name", ["abc", "A.B. C"])
def test_a_name_in_another_case_is_read_as_efforts(table, row, name):
    checked = check(changed(table, row, observer=name))
    [notice] = checked.warnings
    assert notice.code == "observer_case"
    assert f"{name} is in no period and is read as ABC" in notice.message
    assert checked.sha256 == check(tables()).sha256


def test_two_cases_within_effort_stay_apart():
    checked = check(changed("sightings", 1, changed("effort", 1, observer="abc"), observer="abc"))
    [notice] = checked.warnings
    assert "kept apart: ABC and abc" in notice.message
    assert list(checked.frames["sightings"]["observer"][[1, 3]]) == ["abc", "ABC"]
