"""The base of every request that works on a survey."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, post_load, validates_schema

from schemas.base.common import Schema, Text, about, nested_names
from schemas.base.fields import MappingField, TablesField
from schemas.readers import Upload
from schemas.survey.tables import SURVEY
from schemas.survey.unimported import naming_logs


class NotesNight(Schema):
    """A request with `options`, which once loaded says what it gave of the night factor."""

    @post_load(pass_original=True)
    def _note_night(self, data: dict[str, Any], original: Any, **_: Any) -> dict[str, Any]:
        """The survey's own night factor serves only where the request gives none."""
        options = self._read_nulls(original).get("options")
        night = nested_names(options).get("night") if isinstance(options, Mapping) else None
        values = night if isinstance(night, Mapping) else {}
        given = frozenset(name for name, value in values.items() if value not in (None, {}, []))
        return data | ({"gives_night": given} if given else {})


class SurveyRequest(NotesNight):
    """Carries `tables` or names a `dataset`, and not both.

    `service.jobs.datasets.resolve` gives the tables either way. A subclass that needs fewer tables
    declares its own `tables`.
    """

    tables = TablesField(SURVEY)
    dataset = Text(
        metadata=about(
            "A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,"
            " is always there.",
            "demo",
        )
    )
    mapping = MappingField()

    def load(self, data: Any, **kwargs: Any) -> Any:
        tables = data.get("tables") if isinstance(data, Mapping) else None
        files = tables if isinstance(tables, list) else []
        with naming_logs([each for each in files if isinstance(each, Upload)]):
            return super().load(data, **kwargs)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _has_one_source(self, data: Mapping[str, Any], original: Any, **_: Any) -> None:
        if not isinstance(original, Mapping) and original != []:
            return
        # `data` lacks what failed to load, so what was given is judged from the original.
        given = self._read_nulls(original)
        sources = [name for name in ("tables", "dataset") if given.get(name) is not None]
        if not sources:
            raise ValidationError("Give `tables`, or the name of a `dataset`.")
        if len(sources) > 1:
            raise ValidationError("Give `tables` or `dataset`, not both.")
