"""The effort and sightings that count (Laake et al. 2009, p. 17 and Table 3)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from engine.core.problems import Fault, NotEstimable, Notice
from engine.core.seasons import migration_windows, season_label, season_notice
from engine.core.words import counted
from engine.numerics import Booleans, Integers
from engine.survey.periods import DAY, is_primary, microseconds, season_rows
from engine.survey.tables import (
    Survey,
    complete_effort,
    complete_sightings,
    locate_sightings,
)

REASONS = ("poor_conditions", "missing_conditions", "unpaired_observer", "outside_effort")
_POOR, _MISSING, _UNPAIRED, _OUTSIDE = range(len(REASONS))
_KEPT = -1


Unpaired = Callable[[pd.DataFrame, Booleans, pd.DataFrame, Integers], tuple[Booleans, list[Notice]]]
"""From the effort, its usable periods, the sightings and their periods, to the periods whose
observers have no estimate of detection."""


class Conditions(Protocol):
    """The worst conditions in which a watch is usable."""

    @property
    def max_visibility(self) -> float: ...
    @property
    def max_beaufort(self) -> float: ...


@dataclass(frozen=True)
class Screening:
    """`usable_effort` keeps the secondary station's periods whole: only the primary is judged."""

    usable_effort: pd.DataFrame
    usable_sightings: pd.DataFrame
    left_out: pd.DataFrame
    seasons: pd.DataFrame
    warnings: tuple[Notice, ...]


def screen_watches(
    survey: Survey, options: Conditions, unpaired: Unpaired | None = None
) -> Screening:
    """Keep the primary watches that stayed within the limits, and their sightings."""
    effort = complete_effort(survey.effort)
    primary = is_primary(effort)
    watch = effort.groupby(["season", "watch", primary], sort=False).ngroup().to_numpy()
    reason = np.where(primary, _weather_reason(effort, watch, options), _KEPT)

    sighted = survey.sightings[is_primary(survey.sightings)]
    located = locate_sightings(effort, sighted)
    on_effort = located >= 0
    sightings = complete_sightings(effort, sighted[on_effort], located[on_effort])

    warnings = _long_watch_notices(effort, watch)
    if unpaired is not None:
        periods, notices = unpaired(effort, reason == _KEPT, sightings, located[on_effort])
        reason[periods] = _UNPAIRED
        warnings += notices

    usable = reason == _KEPT
    _refuse_unwatched_seasons(effort, usable & primary, reason == _UNPAIRED, sighted)
    sighting_reason = np.where(on_effort, reason[located], _OUTSIDE)
    left_out = pd.concat(
        [_left_out("effort", effort, reason), _left_out("sightings", sighted, sighting_reason)],
        ignore_index=True,
    )
    return Screening(
        usable_effort=effort[usable],
        usable_sightings=sightings[usable[located[on_effort]]],
        left_out=left_out,
        seasons=migration_windows(effort, survey.seasons),
        warnings=(*warnings, *_left_out_notices(left_out, options)),
    )


def _weather_reason(effort: pd.DataFrame, watch: Integers, options: Conditions) -> Integers:
    visibility, beaufort = effort["visibility"].to_numpy(), effort["beaufort"].to_numpy()
    poor = (visibility > options.max_visibility) | (beaufort > options.max_beaufort)
    missing = np.isnan(visibility) | np.isnan(beaufort)
    return np.select(
        [np.isin(watch, watch[poor]), np.isin(watch, watch[missing])], [_POOR, _MISSING], _KEPT
    )


def _refuse_unwatched_seasons(
    effort: pd.DataFrame, counting: Booleans, unpaired: Booleans, sightings: pd.DataFrame
) -> None:
    if not len(effort):
        raise NotEstimable([Fault("The effort table has no rows.", table="effort")])
    every = np.union1d(effort["season"].unique(), sightings["season"].unique())
    unwatched = np.setdiff1d(every, effort["season"].to_numpy()[counting]).tolist()
    if unwatched:
        causes = dict.fromkeys(
            effort["season"].to_numpy()[unpaired].tolist(),
            "no primary watch is left, because none of its observers has a paired pod. Check that "
            "sightings and effort spell the observers alike, and that both stations' sightings "
            "are there.",
        )
        usual = "no primary watch is left after screening. Remove the season or raise the limits."
        raise NotEstimable(
            Fault(f"{season_label(season)}: {causes.get(season, usual)}", "effort", season=season)
            for season in unwatched
        )


def _left_out(name: str, table: pd.DataFrame, reason: Integers) -> pd.DataFrame:
    out = reason != _KEPT
    columns = {
        "table": name,
        "row": table.index[out],
        "season": table["season"].to_numpy()[out],
        "reason": np.array(REASONS)[reason[out]],
    }
    return pd.DataFrame(columns).sort_values("row")


def _long_watch_notices(effort: pd.DataFrame, watch: Integers) -> list[Notice]:
    # Watches numbered 1, 2, 3 each day would let one gale screen out a third of a season.
    start = pd.Series(microseconds(effort["start"])).groupby(watch).transform("min").to_numpy()
    long = microseconds(effort["start"]) - start > DAY
    message = (
        "some periods share a watch id though they start more than a day apart, so poor "
        "conditions in one screen out all of them. Give each watch of the season its own id."
    )
    return [season_notice("long_watch", season, message) for season in season_rows(effort[long])]


def _left_out_notices(left_out: pd.DataFrame, options: Conditions) -> list[Notice]:
    def size(rows: pd.DataFrame) -> str:
        periods = int((rows["table"] == "effort").sum())
        return f"{counted(periods, 'period')} and {counted(len(rows) - periods, 'sighting')}"

    notices = []
    poor = left_out[left_out["reason"] == REASONS[_POOR]]
    if len(poor):
        message = (
            f"{size(poor)} are left out, as the method requires, because visibility passed "
            f"{options.max_visibility:g} or Beaufort passed {options.max_beaufort:g} in the watch."
        )
        notices.append(Notice(REASONS[_POOR], message))
    for season, rows in left_out[left_out["reason"] == REASONS[_MISSING]].groupby("season"):
        message = f"{size(rows)} are left out because their watch lacks visibility or Beaufort."
        notices.append(season_notice(REASONS[_MISSING], season, message))
    for season, rows in left_out[left_out["reason"] == REASONS[_OUTSIDE]].groupby("season"):
        message = f"{counted(len(rows), 'primary sighting')} fell in no period, and did not count."
        notices.append(season_notice(REASONS[_OUTSIDE], season, message))
    return notices
