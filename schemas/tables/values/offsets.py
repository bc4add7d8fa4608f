"""Times are local clock times, so all the tables together may carry one UTC offset, or none."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from schemas.tables.findings import Findings

# For each table and column, the rows that have each offset.
Offsets = Mapping[tuple[str, str], Mapping[int | None, np.ndarray]]

# A zone's winter and summer names are one clock. Some names stand for several places, so each
# zone is only told from the others, by a number that no offset in minutes can be.
_NAMES = (
    "PST/PDT MST/MDT CST/CDT EST/EDT AST/ADT NST/NDT AKST/AKDT HST/HDT AEST/AEDT ACST/ACDT"
    " AWST/AWDT NZST/NZDT WET/WEST CET/CEST EET/EEST BST IST MSK SAST WAT CAT EAT JST KST HKT SGT"
    " PHT WIB WITA WIT BRT/BRST ART CLT/CLST PET COT ECT UYT"
)
_NAMED = dict(enumerate(_NAMES.split(), 10_000))
ZONES = {"z": 0, "utc": 0, "gmt": 0} | {
    name: number for number, names in _NAMED.items() for name in names.lower().split("/")
}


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
    if offset in _NAMED:
        return f"the zone {_NAMED[offset]}"
    return f"the offset {'-' if offset < 0 else '+'}{abs(offset) // 60:02d}:{abs(offset) % 60:02d}"
