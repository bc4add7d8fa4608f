"""Runs the checks of a pandera schema, and turns what they find into faults by row and column.

`schema.validate` obeys PANDERA_* variables and `pandera.config`, which can switch checks off or
hand them to another backend. So each check goes straight to the pandas backend, which reads none.
"""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.backends.pandas.checks import PandasCheckBackend

from schemas.tables.declaration import Rule
from schemas.tables.findings import Findings

_MISSING_MARKS = (-1, -9, -99, -999, -9999, 9, 99, 999, 9999)


def validate(frame: pd.DataFrame, schema: pa.DataFrameSchema, findings: Findings) -> pd.DataFrame:
    """Report every breach of the schema. In the frame returned, a value out of range is missing."""
    table, metadata = str(schema.name), schema.metadata or {}
    if mend := metadata["mend"]:
        frame = mend(frame, findings)
    frame = with_whole_numbers(frame, schema)
    for name, column in schema.columns.items():
        if name in frame and not _is_sound(frame[name], column, table, findings):
            # The rules do not see the bad values, so that one slip gives one fault.
            frame[name] = frame[name].mask(frame.index.isin(findings.spoiled(table, name)))
    broken = [(check, rows) for check in schema.checks if len(rows := _failing(check, frame))]
    unsound = {name: findings.spoiled(table, name) for name in frame} if broken else {}
    for check, rows in broken:
        rule: Rule = metadata["rules"][check.name]
        judged = frame
        for name in set(rule.also_reads) & unsound.keys():
            judged = judged.drop(unsound[name], errors="ignore")
        if len(judged) < len(frame):
            rows = _failing(check, judged)
        message = rule.message
        if not isinstance(message, str):
            message = partial(message, rule.rows(judged))
        findings.fault_rows(table, rows, next(iter(rule.columns), None), message)
    return frame


def with_whole_numbers(frame: pd.DataFrame, schema: pa.DataFrameSchema) -> pd.DataFrame:
    """Each int64 column of the schema as int64, where no value would change."""
    frame = frame.copy(deep=False)
    for name, column in schema.columns.items():
        if str(column.dtype) == "int64":
            values = frame[name].to_numpy()
            if ((values == np.floor(values)) & (np.abs(values) < 2**53)).all():
                frame[name] = values.astype(np.int64)
    return frame


def _is_sound(values: pd.Series, column: pa.Column, table: str, findings: Findings) -> bool:
    name = str(values.name)

    def explain(error: str | None, rows: pd.Index) -> Iterable[str]:
        hint = " If it marks a missing value, leave the cell empty."
        for value in values[rows]:
            yield f"{name} {error}.{hint * (column.nullable and value in _MISSING_MARKS)}"

    is_sound = column.nullable or not values.hasnans
    if not is_sound:
        findings.fault_rows(table, values.isna(), name, f"{name} is missing.")
    for check in column.checks:
        if len(rows := _failing(check, values)):
            findings.fault_rows(table, rows, name, partial(explain, check.error))
            is_sound = False
    return is_sound


def _failing(check: pa.Check, values: pd.Series | pd.DataFrame) -> pd.Index:
    backend = PandasCheckBackend(check)
    given: Any = backend.preprocess(values, None)  # without its missing values, if it is a column
    return given.index[np.flatnonzero(~np.asarray(backend.apply(given), bool))]
