"""Declare a table once. Its parsing, checks and documentation follow from the declaration.

COUNTS = table(
    "counts",
    "One row a beach count.",
    {
        "day": date("The day of the count.", "2001-05-14"),
        "seals": whole_number("Seals ashore.", 31, at_least=0),
        "beach": text("Where they were counted.", "North spit", optional=True),
    },
    rules=[unique("day", "beach")],
)
BEACH = TableSet([COUNTS])
"""

from schemas.tables.columns import choice, date, flag, number, season, text, time, whole_number
from schemas.tables.declaration import Rule, table, unique
from schemas.tables.findings import Findings
from schemas.tables.table_set import CheckedTables, Frames, TableSet

__all__ = [
    "CheckedTables",
    "Findings",
    "Frames",
    "Rule",
    "TableSet",
    "choice",
    "date",
    "flag",
    "number",
    "season",
    "table",
    "text",
    "time",
    "unique",
    "whole_number",
]
