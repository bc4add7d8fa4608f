"""The request for a record, and the limits on its size."""

from collections.abc import Mapping, Sequence
from dataclasses import is_dataclass
from typing import Any, get_args

from marshmallow import ValidationError, fields, pre_load
from marshmallow.validate import Length

from engine.abundance.double_count.options import Method
from engine.core.estimates import Estimates
from schemas.assessment.estimates import seasons_sent
from schemas.assessment.record import MemberSchema, SentWarnings, SuppliedSchema
from schemas.base import limits
from schemas.base.common import Choice, Flag, List, Schema, about, nested_names
from schemas.base.options import option
from schemas.base.records import needed
from service.jobs import datasets
from service.jobs.any_estimator import EstimatorRequest

_MOST_SERIES = 20
_OF_A_SURVEY = ("estimator", "tables", "dataset")
_BY_DEFAULT = "that is the default of a request"
_LEFT_OUT: tuple[Any, ...] = (None, {}, [])


class RecordSeries(MemberSchema, EstimatorRequest, SuppliedSchema):
    """A series: an `estimator` with its `tables` or `dataset` and `options`, or ready-made."""

    choose_estimator = Flag(
        metadata=option(
            "Whether a survey that names no `estimator` gets the one that its tables suit, as in"
            " `shorecount record`. Otherwise it is a double count, but see `method`.",
            False,
        )
    )

    def load(self, data: Any, **kwargs: Any) -> Any:
        if not isinstance(data, Mapping):
            raise ValidationError("Must be an object.")
        given = nested_names(data)
        if all(given.get(name) in _LEFT_OUT for name in _OF_A_SURVEY):
            member = MemberSchema().load(_taken(given, MemberSchema()), **kwargs)
            return member | SuppliedSchema().load(given, **kwargs)
        member = _SurveyMember().load(_taken(given, _SurveyMember()), **kwargs)
        member["gives_method"] = gives_method(given.get("options"))
        if given.get("estimator") not in _LEFT_OUT:
            return member | EstimatorRequest().load(given, **kwargs)
        if given.get("calibration_fit") not in _LEFT_OUT:
            member["reason"] = "it is given a calibration_fit"
        elif member.get("choose_estimator") or given.get("options") in _LEFT_OUT:
            # They are loaded once the estimator is known.
            member["open_options"] = given.pop("options", None) or {}
        return {"reason": _BY_DEFAULT} | member | EstimatorRequest().load(given, **kwargs)


class _SurveyMember(MemberSchema, SentWarnings):
    choose_estimator = Flag()


def _taken(given: dict[str, Any], schema: Schema) -> dict[str, Any]:
    return {name: given.pop(name) for name in schema.fields if name in given}


class RecordRequest(Schema):
    """The series to join."""

    series = List(
        fields.Nested(RecordSeries),
        validate=Length(1, _MOST_SERIES),
        **needed("For a double count, the `covariance` option is `joint` unless it is given."),
    )
    method = Choice(
        get_args(Method),
        metadata=about(
            "The `method` of every double count. Under `pooled` every survey is one, and they are"
            " estimated together. Under the others, a survey with no `estimator` and no `options`"
            " is one if it has a calibration (for `published`, other than the drones'), and is"
            " otherwise estimated by the N-mixture model."
        ),
    )

    @pre_load
    def _is_within_limits(self, data: Any, **_: Any) -> Any:
        if isinstance(data, Mapping) and isinstance(data.get("series"), list) and data["series"]:
            enforce_record_size(data["series"])
        return data


def gives_method(options: Any) -> bool:
    """Whether options, as they came, name a method. Once loaded they always have one."""
    return isinstance(options, Mapping) and options.get("method") not in _LEFT_OUT


def enforce_record_size(series: Sequence[Any]) -> None:
    """Refuse too many series, or too many seasons in all. They may be loaded, or as they came."""
    if len(series) > _MOST_SERIES:
        raise ValidationError(f"Length must be between 1 and {_MOST_SERIES}.", "series")
    limits.current().enforce("seasons", sum(map(_season_count, series)), "seasons in the record")


def _season_count(series: Any) -> int:
    if isinstance(series, Mapping) and isinstance(series.get("result"), Estimates):
        return len(series["result"].seasons)
    if isinstance(series, Mapping) and is_dataclass(series.get("options")):
        return int(datasets.resolve(series).frames["effort"]["season"].nunique())
    return seasons_sent(series)
