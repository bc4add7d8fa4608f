"""From a survey's watches to the shifts that the model counts, each with any second count."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.abundance.n_mixture.options import Options
from engine.core.problems import Fault, NotEstimable, Notice
from engine.core.seasons import for_each_season, migration_windows, season_notice
from engine.core.words import counted
from engine.numerics import Booleans, Integers
from engine.survey.periods import (
    DAY,
    HOUR,
    MINUTE,
    is_primary,
    microseconds,
    period_at,
    period_named,
)
from engine.survey.tables import Survey, complete_effort, with_columns
from engine.survey.timing import Watched

SEASON_DAYS = 90
UNNAMED = "(unnamed)"

_PAIRING_MINUTES = 30
_FEWEST_DAYS_WITH_WHALES = 3
# No weather or holiday stops a season's watches for so long.
_STRAY_DAYS = 14


@dataclass(frozen=True)
class Shifts:
    """The primary station's usable shifts, in order of season and time.

    `table` has `season`, `day` (from 1), `hour` (of that day, at the start), `minutes`,
    `observer`, `beaufort`, `visibility` and `whales`, and where there is a second count,
    `second_observer` and `second_whales`. `seasons` has each season's `migration_start` and
    `migration_days`.
    """

    table: pd.DataFrame
    seasons: pd.DataFrame
    warnings: tuple[Notice, ...]

    @property
    def pairs(self) -> pd.DataFrame:
        return self.table[self.table["second_whales"].notna()]

    @property
    def observers(self) -> list[str]:
        return sorted({*self.table["observer"], *self.pairs["second_observer"]})

    def watched(self, season: int) -> Watched:
        own = self.table[self.table["season"] == season]
        start = (own["day"] - 1 + own["hour"] / 24).to_numpy()
        end = start + own["minutes"].to_numpy() * MINUTE / DAY
        origin = self.seasons.loc[season, "migration_start"].to_pydatetime()
        return Watched(season, origin, start, end, own["whales"].to_numpy(float))


def usable_shifts(survey: Survey, options: Options) -> Shifts:
    """Screen both stations' watches alike, and pair the secondary's with the primary's."""
    effort = complete_effort(survey.effort)
    if not len(effort):
        raise NotEstimable([Fault("The effort table has no rows.", table="effort")])
    period = _period_of_each(survey.sightings, effort)
    sizes = survey.sightings["pod_size"].to_numpy()
    whales = np.bincount(period[period >= 0], sizes[period >= 0], len(effort))
    seasons = _windows(effort, survey.seasons)
    watches = _watches(effort.assign(whales=whales.astype(int)), seasons)
    usable, warnings = _screen(watches, options)
    primary = watches[usable & watches["primary"]]
    every = np.union1d(effort["season"], survey.sightings["season"])
    _refuse_thin_seasons(every, watches, primary, options)
    secondary = watches[usable & ~watches["primary"]]
    table = _paired(primary, secondary)
    warnings += _pairing_notices(table, secondary)
    warnings += _stretch_notices(watches, primary, seasons)
    for season, pods in survey.sightings[period < 0].groupby("season"):
        message = f"{counted(len(pods), 'sighting')} fell in no period, and did not count."
        warnings.append(season_notice("outside_effort", season, message))
    return Shifts(table, seasons, tuple(warnings))


def _period_of_each(sightings: pd.DataFrame, effort: pd.DataFrame) -> Integers:
    """The position in `effort` of the period that a sighting names, or else of that at its time."""
    sightings = with_columns(sightings, ["season", "station", "period", "time"])
    period = period_named(effort, sightings)
    for station in ("primary", "secondary"):
        asked = (period < 0) & (sightings["station"] == station).to_numpy()
        seasons, times = sightings["season"].to_numpy(), microseconds(sightings["time"])
        period[asked] = period_at(effort, station, seasons[asked], times[asked])
    return period


def _windows(effort: pd.DataFrame, given: pd.DataFrame | None) -> pd.DataFrame:
    """A season lasts the model's 90 days, however late its effort, unless its length is given."""
    windows = migration_windows(effort, given).set_index("season")
    stated = windows.index.isin([] if given is None else given["season"])
    return windows.assign(migration_days=windows["migration_days"].where(stated, SEASON_DAYS))


def _watches(effort: pd.DataFrame, seasons: pd.DataFrame) -> pd.DataFrame:
    """A row a watch, with its worst conditions and the observer of its longest period."""
    start = microseconds(effort["start"])
    periods = effort.assign(
        primary=is_primary(effort),
        start=start,
        length=microseconds(effort["end"]) - start,
        observer=effort["observer"].fillna(UNNAMED),
        unknown=effort[["beaufort", "visibility"]].isna().any(axis=1),
    ).sort_values("length", ascending=False, kind="stable")
    watches = periods.groupby(["season", "primary", "watch"], as_index=False).agg(
        start=("start", "min"),
        last_start=("start", "max"),
        length=("length", "sum"),
        observer=("observer", "first"),
        beaufort=("beaufort", "max"),
        visibility=("visibility", "max"),
        unknown=("unknown", "any"),
        whales=("whales", "sum"),
    )
    window = seasons.loc[watches["season"]]
    elapsed = watches["start"] - microseconds(window["migration_start"])
    day = elapsed // DAY + 1
    return watches.assign(
        day=day,
        hour=elapsed % DAY / HOUR,
        minutes=watches["length"] / MINUTE,
        in_season=day.between(1, window["migration_days"].to_numpy()),
    ).sort_values(["season", "start"], kind="stable", ignore_index=True)


def _screen(watches: pd.DataFrame, options: Options) -> tuple[Booleans, list[Notice]]:
    """Which watches are usable, and a warning for each cause of leaving some out."""
    usable = np.ones(len(watches), dtype=bool)

    def leave_out(failed: pd.Series) -> str:
        lost = watches[usable & failed]
        usable[failed.to_numpy()] = False
        size = f"{counted(len(lost), 'shift')} with {counted(lost['whales'].sum(), 'whale')}"
        return f"Left out: {size}, at either station," if len(lost) else ""

    notices = []
    if lost := leave_out(watches["last_start"] - watches["start"] > DAY):
        cause = "whose periods start over a day apart. Give each watch of a season its own id."
        notices.append(Notice("long_watch", f"{lost} {cause}"))
    if lost := leave_out(~_is_of_length(watches, options)):
        cause = f"that did not last {_lengths(options)}, as the method requires."
        notices.append(Notice("shift_length", f"{lost} {cause}"))
    if lost := leave_out(
        (watches["visibility"] > options.max_visibility)
        | (watches["beaufort"] > options.max_beaufort)
    ):
        cause = (
            f"in which visibility passed {options.max_visibility:g} or Beaufort passed"
            f" {options.max_beaufort:g}, as the method requires."
        )
        notices.append(Notice("poor_conditions", f"{lost} {cause}"))
    if lost := leave_out(watches["unknown"]):
        notices.append(Notice("missing_conditions", f"{lost} that lack visibility or Beaufort."))
    if lost := leave_out(~watches["in_season"]):
        cause = (
            f"outside the season, which is {SEASON_DAYS} days from 1 December unless the seasons"
            " table says otherwise."
        )
        notices.append(Notice("outside_season", f"{lost} {cause}"))
    if unnamed := int((watches["observer"][usable] == UNNAMED).sum()):
        message = f"No observer is named for {counted(unnamed, 'shift')}. All are taken to be one."
        notices.append(Notice("unnamed_observer", message))
    return usable, notices


def _is_of_length(watches: pd.DataFrame, options: Options) -> pd.Series:
    limits = options.min_watch_minutes, options.max_watch_minutes
    return watches["minutes"].between(*limits, inclusive="neither")


def _lengths(options: Options) -> str:
    return (
        f"more than {options.min_watch_minutes:g} and less than"
        f" {options.max_watch_minutes:g} minutes"
    )


def _refuse_thin_seasons(
    seasons: Integers, watches: pd.DataFrame, usable: pd.DataFrame, options: Options
) -> None:
    if not _is_of_length(watches, options).any():
        message = (
            f"No watch lasts {_lengths(options)}, as a shift must: the usual one lasts"
            f" {watches['minutes'].median():.0f}. Give the periods of each shift one `watch` id, or"
            " set min_watch_minutes and max_watch_minutes, or choose another estimator."
        )
        raise NotEstimable([Fault(message, table="effort", column="watch")])
    days = usable[usable["whales"] > 0].groupby("season")["day"].nunique()

    def check(season: int) -> None:
        if (found := days.get(season, 0)) < _FEWEST_DAYS_WITH_WHALES:
            raise NotEstimable(
                f"whales were counted in usable primary shifts on {counted(found, 'day')}, and a"
                f" curve needs {_FEWEST_DAYS_WITH_WHALES} at the least. Remove the season, or"
                " widen the limits on a shift's length and conditions."
            )

    for_each_season(seasons, check)


def _paired(primary: pd.DataFrame, secondary: pd.DataFrame) -> pd.DataFrame:
    """A secondary shift goes to the primary that starts nearest. Of two, the nearer gets it."""
    starts = primary[["season", "start"]].assign(shift=primary.index, opens=primary["start"])
    nearest = pd.merge_asof(
        secondary.sort_values("start", kind="stable"),
        starts.sort_values("start", kind="stable"),
        on="start",
        by="season",
        direction="nearest",
        tolerance=_PAIRING_MINUTES * MINUTE,
    ).dropna(subset="shift")
    nearest = nearest.iloc[np.argsort(np.abs(nearest["start"] - nearest["opens"]), kind="stable")]
    second = nearest.drop_duplicates("shift").astype({"shift": int}).set_index("shift")
    kept = ["season", "day", "hour", "minutes", "observer", "beaufort", "visibility", "whales"]
    joined = primary[kept].join(second[["observer", "whales"]].add_prefix("second_"))
    return joined.reset_index(drop=True)


def _stretch_notices(
    watches: pd.DataFrame, usable: pd.DataFrame, seasons: pd.DataFrame
) -> Iterator[Notice]:
    """A stated length is kept, though it may have been made to reach a watch that is left out."""
    for season, last in usable.groupby("season")["day"].max().items():
        days = watches["day"][watches["in_season"] & (watches["season"] == season)]
        strays = days[(days.diff() > _STRAY_DAYS) & (days > max(last, SEASON_DAYS))]
        if len(strays):
            message = (
                f"the season is given {seasons['migration_days'][season]} days, which takes in a"
                f" stray watch on day {strays.iloc[0]} that is left out. The last usable shift is"
                f" on day {last}, and the curve is free after it, which widens the interval."
                f" Shorten migration_days in the seasons table: the model's own is {SEASON_DAYS}."
            )
            yield replace(season_notice("stray_log", season, message), severity="serious")


def _pairing_notices(table: pd.DataFrame, secondary: pd.DataFrame) -> list[Notice]:
    alone = len(secondary) - int(table["second_whales"].count())
    message = (
        f"Left out: {counted(alone, 'shift')} at the secondary station, with no usable primary"
        f" shift of their own that starts within {_PAIRING_MINUTES} minutes."
    )
    return [Notice("unpaired_shift", message)] if alone else []
