"""A series and its matrix as JSON, as CSV, and as the table that R's `read.table` reads."""

import re
from typing import Any

import numpy as np
import pandas as pd
from marshmallow import missing

from engine.assessment.trend import Scale
from engine.core.estimates import Estimates
from engine.core.problems import InvalidInput, NotEstimable
from schemas.assessment.exports import EstimatesSchema
from service.exports.csv_text import export_csv
from service.exports.iwc import iwc_text
from service.exports.json_text import to_json
from service.jobs.presentation import presentation_of


def long_label(season: int) -> str:
    """2006 is "2006/2007", as assessment programs have it."""
    return f"{season}/{season + 1}"


def season_frame(series: Estimates) -> pd.DataFrame:
    """A row a season, with every plain figure that the JSON answer gives of it."""
    shown = presentation_of(series)
    seasons = shown.answer().fields["seasons"].serialize("seasons", series)
    rows = [shown.flatten(season) for season in seasons]
    to_json(rows)  # which refuses what is not finite, before gaps become NaN too
    return pd.DataFrame(rows)


def export_series(series: Estimates, form: str) -> bytes:
    """The whole answer as JSON, the IWC's block, or else a row a season."""
    if form == "iwc":
        return iwc_text(series).encode()
    if form == "json":
        return to_json(presentation_of(series).answer().dump(series))
    frame = season_frame(series)
    if form == "csv":
        return export_csv(frame, may_be_missing=tuple(frame)).encode()
    return _spaced(
        frame.drop(columns="label").set_axis(list(map(series.export_label, series.seasons)))
    )


def export_covariance(series: Estimates, form: str, scale: Scale, part: str) -> bytes:
    """The estimates and their matrix as JSON or the IWC's block, or else one `part` of the two."""
    if form == "iwc":
        return iwc_text(series).encode()
    seasons = series.covariance.seasons
    if not seasons:
        raise NotEstimable(
            "No season has an abundance, so there is no matrix to export: no season has paired"
            " data. The series gives each season's naive count."
        )
    labels = [series.export_label(each) for each in series.estimated]
    estimates, matrix = series.abundances, series.covariance.matrix
    if scale == "log":
        estimates, matrix = np.log(estimates), series.covariance.log_matrix
    content: dict[str, Any] = {
        "seasons": seasons,
        "labels": labels,
        "estimates": estimates,
        "matrix": matrix,
    }
    content["series"] = series.series_names or missing
    about = {"scale": scale, "warnings": series.warnings, "provenance": series.provenance}
    # Whatever the form, this refuses a number that is not finite.
    document = to_json(EstimatesSchema().dump(content | about))
    if form == "json":
        return document
    frame = pd.DataFrame(matrix, labels, labels)
    if part == "estimates":
        frame = pd.DataFrame({"log_estimate" if scale == "log" else "estimate": estimates}, labels)
    if form == "csv":
        return export_csv(frame.reset_index(names="season")).encode()
    return _spaced(frame)


def _spaced(frame: pd.DataFrame) -> bytes:
    """The header is one field short, which tells `read.table` that rows start with their name."""
    lines = [" ".join(frame), *(" ".join(map(_cell, row)) for row in frame.itertuples())]
    return "".join(f"{line}\n" for line in lines).encode()


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value if re.fullmatch(r"[\w./-]+", value) else _quoted(value)
    return "NA" if pd.isna(value) else str(value).removesuffix(".0")


def _quoted(text: str) -> str:
    """Within quotes, `read.table` takes a backslash with the next sign as both, unless that sign
    is the quote. It knows no other escape, so no backslash can stand alone before a quote."""
    for quote in "\"'":
        if not re.search(rf"(?<!\\)(\\\\)*\\({quote}|\Z)", text):
            return quote + text.replace(quote, f"\\{quote}") + quote
    if re.fullmatch(r"[^\s\"'#]+", text):
        return text
    raise InvalidInput(f"R's read.table cannot read the name {text}. Rename it, or ask for CSV.")
