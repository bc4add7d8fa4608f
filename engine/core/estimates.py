"""What every estimator of abundance returns.

Exports, the trend, the record, the series figure and the command line take an `Estimates`, and
know no estimator.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import Annotated, Any, ClassVar, Protocol

import numpy as np

from engine.core.covariance import Covariance
from engine.core.declared import Bounds, Matrix, SeasonYear
from engine.core.problems import Notice
from engine.core.provenance import Provenance

SIMULATED = Notice("simulated_data", "These data are simulated. They count no real whales.")


class Season(Protocol):
    """One season's estimate, in whales. All five figures are None where it has none."""

    @property
    def season(self) -> int: ...
    @property
    def label(self) -> str: ...
    @property
    def abundance(self) -> float | None: ...
    @property
    def se(self) -> float | None: ...
    @property
    def cv(self) -> float | None: ...
    @property
    def lower(self) -> float | None: ...
    @property
    def upper(self) -> float | None: ...


@dataclass(frozen=True)
class SeasonAbundance:
    """A `Season` that has an estimate, whole or as a base."""

    season: SeasonYear
    label: Annotated[str, "Such as `1987/88`."]
    abundance: Annotated[float, "In whales."]
    se: Annotated[float, "Its standard error."]
    cv: Annotated[float, "Its coefficient of variation."]
    lower: Annotated[float, "The lower end of its interval."]
    upper: Annotated[float, "The upper end."]


@dataclass(frozen=True, kw_only=True)
class Timing:
    """When a season's whales passed. It is a base of the seasons of an estimator with a curve."""

    unwatched_share: Annotated[
        float | None, "Of the whales, those before the first watch or after the last.", Bounds(0, 1)
    ] = None
    median_date: Annotated[date | None, "The day by which half the whales had passed."] = None
    median_date_lower: Annotated[date | None, "The earlier end of its interval."] = None
    median_date_upper: Annotated[date | None, "The later end."] = None


def timing_of(season: object) -> Timing:
    """The timing of any season, with None for what it does not have."""
    return Timing(**{each.name: getattr(season, each.name, None) for each in fields(Timing)})


@dataclass(frozen=True)
class TimedSeason(SeasonAbundance, Timing):
    """A season's estimate, with as much of its timing as is known."""


SeasonCovariance = Covariance


@dataclass(frozen=True)
class NightFactor:
    """The normal distribution of the night factor. An estimator's subclass gives its defaults."""

    factor: Annotated[
        float, "The whole day's passage over what the daytime rate implies.", Bounds(0.1, 10)
    ]
    se: Annotated[float, "Its standard error.", Bounds(0, 10)]


class Estimates:
    """Seasons with their estimates and intervals, the matrix, the warnings and the provenance.

    An estimator's result is a frozen dataclass on this base. The base is not itself one, so that
    each result can give its fields in its own order.
    """

    estimator: ClassVar[str]
    """The name by which a request chooses the estimator."""

    seasons: Sequence[Season]
    covariance: Covariance
    warnings: tuple[Notice, ...]
    provenance: Provenance
    options: Any

    @property
    def confidence(self) -> float:
        """The level of the intervals."""
        return float(self.options.confidence)

    @property
    def night_cv(self) -> float:
        """The CV of the night factor, whose error other series may share. 0 if there is none."""
        night = getattr(self.options, "night", None)
        return 0.0 if night is None else night.se / night.factor

    @property
    def estimated(self) -> list[Season]:
        """The seasons that have an estimate, in the order of the matrix."""
        return [each for each in self.seasons if each.abundance is not None]

    @property
    def abundances(self) -> Matrix:
        """Their estimates."""
        return np.array([each.abundance for each in self.estimated], dtype=float)

    @property
    def variance_shares(self) -> Mapping[str, Any] | None:
        """By source, its share of each estimate's variance. None if the sources are not known."""
        shares = getattr(self.covariance, "shares", None)
        if shares is None or isinstance(shares, Mapping):
            return shares
        return {source: each for source, each in vars(shares).items() if each is not None}

    @property
    def is_simulated(self) -> bool:
        return SIMULATED in self.warnings

    @property
    def has_calendar_years(self) -> bool:
        """Whether its seasons are labelled "2002", and not "2002/03"."""
        return not any("/" in each.label for each in self.seasons)

    def export_label(self, season: Season) -> str:
        """A season's name in an export: "2006/2007", as assessment programs have it."""
        return f"{season.season}/{season.season + 1}" if "/" in season.label else season.label

    @property
    def series_names(self) -> tuple[str, ...] | None:
        """In a record of several series, the series of each estimate."""
        return None
