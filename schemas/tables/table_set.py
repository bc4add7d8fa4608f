"""The tables that one estimator takes, checked together."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np
import orjson
import pandas as pd
import pandera.pandas as pa

from engine.core.problems import InvalidInput, Notice
from schemas.tables.findings import Findings, Place, listing
from schemas.tables.headers import by_common_name, plain
from schemas.tables.parsing import TableParser
from schemas.tables.raw import RawTable
from schemas.tables.seasons import fill_seasons
from schemas.tables.validation import validate, with_whole_numbers
from schemas.tables.values.offsets import check_offsets

Frames = Mapping[str, pd.DataFrame]
CrossCheck = Callable[[Frames, Findings], None]


@dataclass(frozen=True)
class CheckedTables:
    """Frames indexed by row number from 1. `sha256` depends on their values, not on the format."""

    frames: dict[str, pd.DataFrame]
    warnings: tuple[Notice, ...]
    sha256: str


class TableSet:
    """Named tables, and the checks that span them.

    Each of `checks` is called with the frames and the Findings. It sees only rows that have no
    fault, and is skipped where that leaves a required table with none. `tolerant_checks` always
    run, on every row of whichever tables there are, with values missing where they had a fault.
    `name` is what the OpenAPI document calls the set. `first_checks` see the tables as they were
    parsed, before any rule, and may mend the one cause of many faults once they have reported it.
    """

    def __init__(
        self,
        required: Iterable[pa.DataFrameSchema] = (),
        optional: Iterable[pa.DataFrameSchema] = (),
        checks: Iterable[CrossCheck] = (),
        tolerant_checks: Iterable[CrossCheck] = (),
        name: str | None = None,
        first_checks: Iterable[CrossCheck] = (),
    ) -> None:
        self.tables = {str(schema.name): schema for schema in required}
        self.required = frozenset(self.tables)
        self.tables |= {str(schema.name): schema for schema in optional}
        self.labels = {plain(table): table for table in self.tables}
        self.entries: dict[str, set[Place]] = {}  # of the user's mapping, by their keys
        self.checks = tuple(checks)
        self.tolerant_checks = tuple(tolerant_checks)
        self.first_checks = tuple(first_checks)
        self.name = name or "_".join(self.tables)

    def extended(
        self,
        tables: Iterable[pa.DataFrameSchema] = (),
        *,
        required: Iterable[str] = (),
        checks: Iterable[CrossCheck] = (),
        name: str | None = None,
    ) -> "TableSet":
        """This set with more tables and checks. Only the tables named in `required` are."""
        every = self.tables | {str(schema.name): schema for schema in tables}
        return TableSet(
            [every.pop(table) for table in required],
            every.values(),
            (*self.checks, *checks),
            self.tolerant_checks,
            name,
            self.first_checks,
        )

    def named(self, label: str) -> str | None:
        """The table that a key, file or sheet is named after, in any case or spacing."""
        return self.labels.get(plain(label))

    def check(self, given: Mapping[str, RawTable], findings: Findings) -> CheckedTables:
        """Parse and check what a reader found, or raise InvalidInput with every fault.

        A common name is only a likely meaning, so tables that are sound without it are read so.
        """
        if any(by_common_name(raw, self.tables[name]) for name, raw in given.items()):
            with suppress(InvalidInput):
                return self._check(given, findings.branch(), is_lenient=False)
        return self._check(given, findings, is_lenient=True)

    def _check(
        self, given: Mapping[str, RawTable], findings: Findings, is_lenient: bool
    ) -> CheckedTables:
        frames = {}
        offsets = {}
        dated_by = {}
        for name, schema in self.tables.items():
            if self._is_wanted(name, given.get(name), findings):
                parser = TableParser(given[name], schema, findings, is_lenient)
                frames[name] = parser.parse()
                offsets.update(parser.offsets)
                if parser.dated_by:
                    dated_by[name] = parser.dated_by
        self._warn_of_unused_entries(given, findings)
        fill_seasons(frames, dated_by, findings)
        for check in self.first_checks:
            check(frames, findings)
        frames = {
            name: validate(each, self.tables[name], findings) for name, each in frames.items()
        }
        check_offsets(offsets, findings)
        for check in self.tolerant_checks:
            check(frames, findings)
        if self.checks:
            sound = self._sound_rows(frames, findings)
            for check in self.checks if self.required <= sound.keys() else ():
                check(sound, findings)
        findings.refuse_if_any()
        return CheckedTables(frames, findings.notices(), _digest(frames))

    def _warn_of_unused_entries(self, given: Mapping[str, RawTable], findings: Findings) -> None:
        if not self.entries:
            return
        findings.met |= {(n, None, plain(each)) for n, raw in given.items() for each in raw.headers}
        if unused := [key for key, places in self.entries.items() if not places & findings.met]:
            message = "These entries of the mapping match no header or value, and change nothing"
            findings.warn("unused_mapping", f"{message}: {listing(unused)}.")

    def _is_wanted(self, name: str, raw: RawTable | None, findings: Findings) -> bool:
        is_required = name in self.required
        if raw is None or (not raw.length and findings.is_refused(name)):
            if is_required and not findings.is_refused(name):
                findings.fault(f"The table {name} is missing.{_passed_over(name, findings)}", name)
            return False
        if raw.length:
            return True
        if_empty = (self.tables[name].metadata or {}).get("if_empty")
        if if_empty == "refuse" or (is_required and if_empty != "keep"):
            findings.fault(f"The table {name} has no rows.", name)
            return False
        if if_empty == "omit" and raw.source != "json":
            findings.warn("empty_table", f"The table {name} has no rows, and is left out.")
        return if_empty != "omit"

    def _sound_rows(self, frames: Frames, findings: Findings) -> Frames:
        sound = {}
        for name, frame in frames.items():
            spoiled = findings.spoiled(name)
            if spoiled.empty:
                sound[name] = frame
            elif len(spoiled) < len(frame):
                sound[name] = with_whole_numbers(frame.drop(spoiled), self.tables[name])
        return sound


def _passed_over(table: str, findings: Findings) -> str:
    if not findings.ignored:
        return ""
    nearest = sorted(findings.ignored, key=lambda n: -SequenceMatcher(a=table, b=plain(n)).ratio())
    return (
        f" These sheets or files were ignored: {listing(nearest)}. If one of them holds it, rename"
        f" that one {table}, or say so in a mapping."
    )


def _digest(frames: Frames) -> str:
    digest = hashlib.sha256()
    for table in sorted(frames):
        for name in sorted(frames[table].columns):
            # A column with no values says the same as one that is left out.
            if content := _as_bytes(frames[table][name]):
                digest.update(orjson.dumps([table, name, len(content)]) + content)
    return digest.hexdigest()


def _as_bytes(column: pd.Series) -> bytes:
    if column.dtype.kind == "O":
        texts = np.asarray(column).tolist()
        return orjson.dumps(texts) if str in map(type, texts) else b""  # NaN is written as null
    is_given = column.notna().to_numpy()
    values = column.array[is_given].to_numpy("<M8[us]" if column.dtype.kind == "M" else "<f8")
    return is_given.tobytes() + values.tobytes() if len(values) else b""
