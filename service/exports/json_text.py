"""A result as JSON: the same bytes every time, and never NaN or Infinity."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import orjson

from engine.core.problems import Fault, NotEstimable

_OPTIONS = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS | orjson.OPT_APPEND_NEWLINE
_PLAIN = frozenset({str, int, bool, type(None)})


def to_json(result: Any) -> bytes:
    """The bytes of an answer, from what a schema dumped. Refuses a number that is not finite."""
    data = orjson.dumps(result, default=_as_list, option=_OPTIONS)
    # orjson writes NaN and Infinity as null, so an answer without that word holds neither.
    if b"null" in data and (path := _find_non_finite(result)) is not None:
        where = path.removeprefix(".") or "value"
        message = f"These data give no finite number for the result's {where}."
        raise NotEstimable([Fault(message, column=where)])
    return data


def _as_list(value: Any) -> Any:
    if isinstance(value, np.ndarray):  # orjson takes contiguous arrays only
        return value.tolist()
    raise TypeError(f"{type(value).__name__} has no JSON form")


def _find_non_finite(value: Any) -> str | None:
    """The path of the first such number, with positions counted from 1."""
    if isinstance(value, float | np.floating):
        return None if math.isfinite(value) else ""
    if isinstance(value, np.ndarray):
        return _find_non_finite(value.tolist())
    if isinstance(value, Mapping):
        for key, item in value.items():
            if type(item) not in _PLAIN and (path := _find_non_finite(item)) is not None:
                return f".{key}{path}"
    elif isinstance(value, list | tuple):
        for position, item in enumerate(value, 1):
            if type(item) not in _PLAIN and (path := _find_non_finite(item)) is not None:
                return f"[{position}]{path}"
    return None
