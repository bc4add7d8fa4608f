"""The pooled record: python -m benchmarks.pooled_speed OLD LATER [--repeats N]"""

import tracemalloc
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from benchmarks.engine_speed import more_seasons
from benchmarks.pooled_checks import pooled_series
from benchmarks.timing import Row, Tables, command_run, median_seconds
from service.jobs.datasets import read_survey

_TARGET_SECONDS, _TARGET_MEGABYTES = 5, 500


def rows(folders: Sequence[Path], repeats: int) -> Iterator[Row]:
    """The whole command in a new process, beside the plain record, and the engine's growth."""
    pooled, plain = (
        sorted(command_run("record", *folders, *flags) for _ in range(repeats))[repeats // 2]
        for flags in (["--method", "pooled"], [])
    )
    megabytes = pooled.mib * 2**20 / 1e6
    is_met = pooled.seconds < _TARGET_SECONDS and megabytes < _TARGET_MEGABYTES
    target = f"{_TARGET_SECONDS} s and {_TARGET_MEGABYTES} MB"
    measured = f"{pooled.seconds:.1f} s and {megabytes:.0f} MB"
    yield Row("`shorecount record --method pooled`", measured, target, is_met)
    measured = f"{plain.seconds:.1f} s and {plain.mib * 2**20 / 1e6:.0f} MB"
    yield Row("The plain record", measured, "no faster", pooled.seconds <= plain.seconds)

    surveys = [read_survey(each).frames for each in folders]
    once, tenfold = _cost(surveys), _cost([more_seasons(each) for each in surveys])
    slower, bigger = (many / one for many, one in zip(tenfold, once, strict=True))
    measured = f"{slower:.1f} times the time, {bigger:.1f} times the memory"
    yield Row("Pooling ten times the seasons", measured, "12 and 12", max(slower, bigger) <= 12)


def _cost(surveys: Sequence[Tables]) -> tuple[float, int]:
    taken = median_seconds(lambda: pooled_series(*surveys), 1)
    tracemalloc.start()
    try:
        pooled_series(*surveys)
        return taken, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@click.command()
@click.argument("folders", nargs=2, type=click.Path(exists=True, path_type=Path))
@click.option("--repeats", type=click.IntRange(1), default=5, show_default=True)
def main(folders: tuple[Path, Path], repeats: int) -> None:
    """Time the record of the older survey and the later one."""
    for row in rows(folders, repeats):
        click.echo(row)


if __name__ == "__main__":
    main()
