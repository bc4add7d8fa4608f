"""Frames as JSON values that read back exactly."""

from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from engine.core.problems import NotEstimable
from schemas.tables.columns import Kind, about


def row_objects(frame: pd.DataFrame, schema: pa.DataFrameSchema) -> list[dict[str, Any]]:
    """The frame's rows, with those of the schema's columns that it has."""
    names = [name for name in schema.columns if name in frame]
    for name in names:
        if frame[name].dtype.kind == "f" and np.isinf(frame[name]).any():
            raise NotEstimable(f"The result's {name}, in {schema.name}, is not a finite number.")
    columns = [column_values(frame[name], about(schema.columns[name]).kind) for name in names]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def column_values(column: pd.Series, kind: Kind | None = None) -> list[Any]:
    """Plain values: floats in full, times as ISO 8601 to the microsecond, and None if missing."""
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        values = column.astype(str).tolist()
    elif column.dtype.kind == "M":
        times = column.to_numpy("M8[us]")
        is_whole = bool((times.astype("M8[s]") == times)[~np.isnat(times)].all())
        unit: Any = "D" if kind == "date" else "s" if is_whole else "us"
        values = np.datetime_as_string(times, unit).tolist()
    elif kind in ("whole_number", "season"):
        values = column.fillna(0).astype("int64").tolist()
    elif column.dtype == object:
        values = [value.item() if isinstance(value, np.generic) else value for value in column]
    else:
        values = column.tolist()
    for position in np.flatnonzero(column.isna()):
        values[position] = None
    return values
