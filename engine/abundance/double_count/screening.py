"""Screening for the double count, whose separate curves need a paired pod of every observer."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from engine.abundance.double_count.detection.observers import averages_observers
from engine.abundance.double_count.options import Options
from engine.core.problems import Notice
from engine.core.seasons import season_notice
from engine.core.words import counted
from engine.numerics import Booleans, Integers
from engine.survey.periods import HOUR, is_primary, microseconds, period_at
from engine.survey.screening import Screening, screen_watches
from engine.survey.tables import Survey, paired_sightings

# Of a season's usable hours, and of its sightings. Weather takes more than this from every season.
_MINOR_SHARE = 0.1


def screen(survey: Survey, options: Options) -> Screening:
    """Keep the primary watches that stayed within the limits, and their sightings."""
    by_observer = "observer" in options.detection.covariates and not averages_observers(options)
    unpaired = partial(_unpaired_observers, survey=survey) if by_observer else None
    return screen_watches(survey, options, unpaired)


def _unpaired_observers(
    effort: pd.DataFrame,
    usable: Booleans,
    sightings: pd.DataFrame,
    located: Integers,
    survey: Survey,
) -> tuple[Booleans, list[Notice]]:
    """The usable periods that hold the effort or a sighting of an observer with no paired pod."""
    paired = paired_sightings(survey.paired, survey.sightings, effort)
    if paired is None:
        return np.zeros(len(effort), dtype=bool), []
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
        lacking = np.setdiff1d(everyone, tested)
        own = [(on_watch == each) & in_season for each in lacking]
        for observer, periods in zip(lacking, own, strict=True):
            periods[located[(recorder == observer) & in_season[located]]] = True
            unpaired |= periods
        lost = unpaired & in_season
        is_minor = (
            hours[lost].sum() < _MINOR_SHARE * hours[in_season].sum()
            and lost[located].sum() < _MINOR_SHARE * in_season[located].sum()
        )
        for observer, periods in zip(lacking, own, strict=True):
            amount = f"{hours[periods].sum():.1f} hours and "
            amount += counted(periods[located].sum(), "sighting")
            in_effort = observer in on_watch[effort_seasons == season]
            notices.append(_unpaired_notice(season, names[observer], amount, in_effort, is_minor))
    return unpaired, notices


def _unpaired_notice(
    season: int, name: str, amount: str, in_effort: bool, is_minor: bool
) -> Notice:
    """A misspelt name is always serious. A loss of effort is so only if it is not minor."""
    lost = "are left out of both the naive and the corrected count."
    if not in_effort:
        message = (
            f"observer {name} is named in sightings but not in effort, and so has no detection "
            f"estimate. Spell the name as effort does. The {amount} of the periods in which it "
            f"occurs {lost}"
        )
        return season_notice("unpaired_observer", season, message)
    message = (
        f"observer {name} has no paired pod, and so no detection estimate. Their {amount} {lost}"
    )
    if is_minor:
        return replace(season_notice("unpaired_observer", season, message), severity="caution")
    return season_notice("unpaired_observer", season, f"{message} method: pooled keeps them.")
