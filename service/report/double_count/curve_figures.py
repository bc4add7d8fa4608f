"""The migration curves, and their residuals."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from engine.abundance.double_count.migration.curve import Counts, MigrationCurve
from engine.abundance.double_count.migration.diagnostics import (
    Residuals,
    normal_quantiles,
    observed_rates,
    running_mean,
)
from engine.abundance.double_count.migration.ratio import curves_by_season
from engine.abundance.double_count.series import Series
from engine.core.seasons import season_label
from engine.numerics import Floats
from service.report import drawing
from service.report.dates import common_origin, date_ticks
from service.report.drawing import BLUE, GREY, INK, VERMILION, Plate
from service.report.lattice import Panel, Scale, Style, by_sheet, lattice
from service.report.table import unfinished
from service.report.words import level, number

_RESIDUAL = "Scaled deviance residual"


def migration_curves(series: Series, counts: Counts) -> Plate | None:
    """The memorandum's Fig. 1 for the naive counts, and its Fig. 3 for the corrected ones."""
    curves = list(curves_by_season(series.analysis.curves or (), counts).values())
    if not curves:
        return None
    confidence = level(series.options.confidence)
    marked = {each.season for each in unfinished(series)}
    sheets = [_curve_sheet(curves[part], confidence, marked) for part in by_sheet(len(curves))]
    band = "The band is pointwise, and is drawn from the first day with whales to the last."
    if series.shared_curve:
        band = (
            "The band is pointwise. Beyond the effort, the curve takes its shape from the other "
            "seasons."
        )
    common = (
        "A dot is one day's whales over its usable hours, as a rate for 24 hours. The number on "
        f"each panel is the total under the curve, before the night factor. {band}"
    )
    if marked & {each.season for each in curves}:
        common += " A star marks an unfinished season."
    if counts == "naive":
        caption = f"Whales as recorded, with no correction. {common} Cf. memorandum Fig. 1."
        return Plate("migration-naive", "Migration curves of the recorded counts", caption, sheets)
    caption = (
        f"The paired seasons, corrected for missed pods and for errors in pod size. {common} The "
        "band leaves out the error of the corrections. Cf. memorandum Fig. 3."
    )
    return Plate("migration-corrected", "Migration curves of the corrected counts", caption, sheets)


def _curve_sheet(curves: Sequence[MigrationCurve], confidence: str, marked: set[int]) -> Figure:
    dots = Style("dots", GREY, "Observed rate", width=2.2 if len(curves) > 4 else 3.2)
    line = Style("line", BLUE, "Fitted curve")
    band = Style("band", BLUE, f"{confidence} interval")
    tail = Style("line", BLUE, "Beyond the effort", dashes="dotted")
    panels, peak, highest, last = [], 0.0, 0.0, 0.0
    origin, shifts = common_origin([_origin(each) for each in curves])
    for curve, shift in zip(curves, shifts, strict=True):
        daily, seen = curve.daily, observed_rates(curve)
        assert daily is not None
        days = np.minimum(seen.day.astype(int), len(daily.day) - 1)
        first, final, with_whales = days[0], days[-1], days[seen.rate > 0]
        watched = slice(first, final + 1)
        banded = slice(None)
        if curve.shared_errors is None:
            # Where a curve dives towards zero, an interval on the log scale would fill the panel.
            banded = slice(with_whales[0], with_whales[-1] + 1)
        marks = [
            (dots, seen.day, seen.rate),
            (line, daily.day[watched], daily.rate[watched]),
            (band, daily.day[banded], np.array([daily.lower, daily.upper])[:, banded]),
            *((tail, daily.day[end], daily.rate[end]) for end in np.s_[: first + 1, final:]),
        ]
        marks = [(style, shift + day, rate) for style, day, rate in marks]
        title = season_label(curve.season) + "*" * (curve.season in marked)
        panels.append(Panel(title, marks, number(curve.total)))
        peak, highest = max(peak, daily.rate.max()), max(highest, seen.rate.max())
        last = max(last, shift + daily.day[-1] + 0.5, shift + seen.day[-1])
    # One day with minutes of effort must not flatten every curve on the sheet.
    ceiling = float(np.clip(1.03 * highest, 1.2 * peak, 1.6 * peak))
    dates = Scale("Date", last, ticks=date_ticks(origin, last, 6 if len(curves) <= 4 else 4))
    return lattice(panels, dates, Scale("Whales a day", ceiling))


def _origin(curve: MigrationCurve) -> date:
    """The date from which the curve's days are counted."""
    passed = curve.passage_dates[0]
    return passed.date - timedelta(int(passed.day))


def residual_diagnostics(
    residuals: Sequence[Residuals], confidence: float, curves: Sequence[MigrationCurve] = ()
) -> Plate:
    """All the seasons' residuals together, and each season's autocorrelation.

    `curves` tell when each season starts. Without them it is taken to start on 1 December.
    """
    fitted, deviance = (
        np.concatenate([getattr(each, name) for each in residuals])
        for name in ("fitted", "deviance")
    )
    starts = {each.season: _origin(each) for each in curves}
    origin, shifts = common_origin([starts.get(r.season, date(r.season, 12, 1)) for r in residuals])
    day = np.concatenate([each.day + shift for each, shift in zip(residuals, shifts, strict=True)])
    sheet = drawing.new_sheet(5.15)
    by_fit, by_day, quantiles, serial = (
        drawing.add_axes(sheet, left, bottom, 2.8, 1.75)
        for bottom in (3.1, 0.55)
        for left in (0.7, 4.25)
    )
    _scatter(by_fit, np.sqrt(fitted), deviance)
    by_fit.set(xlabel="Square root of the fitted whales in the period", ylabel=_RESIDUAL)
    _scatter(by_day, day, deviance)
    ticks = date_ticks(origin, day.max(), 6)
    by_day.set_xticks(list(ticks), list(ticks.values()))
    by_day.set(xlabel="Date", ylabel=_RESIDUAL)

    quantiles.axline((0, 0), slope=1, color=INK, lw=0.6)
    expected = normal_quantiles(len(deviance))
    quantiles.plot(expected, np.sort(deviance), "o", color=BLUE, ms=2, mew=0, rasterized=True)
    quantiles.set(xlabel="Standard normal quantile", ylabel=_RESIDUAL)

    seasons = [each.season for each in residuals]
    limits = np.array([each.chance_limit for each in residuals])
    weight = float(np.clip(160 / (seasons[-1] - seasons[0] + 1), 0.6, 8))
    serial.vlines(seasons, -limits, limits, color="#cfd6db", lw=weight)
    serial.axhline(0, color=INK, lw=0.6)
    correlations = [each.autocorrelation for each in residuals]
    serial.plot(seasons, correlations, "o", color=BLUE, ms=np.clip(weight, 2, 4), mew=0)
    drawing.season_axis(serial, seasons, most=5)
    serial.set_ylabel("Lag-1 autocorrelation")

    titles = ("Against the fit", "Against time", "Against the normal", "Between successive periods")
    for letter, axes, title in zip("abcd", sheet.axes, titles, strict=True):
        axes.set_title(f"{letter}. {title}", loc="left", size=8, weight="bold", y=1.0)
    caption = (
        f"The {number(len(deviance))} usable periods, each from the curve on which its season's "
        "estimate rests. In a and b the line is a running mean, which should stay level; it lies a "
        "little below zero where counts are small, and the periods with no whales form the lower "
        f"edge of a. In d a bar is the {level(confidence)} range for independent periods, though "
        "smoothing pulls the dots a little below zero. "
    )
    if any(each.pulse_cv is not None for each in curves):
        caption += "The curves' variances allow for daily pulses, which raise the dots."
    else:
        caption += (
            "The curves' variances assume independence, so a season far above its bar may be less "
            "precise than stated."
        )
    return Plate("residuals", "Residuals of the migration curves", caption, [sheet])


def _scatter(axes: Axes, x: Floats, y: Floats) -> None:
    alpha = float(np.clip(20 / len(x) ** 0.5, 0.05, 0.8))
    # As pixels, the cloud is of one size however many periods there are.
    axes.plot(x, y, "o", color=BLUE, ms=2.2, mew=0, alpha=alpha, rasterized=True)
    axes.axhline(0, color=INK, lw=0.6)
    axes.plot(*running_mean(x, y), color=VERMILION, lw=1.5)
