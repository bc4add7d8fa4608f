"""Periods of effort must follow one another. What rounding has done to their times is undone."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from engine.core.words import counted
from schemas.survey.checks import column_or_gaps, stations
from schemas.tables.findings import Findings, listing

_SECOND = np.timedelta64(1, "s")


def overlapped(effort: pd.DataFrame) -> pd.Series:
    """For each period, the row of an earlier one at its station that has not ended, or NaN."""
    start, end = effort["start"].to_numpy(), effort["end"].to_numpy()
    seasons = pd.factorize(effort["season"])[0]  # a gap's code is -1
    places = seasons * 2 + stations(effort).cat.codes.to_numpy()
    sound = np.flatnonzero((end > start) & (seasons >= 0))
    order = sound[np.lexsort((start[sound], places[sound]))]
    rows = effort.index.to_numpy()
    others = np.full(len(effort), np.nan)
    for own in np.split(order, np.flatnonzero(np.diff(places[order])) + 1):
        reach = np.maximum.accumulate(end[own])
        holder = own[np.maximum.accumulate(np.arange(len(own)) * (end[own] == reach))]
        others[own[1:]] = np.where(start[own[1:]] < reach[:-1], rows[holder[:-1]], np.nan)
    return pd.Series(others, effort.index)


def mend_rounding(effort: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """The periods as they were before a program cut or rounded their times to the second."""
    return _close_overlaps(_restore_lost_fractions(effort, findings), findings)


def _restore_lost_fractions(effort: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """jsonlite and write.csv cut times to the second, which can leave a period with no length.

    Such a period is told from a slip by the next one, which follows at once. It cannot be dropped,
    because its conditions still screen its watch.
    """
    is_instant = effort["end"] == effort["start"]
    if not is_instant.any() or effort["start"].dt.microsecond.any():
        return effort
    starts = effort["start"].sort_values(kind="stable")
    following = starts.groupby([effort["season"], stations(effort)]).shift(-1)
    was_cut = is_instant & (following - starts).dt.total_seconds().isin([1, 2])
    message = "the period is shorter than the second to which times are given. It is given 0.5 s."
    findings.warn_rows("period_under_a_second", "effort", effort, was_cut, message)
    return effort.assign(end=effort["end"].mask(was_cut, effort["end"] + np.timedelta64(500, "ms")))


def _close_overlaps(effort: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """A spreadsheet holds 12:00 as 11:59:59.999..., and some programs then drop the fraction."""
    others = overlapped(effort).dropna()
    if others.empty:
        return effort
    later, earlier = effort.loc[others.index], effort.loc[others.astype(int)].set_axis(others.index)
    start, end = later["start"], earlier["end"]
    is_slight = (end - start <= _SECOND) & (earlier["start"] < start) & (end < later["end"])
    if not is_slight.any():
        return effort
    is_start_rounder = (start - start.dt.round("min")).abs() < (end - end.dt.round("min")).abs()
    meeting = start.where(is_start_rounder, end)[is_slight]
    effort = effort.copy()
    effort.loc[meeting.index, "start"] = meeting
    effort.loc[others[is_slight].astype(int).to_numpy(), "end"] = meeting.to_numpy()
    findings.warn(
        "periods_overlap_slightly",
        f"In {counted(len(meeting), 'row')} of effort ({listing(meeting.index)}), the period starts"
        " up to a second before the last one ends, as rounding leaves it. They are made to meet.",
    )
    return effort


def explain_overlap(effort: pd.DataFrame, rows: pd.Index) -> Iterable[str]:
    """The fault of each row that overlaps another."""
    is_blank = column_or_gaps(effort, "station").isna()
    hint = " A blank station is read as primary: if two stations watched, name it in every row."
    for row, other in zip(rows, overlapped(effort)[rows].astype(int), strict=True):
        message = f"The period overlaps that of row {other}, at the same station."
        yield message + hint * bool(is_blank[row] or is_blank[other])


def explain_order(effort: pd.DataFrame, rows: pd.Index) -> Iterable[str]:
    """The fault of each row that does not end after it starts."""
    for start, end in zip(effort["start"][rows], effort["end"][rows], strict=True):
        hint = ""
        if start == end:
            hint = " If rounding the times made them equal, write them in full."
        elif end.hour < 12 and end + pd.Timedelta(hours=12) > start:
            hint = " If it is an afternoon time from a 12-hour clock, use the 24-hour clock."
        yield f"end must be after start, which is {start}.{hint}"
