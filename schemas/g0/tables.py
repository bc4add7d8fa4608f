"""The tables of an aerial g(0) experiment."""

import numpy as np
import pandas as pd
import pandera.pandas as pa

from engine.g0.matching import LONGEST_LAG_S
from engine.g0.view import FURTHEST_M
from schemas.tables import (
    Findings,
    Frames,
    Rule,
    TableSet,
    flag,
    number,
    table,
    text,
    time,
    unique,
    whole_number,
)

# Some sixty times the paper's experiment. These bound the work of a request to seconds.
MOST_TRIALS = 10_000
_MOST_ROWS = {
    "trials": MOST_TRIALS,
    "land": 10_000,
    "transects": 10_000,
    "aerial": 10_000,
    "cycles": 100_000,
    "surfacings": 100_000,
}
LONGEST_INTERVAL_S = 100_000
CONDITION_RANGES = {"group_size": (1, 10_000), "beaufort": (0, 12), "cloud_cover": (0, 100)}


def _condition(name: str, description: str, example: float) -> dict[str, pa.Column]:
    least, most = CONDITION_RANGES[name]
    return {name: number(description, example, at_least=least, at_most=most, optional=True)}


_GROUP_SIZE = _condition("group_size", "Animals in the group, as judged from land.", 2)
_WEATHER = _condition("beaufort", "Sea state.", 1) | _condition(
    "cloud_cover", "Cloud cover, in percent.", 20
)


def _position(what: str, prefix: str = "") -> dict[str, pa.Column]:
    return {
        f"{prefix}{axis}_m": number(
            f"{what}, {axis} of an origin common to all tables, as on a UTM grid.",
            example,
            at_least=-1e8,
            at_most=1e8,
            unit="m",
        )
        for axis, example in (("east", 420.0), ("north", 950.0))
    }


def _group() -> pa.Column:
    return text("An id of the group, for one unbroken spell of watching.", "A", is_name=True)


def _transect(optional: bool = False) -> pa.Column:
    return text("An id of one straight pass of the aircraft.", "T1", optional=optional)


def _has_length(transects: pd.DataFrame) -> pd.Series:
    east, north = (transects[f"end_{x}_m"] - transects[f"start_{x}_m"] for x in ("east", "north"))
    return np.hypot(east, north) >= 10


def _are_few_enough(frames: Frames, findings: Findings) -> None:
    for name, frame in frames.items():
        if len(frame) > _MOST_ROWS[name]:
            findings.fault(f"The table {name} may have at most {_MOST_ROWS[name]:,} rows.", name)


def _name_known_transects(frames: Frames, findings: Findings) -> None:
    if "aerial" in frames and "transects" in frames and not findings.is_refused("transects"):
        unknown = ~frames["aerial"]["transect"].isin(frames["transects"]["transect"])
        findings.fault_rows("aerial", unknown, "transect", "There is no such transect.")


SURFACINGS = table(
    "surfacings",
    "One row each time that any animal of a watched group surfaced.",
    {"group": _group(), "time": time("When, in local clock time.", "1992-08-05T10:00:12")},
    if_empty="omit",
)

CYCLES = table(
    "cycles",
    "One row a dive of a watched group, with the surface interval next to it.",
    {
        "group": _group(),
        "dive_s": number("The dive.", 127, at_least=0.1, at_most=LONGEST_INTERVAL_S, unit="s"),
        "surface_s": number(
            "The surface interval.", 36, at_least=0, at_most=LONGEST_INTERVAL_S, unit="s"
        ),
    },
    if_empty="omit",
)

LAND = table(
    "land",
    "One row a fix from land of a group at the surface.",
    {"time": time("When, in local clock time.", "1992-08-05T10:00:30")}
    | _position("The group")
    | _GROUP_SIZE,
)

TRANSECTS = table(
    "transects",
    "One row a pass of the aircraft, flown straight and at a steady speed.",
    {
        "transect": _transect(),
        "start": time("When it began, in local clock time.", "1992-08-05T10:00:00"),
        "end": time("When it ended.", "1992-08-05T10:01:20"),
    }
    | _position("Where it began", "start_")
    | _position("Where it ended", "end_")
    | {
        "belly_experienced": flag(
            "Whether the observer of the near strip was experienced.", optional=True
        ),
        "side_experienced": flag(
            "Whether the observers beyond the near strip were experienced.", optional=True
        ),
    }
    | _WEATHER,
    rules=[
        unique("transect"),
        Rule(["end", "start"], lambda rows: rows["end"] > rows["start"], "end must follow start."),
        Rule(
            ["end_east_m", "end_north_m", "start_east_m", "start_north_m"],
            _has_length,
            "The transect is under 10 m long. Positions must be in metres, not degrees.",
        ),
    ],
)

AERIAL = table(
    "aerial",
    "One row a group seen from the air. The table may be empty.",
    {"transect": _transect()} | _position("The group"),
    if_empty="keep",
)

TRIALS = table(
    "trials",
    "One row each time the aircraft passed a group that was seen at the surface from land. The "
    "last five columns record the matching, and the fit does not read them.",
    {
        "seen": flag("Whether the aerial observers saw the group."),
        "lag_s": number(
            "When the aircraft was abeam, less when the group was seen from land: negative if the "
            "aircraft came first.",
            35,
            at_least=-LONGEST_LAG_S,
            at_most=LONGEST_LAG_S,
            unit="s",
        ),
        "distance_m": number(
            "From the transect line to the group's position as fixed from land.",
            60,
            at_least=0,
            at_most=FURTHEST_M,
            unit="m",
        ),
        "experienced": flag(
            "Whether the observer who watched the group's strip was experienced.", optional=True
        ),
    }
    | _GROUP_SIZE
    | _WEATHER
    | {
        "transect": _transect(optional=True),
        "land_row": whole_number("The row of `land`.", 1, optional=True),
        "aerial_row": whole_number("The row of `aerial` that matched.", 1, optional=True),
        "separation_m": number(
            "D, to the transect's closest aerial sighting.", 85.0, unit="m", optional=True
        ),
        "matching_distance_m": number("D* at this lag.", 265.9, unit="m", optional=True),
    },
)

DIVES = TableSet(optional=[SURFACINGS, CYCLES], tolerant_checks=[_are_few_enough], name="g0_dive")
MATCHING = TableSet(
    [LAND, TRANSECTS, AERIAL],
    tolerant_checks=[_are_few_enough, _name_known_transects],
    name="g0_matching",
)
FIT = TableSet([TRIALS], tolerant_checks=[_are_few_enough], name="g0_fit")
