"""Times of day as bare numbers, such as 70000 or 7.5, which only a whole column explains.

Decimal hours are refused if every time in the table could also be hours and minutes, as 7.30 could,
unless all are whole quarters of an hour. Numbers such as 73000 are refused if every time could also
be seconds since midnight. Otherwise each of the two is read with a warning.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from schemas.tables.values.cells import BadCell, Cells
from schemas.tables.values.time_text import Written, take_apart

_NUMBER = re.compile(r"\d{1,6}([.,]\d+)?", re.ASCII)
_SECONDS_A_DAY = 86_400
_AS_CLOCK = "Write times with a colon, such as 07:30"


def clock_reader(cells: Cells, table: Iterable[Cells]) -> Callable[[Any], Written]:
    """How to read each value of a column beside a date. `table` is all the columns of times."""
    own = _numbers(cells)
    if np.isnan(own).all():
        return take_apart
    usual = np.nanmedian(own[cells.codes])
    pooled = np.concatenate([_numbers(each) for each in table])
    if 1 < usual <= 24:
        hours = pooled[pooled <= 24]
        hundredths = np.round(hours % 1 * 100, 6)
        if ((hundredths % 1 == 0) & (hundredths < 60)).all() and (hundredths % 25).any():
            return _refusing(f"could be decimal hours, or hours and minutes. {_AS_CLOCK}")
        read, how = _from_hours, "decimal hours, so that 7.5 is 07:30"
    elif 2400 < usual <= 240_000 and not (own % 1 > 0).any():
        is_padded = any(len(text) == 6 and text[0] == "0" for text in cells.texts())
        if not is_padded and np.nanmax(pooled) <= _SECONDS_A_DAY:
            if (own % 100 >= 60).any() or (own // 100 % 100 >= 60).any():
                return take_apart
            return _refusing(f"could be hhmmss, or seconds since midnight. {_AS_CLOCK}")
        read, how = _from_digits, "hhmmss, so that 73000 is 07:30:00"
    else:
        return take_apart
    cells.findings.warn("clock_numbers", f"{cells.name} of {cells.table} is read as {how}.")
    return read


def _numbers(cells: Cells) -> np.ndarray:
    return np.array([_number(value) for value in cells.distinct], float)


def _number(value: Any) -> float:
    """NaN for anything else. Four digits as text, such as 0015, are always hours and minutes."""
    if type(value) is str and _NUMBER.fullmatch(value):
        return np.nan if len(value) == 4 and value.isdigit() else float(value.replace(",", "."))
    return value if type(value) in (int, float) and 0 <= value < 10**6 else np.nan


def _refusing(cause: str) -> Callable[[Any], Written]:
    def read(value: Any) -> Written:
        if np.isnan(_number(value)):
            return take_apart(value)
        raise BadCell(cause)

    return read


def _from_hours(value: Any) -> Written:
    hours = _number(value)
    return Written(clock=round(hours * 3600) * 10**6) if hours <= 24 else take_apart(value)


def _from_digits(value: Any) -> Written:
    digits = _number(value)
    is_short = len(str(value).removesuffix(".0")) < 5
    if is_short and digits != 0:
        raise BadCell(f"has too few digits for hhmmss, as the other rows are. {_AS_CLOCK}")
    if np.isnan(digits):
        return take_apart(value)
    text = f"{digits:06.0f}"
    return take_apart(f"{text[:2]}:{text[2:4]}:{text[4:]}")
