"""Counts that stand twice."""

import numpy as np

from engine.core.seasons import season_label
from engine.core.words import counted
from engine.numerics import Integers
from engine.survey.periods import DAY
from engine.survey.plausibility.copies import Copy, find_copies
from engine.survey.plausibility.counts import Count
from schemas.survey.plausibility.wording import dates, percent
from schemas.tables.findings import Findings, listing

_TOLD = 3


def warn_of_copies(counts: list[Count], findings: Findings) -> None:
    """`paired` may well repeat `sightings`, so each table is searched alone."""
    told: dict[int, list[str]] = {}
    for table in ("sightings", "paired"):
        for copy in find_copies([count for count in counts if count.table == table]):
            told.setdefault(copy.count.season, []).append(_told(copy))
    for season, sentences in sorted(told.items()):
        advice = "Remove the copy, and enter any counts that belong there."
        findings.warn("copied_counts", " ".join([*sentences[:_TOLD], advice]), season)


def _told(copy: Copy) -> str:
    count, source = copy.count, copy.source
    pods = (
        f"In {count.table}, {counted(copy.rows, 'pod')} of the {count.station} station"
        f" ({percent(copy.rows, len(count))} of its rows), on {_days(copy.times)},"
    )
    if source is count and np.array_equal(copy.times, copy.source_times):
        return f"{pods} are pairs, as if each were entered twice. Both count."
    whose = "its own" if source.station == count.station else f"the {source.station}'s"
    if source.season != count.season:
        whose += f" of {season_label(source.season)}"
    told = (
        f"{pods} repeat {whose} on {_days(copy.source_times)}, in their sizes and the times between"
        " them."
    )
    if np.array_equal(copy.times // DAY, copy.source_times // DAY) and source is not count:
        told += " Detection then looks higher than it was, which lowers the estimates."
    return told


def _days(times: Integers) -> str:
    days = np.unique(times // DAY)
    if len(days) > _TOLD:
        return f"{len(days)} days from {dates(days[0], days[-1])}"
    return listing([dates(day, day) for day in days])
