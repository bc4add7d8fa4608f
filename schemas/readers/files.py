"""Which file, or which sheet of which workbook, is which table."""

from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from pathlib import Path, PureWindowsPath

from schemas.base.limits import current
from schemas.readers.delimited import delimited_table
from schemas.readers.grid import unreadable
from schemas.readers.workbook import Workbook
from schemas.tables import Findings, TableSet
from schemas.tables.findings import listing
from schemas.tables.raw import RawTable, shown

_TEXT_SUFFIXES = {".csv", ".tsv", ".tab", ".txt"}
_WORKBOOK_SUFFIXES = {".xlsx", ".xlsm"}
_OTHER_SUFFIXES = {".xls", ".ods", ".gz", ".json", ".rda", ".rds"}
_ZIP = b"PK\x03\x04"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "it is an old (.xls) or password-protected workbook. Save it as xlsx",
    b"\x1f\x8b": "it is compressed. Unpack it, or save an R data file with write.csv",
    b"%PDF": "it is a PDF file, not CSV, TSV or xlsx",
    b'[{"': "it is JSON, which goes in the body of a request, not in a file",
    b'{"': "it is JSON, which goes in the body of a request, not in a file",
}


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
        if (upload.filename or upload.data) and not shelf.add(upload):
            findings.fault(
                f"{shown(upload.filename or upload.field)} is not named after a table. Name its"
                f" form field, the file or its sheets: {', '.join(table_set.tables)}."
            )
    return shelf.tables


def folder_tables(path: Path, table_set: TableSet, findings: Findings) -> dict[str, RawTable]:
    """The tables in a folder, or in one file. Other tabular files in a folder get a warning."""
    if not path.is_dir():
        return uploaded_tables([_local(path)], table_set, findings)
    shelf = _Shelf(table_set, findings)
    files = [
        file
        for file in sorted(path.iterdir())
        # Excel keeps a lock file, ~$name, beside a workbook that is open.
        if file.suffix.lower() in _TEXT_SUFFIXES | _WORKBOOK_SUFFIXES | _OTHER_SUFFIXES
        and not file.name.startswith((".", "~$"))
        and file.is_file()
    ]
    ignored = []
    for file in sorted(files, key=lambda file: file.suffix.lower() in _OTHER_SUFFIXES):
        suffix, name = file.suffix.lower(), _table_of(file.name, table_set)
        if suffix in _OTHER_SUFFIXES and (name is None or name in shelf.tables):
            continue
        is_read = (name or suffix in _WORKBOOK_SUFFIXES) and shelf.add(_local(file))
        if not is_read and suffix != ".txt" and file.name not in ("fixes.csv", "import_notes.csv"):
            ignored.append(file.name)
    if ignored:
        message = f"These files are not named after a table, and are ignored: {listing(ignored)}."
        findings.warn("unknown_tables", message)
    return shelf.tables


class _Shelf:
    """The tables found so far."""

    def __init__(self, table_set: TableSet, findings: Findings) -> None:
        self.tables: dict[str, RawTable] = {}
        self._origins: dict[str, str] = {}
        self._set = table_set
        self._findings = findings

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
        is_called_workbook = PureWindowsPath(filename).suffix.lower() in _WORKBOOK_SUFFIXES
        if upload.data.startswith(_ZIP) or is_called_workbook:
            return self._add_workbook(Workbook(upload.data, filename), filename, name, by_field)
        if name and self._is_new(name, filename):
            schema = self._set.tables[name]
            self.tables[name] = delimited_table(upload.data, filename, schema, self._findings)
        return name is not None

    def _add_workbook(
        self, book: Workbook, filename: str, name: str | None, by_field: str | None
    ) -> bool:
        titles = book.titles()
        chosen = {
            title: table
            for title in titles
            if (table := self._set.named(title)) and by_field in (None, table)
        }
        if not chosen and name:
            likely = [title for title in titles if book.has_header(title, self._set.tables[name])]
            if len(likely or titles) == 1:
                chosen = {(likely or titles)[0]: name}
            else:
                found = f"the sheets {listing(titles)}" if titles else "only empty sheets"
                message = f"{shown(filename)} has {found}. Name one of them {name}."
                self._findings.fault(message, name)
        for title, table in chosen.items():
            if self._is_new(table, f"{filename} (sheet {title})"):
                self.tables[table] = book.table(title, self._set.tables[table], self._findings)
        if chosen and (others := [title for title in titles if title not in chosen]):
            message = f"These sheets of {shown(filename)} are ignored: {listing(others)}."
            self._findings.warn("unknown_tables", message)
        return bool(chosen or name)

    def _is_new(self, name: str, origin: str) -> bool:
        if name in self._origins:
            both = f"{shown(self._origins[name])} and {shown(origin)}"
            self._findings.fault(f"The table {name} is given twice, in {both}.", name)
            return False
        self._origins[name] = origin
        return True


def _table_of(filename: str, table_set: TableSet) -> str | None:
    # A Windows path takes either kind of slash, and some browsers send the whole path.
    return table_set.named(PureWindowsPath(filename.removesuffix(".gz")).stem)


def _local(path: Path) -> Upload:
    try:
        current().enforce("body_bytes", path.stat().st_size, f"bytes in {shown(path.name)}")
        return Upload("", path.name, path.read_bytes())
    except OSError as error:
        raise unreadable(str(path), str(error.strerror).lower()) from error
