"""The small file system in which an xls file keeps its records, as in Microsoft's [MS-CFB]."""

from collections.abc import Sequence
from struct import pack, unpack_from

from schemas.readers.archive import OLD_OFFICE
from schemas.readers.sheets.marks import PROTECTED, Unreadable

_LAST_SECTOR, _TABLE, _END, _FREE = 0xFFFFFFFA, 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF
_MINI_SECTOR, _MINI_STREAM_BYTES, _ENTRY_BYTES = 64, 4096, 128
# With sectors of this size, the header lists enough of their tables for 450 MB.
_SECTOR, _HEADER_TABLES = 4096, 109


def compound_file(stream: bytes) -> bytes:
    """A file of one workbook stream: the header, the tables, the directory and then the stream."""
    sectors = len(stream) // _SECTOR + 1
    tables = (sectors + 1) // (_SECTOR // 4 - 1) + 1
    if tables > _HEADER_TABLES:
        raise Unreadable("its sheets are too large for an xls file. Save them as CSV")
    following = [*[_TABLE] * tables, _END, *range(tables + 2, tables + 1 + sectors), _END]
    header = OLD_OFFICE + b"\xa1\xb1\x1a\xe1" + pack("<16x5H6x", 62, 4, 0xFFFE, 12, 6)
    header += pack("<9I", 1, tables, tables, 0, _MINI_STREAM_BYTES, _END, 0, _END, 0)
    header += pack(f"<{tables}I", *range(tables)).ljust(4 * _HEADER_TABLES, b"\xff")
    directory = _entry("Root Entry", 5, 1, 0, 0)
    directory += _entry("Workbook", 2, _FREE, tables + 1, sectors * _SECTOR)
    parts = (
        header.ljust(_SECTOR, b"\0"),
        pack(f"<{len(following)}I", *following).ljust(tables * _SECTOR, b"\xff"),
        directory.ljust(_SECTOR, b"\0"),
        stream.ljust(sectors * _SECTOR, b"\0"),
    )
    return b"".join(parts)


def _entry(name: str, kind: int, child: int, start: int, size: int) -> bytes:
    fields = name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, _FREE, _FREE, child
    return pack("<64sHBB3I36xIQ", *fields, start, size)


def workbook_stream(data: bytes) -> bytes:
    """The records of the workbook. A table gives the sector that follows each sector."""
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
