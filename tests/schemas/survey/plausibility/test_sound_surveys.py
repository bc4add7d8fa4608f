"""The checks say nothing of surveys with no slip, and find the real ones' known slips."""

import re

import pytest

from engine.simulation import SimulationSettings, demo_survey, simulate_survey
from schemas.importers.granite_canyon.sources import sources_at
from schemas.importers.granite_canyon.survey import import_logs
from tests.engine.abundance.double_count.surveys import real_tables
from tests.real_data import shared
from tests.schemas.survey.plausibility.surveys import found, survey


def test_the_tests_own_survey_and_the_demo():
    assert found(survey()) == {}
    assert found(demo_survey().tables) == {}


@pytest.mark.parametrize("abundance", [30, 300, 3000, 300_000])
def test_thin_and_dense_surveys(abundance):
    settings = SimulationSettings(seasons=2, paired_seasons=2, abundance=abundance)
    assert found(simulate_survey(settings).tables) == {}


def test_the_real_survey_has_only_the_hour_by_which_the_effort_of_1974_is_out():
    [(key, message)] = found(real_tables()).items()
    assert key == ("sightings_outside_effort", 1973)
    assert "1 hour earlier, so on 1974-01-06 to 1974-02" in message


def test_the_field_logs_have_only_the_lag_between_their_stations():
    """A matcher that was written apart from these checks puts it at 5.1 and 3.8 minutes."""
    codes = found(import_logs(sources_at(shared("data/granite-canyon"))).tables)
    assert codes.keys() == {("station_offset", 2009), ("station_offset", 2010)}
    lags = [float(re.search(r"([\d.]+) minutes later", text)[1]) for text in codes.values()]
    assert lags == pytest.approx([5.1, 3.8], abs=0.3)
