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
from service.exports.estimates import export_series, season_frame
from service.exports.iwc import iwc_text
from service.exports.series_text import series_text
from service.jobs.any_estimator import estimate_any, load_choices
from service.jobs.estimators import DEFAULT
from service.jobs.presentation import presentation_of
from service.jobs.record import enforce_record_size, make_record, named
from service.jobs.record_sources import load_series
from shorecount._calls import (
    as_html,
    as_json_values,
    as_the_service,
    laid_over,
    lines_of,
    warn_of_serious,
)
from shorecount._labels import with_labels
from shorecount._survey import Source, Survey, as_survey

_DATES = ("median_date", "median_date_lower", "median_date_upper")
_TIMING = {"unwatched_share": "float64"} | dict.fromkeys(_DATES, "datetime64[s]")


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Each season's abundance, with the covariance of them all.

    `estimates` is the estimator's own result, which has its fits and diagnostics.
    """

    estimates: Estimates
    source: str

    @property
    def table(self) -> pd.DataFrame:
        """A row a season, as "2006/07", with `abundance`, `se`, `cv`, `lower` and `upper`.

        Where a curve was fitted, it also has `unwatched_share`, and as dates `median_date`,
        `median_date_lower` and `median_date_upper`. Like the matrices, it is a copy.
        """
        frame = season_frame(self.estimates).drop(columns=["label", "series"], errors="ignore")
        timing = {name: kind for name, kind in _TIMING.items() if name in frame}
        return frame.astype(timing).set_axis(self._index(self.estimates.seasons))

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

    def to_iwc(self) -> str:
        """The block of abundances and their matrix that the IWC's gray whale trials read."""
        with as_the_service():
            return iwc_text(self.estimates)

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
    """Estimate every season's abundance, and the covariance of them all.

    Parameters
    ----------
    survey : Survey, path or dict of DataFrame
        A survey, or anything that `read_survey` takes.
    estimator : str
        Its name, as in "double-count", "n-mixture" or "census".
    options : dict, optional
        The options of the estimator's route, such as the `options` of an earlier result.
    calibration_fit : dict, optional
        A saved fit, which stands in for the double count's calibration table.
    progress : callable, optional
        Is told, now and then, the share of a slow fit that is done.
    **more_options
        Options as keywords: method="pooled", ratio_scatter=0.05, night={"factor": 1.1}.

    Returns
    -------
    Result
        With its `table`, `covariance` and `warnings`.

    Raises
    ------
    InvalidInput
        For a faulty table, or an option that is misspelt or out of range.
    NotEstimable
        If the data are too thin for the model.

    Examples
    --------
    >>> import shorecount
    >>> survey = shorecount.simulate(seasons=3, paired_seasons=2, abundance=2000)
    >>> result = shorecount.estimate(survey, covariance="joint")
    >>> list(result.table.index), result.covariance.shape
    (['2001/02', '2002/03', '2003/04'], (3, 3))
    """
    with as_the_service():
        given = laid_over(options, more_options)
        request = load_choices(estimator, given, as_json_values(calibration_fit))
        survey = as_survey(survey)
        result = estimate_any(request | {"tables": survey._unedited()}, progress)
    warn_of_serious(result.warnings)
    return Result(result, survey.name)


def record(
    series: Mapping[str, Result | Survey | str | PathLike[str] | Mapping[str, Any]],
    settings: Mapping[str, Mapping[str, Any]] | None = None,
    *,
    method: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Join series into one record, with one matrix.

    Parameters
    ----------
    series : dict
        By name, each a result, a survey, a path as `shorecount record` takes it, or a dict of
        `seasons`, `estimates`, `matrix`, `scale` and `night_cv`. Where those estimates or that
        matrix have pandas' labels, they are matched to the seasons.
    settings : dict, optional
        By a series' name, its `first_season` and `last_season`, and for a survey its `estimator`
        and options.
    method : str, optional
        The method of the double count for the surveys. With "pooled" they share the shape of
        their migration curves and the scatter of their ratios.
    progress : callable, optional
        Is told, now and then, the share of a slow fit that is done.

    Returns
    -------
    Result
        Its frames are labelled by season and series. `to_iwc()` gives the IWC's block.

    Examples
    --------
    Two made-up series, which share the error of their night factors:

    >>> import shorecount
    >>> early = {"seasons": [2006], "estimates": [3000], "matrix": [[9e4]], "night_cv": 0.03}
    >>> record = shorecount.record({"early": early, "late": early | {"seasons": [2009]}})
    >>> float(record.log_covariance.loc[("2006/07", "early"), ("2009/10", "late")].round(6))
    0.0009
    """
    with as_the_service():
        if not (isinstance(series, Mapping) and all(isinstance(name, str) for name in series)):
            raise InvalidInput('Give each series a name, as in {"early": one, "late": other}.')
        settings = as_json_values(settings or {})
        if not (isinstance(settings, dict) and all(isinstance(s, dict) for s in settings.values())):
            raise InvalidInput('Give settings by series, as in {"early": {"method": "revised"}}.')
        if strays := sorted(settings.keys() - series.keys(), key=str):
            raise InvalidInput(f"settings names {strays[0]}, which is none of the series.")
        enforce_record_size(list(series.values()))
        sources = {name: _source(name, each) for name, each in series.items()}
        result = make_record(load_series(sources, settings, method), progress, method)
    warn_of_serious(result.warnings)
    return Result(result, " and ".join(series))


def _source(name: str, source: Any) -> Any:
    if isinstance(source, Result):
        return source.estimates
    if isinstance(source, str | PathLike):
        return Path(source).expanduser()
    with named(name):
        if isinstance(source, Mapping) and "effort" not in source:
            return with_labels(source)
        if not isinstance(source, Survey | Mapping):
            raise InvalidInput("It must be a result, a survey, a path or a dict.")
        return as_survey(source)._unedited()
