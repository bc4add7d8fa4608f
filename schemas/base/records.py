"""Schemas that load to the engine's frozen dataclasses, and the fields that they share."""

from collections.abc import Mapping, Sequence
from dataclasses import is_dataclass, replace
from itertools import pairwise
from typing import Any, ClassVar, TypeVar

import numpy as np
from marshmallow import ValidationError, fields, post_load
from marshmallow.validate import Length, Range

from engine.numerics.optimiser import Convergence
from schemas.base.common import Flag, List, Matrix, Number, Schema, Vector, WholeNumber, about

Settings = TypeVar("Settings")

FIRST_SEASON, LAST_SEASON = 1000, 9997

# Far above any count or variance, and low enough that their products stay finite.
_LARGEST = 1e40
_MOST_BREAKS = 20


class Record(Schema):
    """Loads to the dataclass `makes`, with its lists as tuples."""

    makes: ClassVar[type]

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Any:
        return self.makes(**{name: _frozen(value) for name, value in data.items()})


def laid_over(base: Settings, changes: Mapping[str, Any]) -> Settings:
    """A dataclass of settings with some changed, at any depth."""
    assert is_dataclass(base)
    assert not isinstance(base, type)
    changed = {
        name: laid_over(getattr(base, name), value) if isinstance(value, dict) else _frozen(value)
        for name, value in changes.items()
    }
    return replace(base, **changed)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def needed(description: str) -> dict[str, Any]:
    """The arguments of a field that always has a value."""
    return {"required": True, "metadata": about(description)}


def nullable(description: str) -> dict[str, Any]:
    """The arguments of a field that may be null or left out."""
    return {"allow_none": True, "metadata": about(description)}


def season_field(description: str = "The year in which the season starts.") -> WholeNumber:
    return WholeNumber(validate=Range(FIRST_SEASON, LAST_SEASON), **needed(description))


def seasons_field(description: str) -> List:
    each = WholeNumber(validate=Range(FIRST_SEASON, LAST_SEASON))
    return List(each, validate=distinct, **needed(description))


def amount(**kwargs: Any) -> Number:
    """A number that cannot be negative."""
    return Number(validate=Range(0, _LARGEST), **kwargs)


def vector_field(**kwargs: Any) -> Vector:
    return Vector(validate=_moderate, **kwargs)


def matrix_field(**kwargs: Any) -> Matrix:
    return Matrix(validate=_moderate, **kwargs)


def records(schema: type[Schema], **kwargs: Any) -> List:
    return List(fields.Nested(schema), **kwargs)


def distance_breaks(**kwargs: Any) -> List:
    each = Number(validate=Range(0, 1000, min_inclusive=False))
    return List(each, validate=[Length(max=_MOST_BREAKS), _increasing], **kwargs)


def standard_errors() -> List:
    description = "Each estimate's standard error. Null where the data do not determine it."
    return List(_NumberOrGap(allow_none=True), **nullable(description))


def distinct(values: Sequence[Any]) -> None:
    if len(set(values)) < len(values):
        raise ValidationError("Must hold no value twice.")


def _increasing(values: Sequence[float]) -> None:
    if any(later <= earlier for earlier, later in pairwise(values)):
        raise ValidationError("Each must be above the one before.")


def _moderate(values: np.ndarray) -> None:
    if np.any(np.abs(values) > _LARGEST):
        raise ValidationError(f"Every number must be at most {_LARGEST:g} in size.")


class _NumberOrGap(Number):
    def deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        # jsonlite writes a gap in a vector as "NA", and one in a list as {}.
        return super().deserialize(None if value in ("NA", {}) else value, *args, **kwargs)


class ConvergenceSchema(Record):
    """How a fit ended."""

    makes = Convergence

    converged = Flag(**needed("Always true in an answer. A fit with false here is refused."))
    iterations = WholeNumber(validate=Range(0), **needed("The steps that the search took."))
    max_gradient = amount(**needed("The largest slope of the objective at the end."))
    at_boundary = Flag(**needed("Whether a parameter lies at the edge of its range."))
