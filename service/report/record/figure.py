"""The figures of a record: its abundances and its median dates, with any spans shaded."""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes

from engine.assessment.record import Record
from engine.core.seasons import calendar_years
from service.report import drawing
from service.report.drawing import GREY, ImageFormat, Plate, house_style, mark_simulated, save
from service.report.record.choices import Span
from service.report.series_figures import Marks, abundance_series, median_dates


def record_plate(record: Record, spans: Sequence[Span] = ()) -> Plate:
    """Every estimate with its interval, and a mark of its own for each series."""
    return _shaded(abundance_series(record, None, _marks(record)), record, spans)


def timing_plate(record: Record, spans: Sequence[Span] = ()) -> Plate | None:
    plate = median_dates(record, _marks(record))
    return plate and _shaded(plate, record, spans)


def record_figure(
    record: Record, image_format: ImageFormat = "svg", spans: Sequence[Span] = ()
) -> bytes:
    """The figure of the abundances, as a file."""
    with house_style(), calendar_years(record.has_calendar_years):
        (sheet,) = record_plate(record, spans).sheets
        if record.is_simulated:
            mark_simulated(sheet)
        return save(sheet, image_format)


def _marks(record: Record) -> list[Marks]:
    return [
        # matplotlib would leave a label like _x out of the legend.
        Marks(
            drawing.short_name(member.name.lstrip("_") or "-", 30),
            [each for each in record.seasons if each.series == member.name],
        )
        for member in record.members
    ]


def _shaded(plate: Plate, record: Record, spans: Sequence[Span]) -> Plate:
    """A winter is drawn at its new year, and any other season at the middle of its year."""
    start = -0.5 if record.has_calendar_years else -1.0
    ends = [(each.first_year + start, each.last_year + 1 + start) for each in spans]
    sentences = [plate.caption]
    for span, (first, last) in zip(spans, ends, strict=True):
        level = sum(each < (first, last) for each in ends) % 3
        shown = [_shade(sheet.axes[0], span.name, first, last, level) for sheet in plate.drawn]
        years = " to ".join(map(str, dict.fromkeys([span.first_year, span.last_year])))
        if all(shown):
            sentences.append(f"Shaded: {span.name}, {years}.")
        else:
            sentences.append(
                f"Not shown, since it lies outside these seasons: {span.name}, {years}."
            )
    return replace(plate, caption=" ".join(sentences))


def _shade(axes: Axes, name: str, first: float, last: float, level: int) -> bool:
    """Shade and name what lies on the axis, and say whether any does. Names stand at three
    levels, so that those of neighbours do not meet."""
    left, right = axes.get_xlim()
    first, last = max(first, left), min(last, right)
    if first >= last:
        return False
    axes.axvspan(first, last, color=GREY, alpha=0.13, lw=0, zorder=0)
    # A name near the right edge runs leftwards, so that it stays on the sheet.
    at, side = (last, -1) if first + last > left + right else (first, 1)
    axes.annotate(
        drawing.short_name(name, 30),
        (at, 0),
        (2 * side, 4 + 10 * level),
        xycoords=axes.get_xaxis_transform(),
        textcoords="offset points",
        ha="left" if side > 0 else "right",
        size=7.5,
    )
    return True
