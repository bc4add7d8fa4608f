"""A request that names its estimator, from a body, a folder or a Python caller."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from marshmallow import ValidationError

from engine.core.estimates import Estimates
from schemas.base.common import AnySection, Choice, about, schemas_of
from schemas.double_count.options import OptionsSchema
from schemas.double_count.series import SeriesRequest
from service.jobs.datasets import with_demo_options
from service.jobs.estimators import DEFAULT, NAMES, Progress, estimator_named, estimators
from service.runtime.settings import DEMO


@cache
def _every_set_of_options() -> list[Any]:
    sections = (each.request().fields["options"] for each in estimators().values())
    return [schema for section in sections for schema in schemas_of(section)]


class EstimatorRequest(SeriesRequest):
    """A survey, an estimator, and what that estimator's own route takes."""

    estimator = Choice(NAMES, metadata=about("The estimator of abundance.") | {"default": DEFAULT})
    options = AnySection(
        OptionsSchema, _every_set_of_options, metadata=about("Those of the `estimator`.")
    )

    def load(self, data: Any, **kwargs: Any) -> Any:
        """The estimator's own schema loads everything but its name."""
        if not isinstance(data, Mapping):
            return SeriesRequest().load(data, **kwargs)
        given = dict(data)
        name = given.pop("estimator", None)
        try:
            name = DEFAULT if name in (None, {}, []) else self.fields["estimator"].deserialize(name)
        except ValidationError as error:
            raise ValidationError({"estimator": error.messages}, data=data) from None
        schema = estimator_named(name).request()
        return schema.load(with_demo_options(given, schema), **kwargs) | {"estimator": name}


def load_choices(
    estimator: str | None, options: Any, calibration_fit: Any = None
) -> dict[str, Any]:
    """A loaded request but for its `tables`, so that a slip is told before files are read."""
    # The dataset's name only satisfies the schema.
    given = {"estimator": estimator, "dataset": DEMO, "options": options}
    if calibration_fit is not None:
        given["calibration_fit"] = calibration_fit
    return EstimatorRequest().load(given) | {"dataset": None}


def estimate_any(request: Mapping[str, Any], progress: Progress | None = None) -> Estimates:
    """The result that a loaded `EstimatorRequest` asks for."""
    return estimator_named(request.get("estimator", DEFAULT)).estimate(request, progress)
