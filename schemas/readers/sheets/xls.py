"""Scans an Excel 97-2003 workbook for its extent, errors, formulas and leading zeros.

The layouts are those of Microsoft's specifications [MS-CFB] and [MS-XLS].
"""

import re
from collections.abc import Iterator, Sequence
from struct import unpack_from

from schemas.readers.sheets.marks import PROTECTED, Marks, Unreadable

_LAST_SECTOR = 0xFFFFFFFA
_MINI_SECTOR, _MINI_STREAM_BYTES, _ENTRY_BYTES = 64, 4096, 128
_BOF, _PASSWORD, _SHEET, _FORMAT, _STYLE = 0x809, 0x2F, 0x85, 0x41E, 0xE0
_CALCULATED_BY, _NOT_CALCULATED = 0x1C1, 0x5E
_FORMULA, _BOOLEAN_OR_ERROR, _RUN_OF_NUMBERS = 0x06, 0x205, 0xBD
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, 0x203, 0x27E, 0xFD, 0x204, 0xD6}  # and numbers and texts
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def scan_xls(data: bytes) -> list[Marks]:
    """The marks of each sheet, in order."""
    sheets: dict[int, Marks] = {}
    formats: dict[int, int] = {}
    digits: list[int] = []  # for each style, or 0 if it shows no leading zeros
    marks, is_stale = Marks(), True
    for position, kind, body in _records(_workbook_stream(data)):
        if kind in _CELLS or kind == _RUN_OF_NUMBERS:
            _mark(kind, body, marks, digits)
        elif kind == _BOF and position in sheets:
            marks = sheets[position]
            marks.is_stale = is_stale
        elif kind == _BOF:  # a chart within a sheet, which has cells of its own
            marks = Marks()
        elif kind == _SHEET:
            sheets[unpack_from("<I", body)[0]] = Marks()
        elif kind == _FORMAT:
            code = body[3:].replace(b"\0", b"").removeprefix(b"\x01")
            formats[unpack_from("<H", body)[0]] = len(code) * bool(re.fullmatch(b"00+", code))
        elif kind == _STYLE:
            digits.append(formats.get(unpack_from("<H", body, 2)[0], 0))
        elif kind == _CALCULATED_BY:
            is_stale = False
        elif kind == _NOT_CALCULATED:
            marks.is_stale = True
        elif kind == _PASSWORD:
            raise Unreadable(PROTECTED)
    return list(sheets.values())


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


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    position = 0
    while position + 4 <= len(stream):
        kind, length = unpack_from("<HH", stream, position)
        yield position, kind, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _workbook_stream(data: bytes) -> bytes:
    """The file is a small file system, whose table gives the sector that follows each sector."""
    (shift,) = unpack_from("<H", data, 30)
    if shift not in (9, 12):
        raise ValueError("sectors have no such size")
    size = 1 << shift
    body = data[size:]
    table_sectors, directory, _, _, mini_table, _, more = unpack_from("<7I", data, 44)
    table_sectors = min(table_sectors, len(body) // size)
    places = list(unpack_from("<109I", data, 76))
    while len(places) < table_sectors:
        *further, more = unpack_from(f"<{size // 4}I", body, more * size)
        places += further
    table = _numbers(b"".join(body[n * size : (n + 1) * size] for n in places[:table_sectors]))
    entries = _chain(body, size, table, directory)
    streams = {
        entries[n : n + 64].decode("utf-16-le", "replace").partition("\0")[0].casefold(): (
            unpack_from("<II", entries, n + 116)
        )
        for n in reversed(range(0, len(entries), _ENTRY_BYTES))
    }
    if "encryptedpackage" in streams:
        raise Unreadable(PROTECTED)
    if not (found := streams.get("workbook") or streams.get("book")):
        raise Unreadable("it is an Office file, but not a workbook")
    start, length = found
    if length < _MINI_STREAM_BYTES:
        small = _chain(body, size, table, unpack_from("<I", entries, 116)[0])
        mini = _numbers(_chain(body, size, table, mini_table))
        return _chain(small, _MINI_SECTOR, mini, start)[:length]
    return _chain(body, size, table, start)[:length]


def _numbers(data: bytes) -> Sequence[int]:
    return unpack_from(f"<{len(data) // 4}I", data)


def _chain(body: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    pieces: list[bytes] = []
    while sector <= _LAST_SECTOR:
        if len(pieces) * size > len(body):
            raise ValueError("the sectors run in a ring")
        pieces.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(pieces)
