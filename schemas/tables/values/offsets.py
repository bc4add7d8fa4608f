"""Times are local clock times, so all the tables together may carry one UTC offset, or none."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from schemas.tables.findings import Findings

# For each table and column, the rows that have each offset.
Offsets = Mapping[tuple[str, str], Mapping[int | None, np.ndarray]]


def check_offsets(offsets: Offsets, findings: Findings) -> None:
    """Refuse each time whose offset is not the commonest. Warn that a shared one is set aside."""
    counts: Counter[int | None] = Counter()
    for column in offsets.values():
        counts += Counter({offset: int(rows.sum()) for offset, rows in column.items()})
    if not counts:
        return
    usual = counts.most_common(1)[0][0]
    for (table, name), column in offsets.items():
        for offset, rows in column.items():
            if offset != usual:
                message = (
                    f"UTC offsets are mixed: {name} has {_label(offset)}, but other times have"
                    f" {_label(usual)}. Write all times as local clock times."
                )
                findings.fault_rows(table, pd.Index(np.flatnonzero(rows) + 1), name, message)
    if usual is not None:
        message = (
            f"The times have {_label(usual)}, and are read as the local clock times they show."
        )
        if usual == 0:
            message += " If they were converted to UTC, days are cut at the wrong hour."
        findings.warn("utc_offset", message)


def _label(offset: int | None) -> str:
    if offset is None:
        return "no offset"
    return f"the offset {'-' if offset < 0 else '+'}{abs(offset) // 60:02d}:{abs(offset) % 60:02d}"
