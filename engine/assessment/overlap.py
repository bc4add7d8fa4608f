"""Series of a record that cover the same seasons, or rest on the same counts."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from engine.core.estimates import SeasonAbundance
from engine.core.problems import Notice
from engine.core.seasons import season_label
from engine.core.words import counted

_CHOOSE = "first_season and last_season choose the seasons of a series."
# With fewer, two days might agree by chance.
_TELLING_PODS = 5


def overlap_notices(series: Mapping[str, Sequence[SeasonAbundance]]) -> list[Notice]:
    """At most one for each pair of series, which are given by name."""
    notices = []
    for one, other in combinations(series, 2):
        seasons = {each.season for each in series[other]}
        figures = {_figures(each): each for each in series[other]}
        shared = [each for each in series[one] if each.season in seasons]
        copies = [(e, figures[_figures(e)]) for e in series[one] if _figures(e) in figures]
        if len(shared) > 1:
            notices.append(_several_seasons(one, other, shared))
        elif copies:
            first, second = copies[0]
            found = f"{first.label} of {one} and {second.label} of {other} have the same estimate"
            notices.append(_counted_twice(f"{found} and standard error.", first.season))
        elif shared:
            message = (
                f"{shared[0].label}: both {one} and {other} have an estimate, and both are kept."
                " They are taken to come from separate counts, and to share only the night factor."
            )
            notices.append(Notice("season_in_two_series", message, shared[0].season))
    return notices


def copied_day_notices(sightings: Mapping[str, pd.DataFrame]) -> list[Notice]:
    """One for each pair of surveys that hold the same day's counts, under any date or station."""
    if len(sightings) < 2:
        return []
    days = {name: _days(frame) for name, frame in sightings.items()}
    notices = []
    for one, other in combinations(days, 2):
        if copies := [
            (season, days[other][day]) for day, season in days[one].items() if day in days[other]
        ]:
            first, second = copies[0]
            evidence = (
                f"{one} and {other} hold the same pods at the same times on"
                f" {counted(len(copies), 'day')}, the first in {season_label(first)} of {one} and"
                f" {season_label(second)} of {other}."
            )
            notices.append(_counted_twice(evidence, first))
    return notices


def _days(sightings: pd.DataFrame) -> dict[bytes, int]:
    """The season of each station's day, by the clock times and the sizes of its pods."""
    pods = sightings.sort_values(["time", "pod_size"])
    dates = pods["time"].dt.floor("D")
    clock = (pods["time"] - dates).dt.total_seconds()
    values = np.column_stack([clock, pods["pod_size"]]).astype(float)
    seasons = pods["season"].to_numpy()
    groups = pods.groupby([pods["station"], dates], observed=True).indices
    return {
        values[rows].tobytes(): int(seasons[rows[0]])
        for rows in groups.values()
        if len(rows) >= _TELLING_PODS
    }


def _counted_twice(evidence: str, season: int) -> Notice:
    """The warning that two series hold the same counts, after the sentence that shows it."""
    harm = "The record then counts the same whales twice, and a trend from it is too precise."
    return Notice("same_counts_twice", f"{evidence} {harm} {_CHOOSE}", season)


def _figures(season: SeasonAbundance) -> object:
    """Round figures may agree by chance, so they are the same only within a season."""
    is_round = float(f"{season.abundance:.3g}") == season.abundance
    return f"{season.abundance:.9g}", f"{season.se:.9g}", season.season if is_round else None


def _several_seasons(one: str, other: str, shared: Sequence[SeasonAbundance]) -> Notice:
    message = (
        f"{one} and {other} both have estimates of {counted(len(shared), 'season')}, from"
        f" {shared[0].label} to {shared[-1].label}. If these come from the same counts, the record"
        f" counts them twice, and a trend from it is too precise. {_CHOOSE}"
    )
    return Notice("same_counts_twice", message)
