"""Estimates that a caller sends: on their own, or as another route answered them."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, pre_load
from marshmallow.validate import Range

from schemas.assessment.labels import NOT_A_SEASON, Label, labels_field
from schemas.base import limits
from schemas.base.common import Schema, Vector, WholeNumber, about
from schemas.base.provenance import ProvenanceSchema
from schemas.base.records import FIRST_SEASON, needed

# From 0, so that years may also be counted from the first.
YEAR = Range(0, 9999)


def season_of(label: str) -> int:
    """The year in which a season starts, from "2006/2007", "2006/07" or "2006"."""
    if (season := Label.of(label).season) < FIRST_SEASON:
        raise ValidationError(NOT_A_SEASON)
    return season


class _Season(WholeNumber):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> int:
        if isinstance(value, str):
            return season_of(value)
        return super()._deserialize(value, *args, **kwargs)


def sent_seasons(required: bool = True) -> Vector:
    description = "The year of each estimate. A label, such as `2006/2007`, is read too."
    return Vector(_Season(validate=YEAR), **needed(description) | {"required": required})


def end_of_range(left_out: str, **kwargs: Any) -> WholeNumber:
    """`first_season` or `last_season`. `left_out` is "Earlier" or "Later"."""
    description = f"{left_out} seasons are left out. A label, such as `2006/07`, is read too."
    return _Season(validate=YEAR, metadata=about(description), **kwargs)


class LabelledSchema(Schema):
    """What may come with estimates and their matrix. `in_order_of_seasons` applies the labels."""

    labels = labels_field(
        "Such as `2006/2007`. They must name `seasons`, in order. In a record, bare years mark a"
        " migration that lies within a calendar year."
    )
    row_labels = labels_field("Of the matrix's rows, which are matched to `seasons` by them.")
    column_labels = labels_field("Of its columns. Either of the two may stand for both.")
    estimate_labels = labels_field("Of `estimates`, likewise. They may stand for `seasons`.")
    provenance = fields.Nested(
        ProvenanceSchema, metadata=about("That of the estimates. A record keeps its `title`.")
    )

    @pre_load
    def _read_estimates(self, data: Any, **_: Any) -> Any:
        data = within_limits(self._as_estimates(data))
        if isinstance(data, Mapping) and data.get("estimate_labels") and not data.get("seasons"):
            return {**data, "seasons": data["estimate_labels"]}
        return data

    def _as_estimates(self, data: Any) -> Any:
        return data


def seasons_sent(data: Any) -> int:
    """How many seasons a request holds, as it came, judged by the longest of its parts."""
    if not isinstance(data, Mapping):
        return 0
    parts: list[Any] = [
        data.get(name) for name in ("seasons", "estimates", "matrix", "estimate_labels")
    ]
    sizes = [len(each) for each in parts if isinstance(each, list | tuple) or _has_rows(each)]
    if isinstance(text := data.get("means_log"), str):
        sizes.append(sum(1 for line in text.splitlines() if line.strip()) - 1)
    return max(sizes, default=0)


def _has_rows(value: Any) -> bool:
    return bool(getattr(value, "shape", None))


def within_limits(data: Any) -> Any:
    """A request as it came, unless it has too many seasons for its matrix to be worth loading."""
    limits.current().enforce("seasons", seasons_sent(data), "seasons")
    if isinstance(data, Mapping) and isinstance(rows := data.get("matrix"), list):
        widest = max((len(row) for row in rows if isinstance(row, list)), default=0)
        limits.current().enforce("seasons", widest, "columns in the matrix")
    return data


def estimated_rows(answer: Any) -> list[Mapping[str, Any]] | None:
    """The seasons that have an abundance, if this is the whole answer of an estimator or record."""
    if not (isinstance(answer, Mapping) and isinstance(answer.get("covariance"), Mapping)):
        return None
    rows = answer.get("seasons")
    if not (isinstance(rows, list) and all(isinstance(row, Mapping) for row in rows)):
        return None
    return [row for row in rows if row.get("abundance") not in (None, {})]


def from_whole_answer(data: Any) -> Any:
    """The whole answer of an estimator or of a record, as the estimates and their matrix."""
    if (rows := estimated_rows(data)) is None:
        return data
    covariance = data["covariance"]
    found = {
        "seasons": [row.get("season") for row in rows],
        "estimates": [row["abundance"] for row in rows],
        "matrix": covariance.get("matrix"),
        # The rows may have been sorted since, and the matrix not.
        "row_labels": covariance.get("labels") or covariance.get("seasons"),
    }
    if rows and all("series" in row for row in rows):
        found["series"] = [row["series"] for row in rows]
    return found | {"warnings": data.get("warnings")}
