"""Surveys that several test modules share. Nothing here may be changed in place."""

import json
from functools import cache

import numpy as np
import pandas as pd

from engine.abundance.double_count.series import estimate_series
from engine.simulation import SimulationSettings, simulate_survey
from schemas.double_count.calibration_fit import CalibrationFitSchema
from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from tests.real_data import shared

SMALL = SimulationSettings(seed=2, seasons=5, paired_seasons=3, abundance=9000, periods_a_watch=1.2)


@cache
def small_survey():
    """Five simulated seasons, 2001 to 2005. The last three are paired."""
    return simulate_survey(SMALL)


@cache
def small_series(options=None):
    return estimate_series(small_survey().tables, options)


def seasons_of(tables, *seasons):
    return {
        name: table[table["season"].isin(seasons)] if "season" in table else table
        for name, table in tables.items()
    }


@cache
def real_tables():
    return read_folder(shared("data/enp"), SURVEY).frames


@cache
def archive_calibration():
    text = shared("reference/archive-calibration.json").read_text()
    return CalibrationFitSchema().load(json.loads(text))


@cache
def reference():
    return json.loads(shared("reference/eranalysis.json").read_text())


def at(minutes, day=0):
    """Times that many minutes after 08:00, in the season 2001."""
    start = np.datetime64("2002-01-10T08:00", "us") + np.timedelta64(day, "D")
    return start + np.rint(np.asarray(minutes) * 60e6).astype("timedelta64[us]")


def table(**columns):
    frame = pd.DataFrame({"season": 2001} | columns)
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1))


def codes(result):
    return {notice.code for notice in result.warnings}
