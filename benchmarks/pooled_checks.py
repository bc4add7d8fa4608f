"""Checks of the pooled method on real counts, which hide some of the counts and ask for them back.

python -m benchmarks.pooled_checks OLD LATER prints them for the two imported surveys.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

import click
import numpy as np
from numpy.random import default_rng

from engine.abundance.double_count.covariance.daytime import Sampling, Totals
from engine.abundance.double_count.migration.curve import season_counts
from engine.abundance.double_count.migration.pooled.curves import pool_seasons
from engine.abundance.double_count.migration.results import SeasonCounts
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import Series
from engine.abundance.double_count.steps import Analysis, corrections_of
from engine.abundance.double_count.together import estimate_together
from engine.numerics import Booleans, Floats
from service.jobs.datasets import read_survey

WINDOWS = {"-14 to +25": (-14, 25), "-8 to +25": (-8, 25), "The start to 0": (-np.inf, 0)}
JANUARY_CUTS = (15, 24, 31)


@dataclass(frozen=True)
class Errors:
    """Differences on the log scale, with their stated variances."""

    difference: Floats
    variance: Floats

    @property
    def mean(self) -> float:
        return float(self.difference.mean())

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.difference**2)))

    @property
    def rms_of_z(self) -> float:
        return float(np.sqrt(np.mean(self.difference**2 / self.variance)))

    @property
    def held(self) -> int:
        return int(np.sum(self.difference**2 < 1.96**2 * self.variance))


def pooled_series(*surveys: dict) -> list[Series]:
    analyses = [Analysis(tables, Options("pooled")) for tables in surveys]
    return [series for series, _ in estimate_together(analyses)]


def recorded_counts(series: Series) -> list[SeasonCounts]:
    tables = series.analysis.tables
    counts = season_counts(tables["passage"], tables["seasons"])
    return [replace(each, counts={"naive": each.watched.whales}) for each in counts]


def only(season: SeasonCounts, kept: Booleans) -> SeasonCounts:
    """The season with some of its periods."""
    watched = season.watched
    columns = {name: getattr(watched, name)[kept] for name in ("start", "end", "whales")}
    periods, counts = tuple(np.array(season.periods)[kept]), {"naive": columns["whales"]}
    return SeasonCounts(replace(watched, **columns), periods, season.days, counts)


def log_totals(seasons: Sequence[SeasonCounts]) -> Floats:
    """Two rows, from one fit of all these seasons: the log naive totals, and their variances."""
    pool = pool_seasons(seasons)
    curves = [pool.curve(each, "naive", 0.95) for each in seasons]
    return np.array([(np.log(c.total), np.log1p(c.curve_variance / c.total**2)) for c in curves]).T


def cut_seasons(
    seasons: Sequence[SeasonCounts],
    groups: Sequence[Sequence[int]],
    keep: Callable[[SeasonCounts], Booleans],
) -> Errors:
    """Cut each group of seasons in turn, refit everything, and compare with the whole seasons."""
    whole, found = log_totals(seasons)[0], []
    for group in map(list, groups):
        cut = [only(each, keep(each)) if i in group else each for i, each in enumerate(seasons)]
        total, variance = log_totals(cut)
        found.append([(total - whole)[group], variance[group]])
    return Errors(*np.hstack(found))


def about_the_median(first: float, last: float) -> Callable[[SeasonCounts], Booleans]:
    """Keeps these days, counted from that on which the raw count reaches half its total."""

    def keep(season: SeasonCounts) -> Booleans:
        day, passed = season.watched.start // 1, season.watched.whales.cumsum()
        from_median = day - day[np.searchsorted(passed, passed[-1] / 2)]
        return (first <= from_median) & (from_median <= last)

    return keep


def until_january(day: int) -> Callable[[SeasonCounts], Booleans]:
    def keep(season: SeasonCounts) -> Booleans:
        watched = season.watched
        last = datetime(watched.season + 1, 1, day) - watched.origin
        return watched.start // 1 <= last / timedelta(days=1)

    return keep


def split_days(seasons: Sequence[SeasonCounts], splits: int) -> Errors:
    """One day of each successive pair goes to each half. A row is a split, a column a season."""
    random, found = default_rng(1), []
    days = [np.unique(each.watched.start // 1, return_inverse=True)[1] for each in seasons]
    for _ in range(splits):
        firsts = [random.integers(2, size=day.max() // 2 + 1)[day // 2] == day % 2 for day in days]
        one, other = (
            log_totals([only(s, first == half) for s, first in zip(seasons, firsts, strict=True)])
            for half in (True, False)
        )
        found.append([one[0] - other[0], one[1] + other[1]])
    return Errors(*np.swapaxes(found, 0, 1))


def second_station_dropped(series: Sequence[Series]) -> Errors:
    """Each paired season in turn is corrected by the others' ratio, and set beside its own figure.

    The difference has the ratio's variance, and the sampling error of the two ratios.
    """
    found = []
    for place, whole in enumerate(series):
        totals = Totals(whole.analysis.curves, None)
        sampling = Sampling(totals, corrections_of(whole.analysis)).whole
        whales, naive = totals.estimates[totals.paired], totals.naive
        for column, season in enumerate(totals.corrected):
            analyses = [each.analysis for each in series]
            analyses[place] = _with_one_station(whole.analysis, season)
            daytime = estimate_together(analyses)[place][0].analysis.daytime
            row, estimate = totals.seasons.index(season), daytime.estimates
            own, others = np.arange(len(whales)) == column, totals.paired.copy()
            others[row] = False
            by_whales = np.where(own, -1 / whales, 1 / whales[~own].sum())
            by_naive = (np.arange(len(naive)) == row) / naive - others / naive[others].sum()
            slope = np.concatenate([by_whales, by_naive])
            variance = daytime.ratio_variance[row] / estimate[row] ** 2 + slope @ sampling @ slope
            found.append((np.log(estimate[row] / whales[column]), variance))
    return Errors(*np.transpose(found))


def _with_one_station(analysis: Analysis, season: int) -> Analysis:
    """Seasons are matched and fitted apart, so the others' corrections stay as they are."""
    passage = analysis.tables["passage"]
    passage = passage.assign(whales=passage["whales"].where(passage["season"] != season))
    fits = tuple(fit for fit in analysis.detection_fits if fit.season != season)
    options = replace(analysis.options, ratio_scatter=None)
    tables = {**analysis.tables, "passage": passage}
    return replace(analysis, tables=tables, options=options, detection_fits=fits)


def as_first_given(series: Series) -> Series:
    """Without the scatter that the record set as an option, so that it is learnt again."""
    options = replace(series.analysis.options, ratio_scatter=None)
    return replace(series, analysis=replace(series.analysis, options=options))


def checks(old: Series, later: Series, splits: int = 16) -> dict[str, Errors]:
    first, second = recorded_counts(old), recorded_counts(later)
    seasons, count = first + second, len(first)
    found = {"Second station dropped": second_station_dropped([*map(as_first_given, (old, later))])}
    thirds = [range(start, count, 3) for start in range(3)]
    for name, window in WINDOWS.items():
        found[f"Old seasons, days {name}"] = cut_seasons(seasons, thirds, about_the_median(*window))
    alone = [[place] for place in range(count, len(seasons))]
    for day in JANUARY_CUTS:
        found[f"Later seasons, to {day} January"] = cut_seasons(seasons, alone, until_january(day))
    halves = split_days(seasons, splits)
    for name, era in ("old", slice(count)), ("later", slice(count, None)):
        found[f"Halves of the {name} days"] = Errors(*(e[:, era] for e in vars(halves).values()))
    return found


@click.command()
@click.argument("folders", nargs=2, type=click.Path(exists=True, path_type=Path))
def main(folders: tuple[Path, Path]) -> None:
    """Run the checks on the older survey and the later one."""
    series = pooled_series(*(read_survey(each).frames for each in folders))
    click.echo("| Check | Mean | RMS | RMS of z | Intervals that hold |\n" + "| --- " * 5 + "|")
    for name, each in checks(*series).items():
        figures = f"{each.mean:+.1%} | {each.rms:.1%} | {each.rms_of_z:.2f}"
        click.echo(f"| {name} | {figures} | {each.held} of {each.difference.size} |")


if __name__ == "__main__":
    main()
