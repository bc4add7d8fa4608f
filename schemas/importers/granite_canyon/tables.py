"""The two tables that come with an imported survey. No estimator reads them."""

from schemas.survey.checks import STATIONS
from schemas.tables.columns import choice, flag, number, season, text, time, whole_number
from schemas.tables.declaration import table

_FILE = text("The file's name, or its path in the folder or zip.", "GW310110_071500.dat")

FIXES = table(
    "log_fixes",
    "One row for each fix in the logs, as it was recorded.",
    {
        "season": season(),
        "station": choice("The station that kept the log.", STATIONS),
        "log_pod": text("The pod's id, as in sightings.", "2031-01-10 N 1"),
        "time": time("When the fix was taken, in local clock time.", "2031-01-10T07:52:10"),
        "bearing": number("By the compass.", 250, unit="degrees", nullable=True),
        "distance_nm": number("From the station.", 1.68, unit="nautical miles", nullable=True),
        "reticle": number("How far below the horizon.", 1, unit="marks", nullable=True),
        "pod_size": whole_number("The size that was recorded.", 2, unit="whales"),
        "observer": text("Who took the fix.", "ABC"),
        "visibility": number("From 1 (excellent) to 6 (useless).", 3, nullable=True),
        "beaufort": number("Sea state on the Beaufort scale.", 2, nullable=True),
        "direction": choice("The way that the pod swam.", ("north", "south"), nullable=True),
        "used": flag("Whether the fix is part of a sighting."),
        "file": _FILE,
        "line": whole_number("Its line in that file, counted from 1.", 4),
    },
)

NOTES = table(
    "import_notes",
    "One row for each file or line that was skipped or mended.",
    {
        "code": text("The cause, as in warnings.", "northbound"),
        "file": _FILE,
        "line": whole_number("Counted from 1. Missing for a whole file.", 12, nullable=True),
        "message": text("What was done, and why.", "The fix is northbound, and is not used."),
    },
)
