"""Every option, from the schemas that the OpenAPI document makes of the declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import cache
from typing import Any, NamedTuple, get_args

from engine.abundance.double_count.options import Method, Options
from engine.abundance.double_count.sensitivity import NAMED_ALTERNATIVES
from manual.reference.markdown import bounded, literal, names, table
from manual.reference.routes import api
from service.jobs.estimators import estimators
from service.study.kinds import declared_studies
from service.study.simulators import settings_schema

Node = Mapping[str, Any]

_KINDS = {"integer": "whole number", "boolean": "true or false", "string": "text"}


class Row(NamedTuple):
    name: str
    default: str
    values: str
    meaning: str


Rows = tuple[Row, ...]


def options() -> Iterator[str]:
    yield "# Options"
    yield (
        "An option changes one choice of an analysis. It has the same name on [the command"
        " line](../commands.md), in [Python](../python.md), in [R](../r.md) and over"
        " [HTTP](../http.md). A dot reaches into a group of options, and `[]` marks the items of a"
        " list. An unknown name is an error."
    )
    items: set[Row] = set()  # two routes may take the same list, whose items are described once
    for rows, (title, uses) in _sections().items():
        yield f"## {title}"
        yield f"For {names(uses)}."
        yield table(["Name", "Default", "Values", "Meaning"], (r for r in rows if r not in items))
        items |= {row for row in rows if "[]" in row.name}
    yield "## Named alternatives"
    yield "`/v1/sensitivity` takes these names in `alternatives`."
    yield table(["Name", "Sets"], [(f"`{name}`", _changes(name)) for name in NAMED_ALTERNATIVES])


def _sections() -> dict[Rows, tuple[str, list[str]]]:
    """Each set of options once, with its title and all that take it. The estimators' come first."""
    sections: dict[Rows, tuple[str, list[str]]] = {}
    for title, use, rows in (*_of_estimators(), *_of_routes(), *_of_studies()):
        if rows:
            sections.setdefault(rows, (title, []))[1].append(use)
    return sections


def _of_estimators() -> Iterator[tuple[str, str, Rows]]:
    for name, estimator in estimators().items():
        fields = _node_of(estimator.request())["properties"]
        yield estimator.title or name, f"--estimator {name}", tuple(_rows(fields["options"]))


def _of_routes() -> Iterator[tuple[str, str, Rows]]:
    """A request's `options`, and any other group with defaults. With no `options`, its fields."""
    for path, item in _document()["paths"].items():
        body = item.get("post", {}).get("requestBody", {}).get("content", {})
        if "application/json" not in body:
            continue
        request = _resolved(body["application/json"]["schema"])
        title, fields = item["post"]["summary"], request["properties"]
        if "options" in fields:
            yield title, path, tuple(_rows(fields["options"]))
            for name in fields:
                if name != "options" and _has_only_settings(fields[name]):
                    yield name.capitalize(), path, tuple(_rows(fields[name], name))
        elif "tables" not in fields:
            yield title, path, tuple(_rows(request))


def _of_studies() -> Iterator[tuple[str, str, Rows]]:
    for flags, study in declared_studies():
        # Simulators share a schema, so each one's own settings and defaults are its dataclass's.
        defaults = {f"`{name}`": value for name, value in _flat(asdict(study.settings())).items()}
        rows = tuple(
            row._replace(default=literal(defaults[row.name]))
            for row in _rows(_node_of(settings_schema(study)))
            if row.name in defaults
        )
        yield f"Simulate with {flags}", f"simulate {flags}", rows


def _has_only_settings(node: Node) -> bool:
    node = _resolved(node)
    fields = node.get("properties", {}).values()
    return not node.get("required") and any("default" in each for each in fields)


def _rows(node: Node, path: str = "") -> Iterator[Row]:
    """A row for each field within a node. Objects within a list's items are not opened."""
    node = _resolved(node)
    for name, field in node.get("properties", {}).items():
        field, full = _resolved(field), f"{path}.{name}" if path else name
        is_opened = "[]" not in path
        if "properties" in field and is_opened:
            yield from _rows(field, full)
            continue
        needed = f"needed in `{path}`" if path else "needed"
        default = needed if name in node.get("required", ()) else literal(field.get("default"))
        yield Row(f"`{full}`", default, _values(field), field.get("description", ""))
        if is_opened and "items" in field:
            yield from _rows(field["items"], f"{full}[]")


def _values(node: Node) -> str:
    if "enum" in node:
        return names(filter(None, node["enum"]))
    if "items" in node:
        length = f" (at most {node['maxItems']:,})" if "maxItems" in node else ""
        item = _resolved(node["items"])
        return f"list{length}, each {'one of ' if 'enum' in item else ''}{_values(item)}"
    ends = {
        "above" if node.get("exclusiveMinimum") else "at_least": node.get("minimum"),
        "below" if node.get("exclusiveMaximum") else "at_most": node.get("maximum"),
    }
    kind = node.get("type", "")
    return bounded(_KINDS.get(kind, kind), **ends)


def _resolved(node: Node) -> Node:
    """A node with what it refers to. Of several forms, the first is the usual one."""
    own = {key: value for key, value in node.items() if key not in ("$ref", "allOf", "anyOf")}
    if "$ref" in node:
        return {**_document()["components"]["schemas"][node["$ref"].rpartition("/")[2]], **own}
    forms = node.get("allOf") or node.get("anyOf")
    return {**_resolved(forms[0]), **own} if forms else node


def _node_of(schema: Any) -> Node:
    return api().ma_plugin.converter.schema2jsonschema(schema)


@cache
def _document() -> Node:
    return api().document()


def _changes(alternative: str) -> str:
    """What an alternative sets, found by laying it over each method's options."""
    changes = {}
    for method in get_args(Method):
        base = Options(method=method).resolved()
        before, after = (_flat(asdict(o)) for o in (base, NAMED_ALTERNATIVES[alternative](base)))
        changes |= {name: new for name, new in after.items() if new not in (before[name], None)}
    return names(f"{name}={value}" for name, value in changes.items())


def _flat(values: Node, prefix: str = "") -> dict[str, Any]:
    flat = {}
    for name, value in values.items():
        flat |= _flat(value, f"{name}.") if isinstance(value, dict) else {prefix + name: value}
    return flat
