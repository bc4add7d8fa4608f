"""A table is a pandera DataFrameSchema: its columns, and the rules that span columns or rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
import pandera.pandas as pa

from schemas.tables.findings import Findings
from schemas.tables.headers import spell


@dataclass(frozen=True)
class Rule:
    """`test` takes the table and is true for each row that keeps the rule.

    It sees only the rows in which all of `columns` hold a sound value, and a fault is laid at the
    first of them. `message` is a sentence, or a function from the table and the numbers of some
    failing rows to a sentence for each.
    """

    columns: Sequence[str]
    test: Callable[[pd.DataFrame], Any]
    message: str | Callable[[pd.DataFrame, pd.Index], Iterable[str]]
    also_reads: Sequence[str] = ()  # columns that may be missing, but must have no fault

    def rows(self, frame: pd.DataFrame) -> pd.DataFrame:
        """The rows to which the rule applies."""
        if any(name not in frame for name in self.columns):
            return frame.iloc[:0]
        is_missing = np.any([frame[name].isna() for name in self.columns], axis=0)
        return frame[~is_missing] if is_missing.any() else frame

    def __call__(self, frame: pd.DataFrame) -> pd.Series:
        rows = self.rows(frame)
        if rows.empty:
            return pd.Series(True, frame.index)
        kept = pd.Series(self.test(rows), rows.index, dtype=bool)
        return kept if rows is frame else kept.reindex(frame.index, fill_value=True)


def unique(column: str, *within: str) -> Rule:
    """No two rows share `column` and all of `within`. A `within` that is missing is one value."""

    def keys(frame: pd.DataFrame) -> list[str]:
        return [name for name in (column, *within) if name in frame]

    def explain(frame: pd.DataFrame, rows: pd.Index) -> Iterable[str]:
        groups = [frame[name] for name in keys(frame)]
        first = frame.index.to_series().groupby(groups, dropna=False).transform("first")
        return (f"Row {row} has the same {' and '.join(keys(frame))}." for row in first[rows])

    return Rule([column], lambda frame: ~frame.duplicated(keys(frame)), explain, within)


def table(
    name: str,
    description: str,
    columns: Mapping[str, pa.Column],
    rules: Iterable[Rule] = (),
    if_empty: Literal["keep", "omit", "refuse"] | None = None,
    mend: Callable[[pd.DataFrame, Findings], pd.DataFrame] | None = None,
    dated_by: str | None = None,
    may_be_notes: bool = False,
) -> pa.DataFrameSchema:
    """Declare a table. With no rows it is by default refused if required, and kept if optional.

    `mend` may undo, with a warning, what a format has done to the values, before they are checked.
    `dated_by` is the column from which `season` is worked out where it is left out. With
    `may_be_notes`, a file or sheet of this name is passed over unless it looks like the table.
    """
    named = {f"rule {position}": rule for position, rule in enumerate(rules, 1)}
    return pa.DataFrameSchema(
        dict(columns),
        checks=[pa.Check(rule, name=label) for label, rule in named.items()],
        name=name,
        description=description,
        metadata={
            "rules": named,
            "if_empty": if_empty,
            "mend": mend,
            "dated_by": dated_by,
            "may_be_notes": may_be_notes,
            "spellings": spell(columns),
        },
    )
