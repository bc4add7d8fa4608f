"""Small simulated seasons, written out row by row."""

import numpy as np
import pandas as pd

from engine.abundance.census.options import Options
from engine.abundance.census.steps import count_days
from engine.survey.tables import Survey
from tests.engine.abundance.census.simulated import numbered

SEASON = 1970
DECEMBER = np.datetime64("1970-12-01", "us")
MIGRATION_START = int(DECEMBER.astype(int))


def at(day, hour):
    return DECEMBER + np.timedelta64(round((day * 24 + hour) * 3600), "s")


def survey_of(watches, pods):
    """From (day, opens, closes, visibility) and (day, hour, size, distance)."""
    effort = pd.DataFrame(
        [(SEASON, at(d, a), at(d, b), float(v), 2.0) for d, a, b, v in watches],
        columns=["season", "start", "end", "visibility", "beaufort"],
    )
    sightings = pd.DataFrame(
        [(SEASON, at(d, hour), size, float(km)) for d, hour, size, km in pods],
        columns=["season", "time", "pod_size", "distance_km"],
    ).astype({"season": "int64", "time": "M8[us]", "pod_size": "int64", "distance_km": float})
    return Survey(numbered(effort), numbered(sightings))


def survey_of_counts(pairs, first_day=10, poor=(), unwatched=()):
    """Ten hours a day, in which so many pods of two pass, evenly spaced and close in."""
    days = [(first_day + k, k, n) for k, n in enumerate(pairs) if k not in unwatched]
    return survey_of(
        [(day, 7, 17, 5 if k in poor else 2) for day, k, _ in days],
        [(day, 7 + 10 * (i + 0.5) / n, 2, 0.5) for day, _, n in days for i in range(n)],
    )


def days_of(survey):
    return count_days(survey, Options()).days[SEASON]
