"""A small simulated survey with no flaw, into which each test puts its own slip."""

from functools import cache

import pandas as pd

from engine.simulation import SimulationSettings, simulate_survey
from schemas.survey.checks import named_periods
from schemas.survey.plausibility import check_plausibility
from schemas.tables.findings import Findings

ALONE, BOTH = 2001, 2002


@cache
def _simulated():
    return simulate_survey(SimulationSettings(seed=4, seasons=2, paired_seasons=1)).tables


def survey():
    """One season with one station, and one with two all through. It is free to be changed."""
    return {name: table.copy() for name, table in _simulated().items()}


def with_paired(tables):
    """As in the real survey, the count is the primary's, and both stations are in `paired`."""
    pods = tables["sightings"]
    return tables | {
        "sightings": pods[pods["station"] == "primary"],
        "paired": pods[pods["season"] == BOTH],
    }


def with_observers(tables):
    """Each sighting names its period, and who was on duty in it."""
    pods = tables["sightings"].reset_index().sort_values("time")
    effort = tables["effort"].sort_values("start")[["start", "station", "period", "observer"]]
    named = pd.merge_asof(pods, effort, left_on="time", right_on="start", by="station")
    return tables | {"sightings": named.set_index("index").sort_index().drop(columns="start")}


def on(frame, first, last=None, column="time"):
    """The rows of one date, or of a span of them."""
    return frame[column].dt.normalize().between(first, last or first)


def secondary(frame):
    return frame["station"] == "secondary"


def found(tables):
    """The messages, by code and season. The tables' own rules are skipped, to be quick."""
    findings = Findings()
    check_plausibility(tables, named_periods(tables), findings)
    findings.refuse_if_any()
    messages = {}
    for notice in findings.notices():
        messages.setdefault((notice.code, notice.season), []).append(notice.message)
    return {key: " ".join(texts) for key, texts in messages.items()}
