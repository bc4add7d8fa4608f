"""Which of a file's headers is which column."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pandera.pandas as pa

from schemas.tables.columns import about
from schemas.tables.findings import Findings, listing
from schemas.tables.raw import RawTable

# The row names of R's write.csv, read.csv, readr and jsonlite, and the index of pandas.
_ROW_NAMES = re.compile(r"|X(\.\d)?|\.\.\.1|_row|row\.?names|Unnamed: 0(\.\d)?")


class Claim(NamedTuple):
    """The column that a header stands for. Of two headers, that of the lower rank is read."""

    column: str
    rank: int


_MAPPED, _OWN_NAME, _ALIAS = range(3)


def plain(name: str) -> str:
    """A name without its case, spaces and punctuation: `Pod Size` and `pod.size` are `podsize`."""
    return "".join(filter(str.isalnum, name.casefold()))


def spellings(schema: pa.DataFrameSchema) -> dict[str, Claim]:
    """What each plain header that is understood stands for.

    A time may come in parts: `date` (or `year`, `month` and `day`) for all times, or its own.
    """
    known: dict[str, Claim] = {}
    for name, column in schema.columns.items():
        aliases = list(about(column).aliases)
        if about(column).kind == "time":
            aliases += [f"{name} time", f"{name} date time"]
            known |= {part: Claim(part, _OWN_NAME) for part in ("date", "year", "month", "day")}
            known[plain(f"{name} date")] = Claim(f"{name} date", _OWN_NAME)
        known |= {plain(alias): Claim(name, _ALIAS) for alias in aliases}
    known |= {plain(name): Claim(name, _OWN_NAME) for name in schema.columns}
    mapped = (schema.metadata or {}).get("headers", {})
    return {header: claim for header, claim in known.items() if header not in mapped} | {
        header: known[plain(target)]._replace(rank=_MAPPED)
        for header, target in mapped.items()
        if target
    }


def match_headers(raw: RawTable, schema: pa.DataFrameSchema, findings: Findings) -> dict[str, int]:
    """The position of each column that is present. A column's own name wins over an alias."""
    known = spellings(schema)
    claims: dict[str, list[tuple[int, int]]] = {}
    for position, header in enumerate(raw.headers):
        if claim := known.get(plain(header)):
            claims.setdefault(claim.column, []).append((claim.rank, position))
    for name, rivals in claims.items():
        rivals.sort()
        if len(rivals) > 1 and rivals[0][0] == rivals[1][0]:
            headers = listing([raw.headers[position] for _, position in rivals])
            message = f"More than one column stands for {name}: {headers}. Keep one."
            findings.fault(message, schema.name, name)
    return {name: rivals[0][1] for name, rivals in claims.items()}


def warn_of_unused(raw: RawTable, used: Iterable[int], table: str, findings: Findings) -> None:
    """Name the columns that were not read, other than row names and empty margins."""
    names = []
    for position in sorted(set(range(len(raw.headers))).difference(used)):
        header = raw.headers[position].strip()
        if header and not _ROW_NAMES.fullmatch(header):
            names.append(header)
        elif not header and position > 0 and _holds_values(raw.columns[position]):
            names.append(f"column {position + 1} (no header)")
    if names:
        every = ", ".join(listing([name]) for name in sorted(names))
        findings.warn("unknown_columns", f"These columns of {table} are ignored: {every}.")


def _holds_values(cells: Sequence[Any]) -> bool:
    return any(cell is not None and str(cell).strip() for cell in cells)
