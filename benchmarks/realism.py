"""python -m benchmarks.realism FOLDER: a real survey beside the simulator's two scenarios."""

from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np
from numpy.random import default_rng

from benchmarks import field_checks
from benchmarks.timing import Tables
from engine.abundance.double_count.migration.ratio import curves_by_season
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.probability.candidates import pairs_within
from engine.abundance.double_count.series import estimate_series
from engine.numerics import Floats
from engine.simulation import SimulationSettings, simulate_survey
from engine.survey.periods import MINUTE, is_primary, microseconds
from service.jobs.datasets import read_survey

Figures = Iterator[tuple[str, str]]

_WHALES = 16_000


def matching(tables: Tables) -> Figures:
    """What the two matchers make of the survey."""
    series = estimate_series(tables, Options(method="revised"))

    def each(name: str) -> Floats:
        return np.array([getattr(fit, name) for fit in series.matching_fits])

    both, by_score = each("both").sum(), each("score_matches").sum()
    yield "Time error, minutes", _spread(each("time_error_minutes"))
    yield "Distance error, %", _spread(100 * each("distance_error"), 0)
    yield "Their degrees of freedom", _spread(each("degrees_of_freedom"), 1)
    yield "Largest time offset, minutes", f"{np.abs(each('time_offset_minutes')).max():.1f}"
    yield "Largest distance offset", f"{np.abs(each('distance_offset')).max():.0%}"
    yield "Pods seen by both that one station split", f"{each('split').sum() / both:.1%}"
    yield "The score's matches over the probability's", f"{by_score / both:.2f}"
    yield (
        "The score's matches that are false",
        f"{each('false_score_matches').sum() / by_score:.0%}",
    )
    shares = [each.both / each.secondary for each in series.analysis.match_counts or ()]
    yield "The primary's share of the secondary's pods", _spread(np.array(shares))

    plain = field_checks.screened(tables, Options())
    changed = {"pods planted": field_checks.planted(plain, default_rng(1))}
    for minutes in 3, 5:
        fast = field_checks.with_clock_out(tables, "secondary", minutes, in_effort=False)
        changed[f"the secondary's clock {minutes} minutes fast"] = field_checks.screened(
            fast, Options()
        )
    for name, analysis in changed.items():
        yield (
            f"The score's matches, with {name}",
            f"{field_checks.seen_by_both(analysis) / by_score - 1:+.1%}",
        )


def neighbours(tables: Tables) -> Figures:
    """How sightings lie near each other. No matcher has a part in these."""
    paired = field_checks.screened(tables, Options()).tables["paired"].sort_values("time")
    minutes, primary = microseconds(paired["time"]) / MINUTE, is_primary(paired)
    log_km, size = np.log(paired["distance_km"].to_numpy()), paired["pod_size"].to_numpy()
    one, other = pairs_within(minutes, minutes, 45)
    apart, across = minutes[other] - minutes[one], np.abs(log_km[other] - log_km[one])
    same = primary[one] == primary[other]
    for name, station in ("one station", same), ("two stations", ~same):
        in_line = apart[(one < other) & station & (across < 0.15)]
        edges = np.array([0, 1, 3, 10, 30, 45])
        rate = np.histogram(in_line, edges)[0] / np.diff(edges)
        yield (
            f"Pairs in line at {name}, 0-1, 1-3, 3-10, 10-30 minutes apart, over 30-45",
            ", ".join(f"{each:.2f}" for each in rate[:-1] / rate[-1]),
        )
    # A sighting with one or with two of the other station's beside it, and no other of its own.
    beside = (np.abs(apart) < 2) & (across < 0.2) & (one != other)
    own, theirs = (np.bincount(one[beside & each], minlength=len(size)) for each in (same, ~same))
    yield (
        "Mean size with none, one, two of the other station's beside it",
        ", ".join(f"{size[(own == 0) & (theirs == count)].mean():.2f}" for count in range(3)),
    )


def pulses(tables: Tables, splits: int) -> Figures:
    """How the counts scatter about the naive curves."""
    series = estimate_series(tables)
    analysis, z = series.analysis, field_checks.split_seasons(series, splits)
    yield "Split days under `periods`: RMS of z", f"{np.sqrt(np.mean(z**2)):.2f}"
    yield "Split days under `periods`: within 1.96", f"{np.mean(np.abs(z) < 1.96):.0%}"
    paired, ratios, scales = {each.season for each in analysis.match_counts or ()}, [], []
    for curve in curves_by_season(analysis.curves or (), "naive").values():
        if curve.season in paired and curve.periods and curve.scale and curve.edf:
            day = np.unique(curve.periods.day // 1, return_inverse=True)[1]
            seen, fitted = (
                np.bincount(day, x) for x in (curve.periods.observed, curve.periods.fitted)
            )
            ratios.append(
                ((seen - fitted) ** 2 / fitted).sum() / (len(seen) - curve.edf) / curve.scale
            )
            scales.append(curve.scale)
    yield "Dispersion of periods, in paired seasons", _spread(np.array(scales), 1)
    yield "Dispersion of days over that of periods", _spread(np.array(ratios), 1)


def _spread(values: Floats, digits: int = 2) -> str:
    least, middle, most = (f"{each:.{digits}f}" for each in np.quantile(values, [0, 0.5, 1]))
    return f"{middle} ({least} to {most})"


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
@click.option("--splits", type=click.IntRange(1), default=8, show_default=True)
def main(folder: Path, splits: int) -> None:
    """Print the statistics of the survey in FOLDER, and of one simulated under each scenario."""
    surveys = [read_survey(folder).frames] + [
        simulate_survey(SimulationSettings(abundance=_WHALES, scenario=scenario)).tables
        for scenario in ("realistic", "plain")
    ]
    columns = [
        dict([*matching(each), *neighbours(each), *pulses(each, splits)]) for each in surveys
    ]
    click.echo("| Statistic | Real | `realistic` | `plain` |\n| --- | --- | --- | --- |")
    for name in columns[0]:
        click.echo(f"| {name} | {' | '.join(each[name] for each in columns)} |")


if __name__ == "__main__":
    main()
