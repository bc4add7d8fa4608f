"""The figure of where each season's variance comes from."""

import numpy as np

from engine.abundance.double_count.covariance.night import Covariance
from service.report import drawing
from service.report.drawing import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, Plate
from service.report.series_figures import MOST_LABELS, label_seasons

_SOURCES = {
    "calibration": ("Calibration", BLUE),
    "detection": ("Detection", ORANGE),
    "matching": ("Matching", VERMILION),
    "counts": ("Counts", SKY),
    "ratio": ("Ratio", PURPLE),
    "night": ("Night factor", GREEN),
}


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
    if count <= 2 * MOST_LABELS:
        axes.vlines(edges, 0, 100, color="white", lw=2.5)
    axes.set(xlim=(-0.5, count - 0.5), ylim=(0, 100), ylabel="Share of the variance (%)")
    label_seasons(axes.xaxis, seasons)
    axes.tick_params(axis="x", labelrotation=90, length=0)
    drawing.add_legend(sheet, handles)
    caption = (
        "Calibration is the error in the model of recorded pod size. Detection is that in the "
        "models of detection and true pod size. Matching is the doubt about which sightings are "
        "one pod, where that is measured. Counts is the scatter about the migration curve. "
        "Ratio is the doubt in carrying the correction to a season without paired data. The "
        "sources are stacked from the bottom, in the legend's order."
    )
    return Plate("variance-shares", "Each source's share of the variance", caption, [sheet])
