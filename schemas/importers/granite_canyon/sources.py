"""Finding the logs in a folder, a zip or some uploads, by what they hold and within the limits."""

import codecs
import io
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple
from unicodedata import normalize

from schemas.base.limits import current
from schemas.importers.granite_canyon.lines import resembles_event
from schemas.importers.granite_canyon.notes import PARTLY_A_LOG, PASSED_OVER, Note
from schemas.readers.archive import SIGNATURES, is_workbook, open_zip, unzipped, unzipping
from schemas.readers.grid import unreadable

_HEAD_BYTES = 2**13
_CHUNK_BYTES = 2**20
# A manual or a script may quote a log at any length, and another text this many lines of one.
_DOCUMENTS = (".md", ".rmd", ".qmd", ".rst", ".tex", ".rnw", ".html", ".r", ".py", ".ipynb")
_QUOTED_LINES = 5
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Source(NamedTuple):
    """A file that may be a log."""

    name: str
    open: Callable[[], IO[bytes]]


class Log(NamedTuple):
    name: str
    text: str

    def lines(self) -> list[str]:
        """As an editor numbers them."""
        return _split(self.text)


def sources_at(path: Path) -> Iterator[Source]:
    """Every file in a folder and below it, but for hidden ones; or a zip's; or one file."""
    if not path.is_dir():
        with reading(path.name), _open(path) as opened:
            is_zip = opened.read(4) in SIGNATURES
            source = Source(path.name, partial(_open, path))
            yield from _members(zipfile.ZipFile(opened), source) if is_zip else [source]
        return

    def refuse(error: OSError) -> None:
        raise error

    visited = set()
    for folder, folders, files in os.walk(path, onerror=refuse, followlinks=True):
        visited.add(Path(folder).resolve())
        folders[:] = sorted(
            name
            for name in folders
            if not _is_hidden(name) and Path(folder, name).resolve() not in visited
        )
        for file in (Path(folder, name) for name in sorted(files) if not _is_hidden(name)):
            if file.is_file() or not file.exists():  # a broken link is refused when it is read
                yield Source(file.relative_to(path).as_posix(), partial(_open, file))


def sources_in(files: Iterable[tuple[str, bytes]]) -> Iterator[Source]:
    """Files by name and content, with each zip replaced by its members."""
    for name, data in files:
        source = Source(name, partial(io.BytesIO, data))
        with reading(name):
            yield from _members(open_zip(data), source) if data[:4] in SIGNATURES else [source]


def matches(name: str, pattern: str) -> bool:
    """Whether a shell pattern fits a file's path, or any run of whole names in it."""
    return fnmatchcase(f"/{name}/", f"*/{pattern.strip('/')}/*")


def is_log(source: Source) -> bool:
    """Whether a file, or one in it if it is a zip, starts as a log does."""
    with reading(source.name), source.open() as file:
        head = file.read(_HEAD_BYTES)
        if not head.startswith(SIGNATURES) or not source.name.lower().endswith(".zip"):
            return _why_not_a_log(source.name, head) is None
        members = _members(zipfile.ZipFile(file), source)
        return any(is_log(each) for each in members if not each.name.lower().endswith(".zip"))


def find_logs(sources: Iterable[Source], exclude: Iterable[str]) -> tuple[list[Log], list[Note]]:
    """The logs, and a note for each other file. Too many lines are refused before any is parsed."""
    logs, notes = [], []
    size = _Size()
    for source in sources:
        size.add(b"\n")  # so that a great number of empty files is refused too
        if any(matches(source.name, pattern) for pattern in exclude):
            notes.append(Note(PASSED_OVER, source.name, detail="It was excluded."))
            continue
        with reading(source.name), source.open() as file:
            chunks = [file.read(_HEAD_BYTES)]
            if note := _why_not_a_log(source.name, chunks[0]):
                size.add(chunks[0], is_log=False)
                notes.append(note)
                continue
            while chunks[-1]:
                size.add(chunks[-1])
                chunks.append(file.read(_CHUNK_BYTES))
        logs.append(Log(source.name, _decoded(b"".join(chunks))))
    return logs, notes


class _Size:
    """What has been read so far."""

    def __init__(self) -> None:
        self._lines = self._bytes = 0

    def add(self, data: bytes, is_log: bool = True) -> None:
        self._bytes += len(data)
        if is_log:
            self._lines += max(data.count(b"\n"), data.count(b"\r"))
        current().enforce("log_lines", self._lines, "lines in the logs")
        current().enforce("decompressed_bytes", self._bytes, "bytes in the logs")


def _why_not_a_log(name: str, head: bytes) -> Note | None:
    if head.startswith(SIGNATURES):
        detail = "It is a workbook or a zip. Unpack a zip of logs, or give it alone."
        return Note(PASSED_OVER, name, detail=detail)
    lines = [line for line in _split(_decoded(head)) if line.strip(" \t,;")]
    events = sum(map(resembles_event, lines))
    if not events:
        return Note(PASSED_OVER, name, detail="It is not a log." if lines else "It is empty.")
    is_document = name.lower().endswith(_DOCUMENTS)
    if events >= len(lines) * (0.9 if is_document else 1 / 3):
        return None
    runs_on = len(head) == _HEAD_BYTES and any(map(resembles_event, lines[-2:]))
    is_quoting = events <= _QUOTED_LINES and 5 * events < len(lines) and not runs_on
    if is_document or is_quoting:
        return Note(PASSED_OVER, name, detail="It is a text that quotes lines of a log.")
    return Note(PARTLY_A_LOG, name, detail="Under a third of its first lines are events.")


def _split(text: str) -> list[str]:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _decoded(data: bytes) -> str:
    encoding = next((e for mark, e in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    start = data[:200]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = data.decode(encoding, errors="replace") if encoding else _from_bytes(data)
    # Files that were joined keep their byte-order marks, and DOS's end of file.
    return normalize("NFC", text).replace("\ufeff", "").replace("\x1a", "")


def _from_bytes(data: bytes) -> str:
    """UTF-8, or else Windows-1252. A file that was edited or joined may have lines of each."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        lines = data.splitlines(keepends=True)
        if len(lines) > 1:
            return "".join(map(_from_bytes, lines))
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _members(archive: zipfile.ZipFile, whole: Source) -> Iterator[Source]:
    if is_workbook(archive):
        yield whole
        return
    for member in archive.infolist():
        name = member.filename.replace("\\", "/")
        if not (name.endswith("/") or any(map(_is_hidden, name.split("/")))):
            yield Source(name, partial(_open_member, archive, member))


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    """A stream, so that a clone's large files of other kinds are never unpacked whole."""
    unzipped(archive, member, most=1)  # which refuses a password, or an unsafe way of packing
    return archive.open(member)


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "__MACOSX")) and name not in (".", "..")


@contextmanager
def reading(name: str) -> Iterator[None]:
    try:
        with unzipping(name):
            yield
    except OSError as error:
        raise unreadable(name, (error.strerror or "it is damaged").lower()) from error
