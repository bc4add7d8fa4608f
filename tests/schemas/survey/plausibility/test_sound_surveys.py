"""The checks say nothing of surveys with no slip, and find the real ones' known slips."""

import re

import numpy as np
import pandas as pd
import pytest

from engine.simulation import SimulationSettings, demo_survey, simulate_survey
from schemas.importers.granite_canyon.sources import sources_at
from schemas.importers.granite_canyon.survey import import_logs
from tests.engine.abundance.double_count.surveys import real_tables
from tests.real_data import shared
from tests.schemas.survey.plausibility.surveys import found, survey, with_observers


def test_the_tests_own_survey_and_the_demo():
    assert found(survey()) == {}
    assert found(demo_survey().tables) == {}


@pytest.mark.parametrize("abundance", [30, 300, 3000, 300_000])
def test_thin_and_dense_surveys(abundance):
    settings = SimulationSettings(seasons=2, paired_seasons=2, abundance=abundance)
    assert found(simulate_survey(settings).tables) == {}


@pytest.mark.parametrize("seed", range(30))
def test_scraps_of_a_survey_with_wild_values_never_stop_the_checks(seed):
    random = np.random.default_rng(seed)
    tables = with_observers(survey())
    effort = tables["effort"].sample(random.choice([1, 3, 30, 600]), random_state=seed)
    pods = tables["sightings"].merge(effort[["season", "station"]].drop_duplicates())
    pods = pods.sample(min(len(pods), random.choice([0, 1, 5, 100, 3000])), random_state=seed)
    for frame, column, values in (
        (effort, "visibility", [np.nan, 1, 6]),
        (effort, "beaufort", [np.nan, 0, 9]),
        (effort, "observer", ["a", "A", "abc", "cba"]),
        (pods, "observer", [None, "a.", "1"]),
        (pods, "pod_size", [1, 9, 1000]),
        (pods, "distance_km", [1e-308, 9, 1e5]),
    ):
        rows = random.random(len(frame)) < random.choice([0, 0.3, 1])
        frame.loc[rows, column] = random.choice(values)
    pods["time"] += random.integers(random.choice([1, 30]), size=len(pods)) * pd.Timedelta(hours=1)
    messages = found({"effort": effort, "sightings": pods.drop(columns="period")}).values()
    assert not [message for message in messages if re.search(r"\b(nan|inf|None)\b|-\d+%", message)]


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
