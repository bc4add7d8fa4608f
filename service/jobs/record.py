"""From a request for a record to the record: each series is estimated or read, and all joined."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import orjson
from marshmallow import ValidationError, fields
from marshmallow.validate import Length

from engine.assessment.record import Member, Record, join_series
from engine.assessment.supplied import supplied_series
from engine.core.estimates import Estimates
from engine.core.problems import Notice, Refusal
from engine.core.provenance import made_from
from schemas.assessment.record import MemberSchema, RecordSchema, SuppliedSchema
from schemas.base.common import List, Schema, nested_names
from schemas.base.faults import as_refusal
from schemas.base.records import needed
from service.jobs.any_estimator import EstimatorRequest, estimate_any
from service.jobs.assessment import digest_of, sent_warnings
from service.jobs.estimators import Presentation, Progress, estimator_named

_MOST_SERIES = 20
_OF_A_SURVEY = ("estimator", "tables", "dataset")


class RecordSeries(MemberSchema, EstimatorRequest, SuppliedSchema):
    """A series: an `estimator` with its `tables` or `dataset` and `options`, or ready-made."""

    def load(self, data: Any, **kwargs: Any) -> Any:
        if not isinstance(data, Mapping):
            raise ValidationError("Must be an object.")
        given = nested_names(data)
        own = {name: given.pop(name) for name in MemberSchema().fields if name in given}
        is_survey = any(given.get(name) not in (None, {}, []) for name in _OF_A_SURVEY)
        schema = EstimatorRequest() if is_survey else SuppliedSchema()
        return MemberSchema().load(own, **kwargs) | schema.load(given, **kwargs)


class RecordRequest(Schema):
    """The series to join."""

    series = List(
        fields.Nested(RecordSeries),
        validate=Length(1, _MOST_SERIES),
        **needed("For a double count, the `covariance` option is `joint` unless it is given."),
    )


def make_record(series: Sequence[Mapping[str, Any]], progress: Progress | None = None) -> Record:
    """The record of loaded `RecordSeries`. One may hold a `result` in place of its request."""
    members = []
    for each in series:
        with named(each["name"]):
            result = each.get("result") or _estimates(each, progress)
        options = _options(result)
        if len(series) > 1:
            result = _said_to_share_no_night_error(result, options or each)
        seasons = each.get("first_season"), each.get("last_season")
        members.append(Member(each["name"], result, *seasons, options))
    inputs = [
        [each.name, each.first_season, each.last_season, each.estimates.provenance.input_sha256]
        for each in members
    ]
    titles = {each.estimates.provenance.title for each in members}
    provenance = made_from(hashlib.sha256(orjson.dumps(inputs)).hexdigest())
    title = titles.pop() if len(titles) == 1 else "Abundance"
    return replace(join_series(members), provenance=replace(provenance, title=title))


@contextmanager
def named(name: str) -> Iterator[None]:
    """A refusal within the block says which series it is about."""
    try:
        yield
    except (Refusal, ValidationError) as error:
        refusal = as_refusal(error)
        faults = [replace(f, message=f"{f.message} (Series {name}.)") for f in refusal.faults]
        raise type(refusal)(faults, refusal.count, refusal.warnings) from error


def _estimates(request: Mapping[str, Any], progress: Progress | None) -> Estimates:
    if "estimator" not in request:
        return _supplied(request)
    options = request["options"]
    # Only this form has the seasons share the night factor's error, as the record supposes.
    if request["estimator"] == "double-count" and options.covariance is None:
        options = replace(options, covariance="joint")
    return estimate_any({**request, "options": options}, progress)


def _supplied(request: Mapping[str, Any]) -> Estimates:
    names = ("seasons", "estimates", "matrix", "scale", "night_cv", "confidence")
    series = supplied_series(**{name: request[name] for name in names if name in request})
    return replace(
        series,
        warnings=(*sent_warnings(request), *series.warnings),
        provenance=made_from(digest_of(request)),
    )


def _said_to_share_no_night_error(result: Any, options: Mapping[str, Any]) -> Estimates:
    """Other shared errors may hide the lack, so that the matrix itself does not show it."""
    if (form := options.get("covariance", "joint")) == "joint":
        return result
    message = (
        f"The {form} covariance leaves out the night error that the seasons of this series share,"
        " yet in the record they share it with the other series. Use the joint covariance."
    )
    return replace(result, warnings=(*result.warnings, Notice("unshared_night_error", message)))


def _options(result: Estimates) -> dict[str, Any] | None:
    if result.options is None:
        return None
    return estimator_named(result.estimator).answer().fields["options"].serialize("options", result)


def _footnotes(record: Record) -> list[str]:
    return [
        f"{each.name}: {each.estimates.estimator}, with a night factor whose CV is"
        f" {each.estimates.night_cv:.4f}"
        for each in record.members
    ]


PRESENTATION = Presentation(
    answer=RecordSchema,
    heading=lambda _: "One record, whose series share the error of the night factor",
    columns={"series": "Series"},
    footnotes=_footnotes,
)
