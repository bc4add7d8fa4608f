"""A ready-made series as a request, with the labels that pandas holds beside its numbers."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import pandas as pd

from engine.core.problems import Fault, InvalidInput
from shorecount._calls import as_json_values

_VECTORS = ("seasons", "series", "estimates")
_FIRST_YEAR = 1000  # a smaller whole number in an index is a row's number


def with_labels(series: Mapping[str, Any]) -> dict[str, Any]:
    """The service matches the labels to the seasons, or refuses them."""
    given = {name: _as_vector(each) if name in _VECTORS else each for name, each in series.items()}
    vectors = {
        name: each.index for name in _VECTORS if isinstance(each := given.get(name), pd.Series)
    }
    found = {}
    if "estimates" in vectors and not _are_row_numbers(own := vectors["estimates"]):
        found["estimate_labels"] = _labels(own)
        if own.nlevels == 2 and not given.keys() & {"seasons", "series"}:
            given["series"] = own.get_level_values(1)
    if isinstance(matrix := given.get("matrix"), pd.DataFrame):
        for name, index in ("row_labels", matrix.index), ("column_labels", matrix.columns):
            if not _is_by_position(index, vectors.get("estimates")):
                found[name] = _labels(index)
            elif not isinstance(index, pd.RangeIndex):
                vectors["matrix"] = index
    _check_same_rows(vectors)
    for name in found.keys() & given.keys():
        raise InvalidInput([Fault(f"{name}: The numbers have labels of their own.", column=name)])
    return as_json_values(given) | found


def _as_vector(value: Any) -> Any:
    """A dict, or a frame of one column or one row, as a Series with its labels."""
    if isinstance(value, pd.DataFrame) and 1 in value.shape:
        return value.iloc[:, 0] if value.shape[1] == 1 else value.iloc[0]
    return pd.Series(value) if isinstance(value, Mapping) and value else value


def _check_same_rows(vectors: Mapping[str, pd.Index]) -> None:
    """Columns of one table, of which one has been sorted, are no longer in step."""
    rows = {name: list(index) for name, index in vectors.items()}
    for name, own in rows.items():
        for other in (each for each in rows if each != name):
            if own != rows[other] and set(own) == set(rows[other]):
                message = f"{name}: Its index is in another order than that of {other}."
                raise InvalidInput([Fault(message, column=name)])


def _are_row_numbers(index: pd.Index) -> bool:
    return pd.api.types.is_integer_dtype(index) and bool((index < _FIRST_YEAR).all())


def _is_by_position(index: pd.Index, of_estimates: pd.Index | None) -> bool:
    """Whether a matrix's labels say no more than that it is in the order of the estimates."""
    if list(index) == [f"V{place}" for place in range(1, len(index) + 1)]:  # as R writes it
        return True
    if not _are_row_numbers(index := _as_numbers(index)):
        return False
    return index.is_monotonic_increasing or (
        of_estimates is not None and index.equals(of_estimates)
    )


def _as_numbers(index: pd.Index) -> pd.Index:
    """A CSV file's header gives 0, 1, 2 as text."""
    is_digits = all(isinstance(each, str) and each.isdecimal() for each in index)
    return index.astype(int) if is_digits else index


def _labels(index: pd.Index) -> list[str]:
    if index.nlevels != 2:
        return [_text(each) for each in index]
    # A record's frames are labelled by season and series.
    times = Counter(label for label, _ in index)
    return [_text(label) + f"_{series}" * (times[label] > 1) for label, series in index]


def _text(label: Any) -> str:
    return str(int(label) if isinstance(label, float) and label.is_integer() else label)
