"""What every function of the API does around its work."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from marshmallow import ValidationError
from threadpoolctl import threadpool_limits

from engine.core.problems import InvalidInput, Notice, Refusal
from schemas.base.faults import as_refusal
from service.exports.messages import fault_lines, warning_lines

_SEE_ALL = "`.warnings` holds each."


class ShorecountWarning(UserWarning):
    """A result has a warning that can change its number."""


@contextmanager
def as_the_service() -> Iterator[None]:
    """One BLAS thread, for the service's own digits, and every fault as a `Refusal`."""
    try:
        with threadpool_limits(1, user_api="blas"):
            yield
    except (Refusal, ValidationError) as error:
        refusal = as_refusal(error)
        # A refusal's own text has no tables or rows in it, and none of the input's warnings.
        lines = [*fault_lines(refusal, "`.faults` holds each."), *lines_of(refusal.warnings)]
        refusal.summary = "\n".join(lines)
        raise refusal from None


def warn_of_serious(notices: Iterable[Notice]) -> None:
    """A script that never prints a result still hears of these."""
    for line in lines_of(notice for notice in notices if notice.severity == "serious"):
        warnings.warn(line, ShorecountWarning, stacklevel=3)


def laid_over(options: Mapping[str, Any] | None, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """A keyword replaces the option of its name, with a warning if they differ."""
    if not isinstance(options, Mapping | None):
        raise InvalidInput('options must be a dict, such as {"confidence": 0.9}.')
    old, new = as_json_values(options or {}), as_json_values(keywords)
    for name in (each for each in new if old.get(each, new[each]) != new[each]):
        message = f"{name} is given twice. {new[name]!r} is used, and not {old[name]!r}."
        warnings.warn(message, ShorecountWarning, stacklevel=3)
    return old | new


def lines_of(notices: Iterable[Notice]) -> list[str]:
    return warning_lines(notices, _SEE_ALL)


def as_html(heading: str, table: str, lines: Iterable[str]) -> str:
    """For a notebook. `table` is already HTML."""
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f"<p><strong>{escape(heading)}</strong></p>{table}" + (items and f"<ul>{items}</ul>")


def as_json_values(value: Any) -> Any:
    """Python's and numpy's values, as a request would carry them."""
    if isinstance(value, Mapping):
        return {name: as_json_values(each) for name, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [as_json_values(each) for each in value]
    if isinstance(value, pd.Series | pd.DataFrame | pd.Index):
        value = value.to_numpy()
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
