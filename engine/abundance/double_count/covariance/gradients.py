"""How each corrected total responds to the detection and calibration parameters."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import CalibrationMatrix
from engine.abundance.double_count.detection.model import DetectionFit, Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.migration.curve import MigrationCurve
from engine.core.problems import NotEstimable
from engine.core.seasons import for_each_season
from engine.numerics import Floats
from engine.survey.periods import season_rows


@dataclass(frozen=True)
class TotalGradient:
    """`by_calibration` includes the effect that comes through the refitted detection model.

    `by_matching` is the total's change when the matching errs by one standard error.
    """

    by_detection: Floats
    by_calibration: Floats
    by_matching: float = 0.0


def total_gradients(
    corrected: dict[int, MigrationCurve],
    fits: dict[int, DetectionFit],
    linked_pods: pd.DataFrame,
    matrix: CalibrationMatrix,
) -> list[TotalGradient]:
    """The chain rule, from the parameters to each pod's whales, to its period, to the total."""
    records, rows = Records.of(linked_pods), season_rows(linked_pods)
    names = np.asarray(linked_pods["period"].array, dtype=object)

    def gradient(season: int) -> TotalGradient:
        periods = corrected[season].periods
        if periods is None or season not in fits or season not in rows:
            raise NotEstimable(
                "the covariance needs the corrected curve's periods, the detection fit and the "
                "linked pods."
            )
        expanded = expand_pods(records[rows[season]], fits[season], matrix)
        position = {name: index for index, name in enumerate(periods.period)}
        period = np.array([position.get(name, -1) for name in names[rows[season]]])
        if (period < 0).any() or not np.allclose(
            np.bincount(period, expanded.whales, len(periods.period)), periods.observed, rtol=1e-3
        ):
            raise NotEstimable(
                "the corrected curve was not fitted to the whales that these linked pods and this "
                "detection fit give, so their errors cannot be carried to its total."
            )
        influence = periods.influence[period]
        by_detection = influence @ expanded.by_detection
        indirect = by_detection @ fits[season].calibration_response
        moved = fits[season].matching_response
        by_matching = 0.0 if moved is None else float(by_detection @ moved)
        by_calibration = influence @ expanded.by_calibration + indirect
        return TotalGradient(by_detection, by_calibration, by_matching)

    return for_each_season(corrected, gradient)
