"""From a request for a record to the record: each series is estimated or read, and all joined."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from inspect import signature
from typing import Any

import orjson
from marshmallow import ValidationError

from engine.assessment.record import Member, Record, check_series, join_series
from engine.assessment.supplied import supplied_series
from engine.core.estimates import Estimates
from engine.core.problems import Notice, Refusal
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import calendar_years
from schemas.assessment.record import RecordSchema
from schemas.base.faults import as_refusal
from service.jobs.any_estimator import estimate_any
from service.jobs.assessment import digest_of, sent_warnings
from service.jobs.estimators import Presentation, Progress, estimator_named
from service.jobs.pooling import estimate_pooled
from service.jobs.record.copies import same_counts
from service.jobs.record.methods import check_method_is_used, is_pooled, under_method
from service.jobs.record.request import RecordRequest, RecordSeries, enforce_record_size

__all__ = [
    "PRESENTATION",
    "RecordRequest",
    "RecordSeries",
    "enforce_record_size",
    "make_record",
    "named",
]


def make_record(
    series: Sequence[Mapping[str, Any]],
    progress: Progress | None = None,
    method: str | None = None,
) -> Record:
    """The record of loaded `RecordSeries`. One may hold a `result` in place of its request.

    Surveys with pooled curves, by `method` or by their own options, are estimated together.
    """
    series = _settled(series, method)
    pooled = {each["name"]: each for each in series if is_pooled(each)}
    together = estimate_pooled(pooled, named) if pooled else {}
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
    settled: list[dict[str, Any]] = []
    for each in series:
        with named(each["name"]):
            is_numbers = "estimator" not in each and "result" not in each
            ready = {"result": _supplied(each)} if is_numbers else {}
            settled.append(under_method(each, method) | ready)
    levels = [(each.get("result") or each["options"]).confidence for each in settled]
    check_series([each["name"] for each in settled], levels)
    check_method_is_used(settled, method)
    return settled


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
    return request.get("result") or estimate_any(request, progress)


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
        lines.append(f"Estimated together, so they share other errors too: {', '.join(pooled)}")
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
