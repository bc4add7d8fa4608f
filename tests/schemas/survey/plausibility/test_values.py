"""Marks for a missing value, and a reversed scale of visibility."""

import numpy as np
import pandas as pd
import pytest

from tests.schemas.survey.plausibility.surveys import (
    ALONE,
    BOTH,
    found,
    on,
    survey,
    with_observers,
    with_paired,
)
from tests.schemas.tiny_survey import changed, codes


def test_pods_of_99_are_given_with_their_rows_and_share():
    tables = survey()
    pods = tables["sightings"]
    pods.loc[[21, 61], "pod_size"] = 99
    share = 198 / pods["pod_size"][pods["season"] == ALONE].sum()
    [(key, message)] = found(tables).items()
    assert key == ("outlying_pod_size", ALONE)
    assert "2 rows of sightings (21, 61), pod_size is 99" in message
    assert f"hold {share:.0%} of" in message


@pytest.mark.parametrize(("size", "step"), [(9, 30), (99, 3), (33, 2000)])
def test_other_sizes_that_stand_out(size, step):
    tables = survey()
    tables["sightings"].loc[::step, "pod_size"] = size
    assert f"pod_size is {size}," in found(tables)["outlying_pod_size", ALONE]


def test_one_pod_with_a_large_share_of_a_small_count():
    tables = survey()
    pods = tables["sightings"].query("season == @ALONE").iloc[:120].assign(pod_size=1)
    pods.loc[1, "pod_size"] = 20
    assert "(1)" in found(tables | {"sightings": pods})["outlying_pod_size", ALONE]


def test_a_species_with_large_pods_is_let_pass():
    tables = survey()
    pods = tables["sightings"]
    pods["pod_size"] = np.random.default_rng(1).geometric(1 / 30, len(pods))
    assert found(tables) == {}


def test_a_size_of_99_in_paired_with_or_without_effort():
    tables = with_paired(survey())
    tables["paired"].loc[tables["paired"].index[3], "pod_size"] = 99
    for given in tables, {"paired": tables["paired"]}:
        assert "of paired" in found(given)["outlying_pod_size", BOTH]


@pytest.mark.parametrize("column", ["true_size", "recorded_size"])
def test_a_size_of_99_in_calibration(column):
    calibration = survey()["calibration"]
    calibration.loc[7, column] = 99
    message = found({"calibration": calibration})["outlying_pod_size", None]
    assert f"calibration (7), {column} is 99" in message


@pytest.mark.parametrize(("distance", "step"), [(9.9, 100), (99, 5000), (999, 2)])
def test_a_distance_of_nines(distance, step):
    tables = survey()
    tables["sightings"].loc[::step, "distance_km"] = distance
    assert f"distance_km is {distance}," in found(tables)["outlying_distance", ALONE]


def test_a_distance_of_nines_is_not_called_metres():
    assert codes(changed("sightings", 2, distance_km=999)) == [("outlying_distance", 1968)]


def test_beaufort_9_is_a_mark_unless_a_gale_builds_to_it():
    tables = survey()
    effort = tables["effort"]
    effort.loc[10:20, "beaufort"] = [2, 9, 9, 3, 2, 2, 9, 1, 2, 2, 2]
    assert "(11, 12, 16)" in found(tables)["outlying_beaufort", ALONE]
    effort.loc[10:20, "beaufort"] = [2, 4, 6, 8, 9, 9, 9, 7, 5, 2, 2]
    assert found(tables) == {}


def thinned_by_visibility(chance):
    """Each step of visibility leaves `chance` of the pods, and it changes from period to period."""
    tables, random = with_observers(survey()), np.random.default_rng(3)
    effort, pods = tables["effort"], tables["sightings"]
    effort["visibility"] = random.choice([2.0, 3, 3, 4, 4, 5], len(effort))
    code = pd.merge(pods, effort, "left", ["season", "period"])["visibility"].to_numpy()
    pods = pods.assign(visibility=code)[random.random(len(pods)) < chance ** (code - 2)]
    return tables | {"sightings": pods}


def test_a_reversed_scale_of_visibility():
    tables = thinned_by_visibility(0.7)
    assert not any(code == "visibility_reversed" for code, _ in found(tables))
    tables["effort"]["visibility"] = 7 - tables["effort"]["visibility"]
    del tables["sightings"]["visibility"]
    assert "more pods are seen in an hour" in found(tables)["visibility_reversed", BOTH]


def test_a_reversed_scale_where_only_good_watches_were_logged():
    tables = survey()
    effort = tables["effort"]
    effort["visibility"] = np.where(on(effort, "2002-01-16", "2003-01-01", "start"), 4.0, 6.0)
    assert "in visibility above 4" in found(tables)["visibility_reversed", ALONE]


def test_a_foggy_season_is_no_reversed_scale():
    tables = thinned_by_visibility(0.7)
    for name in "effort", "sightings":
        tables[name]["visibility"] = (tables[name]["visibility"] + 2).clip(upper=6)
    assert (tables["sightings"]["visibility"] > 4).mean() > 0.4
    assert not any(code == "visibility_reversed" for code, _ in found(tables))


def test_a_scale_that_is_reversed_in_the_sightings_alone():
    tables = thinned_by_visibility(1)
    tables["sightings"]["visibility"] = 7 - tables["sightings"]["visibility"]
    assert "one of the two tables" in found(tables)["visibility_reversed", ALONE]
