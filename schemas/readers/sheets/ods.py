"""Scans an OpenDocument spreadsheet for its extent, errors, formulas, merges and leading zeros."""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from xml.parsers.expat import ExpatError

from schemas.base.limits import current
from schemas.readers.archive import unzipped
from schemas.readers.sheets.marks import (
    PROTECTED,
    Marks,
    Unreadable,
    enforce_filled_rows,
    enforce_sheets,
)
from schemas.readers.sheets.xml_parts import Attributes, enforce_rows, walk

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|Err:\d+")
_PADDED = re.compile(r"0\d+", re.ASCII)
_SHEET_START = re.compile(rb"""<table:table\s(?:[^>"']|"[^"]*"|'[^']*')*+>""")
_SHEET_END, _ROW_START, _ROW_END = b"</table:table>", b"<table:table-row", b"</table:table-row>"
_VALUE, _FORMULA = b"office:value-type", b"table:formula"
_TEXT = re.compile(rb"<text:p>[^<]")
_REPEATED_ROWS = re.compile(rb'number-rows-repeated="(\d{1,18})"')
_MANIFEST = "META-INF/manifest.xml"
_KIND = "application/vnd.oasis.opendocument.spreadsheet"


def scan_ods(archive: zipfile.ZipFile) -> list[Marks]:
    """The marks of each sheet, in order."""
    book = Ods(archive)
    return [book.scan(number) for number in range(len(book.names))]


class Ods:
    """All the sheets are in one part, which is cut up so that only those in use are parsed."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        for name in "content.xml", _MANIFEST:
            if name not in archive.namelist():
                raise Unreadable(f"it is an OpenDocument file that lacks its {name}")
        if b"encryption-data" in unzipped(archive, archive.getinfo(_MANIFEST)):
            raise Unreadable(PROTECTED)
        self._xml = unzipped(archive, archive.getinfo("content.xml"))
        self._spans = list(_sheet_spans(self._xml))
        self.names: list[str] = []

        def start(name: str, attributes: Attributes) -> None:
            if name == "table:table":
                self.names.append(attributes["table:name"])

        walk(self._content(()), start)
        if len(self.names) != len(self._spans):
            raise ValueError("the sheets are not where they seem to be")
        if not self.names:
            raise Unreadable("it is an OpenDocument file that holds no sheets")

    def holds_anything(self, number: int) -> bool:
        return any(self._xml.find(sign, *self._spans[number]) >= 0 for sign in (_VALUE, _FORMULA))

    def scan_ends(self, number: int) -> Marks:
        return _scan_ends(self._xml[slice(*self._spans[number])])

    def scan(self, number: int) -> Marks:
        return _Scan().of(b"<sheet>%b</sheet>" % self._xml[slice(*self._spans[number])])

    def only(self, numbers: Collection[int]) -> bytes:
        """The file with its other sheets emptied."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            archive.writestr("mimetype", _KIND)
            archive.writestr(_MANIFEST, "<manifest/>")
            archive.writestr("content.xml", self._content(numbers))
        return packed.getvalue()

    def _content(self, numbers: Collection[int]) -> bytes:
        cuts = [end for n, span in enumerate(self._spans) if n not in numbers for end in span]
        ends, xml = [0, *cuts, len(self._xml)], memoryview(self._xml)
        return b"".join(xml[a:b] for a, b in zip(ends[::2], ends[1::2], strict=True))


def _sheet_spans(xml: bytes) -> Iterator[tuple[int, int]]:
    """Where each sheet's rows start and end."""
    end = count = 0
    while found := _SHEET_START.search(xml, end):
        enforce_sheets(count := count + 1)
        end = found.end() if found[0].endswith(b"/>") else xml.index(_SHEET_END, found.end())
        yield found.end(), end


def _scan_ends(xml: bytes) -> Marks:
    """The first and last filled rows show at once that most oversized sheets are so."""
    probe = _Scan()
    places = {xml.find(_VALUE), xml.rfind(_VALUE)} - {-1}
    for start in sorted({xml.rfind(_ROW_START, 0, place) for place in places}):
        end = xml.find(_ROW_END, start)
        repeats = (int(each[1]) - 1 for each in _REPEATED_ROWS.finditer(xml, 0, start))
        above = xml.count(_ROW_END, 0, start) + sum(repeats)
        probe.rows = range(above)
        with suppress(ExpatError):  # which is for the whole scan to report
            probe.of(xml[start:end] + _ROW_END)
    if probe.marks.height > current().rows:
        enforce_rows(xml, _TEXT, _ROW_END)
    return probe.marks


class _Scan:
    """A row or a cell may stand for many that are alike."""

    def __init__(self) -> None:
        self.marks = Marks()
        self.rows = self._columns = range(0)
        self.filled = self._characters = self._spaces = 0
        self._pieces: list[str] = []
        self._cell: Attributes = {}
        self._has_text = self._is_counted = False

    def of(self, xml: bytes) -> Marks:
        walk(xml, self._start, self._end, self._pieces.append)
        return self.marks

    def _start(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self._columns = _next(self._columns, attributes.get("table:number-columns-repeated"))
            self._cell, self._has_text, self._spaces = attributes, False, 0
        elif name == "text:p":
            self._has_text = True
            self._pieces.clear()  # a comment comes before the cell's own text
        elif name == "table:table-row":
            self.rows = _next(self.rows, attributes.get("table:number-rows-repeated"))
            self._columns, self._is_counted = range(0), False
        elif name == "text:s":
            self._spaces += int(attributes.get("text:c", 1))

    def _end(self, name: str) -> None:
        if name in _CELLS and ("office:value-type" in self._cell or "table:formula" in self._cell):
            text = "".join(self._pieces).strip() if self._has_text else ""
            self.marks.reach(self.rows.stop - 1, self._columns.stop - 1)
            self._count(text)
            self._mark(self.rows.start, self._columns.start, text)

    def _count(self, text: str) -> None:
        if text and not self._is_counted:
            self.filled, self._is_counted = self.filled + len(self.rows), True
            enforce_filled_rows(self.filled)
        repeats = len(self.rows) * len(self._columns)
        if repeats > 1 or self._spaces:
            # calamine makes a copy of a text for each cell that it stands for.
            length = max(len(text) + self._spaces, len(self._cell.get("office:string-value", "")))
            self._characters += repeats * length
            current().enforce("workbook_bytes", self._characters, "characters in a sheet")
            self.marks.repeat(self.rows, self._columns)

    def _mark(self, row: int, column: int, text: str) -> None:
        cell, marks = self._cell, self.marks
        if (spanned := int(cell.get("table:number-rows-spanned", 1))) > 1:
            marks.merges.append(((row, column), (row + spanned - 1, column)))
        is_formula = "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (is_formula and _ERROR.fullmatch(text)):
            marks.error(row, column, text if text.startswith("#") else "#VALUE!")
        elif is_formula and not self._has_text and cell.get("office:value", "0") in ("0", "0.0"):
            # A program that calculates a formula also saves its result as it is shown.
            if cell.get("office:value-type", "float") == "float":
                marks.formula(row, column, has_result=False, is_blank=True)
        elif cell.get("office:value-type") == "float" and _PADDED.fullmatch(text):
            marks.padded(row, column, len(text))


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + max(int(repeats or 1), 1))
