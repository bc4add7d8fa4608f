"""From a reticle reading and a bearing to a place on the line abeam of the station."""

from dataclasses import dataclass

import numpy as np

from engine.numerics import Floats

EARTH_RADIUS_KM = 6366.0


@dataclass(frozen=True)
class Geometry:
    """The site and the binoculars. The defaults are Granite Canyon's."""

    abeam_bearing: float = 241.0
    speed_kmh: float = 6.0
    reticle_radians: float = 0.00497


def radial_distance_km(reticle: Floats, eye_height_m: Floats, reticle_radians: float) -> Floats:
    """The distance to a point seen `reticle` marks below the horizon (Lerczak and Hobbs 1998).

    It is measured along the line of sight, as ERAnalysis measures it, and not over the water.
    """
    height = eye_height_m / 1000
    eye = EARTH_RADIUS_KM + height
    dip = np.arccos(EARTH_RADIUS_KM / eye) + reticle * reticle_radians
    # At the horizon the root is of zero, less rounding.
    chord = np.sqrt(np.maximum(EARTH_RADIUS_KM**2 - (eye * np.cos(dip)) ** 2, 0.0))
    return eye * np.sin(dip) - chord


def crossing(radial_km: Floats, bearing: Floats, geometry: Geometry) -> tuple[Floats, Floats]:
    """The offshore distance in km, and the hours from the fix until the pod is abeam.

    The pod is taken to swim parallel to the coast: Laake et al. (2009), Appendix.
    """
    angle = np.radians(bearing - geometry.abeam_bearing)
    return radial_km * np.cos(angle), radial_km * np.sin(angle) / geometry.speed_kmh
