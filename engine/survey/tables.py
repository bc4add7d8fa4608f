"""A survey's tables, with the optional columns filled in."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
import pandas as pd

from engine.numerics import Integers
from engine.survey.periods import is_primary, microseconds, period_at, period_named

_PAIRED_COLUMNS = ["season", "station", "time", "distance_km", "pod_size"]
_FROM_PERIOD = ["observer", "visibility", "beaufort"]
_DTYPES = {
    "station": "str",
    "period": "str",
    "watch": "str",
    "observer": "str",
    "distance_km": "float64",
    "visibility": "float64",
    "beaufort": "float64",
    "solo": "boolean",
}


@dataclass(frozen=True)
class Survey:
    """The five tables, already validated. Each is indexed by its row number."""

    effort: pd.DataFrame
    sightings: pd.DataFrame
    calibration: pd.DataFrame | None = None
    paired: pd.DataFrame | None = None
    seasons: pd.DataFrame | None = None

    @classmethod
    def of(cls, tables: Mapping[str, pd.DataFrame]) -> Self:
        """From tables by name. Any others are no concern of an estimator's."""
        return cls(**{each.name: tables[each.name] for each in fields(cls) if each.name in tables})


def with_columns(table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Exactly these columns. An absent one is all missing, but `station` defaults to primary."""
    absent = {
        name: pd.Series(index=table.index, dtype=_DTYPES[name])
        for name in columns
        if name not in table
    }
    table = table.assign(**absent)[columns]
    if "station" in columns:
        table = table.assign(station=table["station"].fillna("primary"))
    return table


def complete_effort(effort: pd.DataFrame) -> pd.DataFrame:
    """Effort in time order, with every period and watch named."""
    effort = with_columns(
        effort, ["season", "station", "period", "watch", "start", "end", *_FROM_PERIOD]
    )
    unnamed = effort[effort["period"].isna()]
    if len(unnamed):
        names = unnamed["station"] + " " + np.datetime_as_string(unnamed["start"].to_numpy())
        effort = effort.assign(period=effort["period"].fillna(names))
    effort = effort.assign(watch=effort["watch"].fillna(effort["period"]))
    order = np.lexsort((microseconds(effort["start"]), ~is_primary(effort), effort["season"]))
    return effort.iloc[order]


def locate_sightings(effort: pd.DataFrame, sightings: pd.DataFrame) -> Integers:
    """The position of each primary sighting's period: the one it names, or the one at its time."""
    sightings = with_columns(sightings, ["season", "period", "time"])
    located = period_named(effort, sightings)
    unnamed = sightings[located < 0]
    located[located < 0] = period_at(
        effort, "primary", unnamed["season"].to_numpy(), microseconds(unnamed["time"])
    )
    return located


def complete_sightings(
    effort: pd.DataFrame, sightings: pd.DataFrame, located: Integers
) -> pd.DataFrame:
    """Primary sightings that take what they lack from their periods, given by `located`."""
    sightings = with_columns(
        sightings, ["season", "period", "time", "distance_km", "pod_size", *_FROM_PERIOD, "solo"]
    )
    periods = effort[["period", *_FROM_PERIOD]].iloc[located].set_axis(sightings.index)
    times = microseconds(sightings["time"])
    alone = period_at(effort, "secondary", sightings["season"].to_numpy(), times) < 0
    return sightings.assign(
        period=periods["period"],
        solo=sightings["solo"].where(sightings["solo"].notna(), alone),
        **{name: sightings[name].fillna(periods[name]) for name in _FROM_PERIOD},
    )


def paired_sightings(
    paired: pd.DataFrame | None, sightings: pd.DataFrame | None, effort: pd.DataFrame | None
) -> pd.DataFrame | None:
    """Both stations' sightings: `paired`, and `sightings` in two-station seasons that it lacks."""
    parts = [] if paired is None else [paired]
    if sightings is not None:
        two_stations = [
            table["season"].to_numpy()[~is_primary(table)]
            for table in (sightings, effort)
            if table is not None
        ]
        wanted = np.setdiff1d(
            np.concatenate(two_stations), [] if paired is None else paired["season"]
        )
        parts.append(sightings[sightings["season"].isin(wanted)])
    if not parts:
        return None
    return pd.concat([with_columns(part, _PAIRED_COLUMNS) for part in parts], ignore_index=True)
