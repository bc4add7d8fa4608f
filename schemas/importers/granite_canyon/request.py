"""Logs as a request, and the survey that they hold as an answer."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields

from schemas.base.common import Choice, List, Schema, Text, about, warnings_field
from schemas.base.fields import TableField, TablesField
from schemas.importers.granite_canyon.stations import STATION_NAMES
from schemas.importers.granite_canyon.tables import FIXES, NOTES
from schemas.readers import Upload
from schemas.survey.tables import SURVEY


class LogFiles(fields.Dict):
    """Loads uploads, or an object from file names to their texts, as names and contents."""

    takes_uploads = True

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(keys=Text(), values=Text(), **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if isinstance(value, list) and value and all(isinstance(each, Upload) for each in value):
            return [(each.filename or each.field, each.data) for each in value]
        if not isinstance(value, Mapping):
            raise ValidationError("Must be an object that gives each file's text under its name.")
        return [(name, _content(name, text)) for name, text in value.items()]


def _content(name: str, text: Any) -> bytes:
    lines = text if isinstance(text, list) else [text]  # as R's readLines gives them
    if not all(isinstance(line, str) for line in lines):
        raise ValidationError({name: ["Must be text, or a list of lines."]})
    return "\n".join(lines).encode(errors="replace")


class LogChoices(Schema):
    """Which logs to read, and whose they are."""

    station = Choice(
        STATION_NAMES, metadata=about("The station of the logs that do not name theirs.")
    )
    stations = fields.Dict(
        keys=Text(),
        values=Choice(STATION_NAMES),
        metadata=about(
            "For a pattern of file names, the station of every log that fits it, whatever the log"
            " says.",
            {"ST*": "secondary"},
        ),
    )
    # A schema has an `exclude` of its own.
    excluded = List(
        Text(),
        data_key="exclude",
        attribute="exclude",
        metadata=about("Patterns of the files or folders to leave out."),
    )


class FieldLogsRequest(LogChoices):
    """Daily field logs in the format of Granite Canyon."""

    logs = LogFiles(
        required=True,
        metadata=about(
            "In JSON, each file's text, or the list of its lines, under its name. In a form, the"
            " files themselves or a zip of them. Files that are not logs are passed over."
        ),
    )
    drones = LogFiles(
        metadata=about(
            "`GROUPS_BEST.csv` of NOAA's GrayWhale_GroupSize_UAS, given as the logs are, or in a"
            " form a zip of that clone. Its pods become the `calibration`. They are the data of a"
            " NOAA draft."
        )
    )


class ImportedLogsSchema(Schema):
    """Its `tables` are those of a request to `/v1/n-mixture` or `/v1/series`."""

    tables = TablesField(SURVEY, required=True)
    fixes = TableField(FIXES, required=True)
    notes = TableField(NOTES, required=True)
    warnings = warnings_field(required=True)
