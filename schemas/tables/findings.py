"""Collects the faults and warnings of a set of tables, so that all are reported at once."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from copy import copy, deepcopy
from itertools import chain, islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.seasons import calendar_years, season_notice
from engine.core.words import counted
from schemas.tables.raw import RawTable, shown

LISTED_FAULTS = 100
_LISTED_EXAMPLES = 5
_NO_ROWS = pd.Index([], dtype="int64")

# What an entry of a mapping stands for: a table, and a column and its value or None and a header.
Place = tuple[str, str | None, str]
Message = str | Callable[[pd.Index], Iterable[str]]


class Findings:
    """Rows are named by their numbers, from 1, which are the index of every checked frame."""

    def __init__(self) -> None:
        self.count = 0
        self.ignored: list[str] = []  # the sheets and files that were taken for no table
        self.calendar_years = False  # whether a season is labelled by one year
        self.met: set[Place] = set()  # those that the tables hold
        self._kinds: list[list[Fault]] = []
        self._notices: dict[tuple[str, int | None] | Notice, list[str]] = {}
        self._sources: dict[str, RawTable] = {}
        self._cells: dict[tuple[str, str], Sequence[Any]] = {}
        self._spoiled: dict[str, dict[str | None, pd.Index]] = {}
        self._refused: set[str | None] = set()

    def branch(self) -> "Findings":
        """A copy, for a reading that may be given up."""
        other = copy(self)
        for name, held in vars(self).items():
            setattr(other, name, (copy if name in ("_sources", "_cells") else deepcopy)(held))
        return other

    def fault(
        self, message: str, table: str | None = None, column: str | None = None, value: Any = None
    ) -> None:
        """A fault of a whole table or column."""
        self.count += 1
        self._refused.add(table)
        self._kinds.append([Fault(message, table, None, column, shown(value))])

    def fault_rows(
        self, table: str, rows: pd.Series | pd.Index, column: str | None, message: Message
    ) -> None:
        """A fault in each of `rows`: their numbers, or a mask. A cell is faulted only once.

        `message` is a sentence, or a function from some of the row numbers to a sentence each.
        """
        numbers = _numbers(rows)
        if numbers.empty:
            return
        numbers = numbers.difference(self.spoiled(table, column)).sort_values()
        if numbers.empty:
            return
        self.spoil(table, numbers, column)
        self.count += len(numbers)
        listed = numbers[:LISTED_FAULTS]
        texts = [message] * len(listed) if isinstance(message, str) else message(listed)
        self._kinds.append(
            [self._at(table, int(n), column, text) for n, text in zip(listed, texts, strict=True)]
        )

    def warn(self, code: str, message: str, season: int | None = None) -> None:
        """A warning. Those of one code and season are joined into one."""
        messages = self._notices.setdefault((code, season), [])
        if message not in messages:
            messages.append(message)

    def add(self, notice: Notice) -> None:
        """A finished warning, which is kept as it is."""
        self._notices.setdefault(notice, [])

    def warn_rows(
        self, code: str, table: str, frame: pd.DataFrame, rows: pd.Series | pd.Index, message: str
    ) -> None:
        """One warning a season, which starts "In 3 rows of effort (4, 9, 12), " + `message`."""
        numbers = _numbers(rows)
        if numbers.empty:
            return
        every = numbers.to_numpy()
        groups: dict[Any, np.ndarray] = {None: every}
        if "season" in frame:
            seasons = frame["season"].to_numpy()[frame.index.get_indexer(numbers)]
            if ((seasons >= 1000) & (seasons <= 9999)).all():
                groups = {season: every[seasons == season] for season in np.unique(seasons)}
        for season, group in groups.items():
            where = f"{counted(len(group), 'row')} of {table} ({listing(group)})"
            self.warn(code, f"In {where}, {message}", None if season is None else int(season))

    def spoil(self, table: str, rows: pd.Index, column: str | None) -> None:
        """Mark cells as unsound, so that no further fault is laid on them."""
        self._spoiled.setdefault(table, {})[column] = rows.union(self.spoiled(table, column))

    def spoiled(self, table: str, *columns: str | None) -> pd.Index:
        """The rows with a fault in one of `columns`, or in any column if none is named."""
        by_column = self._spoiled.get(table, {})
        found = [by_column[name] for name in columns or by_column if name in by_column]
        return pd.Index(np.unique(np.concatenate(found)), dtype="int64") if found else _NO_ROWS

    def is_refused(self, table: str) -> bool:
        """Whether the table as a whole, or one of its columns, has a fault."""
        return table in self._refused

    def cite(self, table: str, source: RawTable, cells: dict[str, Sequence[Any]]) -> None:
        """Keep a table as it was written, so that a fault can quote its cell and name its line."""
        self._sources[table] = source
        self._cells.update({(table, column): values for column, values in cells.items()})

    def notices(self) -> tuple[Notice, ...]:
        """The warnings, in the order in which they were found."""
        with calendar_years(True) if self.calendar_years else nullcontext():
            return tuple(
                key if isinstance(key, Notice) else _notice(*key, " ".join(texts))
                for key, texts in self._notices.items()
            )

    def refuse_if_any(self) -> None:
        """Raise InvalidInput. The kinds of fault take turns, so that the cap hides no kind."""
        if self.count:
            in_turn = filter(None, chain.from_iterable(zip_longest(*self._kinds)))
            listed = list(islice(in_turn, LISTED_FAULTS))
            listed.sort(key=lambda fault: (fault.table or "", fault.row or 0))
            raise InvalidInput(listed, self.count, self.notices())

    def _at(self, table: str, row: int, column: str | None, message: str) -> Fault:
        cells = self._cells.get((table, column or ""))
        lines = self._sources[table].lines if table in self._sources else None
        if lines is not None and lines[row - 1] != row + 1:
            message += f" This is line {lines[row - 1]} of the file."
        return Fault(message, table, row, column, None if cells is None else shown(cells[row - 1]))


def listing(items: Sequence[Any] | pd.Index | np.ndarray) -> str:
    """The first few items, for a message."""
    first = ", ".join(str(shown(item)) for item in items[:_LISTED_EXAMPLES])
    return first + (", ..." if len(items) > _LISTED_EXAMPLES else "")


def _notice(code: str, season: int | None, message: str) -> Notice:
    return Notice(code, message) if season is None else season_notice(code, season, message)


def _numbers(rows: pd.Series | pd.Index) -> pd.Index:
    return rows.index[rows.to_numpy(bool, na_value=False)] if isinstance(rows, pd.Series) else rows
