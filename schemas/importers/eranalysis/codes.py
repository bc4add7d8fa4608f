"""The archive's ways of writing dates, times and observers."""

import pandas as pd

from schemas.importers.eranalysis.archive import refuse_rows

# Two observers have a number in the early seasons and initials in the later ones.
_INITIALS = {"33": "CDV", "35": "DJR"}
_HOUR_MS = 3_600_000


def observers(codes: pd.Series) -> pd.Series:
    """One name an observer."""
    return codes.replace(_INITIALS)


def dates(name: str, year: pd.Series, month: pd.Series, day: pd.Series) -> pd.Series:
    """Midnight of each date. `name` is the file to blame for one that does not exist."""
    parts = pd.DataFrame({"year": year, "month": month, "day": day})
    midnight = pd.to_datetime(parts, errors="coerce").astype("datetime64[us]")
    refuse_rows(name, str(year.name), midnight.isna(), "gives no date")
    return midnight


def later(name: str, column: str, origin: pd.Series, hours: pd.Series) -> pd.Series:
    """The time so many hours after `origin`, to the millisecond."""
    refuse_rows(name, column, ~(hours.abs() < 366 * 24), "gives no time in the season")
    return origin + pd.to_timedelta((hours * _HOUR_MS).round().astype("int64"), unit="ms")
