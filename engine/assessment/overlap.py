"""Series of a record that cover the same seasons, or rest on the same counts."""

from collections.abc import Mapping, Sequence
from itertools import combinations

from engine.core.estimates import SeasonAbundance
from engine.core.problems import Notice
from engine.core.words import counted

SameCounts = Mapping[tuple[str, str], tuple[int, int]]
"""For two series' names, a season of each that is known to hold the same counts."""

_Seasons = Sequence[SeasonAbundance]
_CHOOSE = "first_season and last_season choose the seasons of a series."


def overlap_notices(series: Mapping[str, _Seasons], same_counts: SameCounts) -> list[Notice]:
    """At most one for each pair of series, which are given by name."""
    notices = []
    for one, other in combinations(series, 2):
        seasons = {each.season for each in series[other]}
        shared = [each for each in series[one] if each.season in seasons]
        same: tuple[int, ...] = (
            same_counts.get((one, other)) or same_counts.get((other, one), ())[::-1]
        )
        if len(shared) > 1:
            notices.append(_several_seasons(one, other, shared))
        elif same := same or _same_figures(series[one], series[other]):
            notices.append(_counted_twice(series, dict(zip((one, other), same, strict=True))))
        elif shared:
            message = (
                f"{shared[0].label}: both {one} and {other} have an estimate, and both are kept."
                " They are taken to come from separate counts, and to share only the night factor."
            )
            notices.append(Notice("season_in_two_series", message, shared[0].season))
    return notices


def _same_figures(one: _Seasons, other: _Seasons) -> tuple[int, ...]:
    """A season of each with the same estimate and standard error, if there are such."""
    theirs = {_figures(each): each.season for each in other}
    return next(((e.season, theirs[_figures(e)]) for e in one if _figures(e) in theirs), ())


def _figures(season: SeasonAbundance) -> object:
    """Round figures may agree by chance, so they are the same only within a season."""
    is_round = float(f"{season.abundance:.3g}") == season.abundance
    return f"{season.abundance:.9g}", f"{season.se:.9g}", season.season if is_round else None


def _counted_twice(series: Mapping[str, _Seasons], seasons: Mapping[str, int]) -> Notice:
    first, second = (
        next(f"{each.label} of {name}" for each in series[name] if each.season == season)
        for name, season in seasons.items()
    )
    message = (
        f"{first} and {second} hold the same counts, or the same estimate. The record counts them"
        f" twice, and a trend from it is too precise. {_CHOOSE}"
    )
    return Notice("same_counts_twice", message, min(seasons.values()))


def _several_seasons(one: str, other: str, shared: _Seasons) -> Notice:
    message = (
        f"{one} and {other} both have estimates of {counted(len(shared), 'season')}, from"
        f" {shared[0].label} to {shared[-1].label}. If these come from the same counts, the record"
        f" counts them twice, and a trend from it is too precise. {_CHOOSE}"
    )
    return Notice("same_counts_twice", message)
