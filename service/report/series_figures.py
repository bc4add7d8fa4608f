"""The figures of the series and of its covariance."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter

from engine.abundance.double_count.covariance.night import Covariance
from engine.abundance.double_count.series import Series
from engine.assessment.trend import Trend
from engine.core.seasons import season_label
from service.report import drawing
from service.report.drawing import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, VERMILION, Plate
from service.report.words import level, yearly

# Shape and fill tell the bases apart too, for a page printed in grey.
_BASES: dict[str, dict[str, Any]] = {
    "detection": {"label": "Corrected directly", "color": BLUE, "marker": "o"},
    "ratio": {"label": "From the ratio", "color": VERMILION, "marker": "s", "mfc": "white"},
}
_SOURCES = {
    "calibration": ("Calibration", BLUE),
    "detection": ("Detection", ORANGE),
    "counts": ("Counts", SKY),
    "ratio": ("Ratio", PURPLE),
    "night": ("Night factor", GREEN),
}
_MOST_LABELS = 25


def abundance_series(series: Series, trend: Trend | None) -> Plate:
    """The memorandum's Fig. 4, with the trend."""
    sheet = drawing.new_sheet(3.7)
    axes = drawing.add_axes(sheet, 0.85, 0.5, 6.1, 2.85)
    seasons = [each.season for each in series.seasons]
    size = float(np.clip(350 / (seasons[-1] - seasons[0] + 1), 1.8, 5))
    handles: list[Any] = []
    for basis, look in _BASES.items():
        if chosen := [each for each in series.seasons if each.basis == basis]:
            rows = [(each.season, each.abundance, each.lower, each.upper) for each in chosen]
            year, abundance, lower, upper = np.array(rows, float).T
            axes.vlines(year, lower, upper, color=look["color"], lw=size / 4.5)
            handles += axes.plot(year, abundance, ls="", ms=size, mew=size / 4.5, zorder=3, **look)
    sentences = []
    if handles:
        sentences.append(f"Bars are {level(series.options.confidence)} log-normal intervals.")
    if any(each.basis == "ratio" for each in series.seasons):
        sentences.append(
            "A season with paired observers is corrected directly. Any other is its naive count "
            "times the ratio of corrected to naive whales in the paired seasons."
        )
    if naive := [(each.season, each.naive) for each in series.seasons if each.basis == "naive"]:
        label = "Naive count only: no abundance"
        handles += axes.plot(*np.transpose(naive), "x", color=GREY, ms=size + 1, label=label)
        sentences.append("A cross is a naive count. It has no correction, and is no abundance.")
    if trend is not None:
        years = np.linspace(seasons[0], seasons[-1], 60)
        fitted = np.exp(np.interp(years, trend.seasons, np.log(trend.fitted)))
        label = f"Trend, {yearly(trend.gls.rate)} a year"
        handles += axes.plot(years, fitted, color=INK, lw=1, ls=(0, (5, 2)), label=label)
    drawing.season_axis(axes, seasons)
    axes.set_ylim(0, 1.06 * axes.dataLim.ymax)
    axes.set_ylabel("Whales" if naive else "Abundance (whales)")
    axes.yaxis.set_major_formatter(FuncFormatter(drawing.tick_text))
    axes.grid(axis="y")
    drawing.add_legend(sheet, handles, left=0.85)
    title = "Naive counts by season" if len(naive) == len(seasons) else "Abundance by season"
    return Plate("series", title, " ".join([*sentences, "Cf. memorandum Fig. 4."]), [sheet])


def correlation_map(covariance: Covariance) -> Plate | None:
    """The correlation matrix. Up to 25 seasons, each cell has its value."""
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
        _label_seasons(axis, seasons)
    axes.tick_params(length=0)
    axes.tick_params(axis="x", labelrotation=90)
    axes.spines[:].set_visible(False)
    if count <= _MOST_LABELS:
        size = min(8.0, 27 * side / count)
        # The matrix is symmetric, so the lower half says it all.
        for column, row in combinations(range(count), 2):
            value = matrix[row, column]
            text = f"{value:z.2f}".replace("0.", ".").replace("-", "\N{MINUS SIGN}")
            colour = "white" if abs(value) > 0.6 else INK
            axes.text(column, row, text, ha="center", va="center_baseline", size=size, c=colour)
    key = drawing.add_axes(sheet, left + side + 0.15, 0.85, 0.14, side)
    sheet.colorbar(image, cax=key, label="Correlation", ticks=[-1, -0.5, 0, 0.5, 1])
    caption = (
        "Seasons share the calibration, and those without paired data share the ratio, so their "
        "errors are correlated. An assessment should take the whole matrix, not the CVs alone."
    )
    return Plate("correlation", "Correlation between the seasons' estimates", caption, [sheet])


def variance_shares(covariance: Covariance) -> Plate | None:
    """A stacked bar for each season."""
    seasons, shares = covariance.seasons, covariance.shares
    if shares is None or not seasons:
        return None
    count = len(seasons)
    sheet = drawing.new_sheet(3.5)
    axes = drawing.add_axes(sheet, 0.7, 0.85, min(6.35, 1 + 0.5 * count), 2.3)
    edges, base, handles = np.arange(count + 1) - 0.5, np.zeros(count), []
    for name, (label, colour) in _SOURCES.items():
        if (share := 100 * getattr(shares, name)).any():
            layer = axes.stairs(base + share, edges, baseline=base, fill=True, color=colour)
            layer.set_label(label)
            handles.append(layer)
            base = base + share
    if count <= 2 * _MOST_LABELS:
        axes.vlines(edges, 0, 100, color="white", lw=2.5)
    axes.set(xlim=(-0.5, count - 0.5), ylim=(0, 100), ylabel="Share of the variance (%)")
    _label_seasons(axes.xaxis, seasons)
    axes.tick_params(axis="x", labelrotation=90, length=0)
    drawing.add_legend(sheet, handles)
    caption = (
        "Calibration is the error in the model of recorded pod size. Detection is that in the "
        "models of detection and true pod size. Counts is the scatter about the migration curve. "
        "Ratio is the doubt in carrying the correction to a season without paired data. The "
        "sources are stacked from the bottom, in the legend's order."
    )
    return Plate("variance-shares", "Each source's share of the variance", caption, [sheet])


def _label_seasons(axis: Axis, seasons: Sequence[int]) -> None:
    places = range(0, len(seasons), math.ceil(len(seasons) / _MOST_LABELS))
    axis.set_ticks(places, [season_label(seasons[place]) for place in places], size=7)
    axis.set_label_text("Season")
