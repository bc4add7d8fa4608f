"""The settings of a simulated survey of either protocol, and the survey with its truth."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, post_load

from engine.simulation import SimulationSettings
from engine.simulation.shifts.settings import ShiftSettings
from schemas.base.common import Choice
from schemas.base.options import option
from schemas.survey.simulation import (
    SimulatedSurveySchema,
    SimulationSettingsSchema,
    checked_settings,
)

_DEFAULT = ShiftSettings()
_DEFAULTS = {"double-count": SimulationSettings(), "shifts": _DEFAULT}


class SimulationRequest(SimulationSettingsSchema, of=ShiftSettings):
    """The defaults make `demo`, which is of the real survey's size."""

    protocol = Choice(
        _DEFAULTS,
        metadata=option(
            "`double-count` is for `/v1/series`, and `shifts` for `/v1/n-mixture`. With `shifts`"
            f" the defaults are {_DEFAULT.seasons} seasons, {_DEFAULT.paired_seasons} of them"
            f" paired, {_DEFAULT.abundance:,.0f} whales and that model's night factor. The settings"
            " of calibration, periods, positions and scenario then do not apply.",
            "double-count",
        ),
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Any:
        given = dict(data)
        protocol = given.pop("protocol", "double-count")
        if foreign := sorted(given.keys() - vars(_DEFAULTS[protocol]).keys()):
            message = f"Does not apply where protocol is {protocol}."
            raise ValidationError({name: [message] for name in foreign})
        return checked_settings(_DEFAULTS[protocol], given)


class SimulationSchema(SimulatedSurveySchema):
    """A simulated survey. Its `tables` are for a request to `/v1/series` or `/v1/n-mixture`."""

    settings = fields.Nested(SimulationRequest, required=True)
