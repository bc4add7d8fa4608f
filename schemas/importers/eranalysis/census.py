"""The early seasons, unscreened, as Reilly et al. (1983) used them."""

from pathlib import Path

import pandas as pd

from engine.core.problems import Notice
from schemas.importers.eranalysis.archive import Archive, Imported, read_archive, refuse_rows
from schemas.importers.eranalysis.codes import dates, later, observers

TABLES = ("effort", "sightings")

_EFFORT = "EarlyEffort.rda"
_SIGHTINGS = "EarlySightings.rda"
_MILE_KM = 1.609344


def import_census(source: Path) -> Imported:
    """Every early watch, whatever its weather, and the southbound pods that passed on watch."""
    archive = read_archive(source, (_EFFORT, _SIGHTINGS))
    rows = archive[_SIGHTINGS]
    is_northbound = rows["Traveldirection"] == "N"
    is_off_watch = ~is_northbound & (rows["Included"] == 0)
    dropped = {
        "northbound": ("northbound pods", is_northbound.sum()),
        "off_watch": ("pods that came abeam outside the watch", is_off_watch.sum()),
    }
    return Imported(
        {"effort": _effort(archive), "sightings": _sightings(rows[~is_northbound & ~is_off_watch])},
        tuple(
            Notice(code, f"sightings: {what} dropped from {_SIGHTINGS}: {count}.")
            for code, (what, count) in dropped.items()
            if count
        ),
    )


def _effort(archive: Archive) -> pd.DataFrame:
    rows = archive[_EFFORT]
    midnight = dates(_EFFORT, rows["Year"], rows["Month"], rows["Day"])
    # Clock times are written 730 for 07:30. The file's own date-times miss 1974's daylight saving.
    start, end = (
        later(_EFFORT, column, midnight, rows[column] // 100 + rows[column] % 100 / 60)
        for column in ("Begintime", "Endtime")
    )
    return pd.DataFrame(
        {
            "season": rows["Start.year"].astype(int),
            "period": rows["key"],
            "start": start,
            "end": end,
            "observer": observers(rows["Observer"].astype(int).astype("str")),
            "visibility": _mean_code(archive, "Visibility"),
            "beaufort": _mean_code(archive, "Beaufort"),
        }
    ).sort_values("start", kind="stable", ignore_index=True)


def _mean_code(archive: Archive, code: str) -> pd.Series:
    """The mean of all that was recorded on each watch: with its sightings, and for its parts."""
    watches = archive[_EFFORT]
    blocks = [f"Block{part}{code.lower()}" for part in (1, 2, 3)]
    recorded = pd.concat(
        [archive[_SIGHTINGS].set_index("key")[code]]
        + [watches.set_index("key")[block] for block in blocks]
    )
    return watches["key"].map(recorded.groupby(level=0).mean()).round(3)


def _sightings(rows: pd.DataFrame) -> pd.DataFrame:
    midnight = dates(_SIGHTINGS, rows["Year"], rows["Month"], rows["Day"])
    clock = pd.to_timedelta(rows["Timeabeam"], errors="coerce")
    refuse_rows(_SIGHTINGS, "Timeabeam", clock.isna(), "holds no time of day")
    # The paper reads the observers' miles as statute miles; the 2009 analysis, as nautical ones.
    miles = rows["Distanceoffshore"].round(3)
    return pd.DataFrame(
        {
            "season": rows["Start.year"].astype(int),
            "period": rows["key"],
            "time": midnight + clock,
            "distance_km": (miles * _MILE_KM).round(6),
            "pod_size": rows["Podsize"].astype(int),
        }
    ).sort_values("time", kind="stable", ignore_index=True)
