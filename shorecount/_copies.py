"""The copies of its tables that a survey has given out, so that no edit to one is lost unseen.

Programs edit such a copy to make a second survey, and go on using the first. So an edit cannot act
on the survey itself. It is refused instead, unless the copy has been read as a survey of its own.
"""

import weakref
from collections.abc import Mapping
from typing import Any

import pandas as pd

from engine.core.problems import InvalidInput
from schemas.survey.tables import SURVEY


class Tables(dict[str, pd.DataFrame]):
    """A dict to which a weak reference can be made."""


class Copies:
    """Each is listed with its name and its original."""

    def __init__(self) -> None:
        self._given: list[tuple[str, Any, Any]] = []

    def of_tables(self, frames: Mapping[str, pd.DataFrame]) -> Tables:
        self._forget_unused()
        tables = Tables({name: frame.copy() for name, frame in frames.items()})
        self._given += [(name, frames[name], copy) for name, copy in tables.items()]
        self._given.append(("tables", frames, tables))
        _LENDERS.add(self)
        return tables

    def refuse_edits(self) -> None:
        self._forget_unused()
        if edited := next((each[0] for each in self._given if is_edited(*each)), None):
            where = "survey.tables" + f'["{edited}"]' * (edited != "tables")
            raise InvalidInput(
                f"{where} was edited, but it is a copy, and the survey is unchanged. To use an"
                " edit, write `tables = survey.tables`, edit that, and then `survey ="
                " shorecount.read_survey(tables)`. For a table to work on, take its `.copy()`."
            )

    def release(self, objects: set[int]) -> None:
        """Forget every copy, if one of them is among these identities."""
        if any(id(copy) in objects for *_, copy in self._given):
            self._given = []

    def _forget_unused(self) -> None:
        """A copy that is as it was, and that nobody else holds, can never be edited."""
        held = [(name, original, weakref.ref(copy)) for name, original, copy in self._given]
        self._given = [each for each in self._given if is_edited(*each)]  # which frees the others
        self._given = [(name, old, new) for name, old, ref in held if (new := ref()) is not None]


_LENDERS: weakref.WeakSet[Copies] = weakref.WeakSet()


def taken_up(tables: Any) -> None:
    """These tables are being read as a survey, so the edits among them are not lost."""
    if isinstance(tables, Mapping):
        for lender in list(_LENDERS):
            lender.release({id(tables), *map(id, tables.values())})


def is_edited(name: str, original: Any, copy: Any) -> bool:
    """A new order of the rows is no edit, and nor is a new column that no estimator reads."""
    if isinstance(copy, Tables):
        return copy.keys() != original.keys() or any(
            is_edited(table, original[table], copy[table]) for table in copy
        )
    if not isinstance(copy, pd.DataFrame) or len(copy) != len(original):
        return True
    optional = SURVEY.tables[name].columns if name in SURVEY.tables else ()
    known = copy.loc[:, copy.columns.isin([*original.columns, *optional])]
    if set(known.columns) != set(original.columns):
        return True
    known = known[original.columns]
    if known.index.sort_values().equals(original.index):
        known = known.sort_index()
    return not known.set_axis(original.index).equals(original)
