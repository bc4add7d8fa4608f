"""JSON text to values. Its depth and size are checked first, since values take far more memory."""

import codecs
import json
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import orjson

from engine.core.problems import InvalidInput
from schemas.base import limits
from schemas.readers import UnreadableFile

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_BLOCK_BYTES = 2**20
_QUICK_BYTES = 2**25
# Below this, parsing is cheap, and the table readers give a refusal that names the table.
_FEW_VALUES = 100_000
# `rows` and `cells` are limits for one table. All of a request's tables get this many times more.
_TABLES = 2
# The columns of a request's tables lie this deep.
_TABLE_DEPTH = 4


def parse_json(data: bytes, source: str) -> Any:
    """The value of UTF-8 JSON text. `source` names it in a refusal, as in "the body"."""
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise UnreadableFile(f"The JSON of {source} is in UTF-16. Save it in UTF-8.")
    _check_size(data, source)
    try:
        value = orjson.loads(data)
    except orjson.JSONDecodeError as error:
        if "memory" in error.msg:
            raise MemoryError from None
        is_number = error.doc.startswith(("NaN", "Inf", "-Inf"), error.pos)
        cause = "JSON has no NaN or Infinity, so write null" if is_number else error.msg
        place = f", at line {error.lineno}, column {error.colno}" if error.doc else ""
        raise UnreadableFile(f"The JSON of {source} cannot be read{place}: {cause}.") from None
    # Only a repeated name can lose a colon, so the slow search is seldom made.
    if data.count(b":") > orjson.dumps(value).count(b":"):
        json.loads(data, object_pairs_hook=partial(_without_repeats, source))
    return value


def _without_repeats(source: str, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A parser keeps the last value of a name, and says nothing of the others."""
    found: dict[str, Any] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            message = f"The JSON of {source} gives {name[:80]!r} twice, with different values."
            raise InvalidInput(message)
    return found


def _check_size(data: bytes, source: str) -> None:
    limit = limits.current()
    if _is_surely_small(data):
        return
    depth = values = containers = 0
    runs = _Runs()
    for signs in _structure(data):
        opens = (signs == ord("[")) | (signs == ord("{"))
        closes = (signs == ord("]")) | (signs == ord("}"))
        depths = depth + np.cumsum(opens.astype(np.int8) - closes, dtype=np.int32)
        depth = int(depths[-1])
        limit.enforce("json_depth", int(depths.max()), f"levels of nesting in {source}")

        # Every value follows a comma, or the bracket that opens its list or object.
        longest = largest = 0
        for level in range(1, _TABLE_DEPTH + 1):
            is_value = ~closes & (depths == level)
            longest = max(longest, runs.longest(("rows", level), opens[is_value]))
            if level > 2:
                # In rows or in columns, a table's cells lie one level below its own values.
                is_table = opens & (depths == level - 1)
                cells = runs.longest(("cells", level), is_table[is_value | is_table]) - 1
                largest = max(largest, cells)
        values += int((~closes).sum())
        containers += int(opens.sum())
        if values > _FEW_VALUES:
            limit.enforce("rows", longest, f"rows in a table of {source}")
            limit.enforce("cells", largest, f"cells in a table of {source}")
            limit.enforce("rows", containers // _TABLES, f"rows in the tables of {source}")
            limit.enforce("cells", values // _TABLES, f"cells in the tables of {source}")


class _Runs:
    """The lengths of lists and objects, which may run on from one block into the next."""

    def __init__(self) -> None:
        self._open: Counter[tuple[str, int]] = Counter()

    def longest(self, kind: tuple[str, int], is_first: np.ndarray) -> int:
        lengths = np.diff(np.r_[-self._open[kind], np.flatnonzero(is_first), is_first.size])
        self._open[kind] = int(lengths[-1])
        return int(lengths.max())


def _is_surely_small(data: bytes) -> bool:
    """A quick test that most bodies pass: too few values to break a limit, and shallow."""
    limit = limits.current()
    if len(data) > _QUICK_BYTES or b"\\" in data:
        return False
    signs = data.translate(None, _NOT_STRUCTURE)
    outside = signs.translate(None, b'"')
    # The quotes pair off unless a bracket or a comma stands in some text.
    if len(outside) > min(limit.rows, limit.cells) or 2 * signs.count(b'""') + len(outside) != len(
        signs
    ):
        return False
    brackets = outside.translate(None, b",")
    steps = np.where(np.isin(np.frombuffer(brackets, np.uint8), list(b"[{")), 1, -1)
    return steps.cumsum().max(initial=0) <= limit.json_depth


def _structure(data: bytes) -> Iterator[np.ndarray]:
    """The brackets and commas that stand outside strings, a block at a time."""
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    is_in_text = False
    for start in range(0, len(data), _BLOCK_BYTES):
        kept = data[start : start + _BLOCK_BYTES].translate(None, _NOT_STRUCTURE)
        signs = np.frombuffer(kept, np.uint8)
        is_quote = signs == ord('"')
        in_text = np.logical_xor.accumulate(is_quote) ^ is_in_text
        is_in_text ^= bool(is_quote.sum() % 2)
        if (outside := signs[~(in_text | is_quote)]).size:
            yield outside
