"""What a scan of one sheet finds, and the sheet's rows once that is put back into them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import Any

from schemas.base.limits import current
from schemas.readers.grid import least_rows

# Stands in a cell whose formula has no result. No cell of a workbook can hold a NUL.
UNCALCULATED = "\0uncalculated"

Row = list[Any]
# The first and the last row and column of merged cells, from 0.
Merge = tuple[tuple[int, int], tuple[int, int]]


class Unreadable(ValueError):
    """A workbook cannot be read, for a known cause. The message follows "cannot be read:"."""


PROTECTED = "it is protected by a password. Save it without one"
_MOST_SHEETS = 10_000  # as many as a zip file may have parts


def enforce_sheets(count: int) -> None:
    """Refuse a list of sheets that is too long to go through."""
    if count > _MOST_SHEETS:
        raise Unreadable(f"it holds more than {_MOST_SHEETS:,} sheets")


def enforce_filled_rows(count: int) -> None:
    """The header is not yet found, so every filled row but the first counts against the limit."""
    current().enforce("rows", count - 1, "rows in a sheet")


@dataclass(frozen=True)
class _Padded:
    digits: int


class Marks:
    """Rows and columns count from 0.

    `is_stale` says that the workbook was never calculated by a spreadsheet program.
    """

    def __init__(self, is_stale: bool = False) -> None:
        self.is_stale = is_stale
        self.height = self.width = 0
        self.merges: list[Merge] = []
        self._cells: dict[int, dict[int, Any]] = defaultdict(dict)
        self._blank_results: dict[int, list[int]] = defaultdict(list)
        self._calculated: set[int] = set()
        self._heights: dict[int, int] = {}
        self._widths: dict[tuple[int, int], int] = {}

    @property
    def cells(self) -> int:
        return self.height * self.width

    def reach(self, row: int, column: int) -> None:
        """A cell holds something. calamine will set memory aside for all above and left of it."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            limits = current()
            limits.enforce("rows", least_rows(self.height), "rows in a sheet")
            limits.enforce("columns", self.width, "columns in a sheet")
            limits.enforce("cells", self.cells, "cells in a sheet")

    def repeat(self, rows: range, columns: range) -> None:
        """The first of these cells stands for them all, and so does its mark."""
        self._heights[rows.start] = len(rows)
        self._widths[rows.start, columns.start] = len(columns)

    def error(self, row: int, column: int, shown: str) -> None:
        """A cell shows an error, such as #DIV/0!, which calamine gives as empty."""
        self._cells[row][column] = "" if shown == "#N/A" else shown

    def padded(self, row: int, column: int, digits: int) -> None:
        """A number is shown with leading zeros, as 007."""
        self._cells[row].setdefault(column, _Padded(digits))

    def formula(self, row: int, column: int, has_result: bool, is_blank: bool) -> None:
        """A cell has a formula. A result that is 0 or empty may only be holding the place."""
        if not has_result:
            self._cells[row][column] = UNCALCULATED
        elif is_blank:
            self._blank_results[column].append(row)
        else:
            self._calculated.add(column)

    def applied(self, rows: Iterable[Row]) -> Iterable[Row]:
        """The rows as the spreadsheet shows them."""
        # A writer that gave some of a column's formulas their results gave the zeros too.
        for column in self._blank_results.keys() - self._calculated if self.is_stale else ():
            for row in self._blank_results[column]:
                self._cells[row][column] = UNCALCULATED
        if self._cells:
            rows = self._with_cells(rows)
        return self._with_merges(rows) if self.merges else rows

    def _with_cells(self, rows: Iterable[Row]) -> Iterator[Row]:
        every: Iterable[Row] = islice(chain(rows, repeat([])), self.height)
        first = 0
        for number, row in enumerate(every):
            if number >= first + self._heights.get(first, 1):
                first = number
            cells = row + [""] * (self.width - len(row))
            for column, mark in self._cells.get(first, {}).items():
                width = self._widths.get((first, column), 1)
                cells[column : column + width] = [_shown(cells[column], mark)] * width
            yield cells

    def _with_merges(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Cells merged down a column show one value for all their rows."""
        starts: dict[int, dict[int, int]] = defaultdict(dict)
        for (first, column), (last, _) in self.merges:
            starts[first][column] = last
        carried: dict[int, tuple[int, Any]] = {}
        for number, cells in enumerate(rows):
            carried = {column: held for column, held in carried.items() if held[0] >= number}
            if carried and cells.count("") < len(cells):
                for column, (_, value) in carried.items():
                    cells[column] = value
            for column, last in starts.get(number, {}).items():
                if column < len(cells):
                    carried[column] = (last, cells[column])
            yield cells


def _shown(value: Any, mark: Any) -> Any:
    if not isinstance(mark, _Padded):
        return mark
    is_whole = type(value) in (int, float) and value % 1 == 0
    return str(int(value)).zfill(mark.digits) if is_whole else value
