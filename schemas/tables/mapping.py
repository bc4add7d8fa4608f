"""A user's own names for tables, columns and values."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandera.pandas as pa

from engine.core.problems import Fault, InvalidInput
from schemas.base.limits import current
from schemas.tables.columns import about
from schemas.tables.headers import MAPPED, Claim, plain, spellings
from schemas.tables.raw import shown
from schemas.tables.values.lengths import METRES, UNSURE, unit_in

if TYPE_CHECKING:
    from schemas.tables.table_set import TableSet

DESCRIPTION = (
    "Your own names, each with the name that it stands for. `Counts: sightings` names a file or a"
    " sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary` a value."
    " Without the table, an entry holds for every table that has the column. An empty name leaves"
    " a column out, or makes a value missing."
)
_DEEPEST = 4


@dataclass
class _Names:
    """One table's share of a mapping."""

    headers: dict[str, Claim] = field(default_factory=dict)
    left_out: set[str] = field(default_factory=set)
    values: dict[str, dict[str, str]] = field(default_factory=dict)


def with_mapping(table_set: "TableSet", mapping: Any) -> "TableSet":
    """The set as it is read under `mapping`, which is parsed JSON. A bad entry is refused."""
    if mapping is None or (isinstance(mapping, Mapping | list) and not mapping):
        return table_set
    if not isinstance(mapping, Mapping):
        message = 'mapping: Must be an object, such as {"sightings.Grp": "pod_size"}.'
        raise InvalidInput([Fault(message, column="mapping")])
    mapped = copy(table_set)
    mapped.labels = dict(table_set.labels)
    mapped.entries = {}
    names = {table: _Names() for table in table_set.tables}
    faults = []
    for count, (key, target) in enumerate(_entries(mapping, "", 1), 1):
        current().enforce("observers", count, "entries in the mapping")  # one may rename them all
        if cause := _enter(key, target, mapped, names):
            faults.append(Fault(f"mapping: {shown(key)}: {cause}.", column="mapping"))
    if faults:
        raise InvalidInput(faults[:100], len(faults))
    mapped.tables = {name: _renamed(each, names[name]) for name, each in table_set.tables.items()}
    return mapped


def _entries(mapping: Mapping[Any, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    """An object within the mapping is read as if its keys followed a dot."""
    for key, target in mapping.items():
        if isinstance(target, list) and len(target) == 1:  # as jsonlite writes a scalar
            target = target[0]
        if isinstance(target, Mapping) and target and depth < _DEEPEST:
            yield from _entries(target, f"{prefix}{key}.", depth + 1)
        else:
            yield f"{prefix}{key}", "" if target is None or target == {} else target


def _enter(key: str, target: Any, table_set: "TableSet", names: dict[str, _Names]) -> str | None:
    """Record one entry, or say what is wrong with it."""
    if not isinstance(target, str | int | float):
        return "Must be a name or a value"
    target = str(target).strip()
    start, dot, rest = key.partition(".")
    table = table_set.named(start) if dot else None
    tables, own = ([table], rest) if table else (list(table_set.tables), key)
    known = {name: spellings(table_set.tables[name]) for name in tables}

    column, colon, value = own.partition(":")
    if colon and (holders := [name for name in tables if plain(column) in known[name]]):
        for name in holders:
            meant, word = known[name][plain(column)].column, value.strip().casefold()
            names[name].values.setdefault(meant, {})[word] = target
            table_set.entries.setdefault(key, set()).add((name, meant, word))
        return None
    if not plain(own):
        return "Give the name that your file uses"
    holders = [name for name in tables if not target or plain(target) in known[name]]
    for name in holders:
        table_set.entries.setdefault(key, set()).add((name, None, plain(own)))
        if not target:
            names[name].left_out.add(plain(own))
            continue
        claim = _with_unit(known[name][plain(target)], own, table_set.tables[name])
        if claim.unit in UNSURE:
            return "Say which miles these are, as in distance_nm or distance_statute_miles"
        names[name].headers[plain(own)] = claim
    if not table and (named := table_set.named(target)):
        table_set.labels[plain(key)] = named
        table_set.entries.pop(key, None)  # a file that it misses is itself named as ignored
    elif not holders and table:
        columns = ", ".join(table_set.tables[table].columns)
        return f"{table} has no column {shown(target)}. Its columns are {columns}"
    elif not holders:
        return f"{shown(target)} is neither a table ({', '.join(tables)}) nor a column of one"
    return None


def _with_unit(target: Claim, header: str, schema: pa.DataFrameSchema) -> Claim:
    """A length is in the unit that the target adds to its name, or else in the header's."""
    column = schema.columns.get(target.column)
    is_length = column is not None and about(column).unit in METRES
    return Claim(target.column, MAPPED, (target.unit or unit_in(header)) if is_length else None)


def _renamed(schema: pa.DataFrameSchema, names: _Names) -> pa.DataFrameSchema:
    if names == _Names():
        return schema
    known = {key: claim for key, claim in spellings(schema).items() if key not in names.left_out}
    own = {"spellings": known | names.headers, "left_out": names.left_out, "values": names.values}
    metadata = (schema.metadata or {}) | own
    return pa.DataFrameSchema(schema.columns, schema.checks, name=schema.name, metadata=metadata)
