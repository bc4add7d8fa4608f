"""The settings of a simulated survey of either protocol, and the survey with its truth."""

from collections.abc import Mapping
from dataclasses import fields as dataclass_fields
from typing import Any

from marshmallow import ValidationError, fields, post_load
from marshmallow.validate import Range

from engine.simulation import SimulationSettings
from engine.simulation.shifts.settings import ShiftSettings
from schemas.base.common import Choice, Number, about
from schemas.base.options import option
from schemas.base.records import laid_over
from schemas.survey.simulation import SimulatedSurveySchema, SimulationSettingsSchema

_DEFAULT = ShiftSettings()
_NAMES = {
    "double-count": {"protocol", *(each.name for each in dataclass_fields(SimulationSettings))},
    "shifts": {each.name for each in dataclass_fields(ShiftSettings)},
}
_SHARED = _NAMES["double-count"] & _NAMES["shifts"] - {"protocol"}


class SimulationRequest(SimulationSettingsSchema):
    """The defaults make `demo`, which is of the real survey's size."""

    protocol = Choice(
        _NAMES,
        metadata=option(
            "`double-count` is for `/v1/series`, and `shifts` for `/v1/n-mixture`. With `shifts`"
            f" the defaults are {_DEFAULT.seasons} seasons, {_DEFAULT.paired_seasons} of them"
            f" paired, {_DEFAULT.abundance:,.0f} whales and that model's night factor. The settings"
            " of calibration, periods, positions and scenario then do not apply.",
            "double-count",
        ),
    )
    mean_pod_size = Number(
        validate=Range(1, 10),
        metadata=about("For `shifts` only. At 1, the default, whales are seen one by one."),
    )
    detection = Number(
        validate=Range(0.05, 0.99),
        metadata=about(
            "For `shifts` only: the chance that a typical observer counts a pod, at Beaufort 3 and"
            f" visibility 3. By default {_DEFAULT.detection}."
        ),
    )
    skew = Number(
        validate=Range(0, 3),
        metadata=about(
            "For `shifts` only: how much slower the migration falls than it rises. At 0 it is a"
            f" symmetric bell. By default {_DEFAULT.skew:g}."
        ),
    )
    width = Number(
        validate=Range(0.3, 2),
        metadata=about(
            f"For `shifts` only: stretches the migration in time. At {_DEFAULT.width:g}, the"
            " default, a few whales a day still pass on day 90, and at 0.7 hardly any do."
        ),
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Any:
        given = dict(data)
        protocol = given.pop("protocol", "double-count")
        if foreign := sorted(given.keys() - _NAMES[protocol]):
            message = f"Does not apply where protocol is {protocol}."
            raise ValidationError({name: [message] for name in foreign})
        if protocol == "double-count":
            return super()._build(given)
        if "paired_seasons" not in given:
            seasons = given.get("seasons", _DEFAULT.seasons)
            given["paired_seasons"] = min(_DEFAULT.paired_seasons, seasons)
        settings = laid_over(_DEFAULT, given)
        # The settings that the protocols share keep the same rules and limits.
        super()._build({name: getattr(settings, name) for name in _SHARED})
        return settings


class SimulationSchema(SimulatedSurveySchema):
    """A simulated survey. Its `tables` are for a request to `/v1/series` or `/v1/n-mixture`."""

    settings = fields.Nested(SimulationRequest, required=True)
