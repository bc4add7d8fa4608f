"""xls and ods files. calamine reads all of their sheets, so those not in use are emptied first.

It believes the sizes that such a file claims, and ends the process if that much memory is not to
be had. So it runs in a process of its own, which may take only what the scan found to be needed.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import nullcontext, suppress
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Protocol

from schemas.base.limits import LimitExceeded, current
from schemas.readers.sheets.marks import Marks, Row, Unreadable

_LEAST_BYTES = 2**28
_BYTES_A_CELL = 200
_COPIES_OF_FILE = 8
_LEAST_SECONDS = 60
_BYTES_A_SECOND = 10**6
# `cells` is the limit for one table. All of a workbook's sheets get this many times more.
_TABLES = 2


class Divisible(Protocol):
    """A file whose sheets, counted from 0, can be taken one by one."""

    names: list[str]

    def holds_anything(self, number: int) -> bool: ...
    def scan_ends(self, number: int) -> Marks: ...
    def scan(self, number: int) -> Marks: ...
    def only(self, numbers: Collection[int]) -> bytes: ...


class SheetsInUse:
    """The sheets that have been measured are scanned and read together, when one is asked for."""

    def __init__(self, file: Divisible) -> None:
        self._file = file
        self._numbers = {name: n for n, name in enumerate(file.names) if file.holds_anything(n)}
        self._ends = cache(file.scan_ends)
        self._waiting: set[int] = set()
        self._read: dict[int, Callable[[], Iterable[Row]]] = {}
        self._cells = 0

    def titles(self) -> list[str]:
        """The names of the sheets that hold anything."""
        return list(self._numbers)

    def measure(self, title: str) -> None:
        """Refuse a sheet that is plainly past a limit."""
        self._ends(self._numbers[title])
        self._waiting.add(self._numbers[title])

    def measure_together(self, titles: Iterable[str]) -> None:
        """Refuse sheets that are too large together. One that is so alone may never be read."""
        cells = 0
        for title in titles:
            with suppress(LimitExceeded):
                cells += self._ends(self._numbers[title]).cells
            _enforce_total(cells)

    def rows(self, title: str) -> Iterable[Row]:
        """One sheet's rows, from its first row and column."""
        self.measure(title)
        if (number := self._numbers[title]) not in self._read:
            self._read_waiting(number)
        return self._read[number]()

    def _read_waiting(self, asked: int) -> None:
        others, self._waiting = self._waiting - self._read.keys() - {asked}, set()
        scanned: dict[int, Marks] = {}
        for number in asked, *others:
            # Another sheet is refused in its own turn, if that comes.
            with nullcontext() if number == asked else suppress(LimitExceeded):
                scanned[number] = self._file.scan(number)
                self._cells += scanned[number].cells
            _enforce_total(self._cells)
        data = self._file.only(scanned)
        marks = [scanned.get(number) or Marks() for number in range(len(self._file.names))]
        book = WholeBook(data, len(data), marks)
        filled = (number for number, each in enumerate(marks) if each.height)
        self._read |= dict.fromkeys(scanned, list)
        for number, name in zip(filled, book.titles(), strict=True):
            self._read[number] = partial(book.rows, name)


class WholeBook:
    """`marks` has the scan of each sheet, in order, and `size` is the file's once unzipped."""

    def __init__(self, data: bytes, size: int, marks: Sequence[Marks]) -> None:
        cells = sum(each.cells for each in marks)
        _enforce_total(cells)
        sheets = _read_apart(data, size, cells)
        self._sheets = {}
        for (title, rows, merges), own in zip(sheets, marks, strict=True):
            own.merges += merges
            if own.height:
                self._sheets[title] = (rows, own)

    def titles(self) -> list[str]:
        """The names of the sheets that hold anything."""
        return list(self._sheets)

    def rows(self, title: str) -> Iterable[Row]:
        """One sheet's rows, from its first row and column."""
        rows, marks = self._sheets[title]
        return marks.applied(rows)


def _enforce_total(cells: int) -> None:
    current().enforce("cells", cells // _TABLES, "cells in the sheets of the workbook")


def _read_apart(data: bytes, size: int, cells: int) -> list[tuple[str, list[Row], list]]:
    spec = find_spec("python_calamine")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("python-calamine is not installed")
    memory = _LEAST_BYTES + _BYTES_A_CELL * cells + _COPIES_OF_FILE * size
    script = Path(__file__).with_name("read_apart.py")
    packages = Path(spec.origin).parents[1]
    command = [sys.executable, "-I", "-S", str(script), str(packages), str(memory)]
    seconds = _LEAST_SECONDS + size / _BYTES_A_SECOND
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=seconds, check=True)
    except subprocess.SubprocessError:
        raise Unreadable("it is damaged, or unfolds to far more than its size") from None
    return pickle.loads(done.stdout)
