"""The ready-made series of a record, and the record as JSON."""

from functools import partial
from typing import Any, get_args

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length, Range

from engine.assessment.record import Member, RecordCovariance, RecordSeason
from engine.assessment.trend import Scale
from engine.core.declared import Rule
from engine.core.estimates import Timing
from schemas.assessment.estimates import LabelledSchema, end_of_range, sent_seasons
from schemas.assessment.exports import FormatQuery
from schemas.assessment.labels import in_order_of_seasons
from schemas.assessment.official_files import Centre, read_official
from schemas.base.common import Choice, Flag, Number, Schema, Text, Vector, about, warnings_field
from schemas.base.derived import Answer, enforce
from schemas.base.options import choice_option, confidence_field
from schemas.base.provenance import ProvenanceSchema, provenance_field
from schemas.base.records import (
    FIRST_SEASON,
    LAST_SEASON,
    Record,
    matrix_field,
    needed,
    nullable,
    records,
    vector_field,
)

OFFICIAL_NIGHT_CV = 0.03625 / 1.0875
"""That of the night factor in NOAA's model (Durban et al. 2015), which its files do not state."""

_FEW_SOURCES = Rule("Must name at most 20 sources.", lambda shares: len(shares) <= 20)
_OFFICIAL = ("means_log", "var_cov")
_NUMBERS = ("seasons", "estimates", "matrix")
_ABOUT_NUMBERS = ("scale", "row_labels", "column_labels", "estimate_labels")


class MemberSchema(Schema):
    """What every series of a record has."""

    name = Text(validate=Length(1, 60), **needed("What the record calls the series."))
    first_season = end_of_range("Earlier")
    last_season = end_of_range("Later")


class SeasonTimingSchema(Record, of=Timing): ...


class SentWarnings(Schema):
    """Any series may bring warnings, such as those of reading its files, which are passed on."""

    warnings = warnings_field()


class SuppliedSchema(LabelledSchema, SentWarnings):
    """A ready-made series: its numbers, or the text of NOAA's two files."""

    seasons = sent_seasons(required=False)
    estimates = vector_field(metadata=about("Ready-made: animals, or their natural log."))
    matrix = matrix_field(metadata=about("Ready-made: the covariance of the estimates."))
    scale = Choice(get_args(Scale), metadata=about("Of both those.") | {"default": "natural"})
    night_cv = Number(
        validate=Range(0, 1),
        metadata=about(
            "Ready-made: the CV of its night factor, whose error `matrix` already holds. 0 if it"
            f" shares none. For NOAA's files it is by default {OFFICIAL_NIGHT_CV:.4f}."
        ),
    )
    means_log = Text(metadata=about("The text of NOAA's file of that name, as it is."))
    var_cov = Text(metadata=about("The same."))
    centre = choice_option(
        Centre, "The column of `means_log` to use. The medians are the official estimates."
    )
    confidence = confidence_field()
    lower = vector_field(metadata=about("Ready-made: its own intervals' lower ends, in animals."))
    upper = vector_field(metadata=about("Their upper ends. Without both, they are log-normal."))
    log_matrix = matrix_field(
        metadata=about(
            "With `scale` natural, its own covariance of the logs, laid out as `matrix`."
        )
    )
    timing = records(SeasonTimingSchema, metadata=about("Ready-made: that of each season."))
    shares = fields.Dict(
        Text(validate=Length(1, 60)),
        Vector(),
        validate=partial(enforce, _FEW_SOURCES),
        metadata=about("Ready-made: by source, its share of each season's variance."),
    )
    was_pooled = Flag(
        metadata=about(
            "Ready-made: whether the pooled method or its curves made it. A report then says that"
            " it has not been reviewed."
        )
    )

    @post_load
    def _as_numbers(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        is_official = any(name in data for name in _OFFICIAL)
        wanted = _OFFICIAL if is_official else (*_NUMBERS, "night_cv")
        faults = {name: ["A ready-made series needs it."] for name in wanted if name not in data}
        if is_official:
            extra = (name for name in (*_NUMBERS, *_ABOUT_NUMBERS) if name in data)
            faults |= {name: ["means_log and var_cov already give it."] for name in extra}
        elif "centre" in data:
            faults["centre"] = ["It chooses a column of means_log, which is not given."]
        if faults:
            raise ValidationError(faults)
        if is_official:
            data |= read_official(data["means_log"], data["var_cov"], data.get("centre", "median"))
        if not all(FIRST_SEASON <= season <= LAST_SEASON for season in data["seasons"]):
            raise ValidationError("Give each year in full, such as 1999.", "seasons")
        return {"scale": "natural", "night_cv": OFFICIAL_NIGHT_CV} | in_order_of_seasons(data)


class RecordQuery(FormatQuery):
    part = Choice(
        ["seasons", "matrix", "estimates"],
        load_default="seasons",
        metadata=about(
            "`seasons` is the whole record, or in `csv` and `table` a row a season. The others"
            " are as `/v1/covariance` gives them."
        ),
    )
    scale = Choice(
        get_args(Scale),
        load_default="natural",
        metadata=about("Of the parts `matrix` and `estimates`: whales, or their natural log."),
    )

    @validates_schema
    def _scale_has_its_part(self, data: dict[str, Any], **_: Any) -> None:
        if data["part"] == "seasons" and data["scale"] == "log" and data.get("format") != "iwc":
            raise ValidationError("Needs part=matrix or part=estimates.", "scale")


class FigureQuery(Schema):
    format = Choice(["svg", "png"], load_default="svg", metadata=about("The image's format."))


class RecordSeasonSchema(Answer, of=RecordSeason, order="season label series"): ...


class RecordCovarianceSchema(Answer, of=RecordCovariance): ...


class RecordMemberSchema(Answer, of=Member, order="name estimator night_cv options provenance"):
    estimator = Text(attribute="estimates.estimator", **needed("`supplied` if ready-made."))
    night_cv = Number(attribute="estimates.night_cv", **needed("The CV of its night factor."))
    options = fields.Dict(**nullable("Every option of its estimator, as resolved."))
    provenance = fields.Nested(ProvenanceSchema, attribute="estimates.provenance", required=True)


class RecordSchema(Schema):
    """Several series as one. `/v1/trend` takes it as it is."""

    seasons = records(RecordSeasonSchema, required=True)
    covariance = fields.Nested(RecordCovarianceSchema, required=True)
    series = records(RecordMemberSchema, attribute="members", required=True)
    warnings = warnings_field(required=True)
    provenance = provenance_field()
    method = Text(**nullable("The `method` that the record was asked for, if any."))
