"""Options in the query string: `?method=revised&night.factor=1.1`.

A route's own parameters, such as `format`, say how to answer. Any other name in the query says what
to compute, and joins the body's values before they are checked.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from flask import Request
from marshmallow import Schema

from engine.core.problems import Fault, InvalidInput
from schemas.base.common import nested_names
from service.http.forms import field_at, read_fields

Pairs = list[tuple[str, str]]

_DEEPEST = 8
_STRAY = re.compile(
    r"_.*|utm_.*|[tv]|ts|cb|time(stamp)?|nonce|rnd|rand(om)?|no[_-]?cache|cache([_-]?bust.*)?",
    re.IGNORECASE,
)


def split_query(request: Request, own: Collection[str]) -> tuple[Pairs, Pairs]:
    """The parameters that are the route's `own`, and the rest. An exact repeat counts once."""
    ours: Pairs = []
    others: Pairs = []
    for name, text in dict.fromkeys(request.args.items(multi=True)):
        # A misspelling of the route's own goes with them, to be told the right spelling.
        is_ours = get_close_matches(name, own, 1, cutoff=0.8)
        (ours if is_ours else others).append((name, text))
    return ours, others


def without_strays(pairs: Pairs, schema: Schema) -> Pairs:
    """All but the names that clients add to defeat a cache, or to trace a link."""
    return [
        (name, text)
        for name, text in pairs
        if not _STRAY.fullmatch(name) or field_at(schema, _full_name(name, schema))
    ]


def with_query(body: Any, pairs: Iterable[tuple[str, str]], schema: Schema) -> Any:
    """`body` with each of the query's values, as an option or else as a field of the request."""
    if not isinstance(body, Mapping) and body != []:
        return body  # which the schema refuses
    named = [(_full_name(name, schema), text) for name, text in pairs]
    for name, value in read_fields(dict.fromkeys(named), schema).items():
        body = _merged(body, name.split(".", _DEEPEST), value, name)
    return body


def _full_name(name: str, schema: Schema) -> str:
    option = f"options.{name}"
    is_field = field_at(schema, name.partition(".")[0]) and not field_at(schema, option)
    return name if is_field or "options" not in schema.load_fields else option


def _merged(held: Any, path: list[str], value: Any, name: str) -> Any:
    # R writes NULL as {} or [], and a scalar as a list of one.
    if held in (None, {}) or (held == [] and (path or not isinstance(value, list))):
        held = {}
        if not path:
            return value
    if isinstance(held, Mapping) and path:
        held = nested_names(held)
        return held | {path[0]: _merged(held.get(path[0]), path[1:], value, name)}
    if isinstance(held, Mapping) and isinstance(value, Mapping):
        for key, inner in value.items():
            held = _merged(held, key.split(".", _DEEPEST), inner, f"{name}.{key}")
        return held
    if path or not (held in (value, [value]) or [held] == value):
        raise InvalidInput([Fault(f"{name}: Given twice, with different values.", column=name)])
    return held
