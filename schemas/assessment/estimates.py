"""Estimates that a caller sends: on their own, or as another route answered them."""

import re
from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError
from marshmallow.validate import Range

from schemas.base import limits
from schemas.base.common import Vector, WholeNumber
from schemas.base.records import needed

# From 0, so that years may also be counted from the first.
YEAR = Range(0, 9999)

_LABEL = re.compile(r"\s*([0-9]{4})(?:\s*[/-]\s*([0-9]{4}|[0-9]{2}))?(?:_\S+)?\s*")


def season_of(label: str) -> int:
    """The year in which a season starts, from "2006/2007", "2006/07" or "2006"."""
    match = _LABEL.fullmatch(label)
    if not match or (match[2] and not str(int(match[1]) + 1).endswith(match[2])):
        raise ValidationError("Must be a year, or a season such as 2006/07 or 2006/2007.")
    return int(match[1])


class _Season(WholeNumber):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> int:
        if isinstance(value, str):
            return season_of(value)
        return super()._deserialize(value, *args, **kwargs)


def sent_seasons(required: bool = True) -> Vector:
    description = "The year of each estimate. A label, such as `2006/2007`, is read too."
    return Vector(_Season(validate=YEAR), **needed(description) | {"required": required})


def within_limits(data: Any) -> Any:
    """A request as it came, unless it has too many seasons for its matrix to be worth loading."""
    if isinstance(data, Mapping) and isinstance(data.get("seasons"), list):
        limits.current().enforce("seasons", len(data["seasons"]), "seasons")
    return data


def from_whole_answer(data: Any) -> Any:
    """The whole answer of an estimator or of a record, as the estimates and their matrix."""
    if not (isinstance(data, Mapping) and isinstance(data.get("covariance"), Mapping)):
        return data
    rows = data.get("seasons")
    if not (isinstance(rows, list) and all(isinstance(row, Mapping) for row in rows)):
        return data
    rows = [row for row in rows if row.get("abundance") not in (None, {})]
    found = {
        "seasons": [row.get("season") for row in rows],
        "estimates": [row["abundance"] for row in rows],
        "matrix": data["covariance"].get("matrix"),
    }
    if all("series" in row for row in rows):
        found["series"] = [row["series"] for row in rows]
    return found | {"warnings": data.get("warnings")}
