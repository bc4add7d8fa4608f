"""The labels of a matrix or a vector that a caller sends, and their matching to its seasons."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from marshmallow import ValidationError

from schemas.base.common import List, Text, about

# R's read.table turns the column 2006/2007 into X2006.2007.
_LABEL = re.compile(r"\s*X?([0-9]{1,4})(?:\s*[/.-]\s*([0-9]{4}|[0-9]{2}))?(?:_(\S.*?))?\s*")
_FIRST_FULL_YEAR = 1000
NOT_A_SEASON = "Must be a year, or a season such as 2006/07 or 2006/2007."


class Label(NamedTuple):
    """`2006/07_old` is the season 2006 of the series old, which runs into a second year."""

    season: int
    series: str | None = None
    spans_new_year: bool = False

    @classmethod
    def of(cls, text: str) -> "Label":
        match = _LABEL.fullmatch(text)
        if not match or (match[2] and not str(int(match[1]) + 1).endswith(match[2])):
            raise ValidationError(NOT_A_SEASON)
        return cls(int(match[1]), match[3], bool(match[2]))

    def fits(self, other: "Label") -> bool:
        """Whether both may name one estimate. R rewrites the signs in a series' name."""
        names = {re.sub(r"\W", "_", each.series) for each in (self, other) if each.series}
        return self.season == other.season and len(names) < 2


class _LabelField(Text):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return Label.of(f"{value:g}" if is_number else super()._deserialize(value, *args, **kwargs))


def labels_field(description: str) -> List:
    return List(_LabelField(), metadata=about(description))


def in_order_of_seasons(data: dict[str, Any]) -> dict[str, Any]:
    """Loaded estimates, with the vector and the matrix put in the order of `seasons`."""
    years = [int(each) for each in data["seasons"]]
    names = data.get("series") or [None] * len(years)
    if not (len(names) == len(years) and data["matrix"].shape == (len(years),) * 2):
        return data  # which the engine refuses, and says why
    seasons = [Label(*each) for each in zip(years, names, strict=True)]
    if "labels" in data:
        _check_same_order(data["labels"], seasons)
    orders = {
        name: _order(data[name], seasons, name)
        for name in ("row_labels", "column_labels", "estimate_labels")
        if name in data
    }
    as_given = list(range(len(years)))
    rows = orders.get("row_labels", orders.get("column_labels"))
    vector = orders.get("estimate_labels", as_given)
    if rows is None and vector != as_given:
        message = "They are not in the order of seasons, and the matrix has no labels to go by."
        raise ValidationError(message, "estimate_labels")
    if rows is not None:
        places = np.ix_(rows, orders.get("column_labels", rows))
        square = [
            n for n in ("matrix", "log_matrix") if np.shape(data.get(n, ())) == (len(years),) * 2
        ]
        data = data | {name: data[name][places] for name in square}
    if len(data["estimates"]) == len(years):
        data = data | {"estimates": data["estimates"][vector]}
    return data


def _agree(labels: Sequence[Label], seasons: Sequence[Label]) -> bool:
    """Place by place. Seasons that are counted from the first only have to keep step."""
    if len(labels) != len(seasons) or not labels:
        return len(labels) == len(seasons)
    is_counted = max(each.season for each in seasons) < _FIRST_FULL_YEAR <= labels[0].season
    shift = (labels[0].season - seasons[0].season) * is_counted
    return all(
        label.fits(each._replace(season=each.season + shift))
        for label, each in zip(labels, seasons, strict=True)
    )


def _check_same_order(labels: Sequence[Label], seasons: Sequence[Label]) -> None:
    """`labels` do not say whether they go with the vector or the matrix, so neither is moved."""
    if not _agree(labels, seasons):
        _order(labels, seasons, "labels")
        raise ValidationError(
            "They are not in the order of seasons, so the matrix may not be either. Put all in one"
            " order, or send the matrix's own as row_labels, which are matched to the seasons.",
            "labels",
        )


def _order(labels: Sequence[Label], seasons: Sequence[Label], name: str) -> list[int]:
    """For each season, the place of its label."""
    if _agree(labels, seasons):
        return list(range(len(seasons)))
    if len(labels) != len(seasons):
        raise ValidationError(f"There are {len(labels)} labels for {len(seasons)} seasons.", name)
    order: list[int] = []
    for each in seasons:
        places = [place for place, label in enumerate(labels) if label.fits(each)]
        which = f"the season {each.season}" + (f" of {each.series}" if each.series else "")
        if not places:
            raise ValidationError(f"None is of {which}. They must name the same seasons.", name)
        if len(places) > 1 or places[0] in order:
            message = (
                f"They do not tell which is {which}. Where a season stands twice, give `series`,"
                f" and end each label with its series' name, as in {each.season}_name."
            )
            raise ValidationError(message, name)
        order.append(places[0])
    return order
