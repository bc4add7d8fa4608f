"""The tables that pass between the steps: the survey's own, the fixes, and those derived."""

from collections.abc import Callable
from copy import copy

import numpy as np
import pandas as pd
import pandera.pandas as pa

from engine.survey.screening import REASONS
from schemas.double_count.table_checks import check_derived
from schemas.survey.tables import EFFORT, PAIRED, SIGHTINGS, SURVEY
from schemas.tables.columns import choice, flag, number, season, text, time, whole_number
from schemas.tables.declaration import Rule, table, unique
from schemas.tables.findings import Findings

_MOST_WHALES = 10**9
_PERIOD_RULES = list((EFFORT.metadata or {})["rules"].values())


def _like(schema: pa.DataFrameSchema, *names: str) -> dict[str, pa.Column]:
    columns = {name: copy(schema.columns[name]) for name in names}
    if "season" in columns:  # only a survey's own tables may leave it out
        columns["season"].description = season().description
    return columns


def _with_gaps(*names: str) -> Callable[[pd.DataFrame, Findings], pd.DataFrame]:
    """jsonlite leaves out a column that is all NA, and the engine expects it."""
    return lambda frame, _: frame.assign(**{name: np.nan for name in names if name not in frame})


def _name_periods(passage: pd.DataFrame, _: Findings) -> pd.DataFrame:
    starts = pd.Series(np.datetime_as_string(passage["start"].to_numpy()), passage.index, "str")
    return passage.assign(period=passage.get("period", starts).fillna(starts))


def _by_pod(matches: pd.DataFrame, column: str, how: str) -> pd.Series:
    return matches.groupby(["season", "pod"])[column].transform(how)


def _same_for_a_pod(column: str) -> Rule:
    return Rule(
        [column, "pod", "season"],
        lambda matches: (
            (_by_pod(matches, column, "min") == _by_pod(matches, column, "max"))
            & (_by_pod(matches, column, "count") == 2)
            | matches[column].isna()
        ),
        f"The pod's two records must have the same {column}.",
    )


def _count(description: str, example: int, unit: str) -> pa.Column:
    return whole_number(
        description, example, at_least=0, at_most=_MOST_WHALES, unit=unit, optional=True
    )


def _corrected(description: str, example: float, unit: str) -> pa.Column:
    description += " Null in a season with no paired data."
    return number(description, example, at_least=0, at_most=_MOST_WHALES, unit=unit, optional=True)


_PERIOD = text("The id of its usable primary period.", "1987-017")
_LINKED = {
    "pod_size": whole_number(
        "The sum of its sightings' recorded sizes.", 2, at_least=1, at_most=10**6, unit="whales"
    ),
    "parts": whole_number("How many sightings were joined.", 1, at_least=1, optional=True),
}
_CONDITIONS = {
    "observer": text("Who kept watch.", "ABC", optional=True, is_name=True),
    "visibility": number("From 1 (excellent) to 6.", 3, at_least=1, at_most=6, optional=True),
    "beaufort": number("The sea state.", 2, at_least=0, at_most=12, optional=True),
}
_COUNTED = {
    "season": season(),
    "period": _PERIOD,
    **_like(SIGHTINGS, "time", "distance_km", "pod_size"),
    **_CONDITIONS,
    "solo": flag("Whether the primary station watched alone."),
}

FIXES = table(
    "fixes",
    "One row for each pod, as it was fixed by reticle and compass. `positions` makes them"
    " sightings.",
    {
        **_like(SIGHTINGS, "season", "station", "period"),
        "time": time("When the pod was fixed, in local clock time.", "1987-12-11T09:38:00"),
        "reticle": number("How far below the horizon.", 1.5, at_least=0, at_most=1e4, unit="marks"),
        "bearing": number("By the compass.", 250, at_least=0, at_most=360, unit="degrees"),
        "eye_height_m": number(
            "Above the sea. By default `site.eye_height_m`.",
            22.5,
            at_least=0.1,
            at_most=1000,
            unit="m",
            optional=True,
        ),
        **_like(SIGHTINGS, "pod_size", "observer", "visibility", "beaufort", "solo"),
    },
    if_empty="refuse",
)

USABLE_EFFORT = table(
    "usable_effort",
    "From `screening`: the periods of usable primary watches, and all the secondary station's.",
    {
        **_like(EFFORT, "season", "station"),
        "period": text("An id, unique in its season.", "1987-017"),
        **_like(EFFORT, "watch", "start", "end"),
        **_CONDITIONS,
    },
    rules=_PERIOD_RULES,
    if_empty="refuse",
)

USABLE_SIGHTINGS = table(
    "usable_sightings",
    "From `screening`: the primary sightings that count, with their defaults filled in.",
    _COUNTED,
    mend=_with_gaps("distance_km"),
)

LEFT_OUT = table(
    "left_out",
    "From `screening`: each row of effort, and each primary sighting, that does not count.",
    {
        "table": choice("The table that holds it.", ["effort", "sightings"]),
        "row": whole_number("Its row there, counted from 1.", 12, at_least=1),
        "season": season(),
        "reason": choice("Why it is left out.", REASONS),
    },
)

LINKED_PAIRED = table(
    "linked_paired",
    "From `linking`: each station's pods, for matching. Times and distances are means.",
    _like(PAIRED, *PAIRED.columns) | _LINKED,
)

LINKED_PODS = table(
    "linked_pods",
    "From `linking`: the usable primary pods of the seasons with paired data.",
    _COUNTED | _LINKED,
    mend=_with_gaps("distance_km"),
)

MATCHES = table(
    "matches",
    "From `matching`: a record from each station for each pod that passed while both watched. A"
    " station that missed the pod has the other's time, distance and size.",
    {
        "season": season(),
        "pod": whole_number("The number that the pod's two records share.", 1),
        **_like(PAIRED, "station"),
        "seen": flag("Whether this station saw the pod."),
        "time": time("When it crossed the line abeam.", "1987-12-11T09:41:30", optional=True),
        "distance_km": number(
            "Distance offshore.", 2.1, above=0, at_most=100_000, unit="km", optional=True
        ),
        "pod_size": _LINKED["pod_size"],
        **_CONDITIONS,
        "probability": number(
            "The chance that there was such a pod. By default 1.",
            0.93,
            above=0,
            at_most=1,
            optional=True,
        ),
        "doubt": number(
            "Its change when the season's matching errs by one standard error. By default 0.",
            0.01,
            at_least=-100,
            at_most=100,
            optional=True,
        ),
    },
    rules=[
        unique("station", "pod", "season"),
        Rule(
            ["pod", "season"],
            lambda matches: _by_pod(matches, "pod", "size") > 1,
            "The pod has one record. It needs one from each station, seen or not.",
        ),
        Rule(
            ["seen", "pod", "season"],
            lambda matches: _by_pod(matches, "seen", "any"),
            "Neither station saw the pod. At least one must have.",
        ),
        *map(_same_for_a_pod, ("probability", "doubt")),
    ],
)

PASSAGE = table(
    "passage",
    "From `passage`: what passed in each usable primary period (eqs. 18-19). `migration` fits a"
    " naive curve to `recorded_whales`, and a corrected one to `whales`.",
    {
        "season": season(),
        "period": text(
            "An id, unique in its season. By default its start.", "1987-017", optional=True
        ),
        **_like(EFFORT, "start", "end"),
        "recorded_pods": _count("The sightings.", 4, "pods"),
        "recorded_whales": _count("The sum of their recorded sizes.", 7, "whales"),
        "pods": _corrected("The pods that passed, seen or not.", 5.2, "pods"),
        "whales": _corrected("The whales in them.", 10.9, "whales"),
    },
    rules=_PERIOD_RULES,
    if_empty="refuse",
    mend=_name_periods,
)

DERIVED = (USABLE_EFFORT, USABLE_SIGHTINGS, LEFT_OUT, LINKED_PAIRED, LINKED_PODS, MATCHES, PASSAGE)

ANALYSIS = SURVEY.extended([FIXES, *DERIVED], checks=[check_derived], name="analysis")
