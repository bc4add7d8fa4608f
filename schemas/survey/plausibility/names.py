"""Observers who are named in one table and not in another, or are spelt two ways."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import groupby
from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.core.seasons import season_notice
from engine.core.words import counted
from engine.numerics import Integers
from engine.survey.periods import DAY
from engine.survey.plausibility.counts import Count
from schemas.survey.plausibility.flaws import warn_of_flaw
from schemas.survey.plausibility.wording import percent, rows_of
from schemas.tables.findings import Findings, listing
from schemas.tables.table_set import Frames

_TOLD = 5
_ALIKE = 0.65
# Comparing two names takes time in the square of their length.
_COMPARED_LETTERS = 40
# A name with this many sightings in another's periods, and none in its own, is no accident.
_FEWEST_PODS = 3
# In a season of at least this many days, a name that is on duty on only one may be a slip.
_MANY_DAYS = 10
_MATTERS = (
    "Detection is estimated for each observer, so a name with no paired pod has its periods left"
    " out, and one person under two names is estimated twice."
)


@dataclass(frozen=True)
class Observers:
    """Each row's observer, as a position in `names`, or -1."""

    names: NDArray[Any]
    of_effort: Integers
    of_sightings: Integers


def letters(name: str) -> str:
    """A name without its case, dots and spaces."""
    return normalize("NFKC", name).casefold().replace(".", "").replace(" ", "")


def read_observers(frames: Frames, findings: Findings) -> Observers:
    """Respell, in `frames`, each name that is in no period but has the letters of one that is."""
    tables = [name for name in ("effort", "sightings", "calibration") if name in frames]
    columns = [
        np.asarray(frame["observer"].array) if "observer" in frame else np.full(len(frame), None)
        for frame in map(frames.__getitem__, tables)
    ]
    every, names = pd.factorize(np.concatenate(columns))
    codes = dict(zip(tables, np.split(every, np.cumsum(list(map(len, columns)))), strict=False))
    known: dict[str, list[int]] = {}
    for code in range(codes["effort"].max() + 1):
        known.setdefault(letters(names[code]), []).append(code)
    meant = np.append(np.arange(len(names)), -1)
    for code in range(codes["effort"].max() + 1, len(names)):
        if len(alike := known.get(letters(names[code]), [])) == 1:
            meant[code] = alike[0]
    for table in tables[1:]:
        written, codes[table] = codes[table], meant[codes[table]]
        if len(places := np.flatnonzero(written != codes[table])):
            frame = frames[table]
            frame.loc[frame.index[places], "observer"] = names[codes[table][places]]
            told = [
                f"{names[code]} is in no period and is read as {names[meant[code]]}"
                for code in sorted(np.unique(written[places]), key=names.__getitem__)
            ]
            message = (
                f"In {rows_of(table, frame, places)}, the observer differs from one in effort only"
                f" by case, dots or spaces: {_joined(told)}. If they are different people, give"
                " them names that differ by more."
            )
            findings.warn("observer_case", message)
    return Observers(names, codes["effort"], codes["sightings"])


def warn_of_names(
    frames: Frames, counts: list[Count], observers: Observers, findings: Findings
) -> None:
    for season, group in groupby((c for c in counts if c.table == "sightings"), lambda c: c.season):
        stations = list(group)
        duty = [observers.of_effort[count.periods.place] for count in stations]
        own = np.concatenate([observers.of_sightings[count.place] for count in stations])
        on_duty = np.concatenate(
            [np.append(who, -1)[count.period] for who, count in zip(duty, stations, strict=True)]
        )
        in_effort = np.flatnonzero(np.bincount(np.concatenate(duty) + 1)[1:])
        names = _Season(season, stations, observers.names, in_effort, own, on_duty)
        if len(in_effort) and ((own >= 0) & (own != on_duty)).any():
            names.warn_of_unknown(frames["sightings"], findings)
            names.warn_of_unseen(findings)
        if len(stations) > 1:
            names.warn_of_rare(np.concatenate(duty), findings)


@dataclass(frozen=True)
class _Season:
    """`own` is each sighting's observer, and `on_duty` that of its period."""

    season: int
    stations: list[Count]
    names: NDArray[Any]
    in_effort: Integers
    own: Integers
    on_duty: Integers

    def warn_of_unknown(self, sightings: pd.DataFrame, findings: Findings) -> None:
        is_unknown = ~np.isin(self.own, np.append(self.in_effort, -1))
        if not is_unknown.any():
            return
        told = [
            f"{self.names[code]} is not in effort{self._likeness(code)}"
            for code in np.unique(self.own[is_unknown])[: _TOLD + 1]
        ]
        places = np.concatenate([count.place for count in self.stations])[is_unknown]
        message = (
            f"In {rows_of('sightings', sightings, places)}, which are"
            f" {percent(len(places), len(self.own))} of the season's, the observer has no period"
            f" that season: {_joined(told)}. {self._effect} Spell each name as effort does."
        )
        self._warn(message, findings)

    def warn_of_unseen(self, findings: Findings) -> None:
        """A name in effort whose periods' sightings all carry the name of another in effort."""
        told = []
        for code in np.setdiff1d(self.in_effort, self.own):
            others = self.own[self.on_duty == code]
            other = _nearly_all(others)
            if len(others) >= _FEWEST_PODS and other in self.in_effort:
                pods = counted(len(others), "pod")
                told.append(f"{self.names[code]}, whose periods have {pods} of {self.names[other]}")
        if told:
            message = (
                f"Effort has an observer whom no sighting names: {_joined(told)}. {self._effect} If"
                " they are one person, use one name in both tables."
            )
            self._warn(message, findings)

    def warn_of_rare(self, duty: Integers, findings: Findings) -> None:
        """A name in effort on a single day, whose letters are another's in a different order, or
        with one added or lost."""
        day = np.concatenate([count.periods.start for count in self.stations]) // DAY
        if day.max() - day.min() < _MANY_DAYS:
            return
        rare = [code for code in self.in_effort if np.ptp(day[duty == code]) == 0]
        usual = self.names[np.setdiff1d(self.in_effort, rare)]
        told = [
            f"{name} and {other}"
            for name in self.names[rare]
            for other in usual
            if _is_slip_of(letters(name[:_COMPARED_LETTERS]), letters(other[:_COMPARED_LETTERS]))
        ]
        if told:
            message = (
                "In effort, a name that is on duty on one day only is nearly that of another"
                f" observer: {listing(told)}. {_MATTERS} If they are one person, use one name."
            )
            findings.warn("similar_observers", message, self.season)

    def _warn(self, message: str, findings: Findings) -> None:
        if len(self.stations) > 1:
            warn_of_flaw(findings, "unknown_observer", message, self.season, "matching")
        else:
            notice = season_notice("unknown_observer", self.season, message)
            findings.add(replace(notice, severity="caution"))

    @property
    def _effect(self) -> str:
        return _MATTERS if len(self.stations) > 1 else "With one station, no estimate changes."

    def _likeness(self, code: int) -> str:
        if (other := _nearly_all(self.on_duty[self.own == code])) >= 0:
            return f", and is probably {self.names[other]}, who was on duty then"
        known = {letters(name[:_COMPARED_LETTERS]): name for name in self.names[self.in_effort]}
        close = get_close_matches(letters(self.names[code][:_COMPARED_LETTERS]), known, 1, _ALIKE)
        return f", and is most like {known[close[0]]}" if close else ""


def _nearly_all(codes: Integers) -> int:
    """The observer of four fifths of these, or -1."""
    counts = np.bincount(codes + 1, minlength=1)
    return int(counts.argmax()) - 1 if counts.max() >= 0.8 * len(codes) else -1


def _is_slip_of(name: str, other: str) -> bool:
    short, long = sorted((name, other), key=len)
    # Numbered observers, such as 12 and 21, or O1 and O10, are alike by design.
    if name == other or len(long) < 3 or any(map(str.isdigit, name + other)):
        return False
    if len(short) == len(long):
        return sorted(short) == sorted(long)
    return any(long[:at] + long[at + 1 :] == short for at in range(len(long)))


def _joined(clauses: Iterable[str]) -> str:
    clauses = list(clauses)
    return "; ".join(clauses[:_TOLD]) + "; and more" * (len(clauses) > _TOLD)
