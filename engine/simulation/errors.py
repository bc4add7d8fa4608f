"""How simulated observers err, in a pod's size and in its position."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy.special import gammainc, gammaincinv

from engine.numerics import Floats, Integers
from engine.simulation.whales import MAX_POD_SIZE, Pods
from engine.survey.positions import EARTH_RADIUS_KM, Geometry, crossing, radial_distance_km

# Laake et al. (2009), Table 5, for true sizes 1, 2, 3 and more.
POD_EFFECT_SD = float(np.exp(-0.9361))
_LOG_SHAPE = np.array([0.4934, 1.7361, 1.8518, 1.5882])
_LOG_RATE = np.array([1.0040, 1.6177, 1.2783, 1.6714])
_RATE_SLOPE = -0.1998

# Their Appendix.
_EYE_HEIGHT_M = 22.0
_CLOCK_SD_HOURS = 10 / 3600
_FIX_NORTH_KM = 0.079
_SPEED_KMH = 6.19, 1.55
_OFFSHORE_DRIFT = -0.029, 0.092

_POOR_FIX = 3.0


@dataclass(frozen=True)
class FixErrors:
    """How a station's fixes scatter, and its steady errors. The defaults are the Appendix's.

    Bearings are in degrees. `north_sd_km` is the scatter of the places at which pods are fixed.
    A share `poor_fixes` of the fixes are misread several times as badly.
    """

    bearing_sd: float = 2.23
    reticle_sd: float = 0.14
    north_sd_km: float = 0.488
    clock_minutes: float = 0.0
    compass: float = 0.0
    log_range: float = 0.0
    poor_fixes: float = 0.0

    def times(self, factor: float) -> "FixErrors":
        scaled = FixErrors(*(factor * each for each in vars(self).values()))
        return replace(scaled, poor_fixes=self.poor_fixes)


_APPENDIX = FixErrors()


def recorded_sizes(random: Generator, true_size: Integers, pod_effect: Floats) -> Integers:
    """One observer's estimates. A pod's effect is the same for all who see it, as in eq. 10."""
    size_class = np.minimum(true_size, len(_LOG_SHAPE)) - 1
    slope = _RATE_SLOPE * true_size * (true_size >= len(_LOG_SHAPE))
    shape = np.exp(_LOG_SHAPE[size_class])
    scale = np.exp(-(_LOG_RATE[size_class] + slope + pod_effect))
    drawn = random.gamma(shape, scale)
    over = drawn > MAX_POD_SIZE
    # The distribution is truncated, not clipped, so those above the maximum are drawn below it.
    below = random.random(int(over.sum())) * gammainc(shape[over], MAX_POD_SIZE / scale[over])
    drawn[over] = gammaincinv(shape[over], below) * scale[over]
    return np.clip(np.ceil(drawn), 1, MAX_POD_SIZE).astype(int)


def courses(random: Generator, count: int) -> tuple[Floats, Floats]:
    """Each pod's speed, and how far offshore it moves for each km south."""
    return np.maximum(random.normal(*_SPEED_KMH, count), 2.0), random.normal(
        *_OFFSHORE_DRIFT, count
    )


def recorded_positions(
    random: Generator, pods: Pods, speed: Floats, drift: Floats, errors: FixErrors = _APPENDIX
) -> tuple[Floats, Floats]:
    """One station's crossing day and distance for each pod.

    The station fixes the pod somewhere near the line abeam, misreads its reticle and its compass,
    and projects the fix as if the pod swam along the coast at the standard speed.
    """
    geometry, count = Geometry(), len(pods)
    spread = np.ones(count)
    if errors.poor_fixes:
        spread[random.random(count) < errors.poor_fixes] = _POOR_FIX
    north = random.normal(_FIX_NORTH_KM, errors.north_sd_km, count)
    offshore = np.maximum(pods.distance_km - drift * north, 0.05)
    height = np.full(count, _EYE_HEIGHT_M)
    reticle = _reticle(np.hypot(north, offshore) * np.exp(errors.log_range), geometry)
    reticle += random.normal(0, spread * errors.reticle_sd)
    angle = np.degrees(np.arctan2(north, offshore))
    angle += random.normal(errors.compass, spread * errors.bearing_sd)
    radial = radial_distance_km(np.maximum(reticle.round(1), 0.1), height, geometry.reticle_radians)
    bearing = geometry.abeam_bearing + np.clip(angle.round(), -89, 89)
    distance, hours = crossing(radial, bearing, geometry)
    late = hours - north / speed + random.normal(errors.clock_minutes / 60, _CLOCK_SD_HOURS, count)
    return pods.day + late / 24, distance


def _reticle(radial_km: Floats, geometry: Geometry) -> Floats:
    """The true reading for a point on the sea, by the law of cosines."""
    eye = EARTH_RADIUS_KM + _EYE_HEIGHT_M / 1000
    dip = np.arcsin((eye**2 + radial_km**2 - EARTH_RADIUS_KM**2) / (2 * eye * radial_km))
    return (dip - np.arccos(EARTH_RADIUS_KM / eye)) / geometry.reticle_radians
