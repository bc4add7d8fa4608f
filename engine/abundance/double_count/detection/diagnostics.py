"""What the calibration and detection fits imply (Laake et al. 2009, Figs. 2 and 5)."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import expit

from engine.abundance.double_count.calibration.model import LARGE, CalibrationMatrix
from engine.abundance.double_count.calibration.size_distributions import true_size_distribution
from engine.abundance.double_count.detection.model import SIZE_PARAMETERS, DetectionFit, Records
from engine.numerics import Floats, Integers


@dataclass(frozen=True)
class RecordedSizes:
    """The shares of recorded sizes, from 1, at one true size. The last class pools larger pods."""

    true_size: int
    records: int
    observed: Floats | None
    fitted: Floats


@dataclass(frozen=True)
class TrueSizes:
    """The shares of true sizes, from 1, among some calibration pods and in the survey.

    `dataset` is None for all the pods. `season` is None where `survey` is the paired seasons' mean.
    """

    dataset: str | None
    pods: int
    calibration: Floats | None
    season: int | None
    survey: Floats


def recorded_sizes(matrix: CalibrationMatrix, table: pd.DataFrame | None) -> list[RecordedSizes]:
    """Fig. 2. The fit for large pods is g(s|S) averaged over the records' own true sizes."""
    true = recorded = np.zeros(0, int)
    if table is not None:
        true, recorded = table["true_size"].to_numpy(), table["recorded_size"].to_numpy()
    classes = []
    for size in range(1, LARGE + 1):
        rows = np.minimum(true, LARGE) == size
        sizes = true[rows] if rows.any() else np.array([size])
        observed = _shares(recorded[rows], matrix.max_size) if rows.any() else None
        fitted = matrix.probability[sizes - 1].mean(axis=0)
        classes.append(RecordedSizes(size, int(rows.sum()), observed, fitted))
    return classes


def true_sizes(fits: Sequence[DetectionFit], table: pd.DataFrame | None) -> list[TrueSizes]:
    """Fig. 5: all the calibration pods, and then each dataset's if there are several.

    A dataset that is named after a paired season is set against that season.
    """
    survey = {
        fit.season: np.exp(true_size_distribution(fit.estimates, fit.max_pod_size).value)
        for fit in fits
    }
    mean = np.mean(list(survey.values()), axis=0)
    if table is None:
        return [TrueSizes(None, 0, None, None, mean)]
    pods = table.drop_duplicates(["dataset", "pod"])
    groups = list(pods.groupby("dataset")["true_size"])
    compared = []
    for name, sizes in groups if len(groups) == 1 else [(None, pods["true_size"]), *groups]:
        named = re.fullmatch(r"(\d{4})([/-](\d\d|\d{4}))?", name or "")
        season = int(named[1]) if named and int(named[1]) in survey else None
        shares = _shares(sizes.to_numpy(), len(mean))
        estimated = mean if season is None else survey[season]
        compared.append(TrueSizes(name, len(sizes), shares, season, estimated))
    return compared


def mean_detection(fit: DetectionFit, pods: Records, sizes: Sequence[int]) -> Floats:
    """One station's chance of seeing a pod, as [true size, the model's distance class].

    It is averaged over the observers and conditions under which `pods` were counted.
    """
    model, coefficients = fit.model, fit.estimates[len(SIZE_PARAMETERS) :]
    by_size = coefficients @ model.size_term * np.array(sizes)[:, None]
    # A class is closed on the right, so its far edge lies within it.
    placed = (
        replace(pods, distance_km=np.full(len(pods), edge))
        for edge in (*model.distance_breaks_km, np.inf)
    )
    return np.column_stack(
        [expit(model.design(each) @ coefficients + by_size).mean(axis=1) for each in placed]
    )


def _shares(sizes: Integers, max_size: int) -> Floats:
    return np.bincount(sizes - 1, minlength=max_size) / len(sizes)
