"""The cells of one column. Each distinct value is parsed once, however often it occurs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from schemas.tables.findings import Findings
from schemas.tables.raw import MISSING_WORDS, QUOTED, enforce_length

# Spaces that str.strip leaves, and that come with text pasted from web pages.
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class BadCell(ValueError):
    """A cell cannot be read. The message follows the column's name: "must be a number"."""


@dataclass
class Cells:
    """A column as written, and where to report its faults."""

    table: str
    name: str
    values: Sequence[Any]
    findings: Findings
    is_text: bool = False  # known to hold nothing else, as a CSV file's column

    def __post_init__(self) -> None:
        self.types: set[type] = {str} if self.is_text else set(map(type, self.values))
        if self.types & {list, dict}:
            self.values = [_unboxed(value) for value in self.values]
            self.types = set(map(type, self.values))
        self.types.discard(type(None))

    @cached_property
    def _factors(self) -> tuple[np.ndarray, list[Any]]:
        values = self.values
        if self.types & {list, dict}:
            self.fault(np.array([type(v) in (list, dict) for v in values]), "must be one value")
            values = [None if type(value) in (list, dict) else value for value in values]
        if bool in self.types and len(self.types) > 1:
            # As keys, True and 1 are the same.
            values = [str(value).lower() if type(value) is bool else value for value in values]
        positions: dict[Any, int] = defaultdict(count().__next__)  # numbers each new value
        codes = np.fromiter(map(positions.__getitem__, values), np.intp, len(values))
        if str in self.types:
            enforce_length(
                self.table, max((len(v) for v in positions if type(v) is str), default=0)
            )
        return codes, [_trimmed(value) for value in positions]

    @property
    def codes(self) -> np.ndarray:
        """For each row, the position of its value in `distinct`."""
        return self._factors[0]

    @property
    def distinct(self) -> list[Any]:
        """The different values, trimmed. An empty cell is None."""
        return self._factors[1]

    def parse_distinct(self, read: Callable[[Any], Any], missing: Any) -> list[Any]:
        """`read` of each distinct value. One that is empty, or a BadCell, becomes `missing`."""
        parsed = []
        causes: dict[str, list[int]] = {}
        for position, value in enumerate(self.distinct):
            try:
                parsed.append(missing if value is None else read(value))
            except BadCell as cause:
                causes.setdefault(str(cause), []).append(position)
                parsed.append(missing)
        for message, positions in causes.items():
            self.fault(np.isin(self.codes, positions), message)
        return parsed

    def parse(self, read: Callable[[Any], Any], missing: Any, dtype: Any) -> np.ndarray:
        """A value for every row. Words such as NA are missing, and never reach `read`."""
        parsed = self.parse_distinct(lambda v: missing if means_missing(v) else read(v), missing)
        return np.array(parsed, dtype)[self.codes]

    def replaced(self, replacements: Mapping[str, str]) -> "Cells":
        """The column with other words for some values, which are looked up in lower case."""

        def replace(value: Any) -> Any:
            word = int(value) if type(value) is float and value.is_integer() else value
            if (key := str(word).removeprefix(QUOTED).casefold()) in replacements:
                self.findings.met.add((self.table, self.name, key))
            return replacements.get(key, value)

        distinct = self.parse_distinct(replace, None)
        return Cells(self.table, self.name, [distinct[code] for code in self.codes], self.findings)

    def fault(self, where: np.ndarray, cause: str) -> None:
        """A fault in each row where the mask is true."""
        rows = pd.Index(np.flatnonzero(where) + 1)
        self.findings.fault_rows(self.table, rows, self.name, f"{self.name} {cause}.")

    def texts(self) -> Iterable[str]:
        """The distinct values that are text."""
        return (v for v in self.distinct if type(v) is str) if str in self.types else ()


def means_missing(value: Any) -> bool:
    """Whether a cell outside a text column says that it has no value."""
    return type(value) is str and value.removeprefix(QUOTED) in MISSING_WORDS


def _unboxed(value: Any) -> Any:
    # jsonlite writes a scalar as [4], and NULL as {}.
    if type(value) in (list, dict) and not value:
        return None
    return value[0] if type(value) is list and len(value) == 1 else value


def _trimmed(value: Any) -> Any:
    if type(value) is str:
        return (value if value.isascii() else value.translate(_INVISIBLE)).strip() or None
    return None if value != value else value
