"""Checks of the matcher and of the curve's variance that need no model, and so suit real data.

python -m benchmarks.field_checks FOLDER prints them for both methods.
"""

from dataclasses import replace
from datetime import datetime
from itertools import product
from pathlib import Path

import click
import numpy as np
import pandas as pd
from numpy.random import Generator, default_rng

from benchmarks.timing import Tables
from engine.abundance.double_count.migration.curve import MigrationCurve, fit_curve, lay_out
from engine.abundance.double_count.migration.ratio import curves_by_season
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import Series, estimate_series
from engine.abundance.double_count.steps import Analysis, run_step, with_options
from engine.numerics import Floats
from engine.survey.periods import is_primary
from engine.survey.tables import paired_sightings
from service.jobs.datasets import read_survey


def screened(tables: Tables, options: Options) -> Analysis:
    """The survey after screening, with both stations' sightings in `paired`."""
    paired = paired_sightings(*map(tables.get, ("paired", "sightings", "effort")))
    assert paired is not None
    return run_step("screening", Analysis({**tables, "paired": paired}, options))


def seen_by_both(analysis: Analysis) -> int:
    """Over all the seasons."""
    return sum(each.both for each in run_step("matching", analysis).match_counts or ())


def with_paired(analysis: Analysis, paired: pd.DataFrame) -> Analysis:
    """The analysis with other paired sightings, and nothing that was made from the old."""
    changed = replace(analysis, tables={**analysis.tables, "paired": paired})
    return with_options(changed, changed.options, "linking")


def planted(analysis: Analysis, random: Generator) -> Analysis:
    """With a copy of a random quarter of the paired sightings, 40 to 90 minutes away.

    The primary's go later and the secondary's earlier, so each is a pod that one station alone saw.
    """
    paired = analysis.tables["paired"]
    copies = paired[random.random(len(paired)) < 0.25]
    minutes = random.uniform(40, 90, len(copies)) * np.where(is_primary(copies), 1, -1)
    copies = copies.assign(time=copies["time"] + _duration(minutes))
    return with_paired(analysis, pd.concat([paired, copies], ignore_index=True))


def with_clock_out(tables: Tables, station: str, minutes: float, in_effort: bool) -> Tables:
    """The survey with a station's clock fast: in its sightings, and in its effort if so asked."""
    columns = {"sightings": ["time"], "paired": ["time"], "effort": ["start", "end"] * in_effort}
    changed = dict(tables)
    for name in columns.keys() & tables.keys():
        table = tables[name]
        shift = _duration(minutes * (is_primary(table) == (station == "primary")))
        changed[name] = table.assign(**{each: table[each] + shift for each in columns[name]})
    return changed


def split_days(curve: MigrationCurve, random: Generator, options: Options) -> float:
    """Fit two halves of a season's days, one day of each successive pair in each. This is the
    difference of their totals over its stated error, and should be standard normal."""
    periods, daily = curve.periods, curve.daily
    assert periods is not None
    assert daily is not None
    day = np.unique(periods.day // 1, return_inverse=True)[1]
    first = random.integers(2, size=day.max() // 2 + 1)[day // 2] == day % 2
    totals, variance = [], 0.0
    for half in first, ~first:
        middle, reach = periods.day[half], periods.hours[half] / 48
        names, origin = tuple(np.array(periods.period)[half]), datetime(curve.season, 12, 1)
        spans = middle - reach, middle + reach
        watches = lay_out(curve.season, origin, names, *spans, len(daily.day), options.smoother)
        fitted, _ = fit_curve(watches, periods.observed[half], curve.counts, options)
        totals.append(fitted.total)
        variance += fitted.curve_variance or 0.0
    return float((totals[0] - totals[1]) / np.sqrt(variance))


def split_seasons(series: Series, splits: int) -> Floats:
    """`split_days` that many times over, for each season's naive curve."""
    curves, random = curves_by_season(series.analysis.curves or (), "naive"), default_rng(1)
    return np.array(
        [split_days(each, random, series.options) for each in [*curves.values()] * splits]
    )


def _duration(minutes: Floats) -> np.ndarray:
    return np.rint(minutes * 60e6).astype("timedelta64[us]")


def _checks(tables: Tables, options: Options) -> dict[str, str]:
    series, analysis = estimate_series(tables, options), screened(tables, options)
    both = seen_by_both(analysis)
    changes = [seen_by_both(planted(analysis, default_rng(n))) / both - 1 for n in range(8)]
    rows = {
        "Planted pods: least, mean and most change": ", ".join(
            f"{each(changes):+.1%}" for each in (np.min, np.mean, np.max)
        )
    }
    for in_effort, what in (True, "sightings and effort"), (False, "sightings alone"):
        moves = []
        for station, minutes in product(("primary", "secondary"), (-10, -3, 5, 10)):
            out = estimate_series(with_clock_out(tables, station, minutes, in_effort), options)
            moves.append(np.abs(out.abundances / series.abundances - 1).max())
        rows[f"A clock out, in {what}: largest change"] = f"{max(moves):.1%}"
    z = split_seasons(series, 32)
    rows["Split days: RMS of z"] = f"{np.sqrt(np.mean(z**2)):.2f}"
    rows["Split days: within 1.96"] = f"{np.mean(np.abs(z) < 1.96):.1%}"
    return rows


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
def main(folder: Path) -> None:
    """Run the checks on the survey in FOLDER."""
    tables = read_survey(folder).frames
    published, revised = (_checks(tables, Options(each)) for each in ("published", "revised"))
    click.echo("| Check | `published` | `revised` |\n| --- | --- | --- |")
    for name, figure in published.items():
        click.echo(f"| {name} | {figure} | {revised[name]} |")


if __name__ == "__main__":
    main()
