"""Field logs become a survey's tables."""

from typing import Any

from schemas.importers.granite_canyon.request import FieldLogsRequest, ImportedLogsSchema
from schemas.importers.granite_canyon.sources import sources_in
from schemas.importers.granite_canyon.survey import ImportedLogs, import_logs
from service.http.api import Blueprint

blueprint = Blueprint("import", __name__, description="Make a survey's tables from field logs.")

_MADE_UP_LOG = """\
001 B\t01/10/2031\t07:30:00
002 P\t01/10/2031\t07:30:00\tAAA\tBBB\tN
003 V\t01/10/2031\t07:30:00\t2\t3
004 S\t01/10/2031\t07:52:10\t1\t262\t1.68\t1\t1\tAAA\tBBB\t2\t3\t\tSouth
005 S\t01/10/2031\t08:09:40\t1\t230\t1.57\t1.1\t2\tAAA\tBBB\t2\t3\t\tSouth
006 V\t01/10/2031\t08:30:00\t3\t3
007 S\t01/10/2031\t08:41:05\t2\t238\t0.55\t4\t1\tAAA\tBBB\t3\t3\t\tNorth
008 E\t01/10/2031\t09:00:00
"""


@blueprint.post("/v1/import/granite-canyon")
@blueprint.arguments(FieldLogsRequest, example={"logs": {"made-up.dat": _MADE_UP_LOG}})
@blueprint.response(200, ImportedLogsSchema)
def granite_canyon(request: dict[str, Any]) -> ImportedLogs:
    """Import the field logs of Granite Canyon

    Turns the daily logs that NOAA has kept since 2009 into `tables`, which the estimators take as
    they are. `notes` gives the file and line of all that was skipped or mended. The limit
    `log_lines` bounds the size of the job. With `drones`, the tables include a calibration.
    """
    if "drones" in request:
        request["drones"] = sources_in(request["drones"])
    return import_logs(sources_in(request.pop("logs")), **request)
