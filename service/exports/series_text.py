"""A series as a table for a person to read."""

from collections.abc import Iterable, Mapping, Sequence

from engine.core.estimates import Estimates, Season, timing_of
from service.jobs.presentation import presentation_of


def series_text(series: Estimates, source: str) -> str:
    """`source` names the survey in the heading."""
    shown = presentation_of(series)
    lines = [
        f"{series.provenance.title or 'Abundance'} from {source}",
        shown.heading(series),
        "",
        *season_lines(series, shown.columns),
        "",
        *shown.footnotes(series),
    ]
    return "\n".join(lines).rstrip() + "\n"


def season_lines(series: Estimates, columns: Mapping[str, str]) -> list[str]:
    """A line a season, under a header. `columns` are the attributes to show, with headings."""
    interval = f"{100 * series.confidence:g}% interval"
    header = ["Season", *columns.values(), "Abundance", "SE", "CV", interval]
    rows = [header, *(_row(each, columns) for each in series.seasons)]
    if any(timing_of(each).median_date for each in series.seasons):
        timing = [["Median date", "Unwatched"], *map(_timing_cells, series.seasons)]
        rows = [row + cells for row, cells in zip(rows, timing, strict=True)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    words = 1 + sum(isinstance(getattr(series.seasons[0], name), str) for name in columns)
    return [_aligned(row, widths, words) for row in rows]


def _row(each: Season, columns: Iterable[str]) -> list[str]:
    values = [getattr(each, name) for name in columns]
    cells = [each.label, *(v if isinstance(v, str) else f"{v:,.0f}" for v in values)]
    if each.abundance is None:
        return [*cells, "-", "-", "-", "-"]
    interval = f"{each.lower:,.0f} - {each.upper:,.0f}"
    return [*cells, f"{each.abundance:,.0f}", f"{each.se:,.0f}", f"{each.cv:.3f}", interval]


def _timing_cells(each: Season) -> list[str]:
    timing = timing_of(each)
    share = "-" if timing.unwatched_share is None else f"{timing.unwatched_share:.0%}"
    return [str(timing.median_date or "-"), share]


def _aligned(row: Sequence[str], widths: Sequence[int], words: int) -> str:
    """The first `words` columns are set to the left, and the numbers to the right."""
    return "  ".join(
        cell.ljust(width) if position < words else cell.rjust(width)
        for position, (cell, width) in enumerate(zip(row, widths, strict=True))
    )
