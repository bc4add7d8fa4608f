"""A table as a reader hands it over: headers and cells, with nothing yet interpreted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from schemas.base.limits import current

# The CSV reader puts this before a word such as NA that stood in quotes, and so is text.
QUOTED = "\0"
NEVER_A_NAME = frozenset({"N/A", "n/a", "N/a", "#N/A"})
# What R, pandas, Excel and databases write for a missing value.
MISSING_WORDS = NEVER_A_NAME | {"NA", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "None", "\\N"}
_SHOWN_CHARACTERS = 80


@dataclass(frozen=True)
class RawTable:
    """`columns` holds one list of cells for each of `headers`."""

    headers: Sequence[str]
    columns: Sequence[Sequence[Any]]
    length: int
    source: Literal["json", "delimited", "sheet"] = "json"
    delimiter: str | None = None
    quotes_text: bool = False  # as R does, which leaves only a missing NA bare
    lines: Sequence[int] | None = None  # where each row stands in its file


def enforce_size(table: str, rows: int, columns: int) -> None:
    """Refuse a table that is too large. Readers call this before they hold all of it."""
    limits = current()
    limits.enforce("rows", rows, "rows", table)
    limits.enforce("columns", columns, "columns", table)
    limits.enforce("cells", rows * columns, "cells", table)


def enforce_length(table: str, characters: int) -> None:
    """Refuse a cell that is too long."""
    current().enforce("cell_characters", characters, "characters in one cell", table)


def shown(cell: Any) -> str | None:
    """A cell as a message may quote it: short, and on one line."""
    if isinstance(cell, list) and len(cell) == 1:
        cell = cell[0]
    if cell is None:
        return None
    if isinstance(cell, list | dict):
        return "[...]" if isinstance(cell, list) else "{...}"
    text = str(cell).lower() if isinstance(cell, bool) else str(cell).removeprefix(QUOTED)
    start = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_SHOWN_CHARACTERS])
    return start + "..." * (len(text) > _SHOWN_CHARACTERS)
