"""The second-order bias of a season's whales under the conditional size model.

The whales are a convex function of the estimates: an error that lowers detection, or that makes
recorded sizes say less, adds more whales than the opposite error takes away. The expansion is
derived in docs/double-count-derivation.md.
"""

import numpy as np

from engine.abundance.double_count.calibration.model import CalibrationMatrix
from engine.abundance.double_count.detection.likelihood import primary_only
from engine.abundance.double_count.detection.model import DetectionFit, Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.detection.size_sums import SizeSums, Sums
from engine.numerics import Floats
from engine.numerics.delta import propagate

# In units of the covariance times the relative gradient: about a hundredth of a standard error.
_STEP = 0.3


def relative_bias(
    fit: DetectionFit, likelihood: SizeSums, pods: Records, matrix: CalibrationMatrix
) -> float:
    """The expected relative excess of the whales that `pods` stand for, from an uncorrected fit."""
    response, calibration = fit.calibration_response, matrix.covariance
    detection = fit.covariance + propagate(response, calibration)
    between = response @ calibration

    def curvature(sums: SizeSums, at: Floats) -> float:
        """The trace of the Hessian times the covariance, over both sets of parameters."""
        cross, trace = sums.by_calibration(at)
        return float(np.vdot(sums(at)[2], detection) + 2 * np.vdot(cross, between) + trace)

    # The curvature of the whales: that of each pod's log, and the square of that log's gradient.
    expanded = expand_pods(pods, fit, matrix)
    share = expanded.whales / expanded.whales.sum()
    design, recorded = primary_only(fit.model, pods)
    log_whales = [
        Sums.of("size", 0 * design, recorded, -share),
        Sums.of("primary", design, recorded, share),
    ]
    slopes = np.hstack([expanded.by_detection, expanded.by_calibration]) / expanded.whales[:, None]
    covariance = np.block([[detection, between], [between.T, calibration]])
    convexity = curvature(SizeSums(fit.model, matrix, log_whales), fit.estimates)
    convexity += float(share @ (slopes @ covariance * slopes).sum(axis=1))

    # The estimates' own bias comes from the likelihood's third derivatives. Only the direction in
    # which the whales respond matters, and a short step along it gives that.
    step = _STEP * fit.covariance @ expanded.by_detection.sum(axis=0) / expanded.whales.sum()
    here = curvature(likelihood, fit.estimates)
    skew = curvature(likelihood, fit.estimates + step) - here
    bias = (convexity - skew / _STEP) / 2
    if matrix.bias is not None:
        # The calibration's bias moves the whales directly, and through the detection estimates.
        bias += float(share @ slopes @ np.concatenate([response @ matrix.bias, matrix.bias]))
    return bias
