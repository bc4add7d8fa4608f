"""A table of the report, and the list of its options."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.assessment.record import Record
from engine.core.estimates import Estimates, Season, timing_of
from service.report.dates import day_and_month
from service.report.words import level, number, share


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
    marked_column: int | None = None


def unfinished(series: Estimates) -> list[Season]:
    """The seasons whose watches begin or end in the thick of the migration."""
    if isinstance(series, Record):
        own = {(m.name, each.season) for m in series.members for each in unfinished(m.estimates)}
        return [each for each in series.seasons if (each.series, each.season) in own]
    years = {each.season for each in series.warnings if each.code == "season_unfinished"}
    return [each for each in series.seasons if each.season in years]


def _label(season: Season, marked: Sequence[Season]) -> str:
    return season.label + " (unfinished)" * (season in marked)


def abundance_table(
    series: Estimates,
    caption: str,
    columns: Mapping[str, Callable[[Any], str]],
    text_columns: int = 1,
) -> Table:
    """Each season's estimate and interval, after `columns`: each a heading and its cells."""
    confidence, marked = level(series.confidence), unfinished(series)
    limits = [f"Lower {confidence}", f"Upper {confidence}"]
    rows = [
        [
            _label(each, marked),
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
    return Table("Abundance", caption, header, rows, text_columns, marked_column=1 + len(columns))


def timing_table(
    series: Estimates, columns: Mapping[str, Callable[[Any], str]] | None = None
) -> Table | None:
    """Each season's median date and interval after `columns`, or None if no season has one."""
    rows, marked, columns = [], unfinished(series), columns or {}
    for season in series.seasons:
        if (timing := timing_of(season)).median_date is not None:
            dates = timing.median_date, timing.median_date_lower, timing.median_date_upper
            first = [_label(season, marked), *(cell(season) for cell in columns.values())]
            rows.append([*first, *map(day_and_month, dates), share(timing.unwatched_share)])
    caption = (
        "Half the whales had passed by the median date, on the curve that is fitted to the counts. "
        "The unwatched share passed before the first watch or after the last, and rests on the "
        "shape of the curve's tails."
    )
    confidence = level(series.confidence)
    limits = [f"Lower {confidence}", f"Upper {confidence}"]
    header, words = ["Season", *columns, "Median date", *limits, "Unwatched"], 1 + len(columns)
    return (
        Table("Median dates", caption, header, rows, words, marked_column=words) if rows else None
    )


def flat_options(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each option of a dumped schema, by its dotted name, with its value as text."""
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from flat_options(value, f"{prefix}{name}.")
        else:
            items = value if isinstance(value, list) else [value]
            text = ", ".join(str(item).lower().removesuffix(".0") for item in items)
            yield prefix + name, text or "none"
