"""A table of the report, and the list of its options."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.core.estimates import Estimates
from service.report.words import level, number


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


def abundance_table(
    series: Estimates,
    caption: str,
    columns: Mapping[str, Callable[[Any], str]],
    text_columns: int = 1,
) -> Table:
    """Each season's estimate and interval, after `columns`: each a heading and its cells."""
    confidence = level(series.confidence)
    limits = [f"Lower {confidence}", f"Upper {confidence}"]
    rows = [
        [
            each.label,
            *(cell(each) for cell in columns.values()),
            number(each.abundance),
            number(each.se),
            number(each.cv, 3),
            number(each.lower),
            number(each.upper),
        ]
        for each in series.seasons
    ]
    header = ["Season", *columns, "Abundance", "SE", "CV", *limits]
    return Table("Abundance", caption, header, rows, text_columns)


def flat_options(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each option of a dumped schema, by its dotted name, with its value as text."""
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from flat_options(value, f"{prefix}{name}.")
        else:
            items = value if isinstance(value, list) else [value]
            text = ", ".join(str(item).lower().removesuffix(".0") for item in items)
            yield prefix + name, text or "none"
