"""pandas DataFrames, as users of the Python API hold them."""

import datetime
from decimal import Decimal
from typing import Any

import pandas as pd
import pandera.pandas as pa

from schemas.tables.headers import plain, spellings
from schemas.tables.raw import RawTable, enforce_size
from schemas.tables.writing import column_values


def frame_table(frame: pd.DataFrame, schema: pa.DataFrameSchema) -> RawTable:
    """The columns, and any level of the index that is named as a column which the frame lacks."""
    enforce_size(str(schema.name), *frame.shape)
    columns = [(str(header), column) for header, column in frame.items()]
    known = spellings(schema)
    present = {known[key].column for header, _ in columns if (key := plain(header)) in known}
    for level, name in enumerate(frame.index.names):
        if (claim := known.get(plain(str(name)))) and claim.column not in present:
            columns.append((str(name), pd.Series(frame.index.get_level_values(level))))
    return RawTable([name for name, _ in columns], [_cells(c) for _, c in columns], len(frame))


def _cells(column: pd.Series) -> list[Any]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if isinstance(column.dtype, pd.DatetimeTZDtype) and column.notna().any():
        # Summer time is the same local clock, so every row is given the zone's standard offset.
        first = column.dropna().iloc[0]
        zone = datetime.timezone(first.utcoffset() - (first.dst() or datetime.timedelta()))
        column = column.dt.tz_localize(None).dt.tz_localize(zone)
    elif isinstance(column.dtype, pd.PeriodDtype):
        column = column.astype("str")
    values = column_values(column)
    if column.dtype == object:
        return [float(value) if type(value) is Decimal else value for value in values]
    return values
