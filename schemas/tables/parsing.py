"""From a table as written to a frame of typed columns. A cell with a fault becomes missing."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from schemas.tables.columns import about
from schemas.tables.findings import Findings, listing
from schemas.tables.headers import (
    COMMON_NAME,
    DATE_PARTS,
    by_common_name,
    header_claims,
    match_headers,
    plain,
    warn_of_unused,
)
from schemas.tables.raw import MISSING_WORDS, NEVER_A_NAME, RawTable, shown
from schemas.tables.values.cells import Cells, means_missing
from schemas.tables.values.lengths import METRES
from schemas.tables.values.numbers import decimal_marks, read_numbers
from schemas.tables.values.times import read_dates, read_times
from schemas.tables.values.words import read_choice, read_flag, read_text

_NUMERIC = ("whole_number", "number", "season")


class TableParser:
    """Reads one table. After `parse`, `offsets` holds the UTC offsets of each column of times.

    Only if `is_lenient` are common names read, and the season left to be worked out from the
    column `dated_by`.
    """

    def __init__(
        self,
        raw: RawTable,
        schema: pa.DataFrameSchema,
        findings: Findings,
        is_lenient: bool = True,
    ) -> None:
        self.offsets: dict[tuple[str, str], dict[int | None, np.ndarray]] = {}
        self.dated_by: str | None = (schema.metadata or {})["dated_by"] if is_lenient else None
        self._raw = raw
        self._schema = schema
        self._findings = findings
        self._table = str(schema.name)
        self._positions = match_headers(raw, schema, findings, is_lenient)
        claims = header_claims(raw, schema)
        self._claims = {name: claims[position] for name, position in self._positions.items()}
        written = {name: raw.columns[position] for name, position in self._positions.items()}
        findings.cite(self._table, raw, written)
        replacements = (schema.metadata or {}).get("values", {})
        self._cells = {
            name: Cells(self._table, name, values, findings, raw.source == "delimited")
            for name, values in written.items()
        }
        for name in self._cells.keys() & replacements.keys():
            self._cells[name] = self._cells[name].replaced(replacements[name])
        self._kinds = {name: about(column).kind for name, column in schema.columns.items()}
        self._used = set(self._positions) & set(schema.columns)

    def parse(self) -> pd.DataFrame:
        """Every column that is present, and every required one that is not, as missing values."""
        index = pd.RangeIndex(1, self._raw.length + 1)
        columns = {}
        for name, column in self._schema.columns.items():
            if name in self._cells:
                columns[name] = self._as_meant(name, self._read(self._cells[name], column))
            elif column.required or index.empty:
                columns[name] = self._read(self._absent(name, index), column)
        if self.dated_by and self._is_common("season"):
            # A `Year` that is only the year of each date does not say which season that is in.
            years = pd.DatetimeIndex(columns[self.dated_by]).year
            if ((columns["season"] == years) | years.isna()).all():
                columns["season"] = np.full(len(index), np.nan)
        self._warn_of_unused()
        return pd.DataFrame(columns, index, copy=False)

    def _warn_of_unused(self) -> None:
        left_out = (self._schema.metadata or {}).get("left_out", ())
        used = [self._positions[name] for name in self._used]
        used += [n for n, header in enumerate(self._raw.headers) if plain(header) in left_out]
        likely = by_common_name(self._raw, self._schema)
        warn_of_unused(self._raw, used, self._table, self._findings, likely)

    def _is_common(self, name: str) -> bool:
        return name in self._claims and self._claims[name].rank == COMMON_NAME

    def _as_meant(self, name: str, values: Any) -> Any:
        """The values in the column's own unit, with a warning where the header left a doubt."""
        header = shown(self._raw.headers[self._positions[name]].strip())
        message = f"The column {header} of {self._table} is read as {name}"
        unit, own = self._claims[name].unit, str(about(self._schema.columns[name]).unit)
        if unit and METRES[unit] != METRES[own]:
            rate = f"1 {unit} = {METRES[unit] / METRES[own]:.7g} {own}"
            self._findings.warn("unit_converted", f"{message}, and converted at {rate}.")
            return values * METRES[unit] / METRES[own]
        if self._is_common(name):
            self._findings.warn("column_read_as", f"{message}.")
        return values

    def _absent(self, name: str, index: pd.Index) -> Cells:
        if not index.empty and not (name == "season" and self.dated_by):
            others = [header for header in self._raw.headers if header.strip()]
            known = {self._raw.headers[position] for position in self._positions.values()}
            message = f"The column {name} is missing."
            if unknown := sorted(set(others) - known):
                message += (
                    f" These headers are not recognised: {listing(unknown)}. If one of them is"
                    f" {name}, rename it, or say so in a mapping."
                )
            self._findings.fault(message, self._table, name)
            self._findings.spoil(self._table, index, name)
        return Cells(self._table, name, [None] * len(index), self._findings)

    def _read(self, cells: Cells, column: pa.Column) -> Any:
        kind = about(column).kind
        if kind == "season" and cells.name == "season":
            return self._seasons
        if kind in _NUMERIC:
            return read_numbers(cells, self._marks, kind == "season")
        if kind == "text":
            is_missing = self._na_is_missing(cells, about(column).is_name or not column.nullable)
            return read_text(cells, is_missing, self._raw.source != "json")
        if kind == "choice":
            return read_choice(cells, about(column).choices, about(column).short_forms)
        if kind == "flag":
            return read_flag(cells)
        if kind == "date":
            return read_dates(cells, self._seasons)
        names, dates = self._dates_for(cells.name)
        clocks = [each for name, each in self._cells.items() if self._kinds.get(name) == "time"]
        times = read_times(cells, self._seasons, dates, clocks)
        if times.used_dates:
            self._used.update(names)
        self.offsets[self._table, cells.name] = times.offsets
        return times.values

    @cached_property
    def _marks(self) -> str:
        numeric = (c for name, c in self._cells.items() if self._kinds.get(name) in _NUMERIC)
        return decimal_marks(numeric, self._raw.delimiter)

    @cached_property
    def _seasons(self) -> np.ndarray:
        if self._kinds.get("season") == "season" and "season" in self._cells:
            return read_numbers(self._cells["season"], self._marks, is_season=True)
        return np.full(self._raw.length, np.nan)

    def _dates_for(self, name: str) -> tuple[tuple[str, ...], Cells | None]:
        """The columns that could give a time of day its date, and those dates."""
        for source in f"{name} date", "date":
            if source in self._cells:
                return (source,), self._cells[source]
        if not all(part in self._cells for part in DATE_PARTS):
            return (), None
        parts = (read_text(self._cells[part], True, True) for part in DATE_PARTS)
        dates = [
            "-".join(ymd) if all(type(part) is str for part in ymd) else None
            for ymd in zip(*parts, strict=True)
        ]
        return DATE_PARTS, Cells(self._table, "date", dates, self._findings)

    def _na_is_missing(self, cells: Cells, may_be_name: bool) -> bool:
        """Whether a bare NA in a text column is a gap, or what somebody is called."""
        texts = set(cells.texts())
        words = sorted(texts & MISSING_WORDS - NEVER_A_NAME)
        if not words:
            return True
        if self._raw.source == "json":
            # JSON has null. Only among numbers does jsonlite write a gap as "NA".
            return texts == {"NA"} and bool(cells.types & {int, float})
        if self._raw.quotes_text or not may_be_name:
            return True
        others = [c for name, c in self._cells.items() if self._kinds.get(name) != "text"]
        if any(means_missing(text) for column in others for text in column.texts()):
            return True
        if self._raw.source == "sheet" or any(None in c.distinct for c in self._cells.values()):
            return False
        # Nothing shows how this file writes a gap. A column with nothing else in it is one.
        is_missing = len(words) == len(cells.distinct)
        reading = "a missing value. Put it in quotes if it is a name"
        if not is_missing:
            reading = "a name. Leave the cell empty if the value is missing"
        message = f"{listing(words)} in {cells.name} of {self._table} is read as {reading}."
        self._findings.warn("ambiguous_na", message)
        return is_missing
