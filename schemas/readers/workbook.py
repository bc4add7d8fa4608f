"""xlsx, xls and ods workbooks. A cell is read as the spreadsheet last calculated and showed it.

Libraries that write formulas without calculating them save no result, or a zero. In such a file, a
zero is believed only if another formula in its column has some other result.
"""

import datetime
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

import pandera.pandas as pa

from engine.core.problems import Refusal
from schemas.base.limits import LimitExceeded, current
from schemas.readers.archive import OLD_OFFICE, CannotUnzip, open_zip
from schemas.readers.grid import LINES_ABOVE_HEADER, Line, grid_table, header_score, unreadable
from schemas.readers.sheets.marks import UNCALCULATED, Unreadable
from schemas.readers.sheets.ods import Ods
from schemas.readers.sheets.whole import SheetsInUse
from schemas.readers.sheets.xls import Xls
from schemas.readers.sheets.xlsx import Xlsx
from schemas.tables import Findings
from schemas.tables.headers import plain, spellings
from schemas.tables.raw import RawTable, enforce_length, shown

_MIDNIGHT = datetime.time()


class Workbook:
    """An uploaded or local workbook. `size` is in bytes, once unzipped."""

    def __init__(self, data: bytes, filename: str) -> None:
        self._filename = filename
        self._book: Xlsx | SheetsInUse
        with self._reading():
            archive = None if data.startswith(OLD_OFFICE) else open_zip(data)
            self.size = sum(p.file_size for p in archive.infolist()) if archive else len(data)
            current().enforce("workbook_bytes", self.size, "bytes in the workbook, once unzipped")
            if archive is None:
                self._book = SheetsInUse(Xls(data))
            elif _is_open_document(archive):
                self._book = SheetsInUse(Ods(archive))
            else:
                self._book = Xlsx(archive)

    def titles(self) -> list[str]:
        """The names of the sheets that hold anything."""
        with self._reading():
            return self._book.titles()

    def measure(self, title: str, table: str) -> None:
        """Refuse a sheet that is plainly past a limit, before any is read."""
        with self._reading(table):
            self._book.measure(title)

    def measure_together(self, titles: Iterable[str]) -> None:
        """Refuse sheets that may all have to be read at once, if together they are too large."""
        if isinstance(self._book, SheetsInUse):
            with self._reading():
                self._book.measure_together(titles)

    def with_header(self, titles: Sequence[str], schema: pa.DataFrameSchema) -> list[str]:
        """The sheets that have a table's header. One past a limit matters only if none has."""
        for title in titles:
            with suppress(LimitExceeded):
                self.measure(title, str(schema.name))
        found, too_large = [], None
        for title in titles:
            try:
                found += [title] * self.has_header(title, schema)
            except LimitExceeded as refusal:
                too_large = refusal
        if too_large and not found:
            raise too_large
        return found

    def table(self, title: str, schema: pa.DataFrameSchema, findings: Findings) -> RawTable:
        """One sheet. It is refused if a column that we read has a formula with no result."""
        table = str(schema.name)
        lines = self._rows(title, table)
        raw = grid_table(lines, schema, findings, "sheet", lambda cells: _values(cells, table))
        known = spellings(schema)
        for header, cells in zip(raw.headers, raw.columns, strict=True):
            if header == UNCALCULATED or (plain(header) in known and UNCALCULATED in cells):
                where = "its header" if header == UNCALCULATED else f"the column {shown(header)}"
                cause = (
                    f"the sheet {shown(title)} has formulas that were never calculated, in {where}."
                    " Open it in a spreadsheet program, recalculate all, and save it again"
                )
                raise unreadable(self._filename, cause, table)
        return raw

    def has_header(self, title: str, schema: pa.DataFrameSchema) -> bool:
        """Whether one of a sheet's opening rows names several of a table's columns.

        Common names do not count, since a sheet of totals has them too.
        """
        opening = islice(self._rows(title, str(schema.name)), LINES_ABOVE_HEADER)
        return any(header_score(cells, schema, takes_common=False) > 1 for _, cells in opening)

    def _rows(self, title: str, table: str) -> Iterator[Line]:
        with self._reading(table):
            yield from enumerate(self._book.rows(title), 1)

    @contextmanager
    def _reading(self, table: str | None = None) -> Iterator[None]:
        try:
            yield
        except (Unreadable, CannotUnzip) as known:
            raise unreadable(self._filename, str(known), table) from None
        except (Refusal, MemoryError, ImportError, OSError):
            raise
        except BaseException as error:  # a damaged file can fail in any way, even by Rust's panic
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            cause = "it is not a workbook (xlsx, xls or ods), or it is damaged"
            raise unreadable(self._filename, cause, table) from error


def _is_open_document(archive: zipfile.ZipFile) -> bool:
    names = archive.namelist()
    if "xl/workbook.bin" in names:
        raise Unreadable("it is a binary workbook (xlsb). Save it as xlsx")
    return "mimetype" in names or "content.xml" in names


def _values(cells: Sequence[Any], table: str) -> Iterable[Any]:
    """Some cells of a column. calamine gives a gap as "", 7 as 7.0, and midnight as a date."""
    kinds = set(map(type, cells))
    if kinds == {float}:
        return map({c: int(c) for c in set(cells) if c.is_integer()}.get, cells, cells)
    if float in kinds:
        cells = [int(c) if type(c) is float and c.is_integer() else c for c in cells]
    if datetime.date in kinds:
        combine = datetime.datetime.combine
        cells = [combine(c, _MIDNIGHT) if type(c) is datetime.date else c for c in cells]
    if str in kinds:
        # Equal texts share one object, which keeps a large file small in memory.
        texts = {cell: cell or None for cell in set(cells) if type(cell) is str}
        enforce_length(table, max(map(len, texts)))
        return map(texts.get, cells, cells)
    return cells
