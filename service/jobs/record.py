"""From a request for a record to the record: each series is estimated or read, and all joined."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import is_dataclass, replace
from inspect import signature
from typing import Any, get_args

import orjson
from marshmallow import ValidationError, fields, pre_load
from marshmallow.validate import Length

from engine.abundance.double_count.options import Method
from engine.assessment.record import Member, Record, check_series, join_series
from engine.assessment.supplied import supplied_series
from engine.core.estimates import Estimates
from engine.core.problems import Notice, Refusal
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import calendar_years
from engine.numerics import Floats
from schemas.assessment.estimates import seasons_sent
from schemas.assessment.record import MemberSchema, RecordSchema, SentWarnings, SuppliedSchema
from schemas.base import limits
from schemas.base.common import Choice, Flag, List, Schema, about, nested_names
from schemas.base.faults import as_refusal
from schemas.base.options import option
from schemas.base.records import needed
from service.jobs import datasets
from service.jobs.any_estimator import EstimatorRequest, estimate_any
from service.jobs.assessment import digest_of, sent_warnings
from service.jobs.estimators import Presentation, Progress, estimator_named
from service.jobs.record_copies import same_counts
from service.jobs.record_methods import check_method_is_used, is_pooled, under_method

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


def make_record(
    series: Sequence[Mapping[str, Any]],
    progress: Progress | None = None,
    method: str | None = None,
) -> Record:
    """The record of loaded `RecordSeries`. One may hold a `result` in place of its request.

    Surveys with pooled curves, by `method` or by their own options, are estimated together.
    """
    series = _settled(series, method)
    together = _pooled({each["name"]: each for each in series if is_pooled(each)})
    members = []
    for each in series:
        with named(each["name"]):
            result, shared = together.get(each["name"]) or (_estimates(each, progress), None)
        options = _options(result)
        doubts = _unshared_night_error(options or each) if len(series) > 1 else []
        result = _with_warnings(result, sent_warnings(each), doubts)
        seasons = each.get("first_season"), each.get("last_season")
        members.append(Member(each["name"], result, *seasons, options, shared, each["reason"]))
    record = join_series(members, same_counts(series, members))
    return replace(record, provenance=_provenance(members), method=method)


def _settled(series: Sequence[Mapping[str, Any]], method: str | None) -> list[dict[str, Any]]:
    """Each series under the method, once all that can be refused before the work has been."""
    RecordRequest(only=["method"]).load({"method": method})
    enforce_record_size(series)
    settled = []
    for each in series:
        with named(each["name"]):
            settled.append(under_method(each, method))
    check_series([each["name"] for each in settled], map(_confidence, settled))
    check_method_is_used(settled, method)
    return settled


def _confidence(series: Mapping[str, Any]) -> float:
    holder = series.get("result") or series.get("options")
    return series.get("confidence", 0.95) if holder is None else holder.confidence


def _pooled(requests: Mapping[str, Mapping[str, Any]]) -> Mapping[str, tuple[Estimates, Floats]]:
    if not requests:
        return {}
    from service.jobs.pooling import estimate_pooled

    return estimate_pooled(requests, named)


def _provenance(members: Sequence[Member]) -> Provenance:
    inputs = [
        [each.name, each.first_season, each.last_season, each.estimates.provenance.input_sha256]
        for each in members
    ]
    titles = {each.estimates.provenance.title for each in members}
    provenance = made_from(hashlib.sha256(orjson.dumps(inputs)).hexdigest())
    return replace(provenance, title=titles.pop() if len(titles) == 1 else "Abundance")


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
    if "estimator" in request:
        return estimate_any(request, progress)
    return request.get("result") or _supplied(request)


def _supplied(request: Mapping[str, Any]) -> Estimates:
    names, labels = signature(supplied_series).parameters, request.get("labels")
    with calendar_years(bool(labels and not any(each.spans_new_year for each in labels))):
        series = supplied_series(**{name: request[name] for name in names if name in request})
    title = request.get("provenance", {}).get("title")
    return replace(series, provenance=replace(made_from(digest_of(request)), title=title))


def _with_warnings(result: Any, sent: Sequence[Notice], added: Sequence[Notice]) -> Estimates:
    """A warning that was sent with a survey may also be found again."""
    own = [each for each in result.warnings if each not in sent]
    return replace(result, warnings=(*sent, *own, *added))


def _unshared_night_error(options: Mapping[str, Any]) -> list[Notice]:
    """Other shared errors may hide the lack, so that the matrix itself does not show it."""
    if (form := options.get("covariance", "joint")) == "joint":
        return []
    message = (
        f"The {form} covariance leaves out the night error that the seasons of this series share,"
        " yet in the record they share it with the other series. Use the joint covariance."
    )
    return [Notice("unshared_night_error", message)]


def _options(result: Estimates) -> dict[str, Any] | None:
    if result.options is None:
        return None
    return estimator_named(result.estimator).answer().fields["options"].serialize("options", result)


def _heading(record: Record) -> str:
    lines = [member.account for member in record.members]
    lines.append("One record, whose series share the error of the night factor")
    if len(pooled := [m.name for m in record.members if m.shared_errors is not None]) > 1:
        lines[-1] += f". {' and '.join(pooled)} were estimated together, and share more"
    return "\n".join(lines)


def _footnotes(record: Record) -> list[str]:
    return [
        f"{each.name}: {each.estimates.estimator}, with a night factor whose CV is"
        f" {each.estimates.night_cv:.4f}"
        for each in record.members
    ]


PRESENTATION = Presentation(
    answer=RecordSchema,
    heading=_heading,
    columns={"series": "Series"},
    footnotes=_footnotes,
)
