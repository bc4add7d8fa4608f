"""Tables in JSON, in the layouts that R's jsonlite and pandas write."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import repeat
from operator import itemgetter
from typing import Any

import pandas as pd

from schemas.readers.frames import frame_table
from schemas.tables import Findings, TableSet
from schemas.tables.findings import listing
from schemas.tables.raw import RawTable, enforce_size

_LAYOUTS = "A table must be a list of row objects, or an object of equal-length column lists."
# Rows are turned into columns a block at a time, which the processor's cache can hold.
_ROWS_IN_CACHE = 256


class _BadLayout(ValueError):
    pass


def json_tables(
    given: Mapping[str, Any], table_set: TableSet, findings: Findings
) -> dict[str, RawTable]:
    """Each table by its name. One that is null is left out."""
    tables = {}
    unknown = []
    for label, value in given.items():
        name = table_set.named(str(label))
        if name is None:
            unknown.append(label)
        elif name in tables:
            findings.fault(f"The table {name} is given twice.", name)
        elif isinstance(value, pd.DataFrame):
            tables[name] = frame_table(value, table_set.tables[name])
        elif value is not None:
            try:
                tables[name] = _table(name, value)
            except _BadLayout as cause:
                findings.fault(str(cause), name)
    if unknown:
        message = (
            f"Unknown table: {listing(unknown)}. The tables are {', '.join(table_set.tables)}."
        )
        findings.fault(message, listing(unknown[:1]))
    return tables


def _table(name: str, value: Any) -> RawTable:
    if isinstance(value, list):
        return _from_rows(name, value)
    if not isinstance(value, dict):
        hint = " It is text here: was it turned into JSON twice?" * isinstance(value, str)
        raise _BadLayout(_LAYOUTS + hint)
    if value.keys() == {"schema", "data"}:  # pandas, orient="table"
        return _table(name, value["data"] if isinstance(value["data"], list) else None)
    if value.keys() - {"index"} == {"columns", "data"}:  # pandas, orient="split"
        return _from_split(name, value["columns"], value["data"])
    if any(isinstance(cells, dict) and cells for cells in value.values()):
        return _from_indexed_columns(name, value)
    return _from_columns(name, value)


def _from_rows(name: str, rows: list[Any]) -> RawTable:
    enforce_size(name, len(rows), 0)
    if not set(map(type, rows)) <= {dict}:
        row = next(n for n, row in enumerate(rows, 1) if type(row) is not dict)
        raise _BadLayout(f"Row {row} is not an object. {_LAYOUTS}")
    if rows and len(rows[0]) > 1 and set(map(len, rows)) == {len(rows[0])}:
        with suppress(KeyError):  # unless every row has the same keys
            headers = sorted(rows[0])
            row_of = itemgetter(*headers)
            return _by_block(name, rows, headers, lambda some: zip(*map(row_of, some), strict=True))
    headers = sorted(set().union(*rows))
    return _by_block(
        name, rows, headers, lambda some: (map(dict.get, some, repeat(key)) for key in headers)
    )


def _by_block(
    name: str,
    rows: list[Any],
    headers: list[str],
    columns_of: Callable[[list[Any]], Iterable[Iterable[Any]]],
) -> RawTable:
    enforce_size(name, len(rows), len(headers))
    columns: list[list[Any]] = [[] for _ in headers]
    for start in range(0, len(rows), _ROWS_IN_CACHE):
        block = columns_of(rows[start : start + _ROWS_IN_CACHE])
        for column, cells in zip(columns, block, strict=True):
            column += cells
    return RawTable(headers, columns, len(rows))


def _from_columns(name: str, value: dict[str, Any]) -> RawTable:
    enforce_size(name, 0, len(value))
    # jsonlite writes NULL as {}, and with auto_unbox a column of one row as a bare value.
    columns = {
        header: cells if isinstance(cells, list) else [cells]
        for header, cells in value.items()
        if cells is not None and cells != {}
    }
    lengths = {len(cells): header for header, cells in columns.items()}
    if len(lengths) > 1:
        sizes = listing([f"{header} has {length}" for length, header in lengths.items()])
        raise _BadLayout(f"The columns differ in length: {sizes}.")
    length = next(iter(lengths), 0)
    enforce_size(name, length, len(columns))
    for header in value.keys() - columns.keys():
        columns[header] = [None] * length
    return RawTable(list(value), [columns[header] for header in value], length)


def _from_indexed_columns(name: str, value: dict[str, Any]) -> RawTable:
    """pandas' default: each column is an object from the row's label to its value."""
    if not all(isinstance(cells, dict) for cells in value.values()):
        raise _BadLayout(_LAYOUTS)
    if all(label.isdecimal() for label in value):  # orient="index": these are rows
        return _from_rows(name, list(value.values()))
    enforce_size(name, max(map(len, value.values())), len(value))
    labels = list(dict.fromkeys(label for cells in value.values() for label in cells))
    enforce_size(name, len(labels), len(value))
    columns = [list(map(cells.get, labels)) for cells in value.values()]
    return RawTable(list(value), columns, len(labels))


def _from_split(name: str, headers: Any, rows: Any) -> RawTable:
    if not isinstance(headers, list) or not isinstance(rows, list):
        raise _BadLayout(_LAYOUTS)
    enforce_size(name, len(rows), len(headers))
    if any(type(row) is not list or len(row) != len(headers) for row in rows):
        raise _BadLayout("Each row of data must be a list with a value for each of the columns.")
    columns = [[row[position] for row in rows] for position in range(len(headers))]
    return RawTable(list(map(str, headers)), columns, len(rows))
