"""A schema that is made from a dataclass loads, refuses and dumps as the dataclass declares."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

import numpy as np
import pytest
from marshmallow import ValidationError

from engine.core.declared import DISTINCT, Bounds, Length, Matrix, declarations
from engine.numerics import Floats
from schemas.base.common import Text
from schemas.base.derived import Answer
from schemas.base.options import OptionChanges, OptionSet


@dataclass(frozen=True)
class Tide:
    height: Annotated[float, "In metres.", Bounds(0, 10, above=True)] = 2.0


@dataclass(frozen=True)
class SpringTide(Tide):
    height: float = 5.0


@dataclass(frozen=True)
class Beach:
    side: Annotated[Literal["north", "south"], "Of the point."] = "north"
    huts: Annotated[
        tuple[Annotated[int, Bounds(1, 9)], ...], "Their numbers.", Length(1, 3), DISTINCT
    ] = (1, 2)
    warden: Annotated[str | None, "Who."] = None
    tide: Tide = field(default_factory=Tide)
    scratch: int = 0


class TideSchema(OptionSet, of=Tide): ...


class BeachSchema(OptionSet, of=Beach):
    def _check(self, beach):
        if beach.side == "south" and beach.warden is None:
            raise ValidationError("The south needs one.", "warden")


@dataclass(frozen=True, kw_only=True)
class Dated:
    day: Annotated[int | None, "When."] = None


@dataclass(frozen=True)
class Count(Dated):
    seals: Annotated[Floats, "At each hut."]
    covariance: Annotated[Matrix, "Of those."]
    tides: tuple[Tide, ...]
    working: Floats

    @property
    def total(self) -> Annotated[float, "Their sum."]:
        return self.seals.sum()

    @property
    def most(self) -> float:
        return self.seals.max()


COUNT = Count(np.array([1.0, 2.0]), np.eye(2), (Tide(),), np.zeros(1))


def test_options_load_to_their_dataclass_with_its_defaults():
    assert BeachSchema().load({}) == Beach()
    given = {"huts": 3, "tide.height": [4], "warden": None}
    assert BeachSchema().load(given) == Beach(huts=(3,), tide=Tide(4.0))


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"side": "east"}, "Must be one of: north, south."),
        ({"huts": [10]}, "less than or equal to 9"),
        ({"huts": [1.5]}, "Must be a whole number."),
        ({"huts": [1, 2, 3, 4]}, "Length must be between 1 and 3."),
        ({"huts": [1, 1]}, "Must hold no value twice."),
        ({"tide.height": 0}, "Must be greater than 0 and less than or equal to 10."),
        ({"scratch": 1}, "Unknown name."),
        ({"side": "south"}, "The south needs one."),
    ],
)
def test_what_breaks_a_declared_rule_is_refused(given, told):
    with pytest.raises(ValidationError) as error:
        BeachSchema().load(given)
    assert told in str(error.value.messages)


def test_an_option_shows_its_meaning_and_default():
    assert BeachSchema().fields["huts"].metadata == {
        "description": "Their numbers.",
        "default": [1, 2],
    }


def test_another_default_keeps_the_meaning_and_bounds_of_the_base():
    class Spring(OptionChanges, of=SpringTide): ...

    assert Spring().fields["height"].metadata == {"description": "In metres.", "default": 5.0}
    assert Spring().load({"height": 10}) == {"height": 10}
    assert Spring().validate({"height": 11})


def test_an_answer_has_what_is_declared_with_keyword_only_fields_last():
    class CountSchema(Answer, of=Count): ...

    assert list(CountSchema().dump(COUNT).items()) == [
        ("seals", [1, 2]),
        ("covariance", [[1, 0], [0, 1]]),
        ("tides", [{"height": 2}]),
        ("total", 3),
        ("day", None),
    ]
    assert [name for name, each in CountSchema().fields.items() if not each.required] == ["day"]


def test_a_schema_may_reorder_and_replace_fields():
    class CountSchema(Answer, of=Count, order="total ... seals"):
        tides = Text()

    assert list(CountSchema().fields) == ["total", "covariance", "tides", "day", "seals"]
    assert isinstance(CountSchema().fields["tides"], Text)


def test_a_dataclass_with_no_schema_is_an_error_and_is_not_left_out():
    @dataclass
    class Trip:
        count: Count

    with pytest.raises(TypeError, match="name that in `parts`"):

        class TripSchema(Answer, of=Trip): ...


def test_the_declarations_can_be_walked_without_a_schema():
    found = dict(declarations(Beach))
    assert list(found) == ["side", "huts", "warden", "tide"]
    assert (found["side"].choices, found["side"].default) == (("north", "south"), "north")
    assert found["huts"].item.mark(Bounds).most == 9
