"""Sightings outside effort, with their share and the likely cause."""

from dataclasses import replace

import numpy as np

from engine.core.seasons import season_notice
from engine.numerics import Booleans
from engine.survey.periods import DAY
from engine.survey.plausibility.clocks import MARGIN, Slip, likely_slip
from engine.survey.plausibility.counts import Count
from schemas.survey.plausibility.flaws import use_of, warn_of_flaw
from schemas.survey.plausibility.wording import dates, percent, rows_of
from schemas.tables.findings import Findings, listing
from schemas.tables.table_set import Frames

# With no slip of the clock to blame, this many pods and this share of the whales are worth a word.
_FEWEST_PODS, _LEAST_SHARE = 5, 0.02
_TWELVE_HOUR = (
    "They would lie within effort 12 hours later or earlier, so one table seems to use a 12-hour"
    " clock. Write every time on the 24-hour clock: 13:30, not 01:30."
)


def warn_of_times(frames: Frames, counts: list[Count], findings: Findings) -> None:
    paired = {count.season for count in counts if count.station == "secondary"}
    for count in counts:
        periods, own = count.periods, count.period
        is_astray = (own < 0) | (count.seen < periods.start[own]) | (count.seen > periods.end[own])
        away = periods.time_outside(count.seen[is_astray])
        is_lost = own < 0
        if count.table == "paired":
            # These are worked up apart from the effort, and often cross just outside it.
            is_lost[is_astray] = away > MARGIN
        is_many = is_lost.sum() >= _FEWEST_PODS and _share(count, is_lost) >= _LEAST_SHARE
        slip = likely_slip(count.seen, periods) if (away > MARGIN).any() else None
        use = use_of(count.table, count.station)
        if slip and slip.cause == "twelve_hour":
            message = f"{_found(frames, count, slip.explains)} {_TWELVE_HOUR}"
            warn_of_flaw(findings, "twelve_hour_clock", message, count.season, use)
        elif is_many or (slip and slip.cause != "no_effort"):
            rows = is_lost | slip.explains if slip else is_lost
            message = f"{_found(frames, count, rows)} {_cause(count, slip)}"
            if count.season not in paired and _is_harmless(count, rows, slip):
                notice = season_notice("sightings_outside_effort", count.season, message)
                findings.add(replace(notice, severity="caution"))
            else:
                warn_of_flaw(findings, "sightings_outside_effort", message, count.season, use)


def _is_harmless(count: Count, rows: Booleans, slip: Slip | None) -> bool:
    """Pods that are not matched, and count in the periods that they name, need no right hour."""
    return bool(slip and slip.cause == "zone" and count.is_named[rows].all())


def _share(count: Count, rows: Booleans) -> float:
    return float(count.size[rows].sum() / count.size.sum())


def _found(frames: Frames, count: Count, rows: Booleans) -> str:
    if count.table == "paired" or count.station == "secondary":
        effect = "They cannot be matched as they stand, which can bias detection."
    elif count.is_named[rows].all():
        effect = (
            "They still count, in the periods that they name, but either their times or those"
            " periods' are wrong."
        )
    else:
        lost = percent(_share(count, rows & ~count.is_named), 1)
        effect = f"They are not counted, so the season's estimate could be about {lost} too low."
    return (
        f"In {rows_of(count.table, frames[count.table], count.place[rows])}, with"
        f" {percent(_share(count, rows), 1)} of the {count.station} station's whales, the time lies"
        f" outside its effort. {effect}"
    )


def _cause(count: Count, slip: Slip | None) -> str:
    if slip is None:
        return "No one slip explains them. Check the clock, and that no effort is missing."
    days = np.unique(count.seen[slip.explains] // DAY)
    if slip.cause == "zone":
        hours = f"{abs(slip.hours)} hour{'s' * (abs(slip.hours) > 1)}"
        return (
            f"They would lie within effort {hours} {'later' if slip.hours > 0 else 'earlier'}, so"
            f" on {dates(days[0], days[-1])} the tables seem to differ by a time zone, or by summer"
            " time. Give both in local clock time."
        )
    if slip.cause == "no_time":
        return "They are at midnight exactly, so their time of day seems to be missing. Enter it."
    if slip.cause == "day_and_month":
        return (
            "They would lie within effort with day and month swapped. Correct the dates, or enter"
            " any effort that is missing."
        )
    return (
        f"Their dates have no effort ({listing([dates(day, day) for day in days[:6]])}). Enter that"
        " effort, or correct the dates."
    )
