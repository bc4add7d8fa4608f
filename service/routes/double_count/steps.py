"""Each step of the main estimator as a route. All take and answer the same document."""

from typing import Any

from schemas.double_count.analysis import AnalysisSchema
from service.http.api import Blueprint
from service.jobs.analysis import answer_step
from service.routes.double_count import step_examples as examples

blueprint = Blueprint(
    "steps",
    __name__,
    description="The steps of `/v1/series`, one at a time. A step runs afresh, after any earlier"
    " steps whose products are missing, and drops what was made from its old products. Its answer"
    " is the body of the next. The examples' numbers are made up, and `demo` is simulated.",
)


def _add(step: str, summary: str, description: str, example: Any = examples.DEMO) -> None:
    @blueprint.post(f"/v1/steps/{step}", endpoint=step)
    @blueprint.doc(summary=summary, description=description)
    @blueprint.arguments(AnalysisSchema, example=example)
    @blueprint.response(200, AnalysisSchema)
    def view(request: dict[str, Any]) -> dict[str, Any]:
        return answer_step(step, request)


_add(
    "positions",
    "Turn reticle, bearing and time into offshore distance and crossing time",
    "Reads `fixes` and `site`. Makes `sightings`, row for row, whose rows also serve as `paired`.",
    examples.FIXES,
)
_add(
    "screening",
    "Keep the usable effort and sightings",
    "Reads `effort` and `sightings`. Makes `usable_effort`, `usable_sightings` and `left_out`,"
    " and fills in `seasons`.",
    examples.TABLES,
)
_add(
    "calibration",
    "Fit the pod size calibration",
    "Reads `calibration`. Makes `calibration_fit` under `options.calibration`, with its matrix"
    " g(s|S), the AICc table of every model, and Reilly's additive corrections. Given a"
    " `calibration_fit` and no table, it gives that fit's matrix.",
)
_add(
    "linking",
    "Join one station's sightings that are parts of one pod",
    "Reads `paired` or both stations' `sightings`, and `usable_sightings`. Makes `linked_paired`"
    " and `linked_pods`. Under matching by probability it joins none, and leaves that to"
    " `matching`.",
    examples.PAIRED,
)
_add(
    "matching",
    "Decide which pods both stations saw",
    "Reads `linked_paired` and `usable_effort`. Makes `matches` and `match_counts`, and by"
    " probability `matching_fits`.",
    examples.PAIRED,
)
_add(
    "detection",
    "Fit detection and true pod size",
    "Reads `matches`, `linked_pods` and `calibration_fit`. Makes `detection_fits`, each with its"
    " AIC table, its coefficients and the mean true pod size.",
    examples.MATCHES,
)
_add(
    "passage",
    "Count the pods and whales of each period",
    "Reads `usable_effort`, `usable_sightings`, `linked_pods`, `detection_fits` and"
    " `calibration_fit`. Makes `passage`.",
    examples.TABLES,
)
_add(
    "migration",
    "Fit each season's migration curve",
    "Reads `passage` and `seasons`. Makes `curves`, each with its daily rates and their band, its"
    " total and variance, and its passage dates.",
    examples.PASSAGE,
)
_add(
    "ratio",
    "Carry the correction to the seasons without paired data",
    "Reads `curves`. Makes `ratio` and `totals`.",
    examples.CURVES,
)
_add(
    "covariance",
    "Find the covariance of the daytime totals",
    "Reads `curves`, `linked_pods`, `detection_fits` and `calibration_fit`. Makes `daytime`."
    " The example runs every earlier step on `demo`, and its answer is about 20 MB.",
)
_add(
    "night",
    "Apply the night factor",
    "Reads `daytime`. Makes `abundances` and `covariance`, which are those of `/v1/series`.",
    examples.DAYTIME,
)
