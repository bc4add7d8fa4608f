"""Tables as CSV: exports that are safe to open in a spreadsheet, and exact survey tables."""

import re
from typing import Any

import numpy as np
import pandas as pd

from engine.core.problems import NotEstimable
from schemas.tables.raw import MISSING_WORDS

_FORMULA_SIGNS = ("=", "+", "-", "@")
_SEPARATOR = re.compile(r'[,";\t\r\n]')


def export_csv(frame: pd.DataFrame, may_be_missing: tuple[str, ...] = ()) -> str:
    """A result as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    A number that is not finite is refused, except a NaN in a column of `may_be_missing`. That,
    and None anywhere, is an empty cell.
    """
    safe = frame.copy()
    for position, (name, column) in enumerate(frame.items()):
        if pd.api.types.is_float_dtype(column):
            values = column.dropna() if name in may_be_missing else column
            if not np.isfinite(values.to_numpy(float, na_value=np.nan)).all():
                raise NotEstimable(f"The result's {name} is not a finite number.")
        elif column.dtype.kind == "O":
            safe.isetitem(position, column.astype(object).map(_as_text))
    return table_csv(safe.rename(columns=_as_text))


def table_csv(frame: pd.DataFrame) -> str:
    """A table as CSV with every value as it is, for files that shorecount will read again."""
    cells = [_cells(column) for _, column in frame.items()]
    header = [_quoted(str(name)) if _needs_quotes(str(name)) else str(name) for name in frame]
    return "".join(",".join(row) + "\n" for row in [header, *zip(*cells, strict=True)])


def _as_text(value: Any) -> Any:
    if isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_SIGNS) or value.startswith(("\t", "\r"))
    ):
        return "'" + value
    return value


def _cells(column: pd.Series) -> list[str]:
    """Each distinct value is written once, unless equal values may differ: 1 and True, 0 and -0."""
    kind = column.dtype.kind
    if column.dtype == object or (kind == "f" and np.signbit(column[column == 0]).any()):
        cells = zip(column.tolist(), column.isna(), strict=True)
        return ["" if is_missing else _cell(value) for value, is_missing in cells]
    codes, distinct = pd.factorize(column)
    values = (distinct.astype(str) if kind == "M" else distinct).tolist()
    return np.array([*map(_cell, values), ""], object)[codes].tolist()  # a gap's code is -1


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return _quoted(value) if _needs_quotes(value) else value
    return str(value).removesuffix(".0")


def _needs_quotes(text: str) -> bool:
    # Quotes are how CSV tells an observer called NA from a missing one. Semicolons and tabs are
    # quoted because some spreadsheets split on them, which would start a new cell.
    return text in MISSING_WORDS or _SEPARATOR.search(text) is not None


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
