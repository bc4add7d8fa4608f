"""The size of a monk seal population from molt counts."""

from typing import Any

from engine.molt.change_in_ratio import change_in_ratio
from engine.molt.counts import MoltCounts
from engine.molt.example import worked_example
from engine.molt.least_squares import least_squares
from schemas.base.table_answers import answer
from schemas.molt.requests import (
    MoltLeastSquaresRequest,
    MoltLeastSquaresSchema,
    MoltRatioRequest,
    MoltRatioSchema,
)
from service.http.api import Blueprint

blueprint = Blueprint("molt", __name__, description="Monk seals, from counts in the molt season.")

_EXAMPLE = {
    "tables": {name: table.to_dict("records") for name, table in vars(worked_example()).items()}
}


@blueprint.post("/v1/molt/change-in-ratio")
@blueprint.arguments(MoltRatioRequest, example=_EXAMPLE | {"options": {"last_day": 80}})
@blueprint.response(200, MoltRatioSchema)
def ratio(request: dict[str, Any]) -> dict[str, Any]:
    """Estimate a population by change in ratio

    The general estimator, DeMaster's or Eberhardt's, from molts begun and from molts completed,
    with a delta-method variance. The example is the molt report's hypothetical one.
    """
    counts = MoltCounts(**request["tables"].frames)
    return answer(change_in_ratio(counts, request["options"]), request)


@blueprint.post("/v1/molt/least-squares")
@blueprint.arguments(MoltLeastSquaresRequest, example=_EXAMPLE)
@blueprint.response(200, MoltLeastSquaresSchema)
def squares(request: dict[str, Any]) -> dict[str, Any]:
    """Estimate a population by least squares

    The additive, multiplicative and weighted fits to the counts of molting seals, with limits.
    The example is the molt report's hypothetical one.
    """
    counts = MoltCounts(**request["tables"].frames)
    return answer(least_squares(counts, request["options"]), request)
