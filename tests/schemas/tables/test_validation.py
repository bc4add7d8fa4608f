"""No setting of pandera's can turn a check off."""

import os
import subprocess
import sys

from pandera.config import ValidationDepth, config_context

from tests.schemas.tiny_survey import changed, places, refusal, tables

EXPECTED = [("effort", 1, "end"), ("paired", 1, "distance_km"), ("sightings", 1, "pod_size")]


def flawed():
    survey = changed("sightings", 1, pod_size=-5)
    changed("paired", 1, survey, distance_km=None)
    return changed("effort", 1, survey, end="1968-12-20T06:00:00")


def test_the_configuration_is_not_obeyed():
    for setting in {"validation_enabled": False}, {"validation_depth": ValidationDepth.SCHEMA_ONLY}:
        with config_context(**setting):
            assert places(flawed()) == EXPECTED


def test_the_environment_is_not_obeyed():
    environment = os.environ | {
        "PANDERA_VALIDATION_ENABLED": "False",
        "PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY",
        "PANDERA_USE_NARWHALS_BACKEND": "True",
        "PYTHONPATH": os.pathsep.join(sys.path),
    }
    code = "from tests.schemas.tables.test_validation import *; assert places(flawed()) == EXPECTED"
    subprocess.run([sys.executable, "-c", code], env=environment, check=True, timeout=120)


def test_a_mark_for_a_missing_value_is_named():
    assert "leave the cell empty" in str(refusal(changed("effort", 1, visibility=9)))


def test_the_table_about_has_one_row_and_no_error_without_a_factor():
    assert places(tables() | {"about": {"title": ["a", "b"]}}) == [("about", 2, None)]
    assert places(tables() | {"about": {"night_se": 0.1}}) == [("about", 1, "night_se")]
