"""The figures of the series and of its covariance."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import combinations, cycle
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from engine.assessment.trend import Trend
from engine.core.estimates import Estimates, Season, SeasonCovariance, timing_of
from engine.core.seasons import season_label
from service.report import drawing
from service.report.dates import SEASON_ORIGIN, date_ticks, day_of_season
from service.report.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    NARROW,
    ORANGE,
    PURPLE,
    VERMILION,
    WIDTH,
    Plate,
)
from service.report.table import unfinished
from service.report.words import level, yearly

# Shape and fill tell the kinds apart too, for a page printed in grey.
_LOOKS: tuple[dict[str, Any], ...] = (
    {"color": BLUE, "marker": "o"},
    {"color": VERMILION, "marker": "s", "mfc": "white"},
    {"color": GREEN, "marker": "^"},
    {"color": PURPLE, "marker": "D", "mfc": "white"},
    {"color": ORANGE, "marker": "v"},
)
MOST_LABELS = 25
_LEFT = 0.8


@dataclass(frozen=True)
class Marks:
    """Seasons that are drawn alike. `heights` stand in for estimates, and have no intervals."""

    label: str
    seasons: Sequence[Season]
    heights: Sequence[float] | None = None


def abundance_series(
    series: Estimates, trend: Trend | None, marks: Sequence[Marks] = (), caption: str = ""
) -> Plate:
    """Each season's estimate and interval, with the trend. `marks` tell kinds of season apart."""
    marks = marks or [Marks("Estimate", series.estimated)]
    wide, narrow = (_abundance_sheet(series, trend, marks, each) for each in (WIDTH, NARROW))
    title = "Abundance by season" if series.estimated else "Naive counts by season"
    caption = caption or f"Bars are {level(series.confidence)} intervals."
    return Plate("series", title, caption, [wide], narrow)


def median_dates(series: Estimates, marks: Sequence[Marks] = ()) -> Plate | None:
    """Each season's median date and interval, or None if no season has one."""
    marks = [
        Marks(kind.label, [each for each in kind.seasons if timing_of(each).median_date])
        for kind in marks or [Marks("Median date", series.seasons)]
    ]
    if not any(kind.seasons for kind in marks):
        return None
    wide, narrow = (_dates_sheet(series, marks, each) for each in (WIDTH, NARROW))
    caption = f"Higher is later. Bars are {level(series.confidence)} intervals."
    return Plate("timing", "The date by which half the whales had passed", caption, [wide], narrow)


def _abundance_sheet(
    series: Estimates, trend: Trend | None, marks: Sequence[Marks], width: float
) -> Figure:
    axes = _season_axes(series, width, 2.85)
    handles = _draw_marks(
        axes, series, marks, lambda each: (each.abundance, each.lower, each.upper)
    )
    if trend is not None:
        grid, line = np.linspace(min(trend.seasons), max(trend.seasons), 60), trend.gls
        fitted = np.exp(line.intercept + line.rate * (grid - line.origin))
        label = f"Trend, {yearly(line.rate)} a year"
        handles += axes.plot(grid, fitted, color=INK, lw=1, ls=(0, (5, 2)), label=label)
    axes.set_ylim(0, 1.06 * axes.dataLim.ymax)
    is_whole = len(series.estimated) == len(series.seasons)
    axes.set_ylabel("Abundance (whales)" if is_whole else "Whales")
    axes.yaxis.set_major_formatter(FuncFormatter(drawing.tick_text))
    return _with_legend(axes, handles)


def _dates_sheet(series: Estimates, marks: Sequence[Marks], width: float) -> Figure:
    axes = _season_axes(series, width, 2.2)
    handles = _draw_marks(axes, series, marks, _median_days)
    first, last = math.floor(axes.dataLim.ymin) - 4, math.ceil(axes.dataLim.ymax) + 4
    ticks = date_ticks(SEASON_ORIGIN + timedelta(first), last - first, 9)
    axes.set_yticks([first + day for day in ticks], list(ticks.values()))
    axes.set(ylim=(first, last), ylabel="Median date")
    return _with_legend(axes, handles)


def _median_days(season: Season) -> list[int | None]:
    timing = timing_of(season)
    dates = timing.median_date, timing.median_date_lower, timing.median_date_upper
    return [day_of_season(each, season.season) if each else None for each in dates]


def _season_axes(series: Estimates, width: float, height: float) -> Axes:
    sheet = drawing.new_sheet(height + 0.55, width)
    axes = drawing.add_axes(sheet, _LEFT, 0.5, width - _LEFT - 0.25, height)
    drawing.season_axis(axes, [each.season for each in series.seasons], 9 if width > NARROW else 4)
    axes.grid(axis="y")
    return axes


def _with_legend(axes: Axes, handles: Sequence[Any]) -> Figure:
    """The sheet, made taller by as many rows of legend as its width needs."""
    sheet = cast(Figure, axes.figure)
    width, height = sheet.get_size_inches()
    lengths = [0.5 + 0.062 * len(each.get_label()) for each in handles]
    fits = sum(lengths) < width - _LEFT
    rows = 1 if fits else math.ceil(len(handles) / max(1, (width - _LEFT) // max(lengths)))
    box, taller = axes.get_position(), height + 0.12 + 0.18 * rows
    sheet.set_figheight(taller)
    axes.set_position((box.x0, box.y0 * height / taller, box.width, box.height * height / taller))
    drawing.add_legend(sheet, handles, _LEFT, rows)
    return sheet


def _draw_marks(
    axes: Axes,
    series: Estimates,
    marks: Sequence[Marks],
    values: Callable[[Season], Sequence[float | None]],
) -> list[Any]:
    """A dot and a bar at each season's `values`, and a ring if it is unfinished. Gives the keys."""
    left, right = axes.get_xlim()
    size = float(np.clip(48 * cast(Figure, axes.figure).get_figwidth() / (right - left), 1.8, 5))
    handles: list[Any] = []
    drawn: Counter[int] = Counter()
    marked, rings = unfinished(series), []
    for kind, look in zip(marks, cycle(_LOOKS)):
        # A season that is there twice is set a little to the side, so that both bars show.
        years = [each.season + 0.3 * drawn[each.season] for each in kind.seasons]
        drawn.update(each.season for each in kind.seasons)
        if kind.heights:
            handles += axes.plot(years, kind.heights, "x", c=GREY, ms=size + 1, label=kind.label)
        elif years:
            centre, lower, upper = np.array(list(map(values, kind.seasons)), float).T
            # One broken line makes a smaller file than a line for each bar.
            ends = np.column_stack([lower, upper, np.full(len(years), np.nan)]).ravel()
            axes.plot(np.repeat(years, 3), ends, color=look["color"], lw=size / 4.5)
            style: dict[str, Any] = {"ls": "", "ms": size, "mew": size / 4.5, "zorder": 3, **look}
            handles += axes.plot(years, centre, label=kind.label, **style)
            points = zip(years, centre, kind.seasons, strict=True)
            rings += [(year, height) for year, height, each in points if each in marked]
    if rings:
        ring: dict[str, Any] = {"ms": size + 6, "mfc": "none", "mec": INK, "mew": 0.9}
        handles += axes.plot(
            *np.transpose(rings), "o", label="Unfinished season", clip_on=False, **ring
        )
    return handles


def correlation_map(covariance: SeasonCovariance, cause: str = "") -> Plate | None:
    """The correlation matrix. Up to 25 seasons, each cell has its value. `cause` says why."""
    seasons, matrix = covariance.seasons, covariance.correlation
    count = len(seasons)
    if count < 2:
        return None
    side = min(5.2, 1.4 + 0.35 * count)
    left = (drawing.WIDTH - side) / 2
    sheet = drawing.new_sheet(side + 1.0)
    axes = drawing.add_axes(sheet, left, 0.85, side, side)
    image = axes.imshow(matrix, cmap="RdBu", vmin=-1, vmax=1, interpolation="none")
    for axis in (axes.xaxis, axes.yaxis):
        label_seasons(axis, seasons)
    axes.tick_params(length=0)
    axes.tick_params(axis="x", labelrotation=90)
    axes.spines[:].set_visible(False)
    if count <= MOST_LABELS:
        size = min(8.0, 27 * side / count)
        # The matrix is symmetric, so the lower half says it all.
        for column, row in combinations(range(count), 2):
            value = matrix[row, column]
            text = f"{value:z.2f}".replace("0.", ".").replace("-", "\N{MINUS SIGN}")
            colour = "white" if abs(value) > 0.6 else INK
            axes.text(column, row, text, ha="center", va="center_baseline", size=size, c=colour)
    key = drawing.add_axes(sheet, left + side + 0.15, 0.85, 0.14, side)
    sheet.colorbar(image, cax=key, label="Correlation", ticks=[-1, -0.5, 0, 0.5, 1])
    caption = f"{cause} An assessment should take the whole matrix, not the CVs alone.".lstrip()
    return Plate("correlation", "Correlation between the seasons' estimates", caption, [sheet])


def label_seasons(axis: Axis, seasons: Sequence[int]) -> None:
    """Where there are too many to name, the latest is among those that are named."""
    places = range(len(seasons))[:: -math.ceil(len(seasons) / MOST_LABELS)][::-1]
    axis.set_ticks(places, [season_label(seasons[place]) for place in places], size=7)
    axis.set_label_text("Season")
