"""A table of the report, and the list of its options."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Table:
    """Cells are plain text. The first `text_columns` are words, and the rest numbers."""

    title: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    footer: Sequence[Sequence[str]] = ()
    marked_row: int | None = None


def flat_options(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each option of a dumped schema, by its dotted name, with its value as text."""
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from flat_options(value, f"{prefix}{name}.")
        else:
            items = value if isinstance(value, list) else [value]
            text = ", ".join(str(item).lower().removesuffix(".0") for item in items)
            yield prefix + name, text or "none"
