"""The tables of a shore survey."""

from collections.abc import Iterable
from contextlib import nullcontext
from typing import Unpack

import pandas as pd
import pandera.pandas as pa

from engine.core.seasons import calendar_years, is_within_calendar_years
from schemas.survey.checks import STATIONS, check_across, enforce_limits, named_periods
from schemas.survey.periods import explain_order, explain_overlap, mend_rounding, overlapped
from schemas.survey.season_names import check_season_names, lacks_seasons_table
from schemas.survey.warnings import warn_of_flaws
from schemas.tables.columns import (
    Options,
    choice,
    date,
    flag,
    number,
    season,
    text,
    time,
    whole_number,
)
from schemas.tables.declaration import Rule, table, unique
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames, TableSet

# Far above any pod. The option max_pod_size sets what the model allows.
_LARGEST_POD = 1000
_SHORT_STATIONS = dict.fromkeys(["1", "p", "pri", "prim"], "primary")
_SHORT_STATIONS |= dict.fromkeys(["2", "s", "sec"], "secondary")
_OBSERVER = ["obs", "observer name", "observer id", "observer initials", "initials"]


def _season() -> pa.Column:
    description = (
        "The year in which the season starts. `1987/88` is read as 1987. If the column is left out,"
        " it is worked out from the dates."
    )
    return season(description, common=["year", "season year", "survey year"])


def _station(description: str, **options: Unpack[Options]) -> pa.Column:
    options["common"] = ["stn", "station id", "platform"]
    return choice(description, STATIONS, short_forms=_SHORT_STATIONS, **options)


def _visibility(description: str, **options: Unpack[Options]) -> pa.Column:
    scale = "Visibility, from 1 (excellent) to 6 (useless); an average may be fractional."
    options["aliases"] = ["vis", "viscode"]
    options["common"] = ["visibility code", "visibility (1-6)", "vis (1-6)"]
    return number(f"{scale} {description}", 3, at_least=1, at_most=6, **options)


def _beaufort(description: str, **options: Unpack[Options]) -> pa.Column:
    scale = "Sea state on the Beaufort scale; an average may be fractional."
    options["aliases"] = ["windforce"]
    options["common"] = ["sea state", "beaufort sea state", "beaufort scale", "bft", "bf", "bss"]
    return number(f"{scale} {description}", 2, at_least=0, at_most=12, **options)


def _distance(description: str, **options: Unpack[Options]) -> pa.Column:
    options |= {"unit": "km", "aliases": ["distance"]}
    options["common"] = ["dist", "distance offshore", "offshore distance", "distance from shore"]
    return number(description, 2.1, above=0, at_most=100_000, **options)


def _size(description: str, **options: Unpack[Options]) -> pa.Column:
    options["unit"] = "whales"
    return whole_number(description, 2, at_least=1, at_most=_LARGEST_POD, **options)


def _pod_size() -> pa.Column:
    # Not `group`, `pod` or `number`, which as often hold an id.
    common = ["size", "group size", "grp size", "school size", "count", "whales", "n whales"]
    common += ["number of whales", "no. of whales", "pod size (whales)"]
    return _size("The size that was recorded.", common=common)


def _crossing_time() -> pa.Column:
    description = "When the pod crossed the line abeam, in local clock time."
    common = ["sighting time", "crossing time", "time abeam", "time of day", "timestamp"]
    return time(description, "1987-12-11T09:41:30", aliases=["datetime"], common=common)


def _first_true_size(calibration: pd.DataFrame) -> pd.Series:
    return calibration.groupby(["dataset", "pod"])["true_size"].transform("first")


def _explain_true_size(calibration: pd.DataFrame, rows: pd.Index) -> Iterable[str]:
    return (
        f"A pod has one true size, and an earlier row gives this one {size:.0f}."
        for size in _first_true_size(calibration)[rows]
    )


def _starts_in_season(seasons: pd.DataFrame) -> pd.Series:
    start = seasons["migration_start"].dt
    return (start.year == seasons["season"]) | (
        (start.year == seasons["season"] + 1) & (start.month <= 6)
    )


def _check_survey(frames: Frames, findings: Findings) -> None:
    """Seasons are labelled as the survey's time of year has them, in faults and warnings alike."""
    if "effort" in frames:
        dated = frames["effort"][["season", "start", "end"]].dropna()
        findings.calendar_years = is_within_calendar_years(dated)
    with calendar_years(True) if findings.calendar_years else nullcontext():
        _check_labelled(frames, findings)


def _check_labelled(frames: Frames, findings: Findings) -> None:
    enforce_limits(frames)
    if lacks_seasons_table(frames, findings):
        return
    named = named_periods(frames)
    check_across(frames, named, findings)
    warn_of_flaws(frames, named, findings)


EFFORT = table(
    "effort",
    "One row for each period in which a station kept watch under constant conditions.",
    {
        "season": _season(),
        "station": _station("By default primary.", optional=True),
        "period": text("An id, unique in its season.", "1987-017", optional=True, aliases=["key"]),
        "watch": text(
            "An id shared by the periods that are screened together. By default each period is"
            " its own watch.",
            "1987-12-11 am",
            optional=True,
            aliases=["watch.key"],
        ),
        "start": time(
            "In local clock time.",
            "1987-12-11T07:30:00",
            aliases=["begin"],
            common=["begin time", "time start", "from"],
        ),
        "end": time(
            "In local clock time.",
            "1987-12-11T10:30:00",
            common=["stop", "stop time", "finish", "finish time", "time end", "to"],
        ),
        "observer": text(
            "Who kept watch. Needed in a season with two stations.",
            "ABC",
            optional=True,
            is_name=True,
            common=_OBSERVER,
        ),
        "visibility": _visibility("If it is missing, the watch is not used.", nullable=True),
        "beaufort": _beaufort("If it is missing, the watch is not used.", nullable=True),
    },
    rules=[
        Rule(["end", "start"], lambda effort: effort["end"] > effort["start"], explain_order),
        Rule(
            ["start", "end", "season"],
            lambda e: overlapped(e).isna(),
            explain_overlap,
            ["station"],
        ),
        unique("period", "season"),
    ],
    if_empty="refuse",
    mend=mend_rounding,
    dated_by="start",
)

SIGHTINGS = table(
    "sightings",
    "One row for each pod that a station recorded.",
    {
        "season": _season(),
        "station": _station("By default primary.", optional=True),
        "period": text(
            "The id of its effort period. By default the period that holds its time.",
            "1987-017",
            optional=True,
            aliases=["key"],
        ),
        "time": _crossing_time(),
        "distance_km": _distance(
            "Distance offshore. Needed in a season with two stations.", optional=True
        ),
        "pod_size": _pod_size(),
        "observer": text(
            "By default the period's.", "ABC", optional=True, is_name=True, common=_OBSERVER
        ),
        "visibility": _visibility("By default the period's.", optional=True),
        "beaufort": _beaufort("By default the period's.", optional=True),
        "solo": flag(
            "Whether the primary station watched alone. By default true when the secondary station"
            " was off effort.",
            optional=True,
            aliases=["only"],
        ),
        "log_pod": text(
            "An id that ties the pod to its field log. No estimate uses it.",
            "2025-01-03 N 12",
            optional=True,
        ),
        "log_last_seen": time(
            "When the field log last has the pod, where that and not its crossing decides the"
            " period that it counts in.",
            "1987-12-11T09:52:10",
            optional=True,
        ),
    },
    if_empty="keep",
    dated_by="time",
)

CALIBRATION = table(
    "calibration",
    "One row for each observer's estimate of the size of a pod whose true size is known.",
    {
        "dataset": text("The experiment.", "1993/1994", aliases=["Year"]),
        "method": text("How the true size was found.", "aerial", optional=True, aliases=["Type"]),
        "pod": text("An id, unique in its dataset.", "A", aliases=["ID"]),
        "observer": text("Who made the estimate.", "ABC", is_name=True, common=_OBSERVER),
        "true_size": _size(
            "The pod's true size.", aliases=["True"], common=["actual size", "known size"]
        ),
        "recorded_size": _size(
            "The size that the observer recorded.", aliases=["Estimate"], common=["estimated size"]
        ),
    },
    rules=[
        Rule(
            ["true_size", "dataset", "pod"],
            lambda calibration: calibration["true_size"] == _first_true_size(calibration),
            _explain_true_size,
        )
    ],
    if_empty="omit",
)

PAIRED = table(
    "paired",
    "Both stations' sightings for matching, where they were worked up apart from the count."
    " By default they are taken from sightings.",
    {
        "season": _season(),
        "station": _station("The station that recorded the pod."),
        "time": _crossing_time(),
        "distance_km": _distance("Distance offshore."),
        "pod_size": _pod_size(),
    },
    if_empty="omit",
    dated_by="time",
)

SEASONS = table(
    "seasons",
    "The span of each season's migration. By default it starts on 1 December and lasts 90 days,"
    " or 100 where effort runs past day 90.",
    {
        "season": _season(),
        "migration_start": date("The day from which time is counted.", "1987-12-01"),
        "migration_days": whole_number("Its length.", 90, at_least=1, at_most=366, unit="days"),
    },
    rules=[
        unique("season"),
        Rule(
            ["migration_start", "season"],
            _starts_in_season,
            "migration_start must lie in the season's own year, or in the first half of the next.",
        ),
    ],
    if_empty="omit",
    dated_by="migration_start",
)

ABOUT = table(
    "about",
    "One row that says what was counted, for a survey of another species or place.",
    {
        "title": text("The title of the report.", "Humpbacks at North Head", optional=True),
        "species": text("By default the gray whale.", "humpback whale", optional=True),
        "night_factor": number(
            "Whales passing in a whole day, over those that the daytime rate implies. By default"
            " the gray whale's.",
            1.0,
            at_least=0.1,
            at_most=10,
            optional=True,
        ),
        "night_se": number(
            "The standard error of night_factor.", 0.03, at_least=0, at_most=10, optional=True
        ),
    },
    rules=[
        Rule([], lambda about: about.index == about.index[0], "The table has one row only."),
        Rule(
            ["night_se"],
            lambda about: about["night_factor"].notna() if "night_factor" in about else False,
            "night_se needs a night_factor.",
            ["night_factor"],
        ),
    ],
    if_empty="omit",
    may_be_notes=True,
)

SURVEY = TableSet(
    required=[EFFORT, SIGHTINGS],
    optional=[CALIBRATION, PAIRED, SEASONS, ABOUT],
    tolerant_checks=[_check_survey],
    name="survey",
    first_checks=[check_season_names],
)
