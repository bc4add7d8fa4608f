"""A table of the report, and the list of its options."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.core.estimates import Estimates, timing_of
from service.report.dates import day_and_month
from service.report.words import ABSENT, level, number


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


def timing_table(series: Estimates) -> Table | None:
    """Each season's median date with its interval, or None if no season has one."""
    unfinished = {each.season for each in series.warnings if each.code == "season_unfinished"}
    rows = []
    for season in series.seasons:
        if (timing := timing_of(season)).median_date is not None:
            dates = timing.median_date, timing.median_date_lower, timing.median_date_upper
            share = ABSENT if timing.unwatched_share is None else f"{timing.unwatched_share:.0%}"
            label = season.label + " (unfinished)" * (season.season in unfinished)
            rows.append([label, *map(day_and_month, dates), share])
    caption = (
        "Half the whales had passed by the median date, on the fitted curve. The unwatched share "
        "passed before the first watch or after the last, and rests on the shape of its tails."
    )
    confidence = level(series.confidence)
    header = ["Season", "Median date", f"Lower {confidence}", f"Upper {confidence}", "Unwatched"]
    return Table("Timing", caption, header, rows) if rows else None


def flat_options(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each option of a dumped schema, by its dotted name, with its value as text."""
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from flat_options(value, f"{prefix}{name}.")
        else:
            items = value if isinstance(value, list) else [value]
            text = ", ".join(str(item).lower().removesuffix(".0") for item in items)
            yield prefix + name, text or "none"
