"""Schemas that load to the engine's frozen dataclasses, and the fields that they share."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, is_dataclass, replace
from functools import partial
from typing import Any, TypeVar

from marshmallow import fields, post_load
from marshmallow.validate import Length, Range

from engine.core import declared
from engine.numerics.optimiser import Convergence
from schemas.base.common import Flag, List, Matrix, Number, Schema, Vector, WholeNumber, about
from schemas.base.derived import Derived, enforce

Settings = TypeVar("Settings")

FIRST_SEASON, LAST_SEASON = declared.FIRST_SEASON, declared.LAST_SEASON

_MOST_BREAKS = 20
_moderate = partial(enforce, declared.MODERATE)
_increasing = partial(enforce, declared.INCREASING)


class Record(Derived):
    """Loads to its dataclass, with its lists as tuples."""

    @classmethod
    def _arguments(cls, field: declared.Declaration) -> dict[str, Any]:
        if field.default is not MISSING:
            return {}
        return {"load_default": None} if field.is_nullable else {"required": True}

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Any:
        built = self.makes(**{name: _frozen(value) for name, value in data.items()})
        self._check(built)
        return built

    def _check(self, built: Any) -> None:
        """Raises a `ValidationError` if a rule that spans fields is broken."""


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
    return Number(validate=Range(0, declared.LARGEST), **kwargs)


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
    enforce(declared.DISTINCT, values)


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
