"""Warnings and faults for a person to read: each cause once, and the worst first."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from engine.core.problems import Fault, Notice, Refusal
from engine.core.warning_codes import SEVERITIES
from engine.core.words import counted
from schemas.base.faults import describe

Item = TypeVar("Item")

MOST_LINES = 20
_MOST_WARNING_LINES = 10
_LISTED = 6
_LABEL = re.compile(r"\d{4}(/\d\d)?(?=: )")
_PARTICULARS = re.compile(r"'[^']*'|“[^”]*”|\d[\d,.:/-]*| This is line .*")


def warning_lines(notices: Iterable[Notice], rest: str, verbose: bool = False) -> list[str]:
    """A line for each code, in ten at most, or with `verbose` for each warning.

    `rest` says how to see them all.
    """
    ranked = sorted(notices, key=lambda notice: SEVERITIES.index(notice.severity))
    if verbose:
        return [_warning_line([each]) for each in ranked]
    groups = _grouped(ranked, lambda each: (each.code, each.severity))
    if len(groups) == len(ranked) <= _MOST_WARNING_LINES:
        return [_warning_line(group) for group in groups]
    shown, hidden = groups[: _MOST_WARNING_LINES - 1], groups[_MOST_WARNING_LINES - 1 :]
    others = "".join(
        f" Not shown ({alike[0].severity}): {', '.join(each.code for each in alike)}."
        for alike in _grouped((group[0] for group in hidden), lambda each: each.severity)
    )
    summary = printable(f"{len(ranked):,} warnings in all.{others} {rest}")
    return [*map(_warning_line, shown), summary]


def fault_lines(refusal: Refusal, rest: str, verbose: bool = False) -> list[str]:
    """A line for each cause, or with `verbose` for each fault that the refusal lists."""
    faults = refusal.faults
    if refusal.count == 1:
        return [printable(describe(faults[0]))]
    groups = [[each] for each in faults] if verbose else _grouped(faults, _cause)
    shown = groups if verbose else groups[: MOST_LINES - 2]
    lines = [f"{refusal.count:,} faults.", *map(_fault_line, shown)]
    unlisted = refusal.count - sum(map(len, shown))
    ending = [f"... and {unlisted:,} more."] * bool(unlisted) + [rest] * (len(shown) < len(faults))
    return [*lines, " ".join(ending)] if ending else lines


def printable(text: str) -> str:
    """Messages quote users' files, whose control characters a terminal would obey."""
    return "".join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in text)


def _grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    groups: dict[Hashable, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def _warning_line(group: Sequence[Notice]) -> str:
    first = group[0]
    line = f"Warning ({first.severity}, {first.code}): {first.message}"
    if len(group) > 1:
        line += f" [{len(group) - 1:,} more{_seasons(group[1:])}]"
    return printable(line)


def _cause(fault: Fault) -> Hashable:
    return fault.table, fault.column, _PARTICULARS.sub("", fault.message)


def _fault_line(group: Sequence[Fault]) -> str:
    line, others = describe(group[0]), group[1:]
    if others:
        rows = [str(each.row) for each in others if each.row]
        where = f": row{'s' * (len(rows) > 1)} {_some(rows)}" if rows else _seasons(others)
        line += f" [{len(others):,} more like it{where}]"
    return printable(line)


def _seasons(items: Iterable[Notice | Fault]) -> str:
    """A message about one season starts with its label, in the survey's own style."""
    labels = {
        each.season: label[0] if (label := _LABEL.match(each.message)) else str(each.season)
        for each in items
        if each.season is not None
    }
    ordered = [labels[season] for season in sorted(labels)]
    if len(ordered) > _LISTED:
        return f": {counted(len(ordered), 'season')} from {ordered[0]} to {ordered[-1]}"
    return f": {', '.join(ordered)}" if ordered else ""


def _some(items: Sequence[str]) -> str:
    return ", ".join(items[:_LISTED]) + ", ..." * (len(items) > _LISTED)
