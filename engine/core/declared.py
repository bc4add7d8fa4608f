"""How a field of a dataclass says what it means, and which values it may take.

    first_hour: Annotated[float, "The hour at which the first block opens.", Bounds(0, 23)] = 7.0

The JSON schemas, the OpenAPI document and the reference tables are made from these declarations.
A field with no meaning is the engine's own, and appears in none of them. The rules are enforced
where a request is loaded, and not by the dataclass.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from inspect import get_annotations
from itertools import pairwise
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

# Far above any count or variance, and low enough that their products stay finite.
LARGEST = 1e40


# These compare by identity, or `Annotated` would take Bounds(0, 1) for Bounds(0.0, 1.0).
@dataclass(frozen=True, eq=False)
class Bounds:
    """The range of a number. Both ends are allowed, unless it must lie `above` the least."""

    least: float | None = None
    most: float | None = None
    above: bool = False


@dataclass(frozen=True, eq=False)
class Each:
    """The range of each number of a vector."""

    bounds: Bounds


@dataclass(frozen=True, eq=False)
class Length:
    """How many items a tuple may hold, or how many characters a string."""

    least: int | None = None
    most: int | None = None


@dataclass(frozen=True, eq=False)
class Choices:
    """The words that a string may be, where they are not written out as a `Literal`."""

    words: Iterable[str]


@dataclass(frozen=True, eq=False)
class Rule:
    """Any other rule of one field, with what a value that breaks it is told."""

    message: str
    holds: Callable[[Any], Any]


@dataclass(frozen=True, eq=False)
class Example:
    """A value that shows the field's form."""

    value: Any


DISTINCT = Rule("Must hold no value twice.", lambda values: len(set(values)) == len(values))
INCREASING = Rule(
    "Each must be above the one before.", lambda values: all(a < b for a, b in pairwise(values))
)
MODERATE = Rule(
    f"Every number must be at most {LARGEST:g} in size.",
    lambda values: not np.any(np.abs(values) > LARGEST),
)
TWO_AXES = object()
"""Marks an array as a matrix. Any other array is a vector."""

FIRST_SEASON, LAST_SEASON = 1000, 9997

Amount = Annotated[float, Bounds(0, LARGEST)]
Matrix = Annotated[NDArray[np.floating[Any]], TWO_AXES]
Year = Annotated[int, Bounds(FIRST_SEASON, LAST_SEASON)]
SeasonYear = Annotated[Year, "The year in which the season starts."]
Confidence = Annotated[float, "The level of every interval.", Bounds(0, 0.999999, above=True)]


class Declaration(NamedTuple):
    """What is declared of a field, or of the items of one. `default` may be `MISSING`."""

    kind: Any
    marks: tuple[Any, ...] = ()
    is_nullable: bool = False
    default: Any = MISSING

    @classmethod
    def of(cls, annotation: Any, default: Any = MISSING) -> "Declaration":
        marks: tuple[Any, ...] = ()
        is_nullable = False
        while (origin := get_origin(annotation)) in (Annotated, Union, UnionType):
            if origin is Annotated:
                annotation, marks = annotation.__origin__, (*annotation.__metadata__, *marks)
            elif len(kinds := set(get_args(annotation)) - {NoneType}) == 1:
                annotation, is_nullable = kinds.pop(), True
            else:
                break
        return cls(annotation, marks, is_nullable, default)

    def mark(self, kind: type) -> Any:
        """The last mark of a kind, so that a field may replace that of its type. None if none."""
        return next((each for each in reversed(self.marks) if isinstance(each, kind)), None)

    @property
    def meaning(self) -> str | None:
        return self.mark(str)

    @property
    def choices(self) -> tuple[str, ...]:
        if get_origin(self.kind) is Literal:
            return get_args(self.kind)
        return tuple(listed.words) if (listed := self.mark(Choices)) else ()

    @property
    def item(self) -> "Declaration | None":
        """That of a tuple's items."""
        is_tuple = get_origin(self.kind) is tuple
        return Declaration.of(get_args(self.kind)[0]) if is_tuple else None

    @property
    def is_shown(self) -> bool:
        """Whether it has a meaning, or holds dataclasses whose own fields have."""
        held = (self.item or self).kind
        return bool(self.meaning or (is_dataclass(held) and any(declarations(held))))


def declarations(kind: Any) -> Iterator[tuple[str, Declaration]]:
    """The fields of a dataclass that users see, in order, and then such properties."""
    for each in fields(kind):
        if found := _declared(kind, each):
            yield each.name, found
    members = {name: each for base in reversed(kind.__mro__) for name, each in vars(base).items()}
    for name, each in members.items():
        if isinstance(each, property):
            found = Declaration.of(each.fget.__annotations__.get("return"))
            if found.meaning:
                yield name, found


def _declared(kind: type, field: Field[Any]) -> Declaration | None:
    """A subclass that gives a field only another default keeps what its base declared."""
    default = field.default if field.default_factory is MISSING else field.default_factory()
    for base in kind.__mro__:
        found = Declaration.of(get_annotations(base).get(field.name), default)
        if found.is_shown:
            return found
    return None
