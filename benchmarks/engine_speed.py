"""Validated tables to the series and its covariance, and how that grows with the survey."""

import tracemalloc
from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np
import pandas as pd

from benchmarks.timing import Row, Tables, seconds, timed_row
from engine.abundance.double_count.options import Method, Options
from engine.abundance.double_count.series import estimate_series
from engine.survey.tables import complete_effort

_TIMES = 10
_TIME_COLUMNS = ("start", "end", "time", "migration_start")


def series(tables: Tables, repeats: int) -> Iterator[Row]:
    targets: dict[Method, float] = {"published": 1.0, "revised": 1.5}
    for method, target in targets.items():
        work = partial(estimate_series, tables, Options(method=method))
        yield timed_row(f"Tables to series and covariance, `{method}`", work, repeats, target)


def scaling(tables: Tables, repeats: int) -> Iterator[Row]:
    memory = _peak_bytes(tables)
    for name, larger in (
        ("Ten times the seasons", more_seasons(tables)),
        ("Ten times the periods and sightings in each season", _denser_seasons(tables)),
    ):
        # Each ratio is of two runs made one after the other, so that noise falls on both.
        slower = median(
            seconds(partial(estimate_series, larger)) / seconds(partial(estimate_series, tables))
            for _ in range(min(repeats, 3))
        )
        bigger = _peak_bytes(larger) / memory
        measured = f"{slower:.1f} times the time, {bigger:.1f} times the memory"
        yield Row(name, measured, "12 and 10", slower <= 12 and bigger <= 10)


def _peak_bytes(tables: Tables) -> int:
    """The most that the engine holds at once, beyond its input."""
    tracemalloc.start()
    try:
        estimate_series(tables)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def more_seasons(tables: Tables) -> Tables:
    """The survey ten times over, each copy a century after the last."""

    def shifted(table: pd.DataFrame, years: int) -> pd.DataFrame:
        later = pd.Timedelta(days=round(365.2425 * years)).as_unit("us")
        times = {name: table[name] + later for name in _TIME_COLUMNS if name in table}
        return table.assign(season=table["season"] + years, **times)

    return {
        name: pd.concat([shifted(table, 100 * copy) for copy in range(_TIMES)], ignore_index=True)
        if "season" in table
        else table
        for name, table in tables.items()
    }


def _denser_seasons(tables: Tables) -> Tables:
    """Each period cut in ten, and each sighting ten times, spread over nine minutes either way.

    A copy moves alike at both stations. Its distance moves too, so that copies are seldom linked.
    """
    effort = complete_effort(tables["effort"])
    part = (effort["end"] - effort["start"]) // _TIMES
    dense = dict(tables)
    dense["effort"] = pd.concat(
        [
            effort.assign(
                period=effort["period"] + f"/{index}",
                start=effort["start"] + index * part,
                end=effort["start"] + (index + 1) * part,
            )
            for index in range(_TIMES)
        ],
        ignore_index=True,
    )
    for name in ("sightings", "paired"):
        if name in tables:
            table = tables[name].drop(columns=["period", "observer"], errors="ignore")
            dense[name] = pd.concat(
                [
                    table.assign(
                        time=table["time"] + np.timedelta64(2 * copy - 9, "m"),
                        distance_km=table["distance_km"] * (0.8 + 0.04 * (3 * copy % _TIMES)),
                    )
                    for copy in range(_TIMES)
                ],
                ignore_index=True,
            )
    return dense
