"""Two stations whose sightings cannot be told apart, or do not agree."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from engine.core.seasons import season_label
from engine.core.warning_codes import Severity
from engine.core.words import counted
from engine.numerics import Integers
from engine.survey.plausibility.counts import Stations
from engine.survey.plausibility.evidence import surprise_of_share
from engine.survey.plausibility.offsets import Comparison, Offset, compare_stations
from engine.survey.severity import Use
from schemas.survey.plausibility.flaws import use_of, warn_of_flaw
from schemas.survey.plausibility.names import Observers
from schemas.survey.plausibility.wording import dates, rows_of
from schemas.tables.findings import Findings, listing
from schemas.tables.table_set import Frames

# A secondary with under a quarter as many pods as the primary, while both watched, has lost some.
_LOPSIDED, _SURPRISE = 0.8, 3
# With fewer pods at one station, the other may well have none.
_FEWEST_PODS = 10
_NAUTICAL_MILE_KM = 1.852
# Minutes, of a shift's 90.
_SLIGHT_LAG, _FITTED_LAG = 5, 20
_MEND = "Correct the station that is out."
_MILD = "Match them by probability, as the method revised does, or correct the station that is out."


def compared(pairs: list[Stations]) -> list[Stations]:
    """Those in which each station has a pod."""
    return [stations for stations in pairs if len(stations.primary) and len(stations.secondary)]


def check_labels(
    frames: Frames, pairs: list[Stations], observers: Observers, findings: Findings
) -> None:
    """A blank station means the primary. Refuse it where the secondary's rows are plainly there."""
    sightings = frames["sightings"]
    matched = {each.primary.season: each for each in pairs}  # those of paired come last
    if not matched:
        return
    station = sightings["station"] if "station" in sightings else pd.Series(index=sightings.index)
    is_blank = station.isna().to_numpy()
    is_labelled = not is_blank.all()
    refused: dict[int, Integers] = {}
    for stations in (each for each in pairs if each.primary.table == "sightings"):
        season, places = stations.primary.season, stations.primary.place
        if not len(blank := places[is_blank[places]]):
            continue
        if is_labelled:
            message = (
                f"In {rows_of('sightings', sightings, blank)}, station is blank in a season that"
                " has two, and is read as primary. Any of these pods that the secondary saw raises"
                " the count and lowers detection. Name the station in every row."
            )
            findings.warn("blank_station", message, season)
            if matched[season] is stations and _is_lopsided(stations):
                refused[season] = blank
        elif _names_show_both(stations, observers):
            refused[season] = blank
    if refused:
        _refuse(frames, refused, is_labelled, observers, findings)
    for stations in matched.values():
        _warn_of_silence(stations, findings)


def _is_lopsided(stations: Stations) -> bool:
    first, second = map(len, stations.shared)
    return surprise_of_share(first, first + second, _LOPSIDED) >= _SURPRISE


def _names_show_both(stations: Stations, observers: Observers) -> bool:
    """The sightings name those on duty at the secondary, or just two whom effort does not know."""
    primary, effort = stations.primary, stations.secondary.periods
    own = observers.of_sightings[primary.place]
    if (
        len(names := np.unique(own[own >= 0])) == 2
        and not np.isin(names, observers.of_effort).any()
    ):
        return True
    beside = effort.holding(primary.time)
    on_duty = observers.of_effort[primary.periods.place[primary.period]]
    is_theirs = (own == observers.of_effort[effort.place[beside]]) & (own != on_duty)
    return bool(is_theirs[beside >= 0].sum() >= max(_FEWEST_PODS, (beside >= 0).sum() / 4))


def _refuse(
    frames: Frames,
    refused: dict[int, Integers],
    is_labelled: bool,
    observers: Observers,
    findings: Findings,
) -> None:
    seasons = listing([season_label(season) for season in refused])
    places = np.concatenate(list(refused.values()))
    if is_labelled:
        message = (
            f"station is blank in {rows_of('sightings', frames['sightings'], places)}, in a season"
            f" that has two stations ({seasons}). A blank is read as primary, which leaves the"
            " secondary almost no pods. Name the station in every row, and not only where it"
            " changes."
        )
    else:
        named = observers.of_sightings[places]
        unknown = observers.names[np.setdiff1d(named[named >= 0], observers.of_effort)]
        clue = "Some of its pods name the observer who was on duty at the secondary station."
        if len(unknown):
            clue = (
                f"Its observers {' and '.join(unknown[:2])} are not in effort. If they stand for"
                " the stations, rename the column observer to station."
            )
        message = (
            f"The table sightings has no station column, but effort has two stations in {seasons}."
            f" {clue} Each sighting needs its station, primary or secondary."
        )
    findings.fault(message, "sightings", "station")


def _warn_of_silence(stations: Stations, findings: Findings) -> None:
    for count, others in zip((stations.secondary, stations.primary), stations.shared, strict=True):
        if not len(count) and len(others) >= _FEWEST_PODS:
            message = (
                f"The {count.station} station has effort but no row in {count.table}, though the"
                f" other has {counted(len(others), 'pod')} while both watched. Detection cannot be"
                " estimated from that. Enter its sightings, with their station, or remove its"
                " effort."
            )
            use = use_of(count.table, count.station)
            warn_of_flaw(findings, "station_without_sightings", message, count.season, use)


def warn_of_offsets(pairs: list[Stations], findings: Findings) -> None:
    for stations in compared(pairs):
        table, season = stations.primary.table, stations.primary.season
        comparison = compare_stations(stations)
        if comparison.offsets:
            told = " ".join(_told(table, offset) for offset in comparison.offsets)
            uses = _spoiled_by(comparison.offsets, stations)
            is_mild = uses == ["score_matching"]
            message = f"{told} {_effect(comparison)} {_MILD if is_mild else _MEND}"
            severity: Severity = "caution" if is_mild else "serious"
            warn_of_flaw(findings, "station_offset", message, season, *uses, severity=severity)
        elif comparison.is_unrelated:
            message = (
                f"In {table}, hardly more of the two stations' pods agree in time and distance than"
                " would by chance, at any steady offset. Matching them would make detection far too"
                " low, and the estimate several times too high. Check one station's dates, times"
                " and distances against the other's."
            )
            warn_of_flaw(findings, "stations_disagree", message, season, use_of(table, "secondary"))


def _spoiled_by(offsets: Sequence[Offset], stations: Stations) -> list[Use]:
    """Matching by probability takes off one modest lag for a whole season, and the score none.

    Wrong distances put pods in the wrong class of detection, however they are matched. A shift's
    count is harmed by a lag that moves many pods, or the shift itself, into the next shift.
    """
    lag = max((abs(each.amount) for each in offsets if each.kind == "lag"), default=0)
    is_of_range = any(each.kind == "range" for each in offsets)
    is_steady = not any(len(each.other_days) for each in offsets)
    is_fitted = lag <= _FITTED_LAG and is_steady and not is_of_range
    uses: list[Use] = ["score_matching" if is_fitted else "matching"]
    if stations.primary.table == "sightings":
        is_named = stations.primary.is_named.all() and stations.secondary.is_named.all()
        if lag > (_FITTED_LAG if is_named else _SLIGHT_LAG):
            uses.append("shift_counts")
        if is_of_range:
            uses.append("distances")
    return uses


def _told(table: str, offset: Offset) -> str:
    when = "all season"
    if len(offset.other_days):
        breaks = np.flatnonzero(np.diff(np.searchsorted(offset.other_days, offset.days))) + 1
        when = "on " + listing([dates(run[0], run[-1]) for run in np.split(offset.days, breaks)])
    if offset.kind == "lag":
        return (
            f"In {table}, the secondary's times are {abs(offset.amount):.1f} minutes"
            f" {'later' if offset.amount > 0 else 'earlier'} than the primary's {when}: check the"
            " clocks and the compasses."
        )
    is_miles = abs(abs(offset.amount) - math.log(_NAUTICAL_MILE_KM)) < 0.06
    return (
        f"In {table}, the secondary's distances are {math.exp(offset.amount):.3g} times the"
        f" primary's {when}: check "
        + ("whether one is in nautical miles." if is_miles else "the units, reticles and heights.")
    )


def _effect(comparison: Comparison) -> str:
    partnered, mended = comparison.partnered, comparison.mended
    size = f"up to about {max(mended / max(partnered, 1) - 1, 0.01):.0%} too high"
    if mended >= 2 * partnered:
        size = f"up to about {mended / max(partnered, 1):.1f} times too high"
    return (
        f"{partnered:,} of the primary's pods have a likely partner, and {mended:,} would with no"
        f" offset. An estimate that matches pods by score could be {size}."
    )
