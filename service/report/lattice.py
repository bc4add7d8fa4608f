"""Many small panels on common scales.

A sheet is one matplotlib Axes, measured in inches, and each style of mark is one artist on it. An
Axes for every panel would take most of a minute over hundreds of seasons.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from engine.numerics import Floats
from service.report import drawing
from service.report.drawing import FAINT, GREY, LEGEND_HEIGHT, WIDTH, tick_text

_LEFT, _RIGHT, _BOTTOM, _GAP, _TITLE = 0.7, 0.12, 0.5, 0.16, 0.26
_ROWS_A_SHEET = 6
_ORDER = ("band", "bars", "dots", "line", "off_scale")


@dataclass(frozen=True)
class Style:
    """A band's `y` is its lower edge and then its upper."""

    kind: Literal["band", "bars", "dots", "line", "off_scale"]
    colour: str
    label: str | None = None
    dashes: str = "solid"
    width: float = 1.3


@dataclass(frozen=True)
class Panel:
    title: str
    marks: Sequence[tuple[Style, ArrayLike, ArrayLike]]
    note: str = ""


@dataclass(frozen=True)
class Scale:
    """The range of an axis, and its label. `ticks` are round numbers unless they are given."""

    label: str
    high: float
    low: float = 0.0
    ticks: dict[float, str] | None = None

    def share(self, values: ArrayLike) -> Floats:
        return np.clip((np.asarray(values, float) - self.low) / (self.high - self.low), 0, 1)

    def tick_labels(self, most: int) -> dict[float, str]:
        values = MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(self.low, self.high)
        inside = (each for each in values if self.low <= each <= self.high)
        return self.ticks or {each: tick_text(each) for each in inside}


_GRID, _FRAME = Style("line", FAINT, width=0.5), Style("line", GREY, width=0.6)
_OFF_SCALE = Style("off_scale", drawing.VERMILION, "Above the scale")


def by_sheet(count: int) -> list[slice]:
    """Which of `count` panels go on each sheet."""
    size = 4 * _ROWS_A_SHEET
    return [slice(start, start + size) for start in range(0, count, size)]


def lattice(panels: Sequence[Panel], x: Scale, y: Scale, columns: int | None = None) -> Figure:
    """One sheet. A dot above the scale is drawn as a triangle at its top."""
    usual = 2 if len(panels) <= 4 else 3 if len(panels) in (5, 6, 9) else 4
    columns = min(len(panels), columns or usual)
    rows = math.ceil(len(panels) / columns)
    width = (WIDTH - _LEFT - _RIGHT + _GAP) / columns - _GAP
    height = min(width * (0.68 if rows > 3 else 0.85), 2.4 if rows == 1 else 1.5)
    total = _BOTTOM + rows * (height + _TITLE) + LEGEND_HEIGHT - 0.1
    sheet = drawing.new_sheet(total)
    axes = sheet.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, total))
    axes.set_axis_off()
    x_ticks, y_ticks = x.tick_labels(5 if columns > 2 else 10), y.tick_labels(5)
    shapes: dict[Style, list[Floats]] = defaultdict(list)

    for index, panel in enumerate(panels):
        row, column = divmod(index, columns)
        left = _LEFT + column * (width + _GAP)
        bottom = _BOTTOM + (rows - 1 - row) * (height + _TITLE)
        right, top = left + width, bottom + height
        axes.text(left, top + 0.05, panel.title, weight="bold", size=7.5)
        if panel.note:
            axes.text(right, top + 0.05, panel.note, ha="right", color=GREY, size=7)
        shapes[_FRAME].append(np.array([[left, top], [left, bottom], [right, bottom]]))
        for value, text in x_ticks.items():
            at = left + width * float(x.share(value))
            shapes[_FRAME].append(np.array([[at, bottom], [at, bottom - 0.035]]))
            # A wide label at the right edge would run into the next panel's first.
            is_clear = len(text) < 3 or at < right - 0.04 or column == columns - 1
            if is_clear and index + columns >= len(panels):
                axes.text(at, bottom - 0.16, text, ha="center", size=7)
        for value, text in y_ticks.items():
            at = bottom + height * float(y.share(value))
            shapes[_GRID].append(np.array([[left, at], [right, at]]))
            if column == 0:
                axes.text(left - 0.05, at - 0.035, text, ha="right", size=7)
        for mark in panel.marks:
            for style, across, up in _outlines(*mark, y.high):
                points = left + width * x.share(across), bottom + height * y.share(up)
                shapes[style].append(np.column_stack(points))

    axes.text((_LEFT + WIDTH - _RIGHT) / 2, 0.1, x.label, ha="center")
    middle = _BOTTOM + (rows * (height + _TITLE) - _TITLE) / 2
    axes.text(0.13, middle, y.label, rotation=90, ha="center", va="center")
    handles = [_draw(axes, style, parts) for style, parts in shapes.items()]
    drawing.add_legend(sheet, [h for h, style in zip(handles, shapes, strict=True) if style.label])
    return sheet


def _outlines(
    style: Style, x: ArrayLike, y: ArrayLike, ceiling: float
) -> list[tuple[Style, ArrayLike, ArrayLike]]:
    """A mark as lines, polygons or sets of points, still in the data's units."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    if style.kind == "band":
        return [(style, np.append(x, x[::-1]), np.append(y[0], y[1][::-1]))]
    if style.kind == "bars":
        sides = np.array([-0.38, -0.38, 0.38, 0.38])
        return [(style, at + sides, [0, up, up, 0]) for at, up in zip(x, y, strict=True) if up]
    if style.kind == "dots" and (above := y > ceiling).any():
        return [(style, x[~above], y[~above]), (_OFF_SCALE, x[above], y[above])]
    return [(style, x, y)]


def _draw(axes: Axes, style: Style, parts: list[Floats]) -> Artist:
    """Draw all the marks of a style, and give their key for the legend."""
    colour, label, layer = style.colour, style.label, _ORDER.index(style.kind)
    if style.kind in ("band", "bars"):
        alpha = 0.25 if style.kind == "band" else 1.0
        polygons = PolyCollection(parts, facecolor=colour, linewidth=0, alpha=alpha, zorder=layer)
        axes.add_collection(polygons, autolim=False)
        return Patch(facecolor=colour, alpha=alpha, label=label)
    if style.kind == "off_scale":
        triangles = Line2D(*np.vstack(parts).T, color=colour, ls="", marker="^", ms=3, label=label)
        return axes.add_line(triangles)
    key = None
    if style.kind == "dots":
        # In SVG, a stroke of almost no length with round ends is a third the size of a marker.
        parts = list(np.vstack(parts)[:, None] + np.array([[-4e-4, 0], [4e-4, 0]]))
        key = Line2D([], [], color=colour, ls="", marker="o", ms=style.width, mew=0, label=label)
    gap = np.full((1, 2), np.nan)
    points = np.vstack([piece for part in parts for piece in (part, gap)])
    line = Line2D(*points.T, color=colour, lw=style.width, label=label, solid_capstyle="round")
    line.set(linestyle=style.dashes, zorder=-1 if style == _GRID else layer)
    if key is not None:
        line.set_snap(False)
        line.get_path().should_simplify = False
    axes.add_line(line)
    return key or line
