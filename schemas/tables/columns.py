"""The kinds of column. Each constructor gives a pandera Column that carries its own description."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import ge, gt, le, lt
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
import pandas as pd
import pandera.pandas as pa

Kind = Literal["whole_number", "number", "text", "choice", "flag", "time", "date", "season"]

# Whole numbers pass through doubles, which hold every one of this size.
_LARGEST_WHOLE_NUMBER = 10**15


class Options(TypedDict, total=False):
    """What any column may be given."""

    optional: bool  # the column may be left out, and may hold missing values
    nullable: bool  # the column must be there, but may hold missing values
    unit: str
    aliases: Sequence[str]  # other headers; case, spaces and punctuation never matter
    common: Sequence[str]  # headers that are likely to mean it, and are read with a warning


@dataclass(frozen=True)
class About:
    """What parsing and documentation need to know of a column, beyond pandera's own fields."""

    kind: Kind
    example: Any
    unit: str | None = None
    aliases: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    below: float | None = None
    is_name: bool = False
    common: tuple[str, ...] = ()
    short_forms: Mapping[str, str] = field(default_factory=dict)


def about(column: pa.Column) -> About:
    """The description of a column made by one of the constructors here."""
    return (column.metadata or {})["about"]


def whole_number(
    description: str,
    example: int,
    *,
    at_least: int | None = None,
    at_most: int | None = None,
    **options: Unpack[Options],
) -> pa.Column:
    """int64, or float64 where values may be missing."""
    return _whole("whole_number", description, example, at_least, at_most, options)


def season(
    description: str = "The year in which the season starts. `1987/88` is read as 1987.",
    example: int = 1987,
    **options: Unpack[Options],
) -> pa.Column:
    """A whole number. A column of this kind named `season` also settles how dates are read."""
    options["aliases"] = ("Start.year", *options.get("aliases", ()))
    return _whole("season", description, example, 1000, 9997, options)


def number(
    description: str,
    example: float,
    *,
    at_least: float | None = None,
    above: float | None = None,
    at_most: float | None = None,
    below: float | None = None,
    **options: Unpack[Options],
) -> pa.Column:
    """A finite float64."""
    bounds = {"at_least": at_least, "above": above, "at_most": at_most, "below": below}
    checks = [_check(np.isfinite, "must be a finite number"), *_range(**bounds)]
    return _column("number", "float64", description, example, checks, options, **bounds)


def text(
    description: str, example: str, *, is_name: bool = False, **options: Unpack[Options]
) -> pa.Column:
    """Text or an id. With `is_name`, a bare NA that could be either is a name, not a gap."""
    return _column("text", "str", description, example, [], options, is_name=is_name)


def choice(
    description: str,
    choices: Iterable[str],
    *,
    short_forms: Mapping[str, str] | None = None,
    **options: Unpack[Options],
) -> pa.Column:
    """One of a few words, read in any case. `short_forms` are read for them, with a warning."""
    words = tuple(choices)
    check = _check(
        lambda values: pd.Index(values, object).isin(words), f"must be one of: {', '.join(words)}"
    )
    details = {"choices": words, "short_forms": short_forms or {}}
    return _column("choice", "str", description, words[0], [check], options, **details)


def flag(description: str, example: bool = True, **options: Unpack[Options]) -> pa.Column:
    """True or false, as pandas' `boolean`."""
    return _column("flag", "boolean", description, example, [], options)


def time(description: str, example: str, **options: Unpack[Options]) -> pa.Column:
    """A date with a local clock time, as datetime64[us]."""
    return _column("time", "datetime64[us]", description, example, [], options)


def date(description: str, example: str, **options: Unpack[Options]) -> pa.Column:
    """A day, as datetime64[us] at midnight."""
    check = _check(lambda days: days == days.astype("M8[D]"), "must be a date with no time of day")
    return _column("date", "datetime64[us]", description, example, [check], options)


def _whole(
    kind: Kind,
    description: str,
    example: int,
    at_least: int | None,
    at_most: int | None,
    options: Options,
) -> pa.Column:
    checks = [
        _check(lambda values: values == np.floor(values), "must be a whole number"),
        *_range(at_least=at_least, at_most=at_most),
        _check(lambda values: abs(values) <= _LARGEST_WHOLE_NUMBER, "is too large"),
    ]
    dtype = "float64" if options.get("optional") or options.get("nullable") else "int64"
    return _column(
        kind, dtype, description, example, checks, options, at_least=at_least, at_most=at_most
    )


def _range(**bounds: float | None) -> list[pa.Check]:
    # Not pandera's own ge, gt and so on, whose first use imports much that is slow to load.
    tests: dict[str, Any] = {"at_least": le, "above": lt, "at_most": ge, "below": gt}  # bound first
    given = {name: bound for name, bound in bounds.items() if bound is not None}
    allowed = " and ".join(f"{name.replace('_', ' ')} {bound}" for name, bound in given.items())
    return [_check(partial(tests[name], given[name]), f"must be {allowed}") for name in given]


def _check(test: Callable[[np.ndarray], Any], error: str) -> pa.Check:
    return pa.Check(lambda column: test(np.asarray(column)), name=error, error=error)


def _column(
    kind: Kind,
    dtype: str,
    description: str,
    example: Any,
    checks: list[pa.Check],
    options: Options,
    **details: Any,
) -> pa.Column:
    is_optional = options.get("optional", False)
    aliases = tuple(options.get("aliases", ()))
    details["common"] = tuple(options.get("common", ()))
    return pa.Column(
        dtype,
        list(checks),
        nullable=is_optional or options.get("nullable", False),
        required=not is_optional,
        description=description,
        metadata={"about": About(kind, example, options.get("unit"), aliases, **details)},
    )
