"""Scans an Excel 97-2003 workbook for its extent, errors, formulas and leading zeros.

The layouts are those of Microsoft's specification [MS-XLS].
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, pairwise
from struct import pack_into, unpack_from

from schemas.readers.sheets.compound import compound_file, workbook_stream
from schemas.readers.sheets.marks import PROTECTED, Marks, Unreadable, enforce_sheets

_BOF, _EOF, _PASSWORD, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_CALCULATED_BY, _NOT_CALCULATED = 0x1C1, 0x5E
_FORMULA, _BOOLEAN_OR_ERROR, _RUN_OF_NUMBERS = 0x06, 0x205, 0xBD
# The others are numbers and texts.
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, _RUN_OF_NUMBERS, 0x203, 0x27E, 0xFD, 0x204, 0xD6}
# The kind and the length of the commonest cells, by which they can be found from a sheet's end.
_CELL_STARTS = (b"\x03\x02\x0e\x00", b"\x7e\x02\x0a\x00", b"\xfd\x00\x0a\x00")
_OPENING_RECORDS, _CLOSING_BYTES = 1000, 2**16
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def scan_xls(data: bytes) -> list[Marks]:
    """The marks of each sheet, in order."""
    book = Xls(data)
    return [book.scan(number) for number in range(len(book.names))]


class Xls:
    """The workbook's own records come first, and say where each sheet's records start."""

    def __init__(self, data: bytes) -> None:
        self._stream = workbook_stream(data)
        self.names: list[str] = []
        self._entries: list[int] = []  # where each sheet's start is written
        self._digits: list[int] = []  # for each style, or 0 if it shows no leading zeros
        self._is_stale = True
        self._own_end = self._read_own_records()
        starts = [unpack_from("<I", self._stream, entry)[0] for entry in self._entries]
        ends = dict(pairwise(sorted({*starts, len(self._stream)})))
        if len(ends) < len(starts) or max(ends.values(), default=0) != len(self._stream):
            raise ValueError("the sheets are not where they are said to be")
        self._sheets = [memoryview(self._stream)[start : ends[start]] for start in starts]

    def holds_anything(self, number: int) -> bool:
        return any(kind in _CELLS for kind, _ in _sheet_records(self._sheets[number]))

    def scan_ends(self, number: int) -> Marks:
        return _scan_ends(self._sheets[number])

    def scan(self, number: int) -> Marks:
        marks = Marks(self._is_stale)
        for kind, body in _sheet_records(self._sheets[number]):
            if kind in _CELLS:
                _mark(kind, body, marks, self._digits)
            elif kind == _NOT_CALCULATED:
                marks.is_stale = True
        return marks

    def only(self, numbers: Collection[int]) -> bytes:
        """The file with its other sheets emptied: each starts at a record that ends a sheet."""
        stream = bytearray(self._stream[: self._own_end + 4])
        for number, entry in enumerate(self._entries):
            pack_into("<I", stream, entry, len(stream) if number in numbers else self._own_end)
            stream += self._sheets[number] if number in numbers else b""
        return compound_file(bytes(stream))

    def _read_own_records(self) -> int:
        """Gives the place of the record that ends them."""
        formats: dict[int, int] = {}
        for position, kind, body in _records(self._stream):
            if kind == _EOF:
                return position
            if kind == _SHEET:
                self._entries.append(position + 4)
                self.names.append(_sheet_name(body, self._stream[4:6] == _EXCEL_97))
                enforce_sheets(len(self.names))
            elif kind == _FORMAT:
                code = body[3:].replace(b"\0", b"").removeprefix(b"\x01")
                formats[unpack_from("<H", body)[0]] = len(code) * bool(re.fullmatch(b"00+", code))
            elif kind == _STYLE:
                self._digits.append(formats.get(unpack_from("<H", body, 2)[0], 0))
            elif kind == _CALCULATED_BY:
                self._is_stale = False
            elif kind == _PASSWORD:
                raise Unreadable(PROTECTED)
        raise ValueError("the workbook's records do not end")


def _sheet_name(body: bytes, is_unicode: bool) -> str:
    length = body[6]
    if not is_unicode:
        return body[7 : 7 + length].decode("cp1252", "replace")
    if body[7] & 1:
        return body[8 : 8 + 2 * length].decode("utf-16-le", "replace")
    return body[8 : 8 + length].decode("latin-1")


def _scan_ends(sheet: memoryview) -> Marks:
    """The first cells and the last show at once that most oversized sheets are so."""
    probe, closing = Marks(), bytes(sheet[-_CLOSING_BYTES:])
    for kind, body in islice(_sheet_records(sheet), _OPENING_RECORDS):
        if kind in _CELLS:
            _mark(kind, body, probe, ())
    for start in _CELL_STARTS if len(sheet) > _CLOSING_BYTES else ():
        if (place := closing.rfind(start, 0, -4)) >= 0:
            # The bytes of a number could look like such a start, so only a row is taken from it.
            probe.reach(unpack_from("<H", closing, place + 4)[0], 0)
    return probe


def _sheet_records(sheet: bytes | memoryview) -> Iterator[tuple[int, bytes]]:
    """Without those of a chart within the sheet, which has cells of its own."""
    depth = 0
    for _, kind, body in _records(sheet):
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 1:
            yield kind, body
        elif depth < 1:
            return


def _mark(kind: int, body: bytes, marks: Marks, digits: Sequence[int]) -> None:
    row, first = unpack_from("<HH", body)
    offsets = range(4, len(body) - 2, 6) if kind == _RUN_OF_NUMBERS else (4,)
    for column, offset in enumerate(offsets, first):
        marks.reach(row, column)
        (style,) = unpack_from("<H", body, offset)
        if style < len(digits) and digits[style]:
            marks.padded(row, column, digits[style])
    if kind == _BOOLEAN_OR_ERROR and body[7]:
        marks.error(row, first, _ERRORS.get(body[6], "#VALUE!"))
    elif kind == _FORMULA:
        result = body[6:14]
        other = result[0] if result.endswith(b"\xff\xff") else None  # than a number
        marks.formula(row, first, has_result=True, is_blank=other == 3 or not any(result))
        if other == 2:
            marks.error(row, first, _ERRORS.get(result[2], "#VALUE!"))


def _records(stream: bytes | memoryview) -> Iterator[tuple[int, int, bytes]]:
    position = 0
    while position + 4 <= len(stream):
        kind, length = unpack_from("<HH", stream, position)
        yield position, kind, bytes(stream[position + 4 : position + 4 + length])
        position += 4 + length
