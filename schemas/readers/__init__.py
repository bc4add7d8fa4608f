"""One way in for tables, whether they come as JSON, uploads, a folder or frames."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from schemas.readers.files import (
    BOOK_SUFFIXES,
    UPLOAD_SUFFIXES,
    Upload,
    folder_tables,
    uploaded_tables,
)
from schemas.readers.grid import UnreadableFile
from schemas.readers.json_tables import json_tables
from schemas.tables import CheckedTables, Findings, TableSet
from schemas.tables.mapping import with_mapping

__all__ = [
    "BOOK_SUFFIXES",
    "UPLOAD_SUFFIXES",
    "UnreadableFile",
    "Upload",
    "read_folder",
    "read_tables",
]


def read_tables(given: Any, table_set: TableSet, mapping: Any = None) -> CheckedTables:
    """Check a list of Uploads, or a dict of JSON tables or frames.

    `mapping` holds the user's own names, as parsed JSON: see `schemas.tables.mapping`.
    """
    table_set = with_mapping(table_set, mapping)
    findings = Findings()
    if isinstance(given, Mapping):
        tables = json_tables(given, table_set, findings)
    elif isinstance(given, list) and all(isinstance(item, Upload) for item in given):
        tables = uploaded_tables(given, table_set, findings)
    else:
        names = ", ".join(table_set.tables)
        findings.fault(f"The tables must be an object with a key for each table: {names}.")
        findings.refuse_if_any()
    return table_set.check(tables, findings)


def read_folder(path: Path | str, table_set: TableSet, mapping: Any = None) -> CheckedTables:
    """Check a folder with a file for each table, a zip of one, or a workbook."""
    table_set = with_mapping(table_set, mapping)
    findings = Findings()
    return table_set.check(folder_tables(Path(path), table_set, findings), findings)
