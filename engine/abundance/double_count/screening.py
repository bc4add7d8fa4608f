"""Screening for the double count, whose separate curves need a paired pod of every observer."""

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
        for observer in np.setdiff1d(everyone, tested):
            periods = on_watch == observer
            periods[located[recorder == observer]] = True
            periods &= in_season
            unpaired |= periods
            lost = f"{hours[periods].sum():.1f} hours and "
            lost += counted(periods[located].sum(), "sighting")
            if observer in on_watch[effort_seasons == season]:
                cause = f"has no paired pod, and so no detection estimate. Their {lost}"
            else:
                cause = (
                    "is named in sightings but not in effort, and so has no detection estimate. "
                    f"Spell the name as effort does. The {lost} of the periods in which it occurs"
                )
            message = (
                f"observer {names[observer]} {cause} are left out of both the naive and the "
                "corrected count."
            )
            notices.append(season_notice("unpaired_observer", season, message))
    return unpaired, notices
