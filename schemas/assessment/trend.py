"""Requests for a trend and for potential biological removal, and their answers."""

from difflib import get_close_matches
from typing import Any, get_args

from marshmallow import fields, post_load
from marshmallow.validate import Range

from engine.assessment.pbr import Removal
from engine.assessment.trend import GoodnessOfFit, Level, Line, Scale, Trend, TrendOptions
from schemas.assessment.estimates import (
    LabelledSchema,
    end_of_range,
    from_whole_answer,
    sent_seasons,
)
from schemas.assessment.labels import in_order_of_seasons
from schemas.base.common import Choice, List, Number, Schema, Section, Text, about, warnings_field
from schemas.base.derived import Answer
from schemas.base.options import OptionSet
from schemas.base.provenance import provenance_field
from schemas.base.records import matrix_field, needed, vector_field

_SHARE = Range(0, 1, min_inclusive=False)


class TrendOptionsSchema(OptionSet, of=TrendOptions):
    first_season = end_of_range("Earlier", allow_none=True)
    last_season = end_of_range("Later", allow_none=True)


class TrendRequest(LabelledSchema):
    """Any estimates with their covariance, such as the JSON answer of `/v1/covariance`.

    The whole answer of `/v1/record` is read too, with any `options` added to it; and so is that
    of an estimator, once its own `options` are taken out or replaced.
    """

    seasons = sent_seasons()
    estimates = vector_field(**needed("Animals, or their natural log."))
    matrix = matrix_field(**needed("The covariance of the estimates."))
    scale = Choice(
        get_args(Scale),
        load_default="natural",
        metadata=about("Of both the estimates and the matrix."),
    )
    options = Section(TrendOptionsSchema)
    warnings = warnings_field()
    series = List(Text(), metadata=about("In a record, the series of each estimate."))

    def _as_estimates(self, data: Any) -> Any:
        if (found := from_whole_answer(data)) is data:
            return data
        return found | {name: each for name, each in data.items() if _was_added(name)}

    @post_load
    def _matched(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return in_order_of_seasons(data)


def _was_added(name: Any) -> bool:
    """Whether a name beside a whole answer is a choice, even one that is misspelt or misplaced."""
    choices = ["options", "scale", *TrendOptions.__dataclass_fields__]
    return bool(get_close_matches(str(name).partition(".")[0], choices, 1, 0.8))


class LineSchema(Answer, of=Line): ...


class LevelSchema(Answer, of=Level): ...


class GoodnessOfFitSchema(Answer, of=GoodnessOfFit): ...


class TrendSchema(Answer, of=Trend, order="seasons series gls levels"):
    warnings = warnings_field(required=True)
    options = fields.Nested(TrendOptionsSchema, required=True)
    provenance = provenance_field()


class RemovalRequest(Schema):
    """An estimate, and the stock's two parameters. None has a default."""

    abundance = Number(validate=Range(0, 1e12, min_inclusive=False), **needed("In animals."))
    cv = Number(validate=Range(0, 5), **needed("Its coefficient of variation: 0.071, not 7.1."))
    r_max = Number(validate=_SHARE, **needed("The greatest rate of growth, a year."))
    recovery_factor = Number(validate=_SHARE, **needed("1 for a stock at its optimum."))


class RemovalSchema(Answer, of=Removal):
    warnings = warnings_field(required=True)
    provenance = provenance_field()
