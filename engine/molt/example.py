"""The hypothetical surveys and distributions that the molt report works through."""

import pandas as pd

from engine.molt.counts import MoltCounts

_COLUMNS: dict[str, dict[str, list[int] | list[float]]] = {
    "surveys": {
        "day": list(range(0, 121, 8)),
        "molting": [0, 1, 1, 0, 3, 2, 7, 5, 11, 16, 18, 9, 11, 7, 12, 9],
        "pre_molt": [56, 48, 46, 57, 57, 43, 40, 45, 49, 41, 30, 28, 25, 16, 15, 7],
        "total": [56, 49, 47, 58, 61, 47, 51, 61, 70, 74, 77, 75, 81, 62, 69, 67],
        "haul_out": [0.91] * 16,
    },
    "onset": {
        "first_day": list(range(1, 107, 15)),
        "last_day": list(range(15, 121, 15)),
        "probability": [0.0005, 0.0010, 0.0034, 0.0078, 0.0137, 0.0127, 0.0074, 0.0083],
    },
    "duration": {
        "days": list(range(4, 14)),
        "probability": [
            *(0.0139, 0.0208, 0.0903, 0.0972, 0.2222),
            *(0.1875, 0.1806, 0.0972, 0.0764, 0.0139),
        ],
    },
}


def worked_example() -> MoltCounts:
    """The example's tables, with rows numbered from 1."""
    frames = (pd.DataFrame(columns) for columns in _COLUMNS.values())
    return MoltCounts(*(frame.set_axis(frame.index + 1) for frame in frames))
