"""The joint likelihood of detection and true pod size (Laake et al. 2009, eqs. 13-16)."""

import numpy as np

from engine.abundance.double_count.calibration.model import CalibrationMatrix
from engine.abundance.double_count.detection.model import DetectionModel, Records
from engine.abundance.double_count.detection.size_sums import SizeSums, Sums
from engine.abundance.double_count.options import SizeModel
from engine.numerics import Booleans, Floats, Integers


def joint_likelihood(
    model: DetectionModel,
    paired: Records,
    seen: Booleans,
    solo: Records,
    matrix: CalibrationMatrix,
    size_model: SizeModel,
    weight: Floats | None = None,
) -> SizeSums:
    """The negative log of eq. 13 for the paired pods, times eq. 16 for the solo ones.

    Eq. 13 conditions on a sighting inside the sum over true size, and so weights the pods that were
    seen by f(S). `conditional` divides outside the sum, as eq. 16 does. `weight` is each paired
    pod's probability.
    """
    design = model.design(paired).reshape(len(seen), 2, -1)
    recorded = paired.pod_size.reshape(-1, 2) * seen
    weight = np.ones(len(seen)) if weight is None else weight
    if size_model == "printed":
        sums = [Sums.of("history_given_seen", design, recorded, weight)]
    else:
        sums = [
            Sums.of("history", design, recorded, weight),
            Sums.of("either", design, 0 * recorded, -weight),
        ]
    if len(solo):
        (design, recorded), once = primary_only(model, solo), np.ones(len(solo))
        sums += [
            Sums.of("primary", design, recorded, once),
            Sums.of("primary", design, 0 * recorded, -once),
        ]
    return SizeSums(model, matrix, sums)


def primary_only(model: DetectionModel, pods: Records) -> tuple[Floats, Integers]:
    """The design and the recorded sizes of pods for which the second station plays no part."""
    return np.repeat(model.design(pods)[:, None], 2, axis=1), np.outer(pods.pod_size, [1, 0])
