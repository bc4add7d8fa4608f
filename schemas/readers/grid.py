"""From the rows of a file or sheet to a table: finds the header, and passes over blank rows."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, Literal

import pandas as pd
import pandera.pandas as pa

from engine.core.problems import Fault, Refusal
from schemas.tables import Findings
from schemas.tables.findings import listing
from schemas.tables.headers import COMMON_NAME, plain, spellings
from schemas.tables.raw import RawTable, enforce_size, shown

# A row's line in its file, and its cells.
Line = tuple[int, Sequence[Any]]
# Makes some cells of one column into what a RawTable holds.
Keep = Callable[[Sequence[Any]], Iterable[Any]]

LINES_ABOVE_HEADER = 50
# Few enough to stay in the processor's cache, and to be freed before the garbage collector runs.
ROWS_AT_ONCE = 250


class UnreadableFile(Refusal):
    """A file is damaged, or in a format that is not read."""


def unreadable(filename: str, cause: str, table: str | None = None) -> UnreadableFile:
    """The refusal of a file. `cause` follows "cannot be read:"."""
    return UnreadableFile([Fault(f"{shown(filename)} cannot be read: {cause}.", table)])


def header_score(
    cells: Iterable[Any], schema: pa.DataFrameSchema, takes_common: bool = True
) -> int:
    """How many of the table's columns a row names."""
    known = spellings(schema)
    named = {plain(cell) for cell in cells if type(cell) is str} & known.keys()
    return sum(takes_common or known[name].rank != COMMON_NAME for name in named)


def least_rows(lines: int) -> int:
    """What a number of lines counts for against the limit, though some may be blank."""
    return (lines - LINES_ABOVE_HEADER) // 2


def _filled(lines: Iterator[Line], table: str) -> Iterator[list[Line]]:
    """The rows that hold something. Blank ones count towards the limit, so that reading ends."""
    count = 0
    while block := list(islice(lines, ROWS_AT_ONCE)):
        enforce_size(table, least_rows(count), 0)
        count += len(block)
        yield [
            line
            for line in block
            if ((cells := line[1]) and str(cells[0]).strip()) or any(map(_is_filled, cells))
        ]


def _sharing() -> Keep:
    """Equal texts share one object, which keeps a large file small in memory and quick to parse."""
    shared: dict[str, str] = {}
    return lambda texts: map(shared.setdefault, texts, texts)


def grid_table(
    lines: Iterable[Line],
    schema: pa.DataFrameSchema,
    findings: Findings,
    source: Literal["delimited", "sheet"],
    keep: Keep | None = None,
) -> RawTable:
    """The table under the first of the opening rows that names the most columns."""
    table = str(schema.name)
    rows = chain.from_iterable(_filled(iter(lines), table))
    opening = list(islice(rows, LINES_ABOVE_HEADER))
    if not opening:
        findings.fault(f"The file of {table} is empty: it has not even a header.", table)
        return RawTable([], [], 0, source)
    scores = [header_score(cells, schema) for _, cells in opening]
    start = scores.index(max(scores))
    headers = ["" if cell is None else str(cell) for cell in opening[start][1]]
    body = opening[start + 1 :]
    _warn_of_rows_above(opening[:start], headers, table, findings)
    if source == "delimited" and _has_unheaded_row_names(headers, body):
        headers.insert(0, "")
    if not body and not max(scores):
        findings.fault(f"No header was found. The columns are {', '.join(schema.columns)}.", table)
    return _collect(chain(body, rows), headers, table, findings, source, keep)


def _collect(
    rows: Iterator[Line],
    headers: list[str],
    table: str,
    findings: Findings,
    source: Literal["delimited", "sheet"],
    keep: Keep | None,
) -> RawTable:
    width = len(headers)
    named_width = max((n for n, header in enumerate(headers, 1) if header.strip()), default=0)
    enforce_size(table, 0, width)
    columns: list[list[Any]] = [[] for _ in headers]
    keepers = [keep or _sharing() for _ in headers]
    lines = array("q")
    long: list[int] = []
    short: list[int] = []
    while chunk := list(islice(rows, ROWS_AT_ONCE)):
        enforce_size(table, len(lines) + len(chunk), width)
        numbers, even = map(list, zip(*chunk, strict=True))
        for n, cells in enumerate(even) if set(map(len, even)) != {width} else ():
            if any(map(_is_filled, cells[width:])):
                long.append(len(lines) + n + 1)
            elif len(cells) < named_width:
                short.append(len(lines) + n + 1)
            even[n] = [*cells[:width], *[None] * (width - len(cells))]
        lines.extend(numbers)
        for column, keeper, cells in zip(columns, keepers, zip(*even, strict=True), strict=True):
            column += keeper(cells)

    raw = RawTable(headers, columns, len(lines), source, lines=lines)
    findings.cite(table, raw, {})
    findings.fault_rows(
        table,
        pd.Index(long, dtype="int64"),
        None,
        "The row has more cells than the header. Put a value in quotes if it holds the delimiter.",
    )
    if short:
        message = "have fewer cells than the header, so their last values are read as missing"
        findings.warn("short_rows", f"Rows of {table} ({listing(short)}) {message}.")
    return raw


def _has_unheaded_row_names(headers: list[str], body: list[Line]) -> bool:
    """R's write.table gives the row names no header, so every row is one cell longer."""
    if not body or any(len(cells) != len(headers) + 1 for _, cells in body):
        return False
    names = {cells[0] for _, cells in body}
    return len(names) == len(body) and any(_is_filled(cells[-1]) for _, cells in body)


def _warn_of_rows_above(
    above: list[Line], headers: list[str], table: str, findings: Findings
) -> None:
    # A title has a cell or two. A row as full as the header is more likely to be data.
    width = sum(map(_is_filled, headers))
    full = [line for line, cells in above if sum(map(_is_filled, cells)) > max(2, width / 2)]
    if full:
        message = f"Lines above the header of {table} ({listing(full)}) are not read."
        findings.warn("rows_above_header", message)


def _is_filled(cell: Any) -> bool:
    return bool(cell.strip()) if type(cell) is str else cell is not None
