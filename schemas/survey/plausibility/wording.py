"""Phrases that the findings share."""

import numpy as np
import pandas as pd

from engine.core.words import counted
from engine.numerics import Integers
from schemas.tables.findings import listing


def rows_of(table: str, frame: pd.DataFrame, places: Integers) -> str:
    """Such as "2 rows of sightings (4, 9)"."""
    return f"{counted(len(places), 'row')} of {table} ({listing(frame.index[np.sort(places)])})"


def dates(first: int, last: int) -> str:
    """One date or a span, from days since 1970."""
    start, end = (str(np.datetime64(int(day), "D")) for day in (first, last))
    return start if start == end else f"{start} to {end}"


def percent(part: float, whole: float) -> str:
    share = part / whole if whole else 0
    return "under 1%" if share < 0.01 else f"{share:.0%}"
