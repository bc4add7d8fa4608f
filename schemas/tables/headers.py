"""Which of a file's headers is which column."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pandera.pandas as pa

from schemas.tables.columns import about
from schemas.tables.findings import Findings, listing
from schemas.tables.raw import RawTable, shown
from schemas.tables.values.lengths import METRES

# The row names of R's write.csv, read.csv, readr and jsonlite, and the index of pandas.
_ROW_NAMES = re.compile(r"|X(\.\d)?|\.\.\.1|_row|row\.?names|Unnamed: 0(\.\d)?")
_NOT_PLAIN = re.compile(r"[\W_]+")
# What may follow the name of a column of times without changing its meaning.
_CLOCK_NOTES = ("", "local", "local time", "24h", "hhmm", "hhmmss", "pst")
DATE_PARTS = ("year", "month", "day")
MAPPED, OWN_NAME, ALIAS, COMMON_NAME = range(4)


class Claim(NamedTuple):
    """The column that a header stands for. Of two headers, that of the lower rank is read."""

    column: str
    rank: int
    unit: str | None = None  # of length, where the header names one


def plain(name: str) -> str:
    """A name without its case, spaces and punctuation: `Pod Size` and `pod.size` are `podsize`."""
    return _NOT_PLAIN.sub("", name.casefold())


def spellings(schema: pa.DataFrameSchema) -> Mapping[str, Claim]:
    """What each plain header that is understood stands for."""
    return (schema.metadata or {})["spellings"]


def spell(columns: Mapping[str, pa.Column]) -> dict[str, Claim]:
    """The `spellings` of a table with these columns.

    A time may come in parts: `date` (or `year`, `month` and `day`) for all times, or its own.
    """
    known: dict[str, Claim] = {}
    common: dict[str, Claim] = {}
    for name, column in columns.items():
        details = about(column)
        aliases = list(details.aliases)
        if details.kind == "time":
            aliases += [f"{name} time", f"{name} date time"]
            known |= {part: Claim(part, OWN_NAME) for part in ("date", *DATE_PARTS)}
            known[plain(f"{name} date")] = Claim(f"{name} date", OWN_NAME)
        known |= {plain(alias): Claim(name, ALIAS) for alias in aliases}
        if details.common:
            notes = _CLOCK_NOTES if details.kind == "time" else ("",)
            names = [name, *aliases, *details.common]
            common |= {plain(n + note): Claim(name, COMMON_NAME) for n in names for note in notes}
            for unit in METRES if details.unit in METRES else ():
                common |= {plain(n + unit): Claim(name, COMMON_NAME, unit) for n in names[1:]}
    return common | known | {plain(name): Claim(name, OWN_NAME) for name in columns}


def match_headers(
    raw: RawTable, schema: pa.DataFrameSchema, findings: Findings, takes_common: bool = False
) -> dict[str, int]:
    """The position of each column that is present."""
    claims: dict[str, list[tuple[int, int]]] = {}
    for position, claim in header_claims(raw, schema).items():
        if takes_common or claim.rank != COMMON_NAME:
            claims.setdefault(claim.column, []).append((claim.rank, position))
    for name, rivals in claims.items():
        rivals.sort()
        if len(rivals) > 1 and rivals[0][0] == rivals[1][0]:
            headers = listing([raw.headers[position] for _, position in rivals])
            message = f"More than one column stands for {name}: {headers}. Keep one."
            findings.fault(message, schema.name, name)
    return {name: rivals[0][1] for name, rivals in claims.items()}


def by_common_name(raw: RawTable, schema: pa.DataFrameSchema) -> dict[str, str]:
    """The columns for which the table has only a common name, each with that header."""
    claims = header_claims(raw, schema)
    named = {claim.column for claim in claims.values() if claim.rank != COMMON_NAME}
    return {c.column: raw.headers[n] for n, c in claims.items() if c.column not in named}


def header_claims(raw: RawTable, schema: pa.DataFrameSchema) -> dict[int, Claim]:
    """The claim of each header that is understood, by its position."""
    known = spellings(schema)
    claims = {n: known[key] for n, key in enumerate(map(plain, raw.headers)) if key in known}
    season = schema.columns.get("season")
    if season and about(season).common and {"month", "day"} - {c.column for c in claims.values()}:
        # With no month and day beside it, a year is no part of a date.
        as_season = Claim("season", COMMON_NAME)
        return {n: as_season if c.column == "year" else c for n, c in claims.items()}
    return claims


def warn_of_unused(
    raw: RawTable,
    used: Iterable[int],
    table: str,
    findings: Findings,
    likely: Mapping[str, str] | None = None,
) -> None:
    """Name the columns that were not read, other than row names and empty margins.

    `likely` has the headers that are common names, by the column that each may be.
    """
    names = []
    for position in sorted(set(range(len(raw.headers))).difference(used)):
        header = raw.headers[position].strip()
        if header and not _ROW_NAMES.fullmatch(header):
            names.append(header)
        elif not header and position > 0 and _holds_values(raw.columns[position]):
            names.append(f"column {position + 1} (no header)")
    if names:
        every = ", ".join(listing([name]) for name in sorted(names))
        message = f"These columns of {table} are ignored: {every}."
        for name, header in (likely or {}).items():
            if header.strip() in names:
                message += f" If {shown(header)} is {name}, say so in a mapping."
        findings.warn("unknown_columns", message)


def _holds_values(cells: Sequence[Any]) -> bool:
    return any(cell is not None and str(cell).strip() for cell in cells)
