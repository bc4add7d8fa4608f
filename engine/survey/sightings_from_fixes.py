"""A table of fixes, each a reticle reading and a bearing, becomes a table of sightings."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput, Notice
from engine.numerics import Booleans
from engine.survey.periods import HOUR, microseconds
from engine.survey.positions import Geometry, crossing, radial_distance_km

_LISTED_FAULTS = 100
_MEASURES = ["reticle", "bearing", "eye_height_m"]


@dataclass(frozen=True)
class Site(Geometry):
    """`eye_height_m` serves for the fixes that have none of their own."""

    eye_height_m: float | None = None


@dataclass(frozen=True)
class Positions:
    sightings: pd.DataFrame
    warnings: tuple[Notice, ...]


def place_fixes(fixes: pd.DataFrame, site: Site) -> Positions:
    """Each fix's offshore distance and crossing time (Laake et al. 2009, Appendix).

    The other columns are kept, and so are the row numbers.
    """
    reticle, bearing, height = fixes.reindex(columns=_MEASURES).to_numpy(float).T
    height = np.where(np.isnan(height), site.eye_height_m or np.nan, height)
    turn = np.abs((bearing - site.abeam_bearing + 180) % 360 - 180)
    _refuse(
        fixes,
        eye_height_m=(np.isnan(height), "Give the eye height here, or in site.eye_height_m."),
        # The horizon itself lies under a degree below the level.
        reticle=(
            np.degrees(reticle * site.reticle_radians) >= 89,
            "The line of sight is straight down or past it. Check site.reticle_radians.",
        ),
        bearing=(
            turn >= 90,
            f"The bearing is 90 degrees or more from abeam ({site.abeam_bearing:g}), so the pod"
            " would be on land. Check site.abeam_bearing.",
        ),
    )
    radial = radial_distance_km(reticle, height, site.reticle_radians)
    distance, hours = crossing(radial, bearing, site)
    time = microseconds(fixes["time"]) + np.rint(hours * HOUR).astype(np.int64)
    sightings = fixes.drop(columns=_MEASURES, errors="ignore").assign(
        station=fixes["station"].fillna("primary") if "station" in fixes else "primary",
        time=time.view("datetime64[us]"),
        distance_km=distance,
    )
    warnings = []
    if count := int((reticle == 0).sum()):
        message = (
            f"The reticle reading is 0 in {count} of the fixes. Those pods are put on the horizon,"
            " where a small error in the reading moves a pod by kilometres."
        )
        warnings.append(Notice("fix_on_horizon", message))
    return Positions(sightings, tuple(warnings))


def _refuse(fixes: pd.DataFrame, **causes: tuple[Booleans, str]) -> None:
    faults = [
        Fault(message, "fixes", row, column)
        for column, (is_wrong, message) in causes.items()
        for row in fixes.index[is_wrong][:_LISTED_FAULTS].tolist()
    ]
    if faults:
        raise InvalidInput(faults, sum(int(is_wrong.sum()) for is_wrong, _ in causes.values()))
