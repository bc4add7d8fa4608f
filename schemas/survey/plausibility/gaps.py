"""Effort whose sightings seem never to have been entered."""

from engine.core.words import counted
from engine.survey.plausibility.counts import Count, Stations
from engine.survey.plausibility.gaps import Gap, gaps_among_neighbours, gaps_beside
from schemas.survey.plausibility.flaws import use_of, warn_of_flaw
from schemas.survey.plausibility.stations import compared
from schemas.survey.plausibility.wording import dates, percent
from schemas.tables.findings import Findings

_ADVICE = (
    "If those sightings were never entered, enter them, or remove that station's effort on those"
    " days."
)
# With less usable effort than this, a season may well have no sighting.
_HOURS_OF_A_SEASON = 24


def warn_of_gaps(counts: list[Count], pairs: list[Stations], findings: Findings) -> None:
    told: dict[int, list[Gap]] = {}
    for count in counts:
        if (count.table, count.station) == ("sightings", "primary"):
            told[count.season] = _warn_of_count(count, findings)
    for stations in compared(pairs):
        first, second = stations.shared
        for count, gaps in (
            (stations.primary, gaps_beside(first, second)),
            (stations.secondary, gaps_beside(second, first)),
        ):
            if (count.table, count.station) == ("sightings", "primary"):
                gaps = [gap for gap in gaps if not any(map(gap.overlaps, told[count.season]))]
            _warn_beside(count, gaps, len(first) + len(second), findings)


def _warn_of_count(count: Count, findings: Findings) -> list[Gap]:
    periods = count.periods
    if not len(count) and (hours := periods.hours[periods.is_usable].sum()) >= _HOURS_OF_A_SEASON:
        message = (
            f"The primary station has {hours:,.0f} hours of usable effort and no sighting, so the"
            " season has no estimate. Enter its sightings, or check their season and station."
        )
        findings.warn("run_of_zeros", message, count.season)
    if gaps := gaps_among_neighbours(count):
        missing = sum(gap.expected - gap.pods for gap in gaps)
        share = percent(missing, missing + count.pods_by_period[periods.is_usable].sum())
        message = (
            f"In usable conditions the primary station has {_told(gaps, 'the days around imply')}."
            f" The season's estimate could be about {share} too low, or more if the run held the"
            f" peak. {_ADVICE}"
        )
        findings.warn("run_of_zeros", message, count.season)
    return gaps


def _warn_beside(count: Count, gaps: list[Gap], both: int, findings: Findings) -> None:
    if gaps:
        missing = sum(gap.expected - gap.pods for gap in gaps)
        message = (
            f"In {count.table}, while both stations watched, the {count.station} has"
            f" {_told(gaps, 'the other has')}. It seems to lack"
            f" {percent(missing, (both + missing) / 2)} of its pods, which makes detection look"
            f" lower than it was, and can raise the estimate. {_ADVICE}"
        )
        use = use_of(count.table, count.station)
        warn_of_flaw(findings, "run_of_zeros", message, count.season, use)


def _told(gaps: list[Gap], source: str) -> str:
    return "; and ".join(
        f"{counted(gap.pods, 'pod')} on {dates(gap.first_day, gap.last_day)}, where {source} about"
        f" {gap.expected:,.0f}"
        for gap in gaps
    )
