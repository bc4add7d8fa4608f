"""The figures of pod size and of detection."""

from collections.abc import Sequence

import numpy as np

from engine.abundance.double_count.calibration.model import LARGE
from engine.abundance.double_count.detection.diagnostics import RecordedSizes, TrueSizes
from engine.abundance.double_count.review import DETECTION_SIZES, Review
from engine.abundance.double_count.series import Series
from engine.core.seasons import season_label
from engine.core.words import counted
from engine.numerics import Floats
from service.report.drawing import BLUE, GREEN, INK, ORANGE, SKY, VERMILION, Plate, short_name
from service.report.lattice import Panel, Scale, Style, by_sheet, lattice

_LAST_SIZE = 10
_MOST_DATASETS = 12
_SIZE_LOOKS = ((VERMILION, "solid"), (ORANGE, "dashed"), (GREEN, "dashdot"), (BLUE, "dotted"))


def calibration_fit(classes: Sequence[RecordedSizes]) -> Plate | None:
    """The memorandum's Fig. 2."""
    if not classes:
        return None
    panels = []
    for each in classes:
        pooled = each.true_size == LARGE and each.records
        title = f"True size {each.true_size}{' or more' if pooled else ''}"
        marks = _size_marks(each.observed, "Observed", each.fitted, "Fitted")
        panels.append(Panel(title, marks, counted(each.records, "record") if each.records else ""))
    caption = "The sizes that observers recorded for pods of known size, and the model's shares."
    if not any(each.records for each in classes):
        caption = (
            "The calibration was supplied as a fit, so there are no records to set against it."
        )
    sheet = lattice(
        panels, _size_scale("Recorded", len(classes[0].fitted)), _share_scale("records", panels)
    )
    title = "Calibration: observed against fitted"
    return Plate("calibration", title, f"{caption} Cf. memorandum Fig. 2.", [sheet])


def pod_sizes(groups: Sequence[TrueSizes]) -> Plate | None:
    """The memorandum's Fig. 5."""
    if not groups:
        return None
    caption = (
        "The true sizes of the calibration pods, and the distribution of true size estimated from "
        "the survey. That is the mean of the paired seasons, unless the panel names one. Where "
        "the two differ, a correction taken straight from the calibration's mean error is biased."
    )
    if groups[0].calibration is None:
        caption = (
            "The distribution of true size estimated from the survey, as the mean of the paired "
            "seasons. The calibration was supplied as a fit, so its pods are not shown."
        )
    if len(groups) > _MOST_DATASETS:
        caption += f" The {len(groups) - 1:,} datasets are too many to show apart."
        groups = groups[:1]
    panels = []
    for each in groups:
        name = "All datasets" if each.dataset is None else short_name(each.dataset, 20)
        note = counted(each.pods, "pod") if each.pods else ""
        if each.season is not None:
            note += f"; survey of {season_label(each.season)}"
        marks = _size_marks(each.calibration, "Calibration pods", each.survey, "Survey, estimated")
        panels.append(Panel(name if each.pods else "Paired seasons", marks, note))
    sizes = _size_scale("True", len(groups[0].survey))
    sheet = lattice(panels, sizes, _share_scale("pods", panels), columns=2)
    title = "Calibration against true pod sizes"
    return Plate("pod-sizes", title, f"{caption} Cf. memorandum Fig. 5.", [sheet])


def detection(series: Series, review: Review) -> Plate | None:
    """A step for each distance class, and a line for each of the small true sizes."""
    fits = series.analysis.detection_fits
    if not fits:
        return None
    far = 1.25 * max(series.options.distance_breaks_km, default=4.0)
    styles = [
        Style("line", colour, f"Pod of {size}", dashes)
        for size, (colour, dashes) in zip(DETECTION_SIZES, _SIZE_LOOKS, strict=True)
    ]
    panels = []
    for fit in fits:
        edges = np.repeat([0, *fit.model.distance_breaks_km, far], 2)[1:-1]
        steps = np.repeat(review.detection[fit.season], 2, axis=1)
        marks = [(style, edges, chance) for style, chance in zip(styles, steps, strict=True)]
        panels.append(Panel(season_label(fit.season), marks))
    scales = Scale("Distance offshore (km)", far), Scale("Probability of detection", 1.0)
    caption = (
        "The chance that one station sees a pod of a given true size, averaged over the observers "
        "and conditions of the season's count. The last distance class has no outer edge."
    )
    sheets = [lattice(panels[part], *scales) for part in by_sheet(len(panels))]
    return Plate("detection", "Detection by distance and pod size", caption, sheets)


def _size_marks(
    bars: Floats | None, bar_label: str, line: Floats, line_label: str
) -> list[tuple[Style, Floats, Floats]]:
    marks = [(Style("line", INK, line_label, width=0.9), line), (Style("dots", INK, width=4), line)]
    if bars is not None:
        marks.insert(0, (Style("bars", SKY, bar_label), bars))
    sizes = np.arange(1.0, min(len(line), _LAST_SIZE) + 1)
    starts = np.arange(len(sizes))
    return [(style, sizes, np.add.reduceat(shares, starts)) for style, shares in marks]


def _size_scale(kind: str, max_size: int) -> Scale:
    last = min(max_size, _LAST_SIZE)
    ticks = {float(size): str(size) for size in range(1, last + 1)}
    ticks[last] += "+" * (max_size > last)
    return Scale(f"{kind} pod size (whales)", last + 0.6, 0.4, ticks)


def _share_scale(what: str, panels: Sequence[Panel]) -> Scale:
    highest = max(np.asarray(y).max() for panel in panels for _, _, y in panel.marks)
    return Scale(f"Share of {what}", 1.06 * highest)
