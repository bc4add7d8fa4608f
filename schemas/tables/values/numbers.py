"""Numbers and seasons, with either decimal mark."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from schemas.tables.values.cells import BadCell, Cells

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_MAY_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TWO_YEARS = re.compile(r"(\d{4}) ?[/_\u2013\u2014-] ?(\d{2}|\d{4})", re.ASCII)


def decimal_marks(columns: Iterable[Cells], delimiter: str | None) -> str:
    """The marks that a table uses for decimals, and so the one way to read 1,234 or 1.234.

    A value such as 2,5 or 0.926 shows the mark. With no such value the delimiter does.
    """
    shown = {
        mark
        for cells in columns
        for text in cells.texts()
        for mark in ".,"
        if mark in text and _NUMBER.fullmatch(text) and not _MAY_BE_THOUSANDS.fullmatch(text)
    }
    return "".join(sorted(shown)) or ("," if delimiter == ";" else ".")


def read_numbers(cells: Cells, marks: str, is_season: bool = False) -> np.ndarray:
    """float64, with NaN for a value that is missing or has a fault."""
    if cells.types <= {int, float}:
        with suppress(OverflowError):
            return np.fromiter(cells.values, float, len(cells.values))

    def read(value: Any) -> float:
        if is_season and type(value) is str and not _NUMBER.fullmatch(value):
            return _first_year(value)
        return _number(value, marks)

    return cells.parse(read, np.nan, float)


def _number(value: Any, marks: str) -> float:
    if type(value) in (int, float):
        try:
            return float(value)
        except OverflowError:
            raise BadCell("is too large") from None
    if type(value) is not str:
        hint = "" if type(value) is bool else ", but the spreadsheet holds a date or time here"
        raise BadCell(f"must be a number{hint}")
    value = value.replace("\u2212", "-")
    if not _NUMBER.fullmatch(value):
        raise BadCell("must be a number, with no unit or thousands separator")
    if _MAY_BE_THOUSANDS.fullmatch(value) and value[-4] != marks:
        raise BadCell(
            f"is ambiguous: '{value[-4]}' could mark decimals or thousands. Use one decimal mark"
            " throughout (a point, or a comma in a file with semicolons) and no thousands separator"
        )
    return float(value.replace(",", "."))


def _first_year(text: str) -> float:
    years = _TWO_YEARS.fullmatch(text)
    if not years or not f"{int(years[1]) + 1:04d}".endswith(years[2]):
        raise BadCell("must be a year, or two years in a row, such as 1987 or 1987/88")
    return float(years[1])
