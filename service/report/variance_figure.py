"""Where each season's variance comes from."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from engine.numerics import Floats
from service.report import drawing
from service.report.drawing import BLUE, GREEN, NARROW, ORANGE, PURPLE, SKY, VERMILION, WIDTH, Plate
from service.report.series_figures import MOST_LABELS, label_seasons

Shares = Mapping[str, float]
"""One season's shares of its variance, by source."""

_SOURCES = {
    "calibration": ("Calibration", BLUE, "the error in the model of recorded pod size"),
    "detection": ("Detection", ORANGE, "the error in the models of detection and true pod size"),
    "matching": ("Matching", VERMILION, "the doubt about which sightings are one pod"),
    "counts": ("Counts", SKY, "the error in the migration curve"),
    "ratio": ("Ratio", PURPLE, "the doubt in carrying the correction to a season with one station"),
    "night": ("Night factor", GREEN, "the error in the allowance for whales that pass at night"),
}


def shares_by_row(by_source: Mapping[str, Any] | None) -> dict[int, Shares]:
    """The shares of each row of the matrix that has any."""
    rows: dict[int, dict[str, float]] = defaultdict(dict)
    for source, shares in (by_source or {}).items():
        for row, share in enumerate(() if shares is None else shares):
            if share is not None:
                rows[row][source] = float(share)
    return dict(sorted(rows.items()))


def main_sources(shares: Shares | None) -> list[tuple[str, float]]:
    """The three largest sources in words, each with its share."""
    largest = sorted((shares or {}).items(), key=lambda each: -each[1])[:3]
    return [(_SOURCES[name][2], share) for name, share in largest]


def shares_plate(seasons: Sequence[int], shares: Mapping[int, Shares]) -> Plate | None:
    """A stacked bar for each row of the matrix that has shares. `seasons` are those of all rows."""
    if not shares:
        return None
    layers = {
        name: np.array([each.get(name, 0.0) for each in shares.values()]) for name in _SOURCES
    }
    layers = {name: 100 * layer for name, layer in layers.items() if layer.any()}
    wide, narrow = (_bars([seasons[row] for row in shares], layers, w) for w in (WIDTH, NARROW))
    sentences = [f"{_SOURCES[name][0]} is {_SOURCES[name][2]}." for name in layers]
    caption = " ".join([*sentences, "They are stacked from the bottom, in the legend's order."])
    return Plate("variance-shares", "Each source's share of the variance", caption, [wide], narrow)


def _bars(seasons: Sequence[int], layers: Mapping[str, Floats], width: float) -> Figure:
    count, rows = len(seasons), 1 if width > NARROW else 2
    sheet = drawing.new_sheet(3.3 + 0.2 * rows, width)
    axes = drawing.add_axes(sheet, 0.7, 0.85, min(width - 0.85, 1 + 0.5 * count), 2.3)
    edges, base, handles = np.arange(count + 1) - 0.5, np.zeros(count), []
    for name, layer in layers.items():
        label, colour, _ = _SOURCES[name]
        style: dict[str, Any] = {"fill": True, "color": colour, "label": label}
        handles.append(axes.stairs(base + layer, edges, baseline=base, **style))
        base = base + layer
    if count <= 2 * MOST_LABELS:
        axes.vlines(edges, 0, 100, color="white", lw=2.5 / rows)
    axes.set(xlim=(-0.5, count - 0.5), ylim=(0, 100), ylabel="Share of the variance (%)")
    label_seasons(axes.xaxis, seasons)
    axes.tick_params(axis="x", labelrotation=90, length=0)
    drawing.add_legend(sheet, handles, rows=rows)
    return sheet
