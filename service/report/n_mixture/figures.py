"""Each season's counts with the two curves, and the effects on detection."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from engine.abundance.n_mixture.result import NMixture, SeasonCurves, Summary
from engine.core.seasons import season_label
from service.report import drawing
from service.report.dates import common_origin, date_ticks
from service.report.drawing import BLUE, GREY, INK, ORANGE, Plate
from service.report.lattice import Panel, Scale, Style, by_sheet, lattice
from service.report.words import level

_MOST_NAMES = 70


def migration_curves(series: NMixture) -> Plate:
    sheets = [_curve_sheet(series.curves[part]) for part in by_sheet(len(series.curves))]
    caption = (
        "A dot is one day's whales, corrected for those that were missed, as a rate for 24 hours. "
        "The common curve is a bell that borrows its shape from all the seasons, and the specific "
        "curve follows this season's counts alone. Each day takes one or the other by how well it "
        "fits that day's counts, and a day with no shift takes either with equal chance. Neither "
        "curve has the night factor."
    )
    return Plate("migration", "The counts and the two curves", caption, sheets)


def _curve_sheet(curves: Sequence[SeasonCurves]) -> Figure:
    dots = Style("dots", GREY, "Corrected count", width=2.6)
    common = Style("line", ORANGE, "Common curve", dashes="dashed")
    specific = Style("line", BLUE, "Specific curve")
    origin, shifts = common_origin([each.first_day for each in curves])
    panels, length = [], 0
    for each, shift in zip(curves, shifts, strict=True):
        days, watched = shift + np.arange(len(each.common)) + 0.5, each.effort_hours > 0
        rates = 24 * each.whales[watched] / each.seen_hours[watched]
        marks = [(dots, days[watched], rates), (common, days, each.common)]
        panels.append(Panel(season_label(each.season), [*marks, (specific, days, each.specific)]))
        length = max(length, shift + len(days))
    peak = max(max(each.common.max(), each.specific.max()) for each in curves)
    dates = Scale("Date", length, ticks=date_ticks(origin, length, 6 if len(curves) <= 4 else 4))
    return lattice(panels, dates, Scale("Whales a day", 1.4 * peak))


def detection_effects(series: NMixture) -> Plate:
    detection = series.detection
    observers = sorted(detection.observers, key=lambda each: each.estimate)
    sheet = drawing.new_sheet(3.2)
    weather = drawing.add_axes(sheet, 0.7, 0.85, 0.7, 2.2)
    people = drawing.add_axes(sheet, 1.55, 0.85, 5.5, 2.2)
    people.sharey(weather)
    _intervals(weather, [detection.beaufort, detection.visibility], ["Beaufort", "Visibility"])
    _intervals(people, observers, [drawing.short_name(each.observer, 9) for each in observers])
    weather.set_ylabel("Effect on the logit of detection")
    people.set_xlabel("Observer")
    people.tick_params(labelleft=False)
    caption = (
        f"From the specific fit, with {level(series.confidence)} intervals. Above the line, more "
        "whales are counted. The effects of Beaufort and visibility are for one step of each."
    )
    return Plate("detection", "Effects on detection", caption, [sheet])


def _intervals(axes: Axes, effects: Sequence[Summary], names: Sequence[str]) -> None:
    places = np.arange(len(effects))
    estimate, lower, upper = np.array([(e.estimate, e.lower, e.upper) for e in effects]).T
    axes.axhline(0, color=INK, lw=0.6)
    axes.vlines(places, lower, upper, color=BLUE, lw=0.9)
    axes.plot(places, estimate, "o", color=BLUE, ms=3, mew=0)
    axes.set_xlim(-0.7, len(effects) - 0.3)
    if len(names) > _MOST_NAMES:
        axes.set_xticks([])
    else:
        axes.set_xticks(places, names, rotation=90, size=7 if len(names) < 40 else 5.5)
