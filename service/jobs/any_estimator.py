"""A request that names its estimator, from a body, a folder or a Python caller."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError

from engine.core.estimates import Estimates
from schemas.base.common import Choice, Section, about
from schemas.double_count.options import OptionsSchema
from schemas.double_count.series import SeriesRequest
from service.jobs.estimators import DEFAULT, NAMES, Progress, estimator_named
from service.runtime.settings import DEMO


class EstimatorRequest(SeriesRequest):
    """A survey, an estimator, and what that estimator's own route takes."""

    estimator = Choice(NAMES, metadata=about("The estimator of abundance.") | {"default": DEFAULT})
    options = Section(
        OptionsSchema, metadata=about("The estimator's own. These are the double count's.")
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
        return estimator_named(name).request().load(given, **kwargs) | {"estimator": name}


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
