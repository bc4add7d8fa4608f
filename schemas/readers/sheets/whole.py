"""xls and ods files, all of whose sheets calamine reads at once.

It believes the sizes that such a file claims, and ends the process if that much memory is not to
be had. So it runs in a process of its own, which may take only what the scan found to be needed.
"""

import pickle
import subprocess
import sys
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from schemas.base.limits import current
from schemas.readers.sheets.marks import Marks, Row, Unreadable

_LEAST_BYTES = 2**28
_BYTES_A_CELL = 200
_COPIES_OF_FILE = 8
_LEAST_SECONDS = 60
_BYTES_A_SECOND = 10**6
# `cells` is the limit for one table. All of a workbook's sheets get this many times more.
_TABLES = 2


class WholeBook:
    """`marks` has the scan of each sheet, in order, and `size` is the file's once unzipped."""

    def __init__(self, data: bytes, size: int, marks: Sequence[Marks]) -> None:
        cells = sum(each.height * each.width for each in marks)
        current().enforce("cells", cells // _TABLES, "cells in the sheets of the workbook")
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
