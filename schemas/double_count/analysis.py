"""The one document that every step takes and answers."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, post_dump, pre_load, validates_schema
from marshmallow.validate import Range

from engine.abundance.double_count.covariance.night import Abundance
from engine.abundance.double_count.single_step import INPUT
from engine.abundance.double_count.steps import STEPS
from engine.survey.sightings_from_fixes import Site
from schemas.base import limits
from schemas.base.common import (
    Choice,
    Matrix,
    NoticeSchema,
    Number,
    Section,
    Text,
    about,
)
from schemas.base.derived import Answer
from schemas.base.fields import MappingField, TablesField
from schemas.base.options import option
from schemas.base.records import Record, needed, nullable, records, season_field
from schemas.double_count.calibration_fit import (
    AdditiveCorrectionSchema,
    CalibrationFitSchema,
    CalibrationModelSchema,
)
from schemas.double_count.covariance import CovarianceSchema, DaytimeSchema
from schemas.double_count.curves import MigrationCurveSchema, SharedCurveSchema, TotalSchema
from schemas.double_count.detection_fit import DetectionFitSchema
from schemas.double_count.matching_fit import MatchingFitSchema
from schemas.double_count.options import OptionsSchema
from schemas.double_count.series import PairedCountsSchema, RatioSchema
from schemas.double_count.tables import ANALYSIS, DERIVED
from schemas.survey.request import NotesNight

POSITIONS = next(iter(STEPS))

# No step reads these. They are dropped unread, so that a stale one is never passed on.
_REPORTS = frozenset(
    {
        "calibration_matrix",
        "calibration_models",
        "additive_corrections",
        "match_counts",
        "abundances",
        "covariance",
    }
)
_IGNORED = " A request may hold it, and it is ignored."


class SiteSchema(Record):
    """Where `fixes` were taken from. The defaults are Granite Canyon's."""

    makes = Site

    abeam_bearing = Number(
        validate=Range(0, 360),
        metadata=option(
            "The bearing straight offshore, in degrees. Pods swim from higher bearings to lower.",
            Site.abeam_bearing,
        ),
    )
    speed_kmh = Number(
        validate=Range(0.1, 100), metadata=option("A pod's speed along the coast.", Site.speed_kmh)
    )
    reticle_radians = Number(
        validate=Range(1e-6, 0.1), metadata=option("The angle of one mark.", Site.reticle_radians)
    )
    eye_height_m = Number(
        validate=Range(0.1, 1000), **nullable("For the fixes that have none. It has no default.")
    )


class StepNoticeSchema(NoticeSchema):
    """A warning, with the step that gave it. Running that step again replaces it."""

    step = Choice([INPUT, *STEPS], **needed("`input` is the checking of the tables."))


class MatchCountsSchema(PairedCountsSchema):
    """A season's row of Table 6."""

    season = season_field()


class AbundanceSchema(Answer, of=Abundance):
    """A season's final estimate."""


class AnalysisSchema(NotesNight):
    """A survey part of the way to its series. The answer of one step is the body of the next."""

    dataset = Text(
        metadata=about(
            "A dataset that the service holds, in place of the survey's own tables. `tables` may"
            " then hold derived tables only.",
            "demo",
        )
    )
    options = Section(OptionsSchema, metadata=about("They govern the steps that are still to run."))
    warnings = records(StepNoticeSchema, metadata=about("Those of every step so far."))
    site = fields.Nested(SiteSchema, metadata=about("For `positions`."))
    calibration_fit = fields.Nested(CalibrationFitSchema, metadata=about("From `calibration`."))
    calibration_matrix = Matrix(
        metadata=about(
            "From `calibration`: g(s|S), with a row a true size and a column a recorded size, both"
            f" from 1.{_IGNORED}"
        )
    )
    calibration_models = records(
        CalibrationModelSchema, metadata=about(f"From `calibration`, best first.{_IGNORED}")
    )
    additive_corrections = records(
        AdditiveCorrectionSchema, metadata=about(f"From `calibration`.{_IGNORED}")
    )
    match_counts = records(MatchCountsSchema, metadata=about(f"Counted from `matches`.{_IGNORED}"))
    matching_fits = records(
        MatchingFitSchema, metadata=about("From `matching` by probability. No later step reads it.")
    )
    detection_fits = records(
        DetectionFitSchema, metadata=about("From `detection`: one a season with paired data.")
    )
    curves = records(
        MigrationCurveSchema,
        metadata=about("From `migration`: each season's naive curve, and any corrected one."),
    )
    shared_curve = fields.Nested(
        SharedCurveSchema, metadata=about("From `migration`, if pooled. No later step reads it.")
    )
    ratio = fields.Nested(
        RatioSchema, metadata=about("From `ratio`, given two seasons with paired data.")
    )
    totals = records(TotalSchema, metadata=about("From `ratio`."))
    daytime = fields.Nested(DaytimeSchema, metadata=about("From `covariance`."))
    abundances = records(AbundanceSchema, metadata=about(f"From `night`.{_IGNORED}"))
    covariance = fields.Nested(CovarianceSchema, metadata=about(f"From `night`.{_IGNORED}"))
    tables = TablesField(ANALYSIS)
    mapping = MappingField()

    @pre_load
    def _drop_reports(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        kept = {name: value for name, value in data.items() if name not in _REPORTS}
        if kept.get("tables") == []:  # R's empty list
            del kept["tables"]
        return kept

    @validates_schema
    def _has_one_survey(self, data: Mapping[str, Any], **_: Any) -> None:
        if "dataset" in data and "tables" in data:
            derived = {schema.name for schema in DERIVED}
            if own := sorted(data["tables"].frames.keys() - derived):
                message = f"Only derived tables may stand beside `dataset`, and not {own[0]}."
                raise ValidationError(message, "tables")

    @validates_schema
    def _is_within_limits(self, data: Mapping[str, Any], **_: Any) -> None:
        for name in "detection_fits", "curves":
            seasons = {each.season for each in data.get(name, ())}
            limits.current().enforce("seasons", len(seasons), f"seasons in {name}")
        if "daytime" in data:
            limits.current().enforce("seasons", len(data["daytime"].seasons), "seasons in daytime")

    @post_dump
    def _leave_out_what_is_not_made(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: value for name, value in data.items() if value is not None}
