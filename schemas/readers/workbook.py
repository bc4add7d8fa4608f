"""xlsx workbooks. Their size is checked before unzipping, and sheets are read as streams."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import pandera.pandas as pa

from engine.core.problems import Refusal
from schemas.base.limits import current
from schemas.readers.grid import (
    LINES_ABOVE_HEADER,
    Line,
    grid_table,
    header_score,
    least_rows,
    unreadable,
)
from schemas.tables import Findings
from schemas.tables.raw import RawTable, enforce_length, enforce_size, shown

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_UNCALCULATED = re.compile(rb"(?:</f>|<f\b[^<>]{0,200}/>)(?:<v ?/>|<v></v>)?</c>")
_TEXT_RESULT = re.compile(rb'<c [^<>]*t="str"[^<>]*><f[^<>]*>[^<>]*$')
_CELL = re.compile(rb"[<:]c[ />]")
_BLOCK = 2**20
# Styles, shared strings and the like are held in memory whole, at many times their size.
_SHARE_OF_STRINGS = 8
_SHARE_OF_OTHER_PARTS = 64


class Workbook:
    """An uploaded or local xlsx file."""

    def __init__(self, data: bytes, filename: str) -> None:
        import openpyxl

        warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions
        self._filename = filename
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            _enforce_unzipped_size(self._archive)
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            self._sheets = {sheet.title: sheet for sheet in book.worksheets}

    def titles(self) -> list[str]:
        """The names of the sheets that hold anything."""
        with self._reading():
            return [title for title, sheet in self._sheets.items() if b"</c>" in self._start(sheet)]

    def table(self, title: str, schema: pa.DataFrameSchema, findings: Findings) -> RawTable:
        """One sheet, with each cell's value as the spreadsheet last calculated it."""
        return grid_table(self._rows(title, str(schema.name)), schema, findings, "sheet")

    def has_header(self, title: str, schema: pa.DataFrameSchema) -> bool:
        """Whether one of a sheet's opening rows names several of a table's columns."""
        opening = islice(self._rows(title, str(schema.name)), LINES_ABOVE_HEADER)
        return any(header_score(cells, schema) > 1 for _, cells in opening)

    def _start(self, sheet: Any) -> bytes:
        with self._archive.open(sheet._worksheet_path) as part:
            return part.read(_BLOCK).replace(b":c>", b"</c>")

    def _rows(self, title: str, table: str) -> Iterator[Line]:
        sheet = self._sheets[title]
        with self._reading(table):
            merged = self._scan(sheet, table)
            # A sheet may claim any size, and openpyxl would pad or cut the rows to match.
            sheet.reset_dimensions()
            carried: dict[int, tuple[int, Any]] = {}
            seen = 0
            for line, row in enumerate(sheet.iter_rows(), 1):
                if not row:
                    yield line, ()
                    continue
                seen += len(row)
                current().enforce("cells", seen, "cells", table)
                cells = [None if cell.value is None else _value(cell, table) for cell in row]
                while cells and cells[-1] is None:
                    cells.pop()
                enforce_size(table, 0, len(cells))
                # Cells merged down a column show one value for all their rows.
                carried = {column: held for column, held in carried.items() if held[0] >= line}
                for column, (_, value) in carried.items() if cells else ():
                    cells += [None] * (column + 1 - len(cells))
                    cells[column] = value
                for column, last in merged.get(line, ()):
                    if column < len(cells):
                        carried[column] = (last, cells[column])
                yield line, cells

    def _scan(self, sheet: Any, table: str) -> dict[int, list[tuple[int, int]]]:
        """What openpyxl's streams leave out: merged cells, and formulas that have no value.

        Gives, for each first row of a merge, its column and its last row.
        """
        from openpyxl.utils import column_index_from_string

        merged: dict[int, list[tuple[int, int]]] = {}
        with self._archive.open(sheet._worksheet_path) as part:
            tail = b""
            while block := part.read(_BLOCK):
                xml = tail + block
                for found in _UNCALCULATED.finditer(xml, max(len(tail) - 20, 0)):
                    if not _TEXT_RESULT.search(xml[max(found.start() - 2000, 0) : found.start()]):
                        cause = (
                            f"the sheet {shown(sheet.title)} has formulas that were never"
                            " calculated. Open it in a spreadsheet program and save it again"
                        )
                        raise unreadable(self._filename, cause, table)
                for letters, first, last in _MERGED.findall(xml):
                    column = column_index_from_string(letters.decode()) - 1
                    merged.setdefault(int(first), []).append((column, int(last)))
                tail = xml[-2000:]
        return merged

    @contextmanager
    def _reading(self, table: str | None = None) -> Iterator[None]:
        try:
            yield
        except (Refusal, MemoryError):
            raise
        except Exception as error:  # openpyxl has no error of its own for a damaged file
            cause = "it is not an xlsx workbook, or it is damaged"
            raise unreadable(self._filename, cause, table) from error


def _enforce_unzipped_size(archive: zipfile.ZipFile) -> None:
    # zipfile never gives more of a part than the size that is declared for it.
    limits = current()
    parts = archive.infolist()
    total = sum(part.file_size for part in parts)
    limits.enforce("workbook_bytes", total, "bytes in the workbook, once unzipped")
    for part in parts:
        name = part.filename.lower()
        if part.file_size <= _BLOCK or re.search("media/|pivot|calcchain", name):
            continue
        if "worksheets/" in name:
            _enforce_sheet_size(archive, part)
        else:
            share = _SHARE_OF_STRINGS if "strings" in name else _SHARE_OF_OTHER_PARTS
            what = f"bytes in {shown(part.filename)}, which may take 1/{share} of a workbook"
            limits.enforce("workbook_bytes", part.file_size * share, what)


def _enforce_sheet_size(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    """Counts tags, since openpyxl would take minutes, and holds a whole row in memory."""
    limits = current()
    rows = cells = 0
    with archive.open(part) as stream:
        while block := stream.read(_BLOCK):
            new_rows, new_cells = block.count(b"<row"), len(_CELL.findall(block))
            if len(block) == _BLOCK and not new_rows and b":row" not in block:
                limits.enforce("columns", new_cells, "columns in a sheet")
            rows, cells = rows + new_rows, cells + new_cells
            limits.enforce("rows", least_rows(rows), "rows in a sheet")
            limits.enforce("cells", cells, "cells in a sheet")


def _value(cell: Any, table: str) -> Any:
    value = cell.value
    if type(value) is str:
        if cell.data_type == "e" and value == "#N/A":
            return None
        enforce_length(table, len(value))
    elif type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # shown as 007
    return value
