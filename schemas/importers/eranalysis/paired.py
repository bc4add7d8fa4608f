"""The `paired` table: both stations' sightings, worked up from the raw fixes."""

import pandas as pd

from engine.core.problems import Notice
from engine.survey.positions import Geometry, crossing, radial_distance_km
from schemas.importers.eranalysis.archive import HEIGHTS, Archive, refuse_rows
from schemas.importers.eranalysis.codes import dates, later

RECORDS = "ERSurveyData.rda"

_SIGHTING_EVENT = 3
_TWO_STATIONS = 2
_NORTH_WAS_PRIMARY = (2000, 2001)


def paired_table(archive: Archive, corrected: bool) -> tuple[pd.DataFrame, list[Notice]]:
    """Southbound sightings made while two stations were counting, placed on the line abeam."""
    records = archive[RECORDS]
    seen = records[(records["EFLAG"] == _SIGHTING_EVENT) & (records["EXPERIMENT"] == _TWO_STATIONS)]
    southbound = seen[seen["TRAVELDIR"] != "N"]
    pods = _with_stations(southbound, archive[HEIGHTS])
    if not corrected:
        pods["height"] = _misplaced_heights(pods)
    for part in ("TIME", "ANGLE", "RET"):
        pods[part] = pods[f"S{part}"].where(pods[f"S{part}"] != 0, pods[f"N{part}"])
    pods = pods[(pods[["TIME", "ANGLE", "RET"]] > 0).all(axis=1)]
    pods = pods.sort_values(["year", "month", "day", "station"], kind="stable")

    geometry = Geometry()
    radial = radial_distance_km(
        pods["RET"].to_numpy(), pods["height"].to_numpy(), geometry.reticle_radians
    )
    offshore, hours_to_go = crossing(radial, pods["ANGLE"].to_numpy(), geometry)
    midnight = dates(RECORDS, pods["year"], pods["month"], pods["day"])
    table = pods[["season", "station"]].assign(
        time=later(RECORDS, "STIME", midnight, pods["TIME"] + hours_to_go),
        distance_km=offshore.round(6),
        pod_size=pods["PODSIZE"].astype(int),
    )
    dropped = {
        "northbound": ("northbound sightings", len(seen) - len(southbound)),
        "no_position": ("sightings with no position", len(southbound) - len(pods)),
    }
    return table, [
        Notice(code, f"paired: {what} dropped from {RECORDS}: {count}.")
        for code, (what, count) in dropped.items()
        if count
    ]


def _with_stations(pods: pd.DataFrame, heights: pd.DataFrame) -> pd.DataFrame:
    season = pods["Start.year"].astype(int)
    location = pods["LOCATION"].replace("NP", "N")
    refuse_rows(RECORDS, "LOCATION", ~location.isin(["N", "S"]), "names neither N nor S")
    swapped = season.isin(_NORTH_WAS_PRIMARY)
    by_place = heights.set_index(["Start.year", "Location"])["Height"].to_dict()
    places = zip(season, location, strict=True)
    height = pd.Series([by_place.get(place) for place in places], pods.index, float)
    refuse_rows(RECORDS, "LOCATION", ~(height > 0), f"has no eye height in {HEIGHTS}")
    station = ((location == "N") == swapped).map({True: "primary", False: "secondary"})
    return pods.assign(
        season=season, location=location, swapped=swapped, station=station, height=height
    )


def _misplaced_heights(pods: pd.DataFrame) -> pd.Series:
    """The heights as ERAnalysis hands them out: sorted one way, to rows that are sorted another."""
    takers = pods.sort_values(["station", "swapped"], ascending=[True, False], kind="stable")
    givers = pods.sort_values(["season", "location"], kind="stable")
    return givers["height"].set_axis(takers.index)
