"""Which file, or which sheet of which workbook, is which table."""

import zipfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from functools import partial
from pathlib import Path, PurePath, PureWindowsPath
from typing import TYPE_CHECKING

import pandera.pandas as pa

from engine.core.estimates import SIMULATED
from engine.core.problems import Refusal
from schemas.base.limits import current
from schemas.readers import archive
from schemas.readers.delimited import Delimited
from schemas.readers.grid import header_score, unreadable
from schemas.tables import Findings, TableSet
from schemas.tables.findings import listing
from schemas.tables.headers import plain
from schemas.tables.raw import RawTable, shown

if TYPE_CHECKING:
    from schemas.readers.workbook import Workbook

_TEXT_SUFFIXES = {".csv", ".tsv", ".tab", ".txt"}
_WORKBOOK_SUFFIXES = {".xlsx", ".xlsm"}
# In a folder these are often copies of the other files, and are opened only for a missing table.
_SPARE_SUFFIXES = {".xls", ".ods", ".zip"}
_OTHER_SUFFIXES = _SPARE_SUFFIXES | {".gz", ".json", ".rda", ".rds"}
# What an upload may be called, and which of those can hold several tables.
BOOK_SUFFIXES = tuple(sorted(_WORKBOOK_SUFFIXES | _SPARE_SUFFIXES))
UPLOAD_SUFFIXES = (*sorted(_TEXT_SUFFIXES), *BOOK_SUFFIXES)
# An importer writes these beside the tables, for people to read.
_COMPANIONS = {"fixes.csv", "import_notes.csv"}
_SIMULATED_NOTE = "SIMULATED.txt"
_OTHER_FORMATS = {
    b"\x1f\x8b": "it is compressed with gzip. Unpack it, or save an R data file with write.csv",
    b"%PDF": "it is a PDF file, not CSV, TSV or a workbook",
    b'[{"': "it is JSON, which goes in the body of a request, not in a file",
    b'{"': "it is JSON, which goes in the body of a request, not in a file",
}

# Measures a file or sheet against the limits, which is quick, and gives what reads it.
_Open = Callable[[pa.DataFrameSchema, Findings], Callable[[], RawTable]]


@dataclass(frozen=True)
class Upload:
    """A file of a multipart request. Its form field, or else its file name, names its table."""

    field: str
    filename: str
    data: bytes = dataclass_field(repr=False)


def uploaded_tables(
    uploads: Iterable[Upload], table_set: TableSet, findings: Findings
) -> dict[str, RawTable]:
    """The tables in some uploads. A file that holds none of them is a fault."""
    shelf = _Shelf(table_set, findings)
    for upload in uploads:
        # A browser sends an empty part for a file input that was left alone.
        if not (upload.filename or upload.data) or shelf.add(upload):
            continue
        if PureWindowsPath(upload.filename).name.lower() not in _COMPANIONS:
            findings.fault(
                f"{shown(upload.filename or upload.field)} is not named after a table. Name its"
                f" form field, the file or its sheets: {', '.join(table_set.tables)}. Or say in a"
                " mapping which table it holds."
            )
    return shelf.read()


def folder_tables(path: Path, table_set: TableSet, findings: Findings) -> dict[str, RawTable]:
    """The tables in a folder, or in one file. Other tabular files in a folder get a warning."""
    if not path.is_dir():
        return uploaded_tables([Upload("", path.name, _local(path))], table_set, findings)
    shelf = _Shelf(table_set, findings)
    files = (file for file in path.iterdir() if file.is_file())
    shelf.add_folder({PurePath(file.name): partial(_local, file) for file in files})
    return shelf.read()


class _Shelf:
    """The tables found so far. None is read until all are measured."""

    def __init__(self, table_set: TableSet, findings: Findings) -> None:
        self.tables: dict[str, Callable[[], RawTable]] = {}
        self._origins: dict[str, str] = {}
        self._set = table_set
        self._findings = findings
        self._unzipped: int | None = None  # the bytes of the workbooks in the zip file that is open

    def read(self) -> dict[str, RawTable]:
        return {name: self.tables.pop(name)() for name in list(self.tables)}

    def add_folder(self, files: Mapping[PurePath, Callable[[], bytes]]) -> None:
        """Read the files that are named after tables, and the workbooks."""
        ignored, unopened = [], []
        for path in sorted(files, key=lambda path: (path.suffix.lower() in _OTHER_SUFFIXES, path)):
            suffix, name = path.suffix.lower(), _table_of(path.name, self._set)
            if not _is_tabular(path) or (suffix == ".txt" and self._may_be_notes(name)):
                continue
            if suffix in _OTHER_SUFFIXES:
                is_lacking = not self._set.required <= self.tables.keys() or not self.tables
                is_wanted = name not in self.tables if name else is_lacking
                if not is_wanted or (suffix not in _SPARE_SUFFIXES and self._may_be_notes(name)):
                    unopened += [path.as_posix()] * (suffix in _SPARE_SUFFIXES)
                    continue
            is_opened = name or suffix in BOOK_SUFFIXES
            is_read = is_opened and self.add(Upload("", path.as_posix(), files[path]()))
            if not is_read and path.name.lower() not in _COMPANIONS:
                ignored.append(path.as_posix())
        self._ignore(ignored, "These files are not named after a table, and are ignored")
        if unopened and self.tables:
            message = "These files are taken for copies of the others, and are not opened"
            self._findings.warn("unknown_tables", f"{message}: {listing(unopened)}.")

    def add(self, upload: Upload) -> bool:
        """Read a file's tables, and say whether it was named after any."""
        filename = upload.filename or upload.field
        by_field = self._set.named(upload.field) or self._set.named(
            upload.field.removeprefix("tables")
        )
        name = by_field or _table_of(filename, self._set)
        for signature, cause in _OTHER_FORMATS.items():
            if upload.data.startswith(signature):
                raise unreadable(filename, cause, name)
        is_zip = upload.data.startswith(archive.SIGNATURES)
        if is_zip:
            with archive.unzipping(filename, name):
                if not archive.is_workbook(zipped := archive.open_zip(upload.data)):
                    return self._add_zip(zipped, filename, name)
        is_called_workbook = PureWindowsPath(filename).suffix.lower() in _WORKBOOK_SUFFIXES
        if is_zip or is_called_workbook or upload.data.startswith(archive.OLD_OFFICE):
            from schemas.readers.workbook import Workbook

            return self._add_workbook(Workbook(upload.data, filename), filename, name, by_field)
        opened = partial(_open_text, upload.data, filename)
        return name is not None and self._put(name, filename, opened, by_field)

    def _add_zip(self, zipped: zipfile.ZipFile, filename: str, name: str | None) -> bool:
        if self._unzipped is not None:
            return False  # one within another
        every = archive.folder_files(zipped)
        if any(path.name == _SIMULATED_NOTE for path in every):
            self._findings.warn(SIMULATED.code, SIMULATED.message)
        files: dict[PurePath, Callable[[], bytes]] = {
            path: partial(archive.unzipped, zipped, part)
            for path, part in every.items()
            if _is_tabular(path)
        }
        if not files:
            raise unreadable(filename, "it holds no CSV file or workbook", name)
        self._unzipped = 0
        if name and len(files) == 1:
            [(path, read)] = files.items()
            if not self.add(Upload(name, path.as_posix(), read())):
                raise unreadable(filename, "it holds only another zip file. Unpack that", name)
        else:
            # As in a folder, what lies in folders below the tables is no part of the survey.
            named = [path for path in files if _table_of(path.name, self._set)]
            books = [
                path for path in files if path.suffix.lower() not in _TEXT_SUFFIXES | {".json"}
            ]
            depth = min(len(path.parts) for path in named + books or files)
            self.add_folder({path: files[path] for path in files if len(path.parts) == depth})
            below = [path.as_posix() for path in named if len(path.parts) > depth]
            self._ignore(below, "These files lie in folders below the tables, and are ignored")
        self._unzipped = None
        return True

    def _add_workbook(
        self, book: "Workbook", filename: str, name: str | None, by_field: str | None
    ) -> bool:
        if self._unzipped is not None:
            self._unzipped += book.size
            current().enforce("workbook_bytes", self._unzipped, "bytes in the zipped workbooks")
        titles = book.titles()
        named = {
            title: table
            for title in titles
            if (table := self._set.named(title)) and by_field in (None, table)
        }
        book.measure_together(named or titles)
        chosen = {
            title: table
            for title, table in named.items()
            if not self._is_notes(table, partial(_open_sheet, book, title), by_field)
        }
        if not chosen and name:
            schema = self._set.tables[name]
            likely = titles if len(titles) == 1 else book.with_header(titles, schema)
            if len(likely) == 1:
                if self._is_notes(name, partial(_open_sheet, book, likely[0]), by_field):
                    return False
                chosen = {likely[0]: name}
            elif self._may_be_notes(name) and not by_field:
                return False
            else:
                found = f"the sheets {listing(titles)}" if titles else "only empty sheets"
                message = f"{shown(filename)} has {found}. Name one of them {name}."
                self._findings.fault(message, name)
        for title, table in chosen.items():
            self._put(
                table, f"{filename} (sheet {title})", partial(_open_sheet, book, title), table
            )
        others = [title for title in titles if title not in chosen]
        if chosen:
            self._ignore(others, f"These sheets of {shown(filename)} are ignored")
        elif not name:
            self._findings.ignored += others
        return bool(chosen or name)

    def _put(self, name: str, origin: str, opened: _Open, by_field: str | None) -> bool:
        if self._is_notes(name, opened, by_field):
            return False
        if name in self._origins:
            both = f"{shown(self._origins[name])} and {shown(origin)}"
            self._findings.fault(f"The table {name} is given twice, in {both}.", name)
        else:
            self._origins[name] = origin
            self.tables[name] = opened(self._set.tables[name], self._findings)
        return True

    def _may_be_notes(self, name: str | None) -> bool:
        return name is None or (self._set.tables[name].metadata or {})["may_be_notes"]

    def _is_notes(self, name: str, opened: _Open, by_field: str | None) -> bool:
        """Whether a file or sheet with a name such as `about` holds prose, and not that table."""
        if by_field or not self._may_be_notes(name):
            return False
        schema = self._set.tables[name]
        try:
            raw = opened(schema, Findings())()
        except Refusal:
            return True
        known, headers = header_score(raw.headers, schema), sum(map(bool, raw.headers))
        return known < 2 and (known < max(headers, 1) or raw.length > 1)

    def _ignore(self, names: list[str], message: str) -> None:
        if not names:
            return
        self._findings.ignored += names
        message += f": {listing(names)}."
        for table in self.tables:
            if alike := [name for name in names if plain(name).startswith(table)]:
                message += f" If {listing(alike)} holds more rows of {table}, move them into it."
        self._findings.warn("unknown_tables", message)


def _open_text(
    data: bytes, filename: str, schema: pa.DataFrameSchema, findings: Findings
) -> Callable[[], RawTable]:
    return Delimited(data, filename, schema, findings).table


def _open_sheet(
    book: "Workbook", title: str, schema: pa.DataFrameSchema, findings: Findings
) -> Callable[[], RawTable]:
    book.measure(title, str(schema.name))
    return partial(book.table, title, schema, findings)


def _is_tabular(path: PurePath) -> bool:
    # Excel keeps a lock file, ~$name, beside a workbook that is open.
    suffixes = _TEXT_SUFFIXES | _WORKBOOK_SUFFIXES | _OTHER_SUFFIXES
    return path.suffix.lower() in suffixes and not path.name.startswith((".", "~$"))


def _table_of(filename: str, table_set: TableSet) -> str | None:
    # A Windows path takes either kind of slash, and some browsers send the whole path.
    path = PureWindowsPath(filename.removesuffix(".gz"))
    return table_set.named(path.stem) or table_set.named(path.name)


def _local(path: Path) -> bytes:
    try:
        current().enforce("body_bytes", path.stat().st_size, f"bytes in {shown(path.name)}")
        return path.read_bytes()
    except OSError as error:
        raise unreadable(str(path), str(error.strerror).lower()) from error
