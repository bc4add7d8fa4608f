"""The mark by which NOAA's drone calibration is known, wherever its rows are copied."""

from collections.abc import Mapping

import pandas as pd

from engine.core.problems import Notice

DATASET = "drones (NOAA draft)"
"""What the importer writes in the `dataset` column of the calibration."""

DRAFT = Notice(
    "draft_calibration",
    "The pod sizes by drone are the data of a NOAA draft, which gives no correction factor yet."
    " They are few, and were not chosen at random, so the correction is less sure than its"
    " standard error says.",
)


def drone_rows(calibration: pd.DataFrame) -> pd.Series:
    """Which rows of a calibration table are from that draft."""
    return calibration["dataset"].astype(str).str.contains("NOAA draft", case=False, regex=False)


def has_only_drone_calibration(tables: Mapping[str, pd.DataFrame]) -> bool:
    """Whether a survey's calibration is the one that comes with the field logs, and no other."""
    return "calibration" in tables and bool(drone_rows(tables["calibration"]).all())
