"""Scans the XML of an xlsx sheet for its extent, errors, formulas and leading zeros."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from string import ascii_uppercase

from schemas.base.limits import current
from schemas.readers.grid import least_rows
from schemas.readers.sheets.marks import Marks
from schemas.readers.sheets.xml_parts import Attributes, enforce_rows, local, walk

# Matches the start of every cell, and gives the column of one that is written in the usual way
# and is no error. Each pattern starts with a letter, for which a search is quickest.
_USUAL_END = rb'\d+"(?: s="\d+")?(?: t="(?:[nsbd]|str|inlineStr)")? ?/?>'
_CELL = re.compile(rb'c(?<=[<:]c)(?: r="([A-Z]{1,2})' + _USUAL_END + rb"|[\s/>])")
# Any other cell than a usual one in the columns A to Z. Where there is none, none need be listed.
_OTHER_CELL = re.compile(rb'c(?<=[<:]c)(?! r="[A-Z]' + _USUAL_END + rb")[\s/>]")
_FORMULA = re.compile(rb"f(?<=[<:]f)[\s/>]")
# The starts of a value, a formula and a text, one of which is in every cell that is filled.
_CONTENTS = (re.compile(rb"v(?<=[<:]v)[\s/>]"), _FORMULA, re.compile(rb"is(?<=[<:]is)[\s/>]"))
_NOT_BLANK = re.compile(rb"<(?:\w+:)?[vt](?: [^<>]*)?>[^<]")
_FILLED_CELL = re.compile(rb'c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*><(?!/)')
_FAR_CELL = re.compile(rb'c r="([A-Z]{2,3})(\d{1,9})"[^<>/]*><(?!/)')
_ROW_END = re.compile(rb"</(?:[\w.-]+:)?row\s*>")
_ROWS_END = re.compile(rb"</(?:[\w.-]+:)?sheetData\s*>")
_NO_MORE_ROWS = re.compile(_ROWS_END.pattern + rb"|sheetData\s*/>")
_BLOCK = 2**16
_WIDEST_SHEET = 16_384
_PLACE = re.compile(r"([A-Za-z]{1,3})(\d+)", re.ASCII)


def holds_anything(xml: bytes) -> bool:
    """Whether any cell is more than formatted. `xml` may be only the start of a sheet."""
    first = min((found.start() for sign in _CONTENTS if (found := sign.search(xml))), default=0)
    # What follows the rows, such as a list of allowed values, has formulas too.
    return first > 0 and not _NO_MORE_ROWS.search(xml, 0, first)


def measured(xml: bytes) -> bytes:
    """The sheet without the rows below its last filled cell, which can only be formatted.

    One that is past a limit is mostly refused here, at once, where scanning it would take a minute.
    """
    last = _last_content(xml)
    _enforce_ends(xml, last)
    limits, rows = current(), xml.count(b"<row")
    limits.enforce("rows", least_rows(rows), "rows in a sheet")
    if len(xml) > rows * _WIDEST_SHEET and (cells := xml.count(b"<c")) > rows * _WIDEST_SHEET + 99:
        limits.enforce("columns", cells // max(rows, 1), "columns in a sheet")
    row_end = _ROW_END.search(xml, last)
    if row_end and (end := _ROWS_END.search(xml, row_end.end())) and end.start() > row_end.end():
        return xml[: row_end.end()] + xml[end.start() :]
    return xml


def _last_content(xml: bytes) -> int:
    """Where the last value, formula or text starts. What follows the rows has formulas too."""
    rows_end = xml.rfind(b"sheetData")
    for end in range(rows_end, 0, -_BLOCK):
        span = max(end - _BLOCK, 0), min(end + 3, rows_end)
        if found := [each.start() for sign in _CONTENTS for each in sign.finditer(xml, *span)]:
            return max(found)
    return 0


def _enforce_ends(xml: bytes, last: int) -> None:
    """By the first and last filled cells, then by the filled rows, and then by the far columns."""
    probe = Marks()

    def reach(cells: Iterable[re.Match[bytes]]) -> None:
        for cell in cells:
            probe.reach(int(cell[2]) - 1, _column(cell[1].decode()))

    reach(_FILLED_CELL.finditer(xml, 0, _BLOCK))
    reach(_FILLED_CELL.finditer(xml, max(last - _BLOCK, 0), last + 1))
    if not 0 < probe.height <= current().rows:
        enforce_rows(xml, _NOT_BLANK, b"row>")
    if probe.width <= len(ascii_uppercase):
        reach(_FAR_CELL.finditer(xml, 0, last + 1))


def scan_sheet(
    xml: bytes, marks: Marks, padded: Mapping[str, int], string_lengths: Sequence[int]
) -> None:
    """Fill `marks`. `padded` has the digits of each style that shows leading zeros."""
    if not _is_plain(xml, padded, max(string_lengths, default=0)):
        scan = _Scan(marks, padded, string_lengths)
        walk(xml, scan.start, scan.end, scan.pieces.append)


def _is_plain(xml: bytes, padded: Mapping[str, int], longest_string: int) -> bool:
    """Whether the sheet surely has nothing to mark and is within the limits, as most are."""
    if _FORMULA.search(xml) or len(padded) > 20:
        return False
    if any(f' s="{style}"'.encode() in xml for style in padded) or "0" in padded:
        return False
    # No cell takes fewer than 10 bytes.
    if not _OTHER_CELL.search(xml) and _fits(xml, 26, len(xml) // 10 * longest_string):
        return True
    cells = _CELL.findall(xml)
    letters = set(cells)
    if b"" in letters:
        return False
    width = max((_column(each.decode()) + 1 for each in letters), default=1)
    return _fits(xml, width, len(cells) * longest_string)


def _fits(xml: bytes, width: int, characters: int) -> bool:
    """Whether a sheet of usual cells, with at most this width and text, is within the limits."""
    limits = current()
    if characters > limits.workbook_bytes:
        return False
    digits = len(str(limits.cells // width)) - 1
    while least_rows(10**digits) > limits.rows:
        digits -= 1
    return width <= limits.columns and not re.search(rb'c r="[A-Z]++\d{%d}' % (digits + 1), xml)


@lru_cache(1024)
def _column(letters: str) -> int:
    return sum((ord(each) - 64) * 26**n for n, each in enumerate(reversed(letters.upper()))) - 1


class _Scan:
    def __init__(
        self, marks: Marks, padded: Mapping[str, int], string_lengths: Sequence[int]
    ) -> None:
        self.pieces: list[str] = []
        self._marks, self._padded, self._string_lengths = marks, padded, string_lengths
        self._row = self._column = self._own_row = -1
        self._cell: Attributes = {}
        self._children: dict[str, str] = {}
        self._characters = 0

    def start(self, name: str, attributes: Attributes) -> None:
        self.pieces.clear()
        name = local(name)
        if name == "c":
            self._cell, self._children = attributes, {}
            self._own_row, self._column = self._row, self._column + 1
            if "r" in attributes:
                if not (place := _PLACE.fullmatch(attributes["r"])):
                    raise ValueError("a cell has no place")
                self._own_row, self._column = int(place[2]) - 1, _column(place[1])
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif name in ("v", "is", "f"):
            self._marks.reach(self._own_row, self._column)

    def end(self, name: str) -> None:
        name = local(name)
        if name in ("v", "is", "f"):
            self._children[name] = "".join(self.pieces).strip()
        elif name == "c" and self._children:
            self._mark(self._own_row, self._column, self._children.get("v"))

    def _mark(self, row: int, column: int, value: str | None) -> None:
        kind = self._cell.get("t", "n")
        if "f" in self._children and "is" not in self._children:
            has_result = bool(value) or (value == "" and kind == "str")
            self._marks.formula(row, column, has_result, value in ("", "0", "0.0"))
        if kind == "e" and value:
            self._marks.error(row, column, value)
        elif kind == "s" and value:
            # calamine makes a copy of a shared text for each cell that uses it.
            self._characters += self._string_lengths[int(value)]
            current().enforce("workbook_bytes", self._characters, "characters in a sheet")
        elif kind == "n" and (digits := self._padded.get(self._cell.get("s", "0"))):
            self._marks.padded(row, column, digits)
