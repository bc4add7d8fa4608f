"""Text, choices and flags."""

import datetime
import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from schemas.tables.raw import MISSING_WORDS, NEVER_A_NAME, QUOTED
from schemas.tables.values.cells import BadCell, Cells, means_missing

_FLAGS = dict.fromkeys(["true", "t", "yes", "y", "1", "1.0", "-1"], True)  # Access writes -1
_FLAGS |= dict.fromkeys(["false", "f", "no", "n", "0", "0.0"], False)
_SPREADSHEET_ERROR = re.compile(r"#(DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#+)")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
_WHOLE_AS_FLOAT = re.compile(r"(0|[1-9]\d*)\.0|[1-9]e\+\d\d", re.ASCII)


def read_text(cells: Cells, na_is_missing: bool, from_file: bool) -> Any:
    """Text as it was written, so that 007 stays 007."""
    # Ids that were numbers come out of pandas as 12.0 where the column has gaps, and out of R as
    # 1e+05. They must still equal the 12 and 100000 of another table.
    were_numbers = from_file and all(
        _WHOLE_AS_FLOAT.fullmatch(text) or text.isdecimal() or text in MISSING_WORDS
        for text in cells.texts()
    )

    def read(value: Any) -> str | None:
        if type(value) is not str:
            return _as_text(value)
        if value in MISSING_WORDS:
            return None if na_is_missing or value in NEVER_A_NAME else value
        if were_numbers and _WHOLE_AS_FLOAT.fullmatch(value):
            return value[:-2] if value.endswith(".0") else value[0] + "0" * int(value[-2:])
        if from_file:
            value = value.removeprefix(QUOTED)
            if value in NEVER_A_NAME:
                return None
            if _SPREADSHEET_ERROR.fullmatch(value):
                raise BadCell("holds a spreadsheet's error in place of a value")
        if value.isascii() and value.isprintable():
            return value
        if _CONTROL.search(value):
            raise BadCell("holds a control character")
        return unicodedata.normalize("NFC", value)

    return pd.array(cells.parse_distinct(read, None), dtype="str").take(cells.codes)


def read_choice(
    cells: Cells, choices: Sequence[str], short_forms: Mapping[str, str] | None = None
) -> Any:
    """Each word in the spelling of `choices`. Any other is left for the schema to refuse.

    Short forms are read only if they explain the whole column: beside an N, an S is likelier to be
    south than secondary.
    """
    spelling = {word.casefold(): word for word in choices}

    def read(value: Any) -> str | None:
        return None if means_missing(value) else spelling.get(str(value).casefold(), str(value))

    words = cells.parse_distinct(read, None)
    others = sorted({word for word in words if word is not None and word not in choices})
    meant = {word: (short_forms or {}).get(word.casefold().removesuffix(".0")) for word in others}
    if meant and all(meant.values()):
        words = [meant.get(word, word) for word in words]
        readings = ", ".join(f"{word} as {choice}" for word, choice in meant.items())
        message = f"The values in {cells.name} of {cells.table} are read so: {readings}."
        cells.findings.warn("value_read_as", message)
    return pd.array(words, dtype="str").take(cells.codes)


def read_flag(cells: Cells) -> Any:
    """pandas' boolean, which can hold a missing value."""

    def read(value: Any) -> bool:
        try:
            return _FLAGS[str(value).casefold()]
        except KeyError:
            raise BadCell("must be true or false") from None

    states = cells.parse(read, -1, np.int8)
    return pd.arrays.BooleanArray(states == 1, states == -1)


def _as_text(value: Any) -> str:
    if type(value) is float and value.is_integer():
        return str(int(value))
    if type(value) is datetime.datetime:
        return value.isoformat().removesuffix("T00:00:00")
    return str(value)
