"""The ready-made series of a record, and the record as JSON."""

from typing import Any, get_args

from marshmallow import ValidationError, fields, post_load, pre_load
from marshmallow.validate import Length, Range

from engine.assessment.trend import Scale
from schemas.assessment.estimates import YEAR, sent_seasons, within_limits
from schemas.assessment.exports import FormatQuery
from schemas.assessment.official_files import Centre, read_official
from schemas.base.common import (
    Choice,
    List,
    Matrix,
    Number,
    Schema,
    Text,
    WholeNumber,
    about,
    warnings_field,
)
from schemas.base.options import choice_option, confidence_field
from schemas.base.provenance import ProvenanceSchema, provenance_field
from schemas.base.records import (
    FIRST_SEASON,
    LAST_SEASON,
    matrix_field,
    needed,
    nullable,
    records,
    season_field,
    vector_field,
)

OFFICIAL_NIGHT_CV = 0.03625 / 1.0875
"""That of the night factor in NOAA's model (Durban et al. 2015), which its files do not state."""

_OFFICIAL = ("means_log", "var_cov")
_NUMBERS = ("seasons", "estimates", "matrix")


class MemberSchema(Schema):
    """What every series of a record has."""

    name = Text(validate=Length(1, 60), **needed("What the record calls the series."))
    first_season = WholeNumber(validate=YEAR, metadata=about("Earlier seasons are left out."))
    last_season = WholeNumber(validate=YEAR, metadata=about("Later seasons are left out."))


class SuppliedSchema(Schema):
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
    warnings = warnings_field()
    labels = List(Text(), metadata=about("Ignored."))
    provenance = fields.Nested(ProvenanceSchema, metadata=about("Ignored."))

    @pre_load
    def _is_within_limits(self, data: Any, **_: Any) -> Any:
        return within_limits(data)

    @post_load
    def _as_numbers(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        is_official = any(name in data for name in _OFFICIAL)
        wanted = _OFFICIAL if is_official else (*_NUMBERS, "night_cv")
        faults = {name: ["A ready-made series needs it."] for name in wanted if name not in data}
        if is_official:
            extra = (name for name in (*_NUMBERS, "scale") if name in data)
            faults |= {name: ["means_log and var_cov already give it."] for name in extra}
        if faults:
            raise ValidationError(faults)
        if is_official:
            data |= read_official(data["means_log"], data["var_cov"], data.get("centre", "median"))
        if not all(FIRST_SEASON <= season <= LAST_SEASON for season in data["seasons"]):
            raise ValidationError("Give each year in full, such as 1999.", "seasons")
        return {"scale": "natural", "night_cv": OFFICIAL_NIGHT_CV} | data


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


class FigureQuery(Schema):
    format = Choice(["svg", "png"], load_default="svg", metadata=about("The image's format."))


class RecordSeasonSchema(Schema):
    """One series' estimate of one season."""

    season = season_field()
    label = Text(**needed("Such as `1987/88`."))
    series = Text(**needed("The name of its series."))
    abundance = Number(**needed("In whales."))
    se = Number(**needed("Its standard error."))
    cv = Number(**needed("Its coefficient of variation."))
    lower = Number(**needed("The lower end of the interval that its series gives it."))
    upper = Number(**needed("The upper end."))


class RecordCovarianceSchema(Schema):
    """The covariance of all the estimates, in the order of `seasons`."""

    seasons = List(WholeNumber(), **needed("The season of each row."))
    series = List(Text(), **needed("The series of each row."))
    labels = List(Text(), **needed("Unique: a season that is there twice has its series added."))
    matrix = Matrix(**needed("In whales squared."))
    log_matrix = Matrix(**needed("Of the log abundances."))
    correlation = Matrix(**needed("Of the abundances."))
    min_eigenvalue = Number(**needed("Of `matrix`."))


class RecordMemberSchema(Schema):
    """How a series was made."""

    name = Text(**needed("Its name."))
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
