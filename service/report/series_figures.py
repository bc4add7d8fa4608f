"""The figures of the series and of its covariance."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter

from engine.assessment.trend import Trend
from engine.core.estimates import Estimates, Season, SeasonCovariance
from engine.core.seasons import season_label
from service.report import drawing
from service.report.drawing import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION, Plate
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
    sheet = drawing.new_sheet(3.7)
    axes = drawing.add_axes(sheet, 0.85, 0.5, 6.1, 2.85)
    seasons = sorted(each.season for each in series.seasons)
    size = float(np.clip(350 / (seasons[-1] - seasons[0] + 1), 1.8, 5))
    handles: list[Any] = []
    drawn: Counter[int] = Counter()
    for kind, look in zip(marks or [Marks("Estimate", series.estimated)], cycle(_LOOKS)):
        # A season that is there twice is set a little to the side, so that both bars show.
        years = [each.season + 0.3 * drawn[each.season] for each in kind.seasons]
        drawn.update(each.season for each in kind.seasons)
        if kind.heights:
            handles += axes.plot(years, kind.heights, "x", c=GREY, ms=size + 1, label=kind.label)
        elif years:
            rows = [(each.abundance, each.lower, each.upper) for each in kind.seasons]
            abundance, lower, upper = np.array(rows, float).T
            axes.vlines(years, lower, upper, color=look["color"], lw=size / 4.5)
            style: dict[str, Any] = {"ls": "", "ms": size, "mew": size / 4.5, "zorder": 3, **look}
            handles += axes.plot(years, abundance, label=kind.label, **style)
    if trend is not None:
        grid = np.linspace(seasons[0], seasons[-1], 60)
        line = trend.gls
        fitted = np.exp(line.intercept + line.rate * (grid - line.origin))
        is_fitted = (grid >= min(trend.seasons)) & (grid <= max(trend.seasons))
        label = f"Trend, {yearly(line.rate)} a year"
        handles += axes.plot(
            grid[is_fitted], fitted[is_fitted], color=INK, lw=1, ls=(0, (5, 2)), label=label
        )
    drawing.season_axis(axes, seasons)
    axes.set_ylim(0, 1.06 * axes.dataLim.ymax)
    is_whole = len(series.estimated) == len(series.seasons)
    axes.set_ylabel("Abundance (whales)" if is_whole else "Whales")
    axes.yaxis.set_major_formatter(FuncFormatter(drawing.tick_text))
    axes.grid(axis="y")
    drawing.add_legend(sheet, handles, left=0.85)
    title = "Abundance by season" if series.estimated else "Naive counts by season"
    return Plate(
        "series", title, caption or f"Bars are {level(series.confidence)} intervals.", [sheet]
    )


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
    places = range(0, len(seasons), math.ceil(len(seasons) / MOST_LABELS))
    axis.set_ticks(places, [season_label(seasons[place]) for place in places], size=7)
    axis.set_label_text("Season")
