"""The effort and sightings that count (Laake et al. 2009, p. 17 and Table 3)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.options import Options
from engine.core.problems import Fault, NotEstimable, Notice
from engine.core.seasons import migration_windows, season_label, season_notice
from engine.core.words import counted
from engine.numerics import Booleans, Integers
from engine.survey.periods import DAY, HOUR, is_primary, microseconds, period_at, season_rows
from engine.survey.tables import (
    Survey,
    complete_effort,
    complete_sightings,
    locate_sightings,
    paired_sightings,
)

REASONS = ("poor_conditions", "missing_conditions", "unpaired_observer", "outside_effort")
_POOR, _MISSING, _UNPAIRED, _OUTSIDE = range(len(REASONS))
_KEPT = -1


@dataclass(frozen=True)
class Screening:
    """`usable_effort` keeps the secondary station's periods whole: only the primary is judged."""

    usable_effort: pd.DataFrame
    usable_sightings: pd.DataFrame
    left_out: pd.DataFrame
    seasons: pd.DataFrame
    warnings: tuple[Notice, ...]


def screen(survey: Survey, options: Options) -> Screening:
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
    paired = paired_sightings(survey.paired, survey.sightings, effort)
    if paired is not None and "observer" in options.detection.covariates:
        unpaired, notices = _unpaired_observers(
            effort, reason == _KEPT, sightings, located[on_effort], paired
        )
        reason[unpaired] = _UNPAIRED
        warnings += notices

    usable = reason == _KEPT
    _refuse_unwatched_seasons(effort, usable & primary, sighted)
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


def _weather_reason(effort: pd.DataFrame, watch: Integers, options: Options) -> Integers:
    visibility, beaufort = effort["visibility"].to_numpy(), effort["beaufort"].to_numpy()
    poor = (visibility > options.max_visibility) | (beaufort > options.max_beaufort)
    missing = np.isnan(visibility) | np.isnan(beaufort)
    return np.select(
        [np.isin(watch, watch[poor]), np.isin(watch, watch[missing])], [_POOR, _MISSING], _KEPT
    )


def _unpaired_observers(
    effort: pd.DataFrame,
    usable: Booleans,
    sightings: pd.DataFrame,
    located: Integers,
    paired: pd.DataFrame,
) -> tuple[Booleans, list[Notice]]:
    """The usable periods that hold the effort or a sighting of an observer with no paired pod."""
    seasons, times = paired["season"].to_numpy(), microseconds(paired["time"])
    first, second = (period_at(effort, name, seasons, times) for name in ("primary", "secondary"))
    together = (first >= 0) & (second >= 0) & usable[first]
    codes, names = pd.factorize(pd.concat([effort["observer"], sightings["observer"]]), sort=True)
    on_watch, recorder = codes[: len(effort)], codes[len(effort) :]
    hours = (microseconds(effort["end"]) - microseconds(effort["start"])) / HOUR
    counting = usable & is_primary(effort)
    effort_seasons = effort["season"].to_numpy()

    unpaired = np.zeros(len(effort), dtype=bool)
    notices = []
    for season in np.unique(seasons[together]):
        pods = together & (seasons == season)
        in_season = counting & (effort_seasons == season)
        everyone = np.union1d(on_watch[in_season], recorder[in_season[located]])
        tested = np.union1d(on_watch[first[pods]], on_watch[second[pods]])
        for observer in np.setdiff1d(everyone, tested):
            periods = on_watch == observer
            periods[located[recorder == observer]] = True
            periods &= in_season
            unpaired |= periods
            message = (
                f"observer {names[observer]} has no paired pod, and so no detection estimate. "
                f"Their {hours[periods].sum():.1f} hours and "
                f"{counted(periods[located].sum(), 'sighting')} are left out of both the naive and "
                "the corrected count."
            )
            notices.append(season_notice("unpaired_observer", season, message))
    return unpaired, notices


def _refuse_unwatched_seasons(
    effort: pd.DataFrame, counting: Booleans, sightings: pd.DataFrame
) -> None:
    if not len(effort):
        raise NotEstimable([Fault("The effort table has no rows.", table="effort")])
    every = np.union1d(effort["season"].unique(), sightings["season"].unique())
    unwatched = np.setdiff1d(every, effort["season"].to_numpy()[counting]).tolist()
    if unwatched:
        cause = "no primary watch is left after screening. Remove the season or raise the limits."
        raise NotEstimable(
            Fault(f"{season_label(season)}: {cause}", table="effort", season=season)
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


def _left_out_notices(left_out: pd.DataFrame, options: Options) -> list[Notice]:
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
