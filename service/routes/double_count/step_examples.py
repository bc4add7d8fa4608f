"""The made-up requests that the OpenAPI document shows for the steps."""

from datetime import date, timedelta
from typing import Any

DEMO: dict[str, Any] = {"dataset": "demo"}

_POD = {"season": 2006, "pod_size": 2}
_PERIOD = {"season": 2006, "observer": "ABC", "visibility": 2}

FIXES = {
    "tables": {
        "fixes": [
            _POD | {"time": "2007-01-10T09:12:00", "reticle": 1.5, "bearing": 250},
            _POD | {"time": "2007-01-10T09:40:30", "reticle": 2.4, "bearing": 233},
        ]
    },
    "site": {"eye_height_m": 22.5},
}

TABLES = {
    "tables": {
        "effort": [
            _PERIOD | {"start": "2007-01-10T07:30:00", "end": "2007-01-10T10:30:00", "beaufort": 1},
            _PERIOD | {"start": "2007-01-10T10:30:00", "end": "2007-01-10T13:30:00", "beaufort": 5},
        ],
        "sightings": [
            _POD | {"time": "2007-01-10T09:15:00", "distance_km": 2.1},
            _POD | {"time": "2007-01-10T11:05:30", "distance_km": 1.4},
        ],
    },
    "options": {"max_beaufort": 4},
}

_WATCH = {"start": "2007-01-10T07:30:00", "end": "2007-01-10T10:30:00", "beaufort": 1}
_PAIRED = [
    _POD | {"station": "primary", "time": "2007-01-10T09:15:00", "distance_km": 2.1},
    _POD | {"station": "primary", "time": "2007-01-10T09:15:20", "distance_km": 2.15},
    _POD | {"station": "secondary", "time": "2007-01-10T09:16:00", "distance_km": 2.0},
]
_EFFORT = [
    _PERIOD | _WATCH | {"station": "primary", "period": "P1"},
    _PERIOD | _WATCH | {"station": "secondary", "period": "S1", "observer": "DEF"},
]

PAIRED = {"tables": {"effort": _EFFORT, "sightings": _PAIRED}}

_SEEN = [(1, True, True), (2, True, True), (4, True, True), (1, True, False), (2, False, True)]

MATCHES = {
    "tables": {
        "matches": [
            {"season": 2006, "pod": pod, "station": station, "seen": seen, "pod_size": size}
            for pod, (size, *history) in enumerate(_SEEN, 1)
            for station, seen in zip(["primary", "secondary"], history, strict=True)
        ],
        "linked_pods": [_POD | {"period": "P1", "time": "2007-01-10T09:15:00", "solo": True}],
    },
    "calibration_fit": {
        "family": "poisson",
        "random_effect": "none",
        "max_pod_size": 20,
        "names": ["log_rate_1", "log_rate_2", "log_rate_3", "log_rate_4plus", "rate_slope"],
        "estimates": [-1.5, -0.3, 0.4, 0.2, 0.2],
        "covariance": [[0.001 * (row == column) for column in range(5)] for row in range(5)],
    },
    "options": {"detection": {"covariates": [], "conditions": ["none"]}},
}

_DAYS = [date(2006, 12, 10) + timedelta(days=6 * turn) for turn in range(12)]
_WHALES = [2, 9, 14, 48, 71, 118, 96, 80, 37, 22, 6, 3]

PASSAGE = {
    "tables": {
        "passage": [
            {"season": 2006, "start": f"{day}T08:00:00", "end": f"{day}T16:00:00"}
            | {"recorded_whales": whales}
            for day, whales in zip(_DAYS, _WHALES, strict=True)
        ]
    }
}

CURVES = {
    "curves": [
        {"season": 1985, "counts": "naive", "total": 14000, "variance": 300_000},
        {"season": 1987, "counts": "naive", "total": 16000, "variance": 270_000},
        {"season": 1987, "counts": "corrected", "total": 25000, "variance": 700_000},
        {"season": 1992, "counts": "naive", "total": 10000, "variance": 180_000},
        {"season": 1992, "counts": "corrected", "total": 14500, "variance": 400_000},
    ]
}

DAYTIME = {
    "daytime": {
        "seasons": [2001, 2006],
        "estimates": [15000, 17500],
        "matrix": [[900_000, 300_000], [300_000, 1_400_000]],
    },
    "options": {"night": {"factor": 1.08, "se": 0.03}},
}
