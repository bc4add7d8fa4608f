"""The figures of a record: its abundances and its median dates, with any spans shaded."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from matplotlib.figure import Figure

from engine.assessment.record import Member, Record
from engine.core.seasons import calendar_years
from service.report import drawing
from service.report.drawing import GREY, ImageFormat, Plate, house_style, mark_simulated, save
from service.report.record.choices import Span
from service.report.series_figures import Marks, abundance_series, median_dates

_LETTER = 0.058  # inches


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
        Marks(_label(member), [each for each in record.seasons if each.series == member.name])
        for member in record.members
    ]


def _label(member: Member) -> str:
    """A figure may travel without its page, so its legend says how each series was made."""
    # matplotlib would leave a label like _x out of the legend.
    name = drawing.short_name(member.name.lstrip("_") or "-", 24)
    if member.options is None:
        return name
    made = [member.estimates.estimator, member.options.get("method")]
    return f"{name} ({', '.join(filter(None, made))})"


def _shaded(plate: Plate, record: Record, spans: Sequence[Span]) -> Plate:
    """A winter is drawn at its new year, and any other season at the middle of its year."""
    new_year = -0.5 if record.has_calendar_years else -1.0
    left, right = plate.sheets[0].axes[0].get_xlim()
    shown: list[str] = []
    outside: list[str] = []
    stretches = []
    for span in sorted(spans, key=lambda each: each.first_year + each.last_year):
        first = max(span.first_year + new_year, left)
        last = min(span.last_year + 1 + new_year, right)
        years = " to ".join(map(str, dict.fromkeys([span.first_year, span.last_year])))
        (shown if first < last else outside).append(f"{span.name}, {years}")
        if first < last:
            stretches.append((drawing.short_name(span.name, 30), first, last))
    for sheet in plate.drawn:
        _shade(sheet, stretches)
    told = {"Shaded": shown, "Outside these seasons": outside}
    sentences = [f"{words}: {'; '.join(each)}." for words, each in told.items() if each]
    return replace(plate, caption=" ".join([plate.caption, *sentences]))


def _shade(sheet: Figure, stretches: Sequence[tuple[str, float, float]]) -> None:
    """Each name stands at the foot of its stretch, or higher where it would meet another."""
    axes = sheet.axes[0]
    left, right = axes.get_xlim()
    letter = _LETTER * (right - left) / (axes.get_position().width * sheet.get_figwidth())
    taken: dict[int, float] = defaultdict(lambda: -math.inf)
    for name, first, last in stretches:
        axes.axvspan(first, last, color=GREY, alpha=0.13, lw=0, zorder=0)
        half = letter * (len(name) + 1) / 2
        middle = min(max((first + last) / 2, left + half), right - half)
        line = next(each for each in count() if taken[each] < middle - half)
        taken[line] = middle + half
        place: dict[str, Any] = {
            "xycoords": ("data", "axes fraction"),
            "textcoords": "offset points",
        }
        axes.annotate(name, (middle, 0), (0, 4 + 10 * line), ha="center", size=7.5, **place)
