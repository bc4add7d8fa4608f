"""How much each choice matters."""

from dataclasses import replace
from typing import Any

from engine.abundance.double_count.sensitivity import compare_alternatives
from engine.core.problems import Notice
from schemas.double_count.sensitivity import SensitivityRequest, SensitivitySchema
from schemas.double_count.table_checks import enforce_candidate_pairs
from service.http.api import Blueprint
from service.jobs import datasets
from service.jobs.estimation import prepare
from service.jobs.subject import survey_settings

blueprint = Blueprint("sensitivity", __name__, description="The series under other choices.")

_EXAMPLE = {
    "dataset": "demo",
    "alternatives": ["pair_distance_scale"],
    "custom": [{"name": "no night factor", "options": {"night": {"factor": 1, "se": 0}}}],
}


@blueprint.post("/v1/sensitivity")
@blueprint.arguments(SensitivityRequest, example=_EXAMPLE)
@blueprint.response(200, SensitivitySchema)
def sensitivity(request: dict[str, Any]) -> dict[str, Any]:
    """Rerun the series under alternatives

    Gives each alternative's percentage change in each season, and its change in trend. One that
    cannot be estimated is reported with its errors, and does not stop the others. `warnings` are
    the baseline's, and name each such alternative.
    """
    with survey_settings(request, datasets.resolve(request)) as (settled, _):
        analysis, provenance = prepare(settled)
        given, night = request["options"].night, analysis.options.night
        alternatives = {
            name: replace(options, night=night) if options.night == given else options
            for name, options in request["alternatives"].items()
        }
        enforce_candidate_pairs(analysis.tables, analysis.options, *alternatives.values())
        result = compare_alternatives(analysis, alternatives)
    refused = [
        Notice("alternative_refused", f"{each.name} has no result. {each.errors[0].message}")
        for each in result.alternatives
        if each.errors
    ]
    warnings = [*result.baseline.warnings, *refused]
    return vars(result) | {"warnings": warnings, "provenance": provenance}
