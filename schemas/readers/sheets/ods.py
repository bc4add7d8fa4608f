"""Scans an OpenDocument spreadsheet for its extent, errors, formulas, merges and leading zeros."""

import re
import zipfile
from itertools import product

from schemas.base.limits import current
from schemas.readers.archive import unzipped
from schemas.readers.sheets.marks import PROTECTED, Marks, Unreadable
from schemas.readers.sheets.xml_parts import Attributes, walk

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|Err:\d+")
_PADDED = re.compile(r"0\d+", re.ASCII)


def scan_ods(archive: zipfile.ZipFile) -> list[Marks]:
    """The marks of each sheet, in order."""
    for name in "content.xml", "META-INF/manifest.xml":
        if name not in archive.namelist():
            raise Unreadable(f"it is an OpenDocument file that lacks its {name}")
    if b"encryption-data" in unzipped(archive, archive.getinfo("META-INF/manifest.xml")):
        raise Unreadable(PROTECTED)
    xml = unzipped(archive, archive.getinfo("content.xml"))
    current().enforce("cells", xml.count(b"<table:table-") // 2, "cells in the workbook")
    scan = _Scan()
    walk(xml, scan.start, scan.end, scan.pieces.append)
    if not scan.sheets:
        raise Unreadable("it is an OpenDocument file that holds no sheets")
    return scan.sheets


class _Scan:
    """A row or a cell may stand for many that are alike."""

    def __init__(self) -> None:
        self.sheets: list[Marks] = []
        self.pieces: list[str] = []
        self._rows = self._columns = range(0)
        self._cell: Attributes = {}
        self._has_text = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self._columns = _next(self._columns, attributes.get("table:number-columns-repeated"))
            self._cell, self._has_text = attributes, False
        elif name == "text:p":
            self._has_text = True
            self.pieces.clear()  # a comment comes before the cell's own text
        elif name == "table:table-row":
            self._rows = _next(self._rows, attributes.get("table:number-rows-repeated"))
            self._columns = range(0)
        elif name == "table:table":
            self.sheets.append(Marks())
            self._rows = range(0)

    def end(self, name: str) -> None:
        if name in _CELLS and self._cell.keys() & {"office:value-type", "table:formula"}:
            self._mark(self.sheets[-1], "".join(self.pieces).strip() * self._has_text)

    def _mark(self, marks: Marks, text: str) -> None:
        cell = self._cell
        marks.reach(self._rows[-1], self._columns[-1])
        places = product(self._rows, self._columns)
        if (spanned := int(cell.get("table:number-rows-spanned", 1))) > 1:
            row, column = self._rows[0], self._columns[0]
            marks.merges.append(((row, column), (row + spanned - 1, column)))
        is_formula = "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (is_formula and _ERROR.fullmatch(text)):
            for place in places:
                marks.error(*place, text if text.startswith("#") else "#VALUE!")
        elif is_formula and not self._has_text and cell.get("office:value", "0") in ("0", "0.0"):
            # A program that calculates a formula also saves its result as it is shown.
            for place in places if cell.get("office:value-type", "float") == "float" else ():
                marks.formula(*place, has_result=False, is_blank=True)
        elif cell.get("office:value-type") == "float" and _PADDED.fullmatch(text):
            for place in places:
                marks.padded(*place, len(text))


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + max(int(repeats or 1), 1))
