"""Checks that sound tables also make sense. Each finding says how much it matters, and what to do.

The statistics are in `engine.survey.plausibility`.
"""

import numpy as np
import pandas as pd

from engine.survey.plausibility.counts import station_counts, two_stations
from schemas.survey.plausibility import copies, gaps, names, stations, times, values
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames


def check_plausibility(frames: Frames, named: pd.DataFrame, findings: Findings) -> None:
    """For tables with no fault. `named` is from `named_periods`."""
    if "calibration" in frames:
        values.warn_of_calibration(frames["calibration"], findings)
    if "effort" not in frames or "sightings" not in frames:
        for table in frames.keys() & {"sightings", "paired"}:
            values.warn_of_lone_table(table, frames[table], findings)
        return
    periods = named["place"].reindex(frames["sightings"].index, fill_value=-1).to_numpy(np.int64)
    counts = station_counts(frames, periods)
    pairs = two_stations(counts)
    observers = names.read_observers(frames, findings)
    stations.check_labels(frames, pairs, observers, findings)
    if findings.count:
        return
    copies.warn_of_copies(counts, findings)
    stations.warn_of_offsets(pairs, findings)
    times.warn_of_times(frames, counts, findings)
    values.warn_of_values(frames, counts, findings)
    gaps.warn_of_gaps(counts, pairs, findings)
    names.warn_of_names(frames, counts, observers, findings)
