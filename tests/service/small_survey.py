"""A made-up survey of a few rows: valid, and far too small to estimate from."""

import pandas as pd


def small_survey(observer="ABC"):
    period = {"season": 2006, "observer": observer, "visibility": 2, "beaufort": 1}
    return {
        "effort": [
            period | {"start": "2007-01-10T08:00:00", "end": "2007-01-10T11:00:00"},
            period | {"start": "2007-01-11T08:00:00", "end": "2007-01-11T11:00:00"},
        ],
        "sightings": [
            {"season": 2006, "time": "2007-01-10T09:15:00", "pod_size": 2},
            {"season": 2006, "time": "2007-01-11T10:05:30", "pod_size": 1},
            {"season": 2006, "time": "2007-01-11T10:45:00", "pod_size": 3},
        ],
    }


def as_csv(tables):
    return {name: pd.DataFrame(rows).to_csv(index=False).encode() for name, rows in tables.items()}


def write_survey(folder, tables=None):
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in as_csv(tables or small_survey()).items():
        (folder / f"{name}.csv").write_bytes(data)
    return folder
