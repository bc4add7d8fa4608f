"""Every table that a route reads or writes, from its declaration."""

from collections.abc import Iterator

import pandera.pandas as pa

from manual.reference.markdown import bounded, literal, names, table
from manual.reference.routes import api
from schemas.base.fields import TableField, TablesField
from schemas.survey.tables import SURVEY
from schemas.tables.columns import About, about

_SURVEY = "A survey"
_KINDS = {"flag": "true or false", "time": "date and time"}


def columns() -> Iterator[str]:
    yield "# Tables and columns"
    yield (
        "[Preparing data](../data.md) shows how to lay these out. In a header, case, spaces and"
        " punctuation never matter. A header under *Also named* is read as the column. One under"
        " *Read with a warning* is only likely to mean it. An optional column may be left out, or"
        " have empty cells."
    )
    done: set[int] = set()
    for title, tables in _groups().items():
        if fresh := {id(each): each for each in tables if id(each) not in done}:
            done |= fresh.keys()
            yield f"## {title}"
            if title == _SURVEY:
                yield f"These are needed: {names(sorted(SURVEY.required))}. The rest are optional."
            for each in fresh.values():
                yield from _section(each)


def _groups() -> dict[str, list[pa.DataFrameSchema]]:
    """The survey's tables, then the others under the package of schemas that takes them."""
    groups = {_SURVEY: list(SURVEY.tables.values())}
    schemas = [key[0] for key in api().ma_plugin.converter.refs]
    for schema in sorted(schemas, key=lambda each: each.__module__):
        if schema.__module__.startswith("schemas."):
            package = schema.__module__.split(".")[1].replace("_", " ")
            found = groups.setdefault(f"Other tables: {package}", [])
            for field in schema._declared_fields.values():
                if isinstance(field, TablesField):
                    found += field.table_set.tables.values()
                elif isinstance(field, TableField) and package != "base":
                    found.append(field.table)
    return groups


def _section(declared: pa.DataFrameSchema) -> Iterator[str]:
    yield f"### {declared.name}"
    yield declared.description
    headings = ["Column", "Needed", "Values", "Meaning", "Example"]
    rows = [_row(name, declared) for name in declared.columns]
    yield table([*headings, "Also named", "Read with a warning"], rows)


def _row(name: str, declared: pa.DataFrameSchema) -> list[str]:
    column = declared.columns[name]
    details = about(column)
    needed = "yes, but may be empty" if column.nullable else "yes"
    if name == "season" and declared.metadata["dated_by"]:
        needed = f"yes, or taken from `{declared.metadata['dated_by']}`"
    return [
        f"`{name}`",
        needed if column.required else "optional",
        _values(details),
        column.description,
        literal(details.example),
        names(details.aliases),
        names(details.common),
    ]


def _values(details: About) -> str:
    if details.choices:
        short = f"; with a warning, {names(details.short_forms)}" if details.short_forms else ""
        return names(details.choices) + short
    kind = _KINDS.get(details.kind, details.kind.replace("_", " "))
    values = bounded(kind, details.at_least, details.above, details.at_most, details.below)
    return f"{values} ({details.unit})" if details.unit else values
