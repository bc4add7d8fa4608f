"""Zip files, which hold a survey's folder or the parts of a workbook."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PureWindowsPath

from schemas.base.limits import current
from schemas.readers.grid import unreadable

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
# What an xls file starts with, and any workbook that has a password.
OLD_OFFICE = b"\xd0\xcf\x11\xe0"

_ENTRY = b"PK\x01\x02"
_MOST_ENTRIES = 10_000
_WORKBOOK_PARTS = {"[content_types].xml", "xl/workbook.xml", "mimetype", "content.xml"}


class CannotUnzip(ValueError):
    """The message follows "cannot be read:"."""


@contextmanager
def unzipping(filename: str, table: str | None = None) -> Iterator[None]:
    """Turns what goes wrong in a zip file into its refusal."""
    try:
        yield
    except CannotUnzip as cause:
        raise unreadable(filename, str(cause), table) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise unreadable(filename, "it is damaged, or was cut short", table) from error


def open_zip(data: bytes) -> zipfile.ZipFile:
    """The list of a zip file's contents. Nothing is unpacked, and nothing ever reaches the disk."""
    if data.count(_ENTRY) > _MOST_ENTRIES:
        raise CannotUnzip(f"it holds more than {_MOST_ENTRIES:,} files")
    return zipfile.ZipFile(io.BytesIO(data))


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Whether a zip file is an Office or OpenDocument file, and not a folder."""
    return any(name.casefold() in _WORKBOOK_PARTS for name in archive.namelist())


def folder_files(archive: zipfile.ZipFile) -> dict[PureWindowsPath, zipfile.ZipInfo]:
    """The files of a zipped folder, without those that macOS and others hide in it."""
    total = sum(part.file_size for part in archive.infolist())
    current().enforce("decompressed_bytes", total, "bytes in the zip file, once unzipped")
    files: dict[PureWindowsPath, zipfile.ZipInfo] = {}
    for part in archive.infolist():
        path = PureWindowsPath(part.filename)  # which takes either kind of slash
        is_folder = not path.name or part.filename.endswith(("/", "\\"))
        if is_folder or any(name.startswith((".", "__MACOSX")) for name in path.parts):
            continue
        if files.setdefault(path, part) is not part:
            raise CannotUnzip("it holds two files of one name")
    return files


def unzipped(archive: zipfile.ZipFile, part: zipfile.ZipInfo, most: int | None = None) -> bytes:
    """A part, or its start. No more is ever unpacked than the size that is declared for it."""
    if part.flag_bits & 1:
        raise CannotUnzip("it is protected by a password. Zip it without one")
    # zipfile unpacks the other methods with no bound.
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise CannotUnzip("it is packed in an unusual way. Zip it with the usual method, deflate")
    if part.header_offset < 0:
        raise zipfile.BadZipFile
    with archive.open(part) as stream:
        return stream.read(most or part.file_size + 1)
