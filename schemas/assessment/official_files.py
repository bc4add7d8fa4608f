"""The two files in which NOAA sends its series to assessment modellers, as R wrote them.

`means_log` has a row a season, with the posterior mean and median of its log abundance. `var_cov`
is the covariance of those logs. In both, a row starts with a name for which the header has none.
"""

import math
import re
from typing import Any, Literal

import numpy as np
from marshmallow import ValidationError

from engine.core.problems import Fault, InvalidInput
from schemas.assessment.estimates import season_of
from schemas.base import limits

Centre = Literal["median", "mean"]


def read_official(means_log: str, var_cov: str, centre: Centre) -> dict[str, Any]:
    """The `seasons`, `estimates`, `matrix` and `scale` that the two files hold."""
    header, rows = _table("means_log", means_log)
    names = [name.lower() for name in header]
    if not {"season", centre} <= set(names):
        message = f"means_log needs the columns Season and {centre}. It has: {', '.join(header)}."
        raise InvalidInput([Fault(message[:300], "means_log")])
    at_season, at_value = (names.index(name) - len(names) for name in ("season", centre))
    seasons = [_season("means_log", n, row[at_season]) for n, row in rows]
    estimates = [_number("means_log", n, centre, row[at_value]) for n, row in rows]
    if max(estimates) > 46:
        message = "These are not logs. Give the file means_log, and not means."
        raise InvalidInput([Fault(message, "means_log", column=centre)])

    header, rows = _table("var_cov", var_cov)
    header = header[-(len(rows[0][1]) - 1) :]
    across = [_season("var_cov", None, label) for label in header]
    down = [_season("var_cov", n, row[0]) for n, row in rows]
    if not across == down == seasons:
        message = (
            "The rows and the columns of var_cov must be the seasons of means_log, in the same"
            " order. Are the two files of the same year?"
        )
        raise InvalidInput([Fault(message, "var_cov")])
    matrix = [
        [_number("var_cov", n, label, cell) for label, cell in zip(header, row[1:], strict=True)]
        for n, row in rows
    ]
    return {
        "seasons": seasons,
        "estimates": np.array(estimates),
        "matrix": np.array(matrix),
        "scale": "log",
    }


def _table(name: str, text: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header, and each row with its number. Rows may all have one field more than it."""
    lines = [line for line in text.lstrip("\ufeff").splitlines() if line.strip()]
    limits.current().enforce("seasons", len(lines) - 1, f"seasons in {name}")
    if len(lines) < 2:
        raise InvalidInput([Fault(f"{name} needs a header, and a row a season.", name)])
    header, *rows = (re.findall(r'[^\s,"]+', line) for line in lines)
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]) or len(row) - len(header) not in (0, 1) or len(row) < 2:
            message = f"The row has {len(row)} fields, and the header has {len(header)}."
            raise InvalidInput([Fault(message, name, number)])
    return header, list(enumerate(rows, 1))


def _season(table: str, row: int | None, label: str) -> int:
    try:
        return season_of(label)
    except ValidationError as error:
        raise InvalidInput([Fault(error.messages[0], table, row, "Season", label[:80])]) from None


def _number(table: str, row: int, column: str, cell: str) -> float:
    try:
        if math.isfinite(value := float(cell)):
            return value
    except ValueError:
        pass
    raise InvalidInput([Fault("Must be a finite number.", table, row, column, cell[:80])])
