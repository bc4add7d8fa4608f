"""Estimates of abundance, and the record that joins several."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import orjson
import pandas as pd

from engine.core.estimates import Estimates, Matrix
from engine.core.problems import InvalidInput, Notice
from engine.core.provenance import Provenance
from schemas.assessment.record import MemberSchema, SuppliedSchema
from service.exports.estimates import export_series, season_frame
from service.exports.series_text import series_text
from service.jobs.any_estimator import estimate_any, load_choices
from service.jobs.estimators import DEFAULT, presentation_of
from service.jobs.record import make_record, named
from service.jobs.record_sources import series_at
from shorecount._calls import as_html, as_json_values, as_the_service, lines_of, warn_of_serious
from shorecount._survey import Source, Survey, as_survey


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Each season's abundance, with the covariance of them all.

    `estimates` is the estimator's own result, which has its fits and diagnostics.
    """

    estimates: Estimates
    source: str

    @property
    def table(self) -> pd.DataFrame:
        """A row a season, as "2006/07", with `abundance`, `se`, `cv`, `lower` and `upper`."""
        frame = season_frame(self.estimates).drop(columns=["label", "series"], errors="ignore")
        return frame.set_axis(self._index(self.estimates.seasons))

    @property
    def covariance(self) -> pd.DataFrame:
        """Of the seasons that have an abundance, in whales squared."""
        return self._square(self.estimates.covariance.matrix)

    @property
    def log_covariance(self) -> pd.DataFrame:
        """Of the logs of those abundances."""
        return self._square(self.estimates.covariance.log_matrix)

    @property
    def correlation(self) -> pd.DataFrame:
        return self._square(self.estimates.covariance.correlation)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return self.estimates.warnings

    @property
    def provenance(self) -> Provenance:
        return self.estimates.provenance

    @property
    def options(self) -> dict[str, Any]:
        """Every option as it was in force. Given to `estimate`, they make this result again."""
        return orjson.loads(self.to_json()).get("options", {})

    def to_json(self) -> str:
        """What the service answers for the same input."""
        return export_series(self.estimates, "json").decode()

    def __repr__(self) -> str:
        text = series_text(self.estimates, self.source)
        return "\n".join([text, *lines_of(self.warnings)]).rstrip()

    def _repr_html_(self) -> str:
        shown = presentation_of(self.estimates)
        figures = self.table[["abundance", "se", "cv", "lower", "upper"]].astype(float)
        formats = dict.fromkeys(figures, "{:,.0f}".format) | {"cv": "{:.3f}".format}
        table = figures.to_html(formatters=formats, na_rep="-")
        heading = f"Abundance from {self.source}. {shown.heading(self.estimates)}."
        return as_html(heading, table, lines_of(self.warnings))

    def _index(self, seasons: Any) -> pd.Index:
        labels = [each.label for each in seasons]
        if (series := self.estimates.series_names) is None:
            return pd.Index(labels, name="label")
        return pd.MultiIndex.from_arrays([labels, series], names=["label", "series"])

    def _square(self, matrix: Matrix) -> pd.DataFrame:
        index = self._index(self.estimates.estimated)
        return pd.DataFrame(matrix, index, index, copy=True)


def estimate(
    survey: Survey | Source,
    estimator: str = DEFAULT,
    *,
    options: Mapping[str, Any] | None = None,
    calibration_fit: Mapping[str, Any] | None = None,
    progress: Callable[[float], None] | None = None,
    **more_options: Any,
) -> Result:
    """Estimate every season's abundance by "double-count", "n-mixture" or "census".

    Options are those of the estimator's route, as keywords or in `options`: method="revised",
    night={"factor": 1.1}. `progress` is told the share of a slow fit that is done. Raises
    `InvalidInput` for a faulty option or table, and `NotEstimable` if the data are too thin.
    """
    with as_the_service():
        given = as_json_values({**(options or {}), **more_options})
        request = load_choices(estimator, given, as_json_values(calibration_fit))
        survey = as_survey(survey)
        result = estimate_any(request | {"tables": survey._checked}, progress)
    warn_of_serious(result.warnings)
    return Result(result, survey.name)


def record(
    series: Mapping[str, Result | Survey | str | PathLike[str] | Mapping[str, Any]],
    settings: Mapping[str, Mapping[str, Any]] | None = None,
) -> Result:
    """Join series, by name, into one record with one matrix.

    Each is a result, a survey, a path as `shorecount record` takes it, or a dict of `seasons`,
    `estimates`, `matrix`, `scale` and `night_cv`. `settings` holds, by a series' name, its
    `first_season` and `last_season`, and for a survey its `estimator` and options.
    """
    settings = as_json_values(settings or {})
    with as_the_service():
        if strays := sorted(settings.keys() - series.keys()):
            raise InvalidInput(f"settings names {strays[0]}, which is none of the series.")
        loaded = [_series(name, each, settings.get(name, {})) for name, each in series.items()]
        result = make_record(loaded)
    warn_of_serious(result.warnings)
    return Result(result, " and ".join(series))


def _series(name: str, source: Any, settings: Mapping[str, Any]) -> dict[str, Any]:
    if isinstance(source, Survey):
        return series_at(name, source._checked, settings)
    if isinstance(source, str | PathLike):
        return series_at(name, Path(source).expanduser(), settings)
    with named(name):
        member = MemberSchema().load({**settings, "name": name})
        if isinstance(source, Result):
            if source.estimates.series_names is not None:
                raise InvalidInput("It is a record. Give the series that it was made from.")
            return member | {"result": source.estimates}
        return member | SuppliedSchema().load(as_json_values(source))
