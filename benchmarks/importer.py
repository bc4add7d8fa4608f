"""The importer of field logs: python -m benchmarks.importer LOGS [--repeats N]"""

import os
import re
import resource
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.timing import CommandRun, Row, command_run
from schemas.base.limits import Limits

_TARGET_SECONDS = 3
_TIMES = 10
_CAP_MIB = 1024
_YEARS_APART = 16  # the span of the public seasons, and whole leap cycles
_YEAR = re.compile(rb"(?<=\d/)(20\d\d)(?=\s)")
_SMALLEST_LOG = "1 P 01/10/2031 07:30:00 AAA BBB N\n2 V 01/10/2031 07:30:00 2 3\n"
_SMALLEST_LOG += "3 E 01/10/2031 09:00:00\n"


def field_logs(logs: Path, repeats: int) -> Iterator[Row]:
    """The whole command, in a new process: on the logs, on ten times as many, and on too many."""
    work = "`shorecount import granite-canyon`"
    with TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "small.dat").write_text(_SMALLEST_LOG)
        start = _median_run(scratch / "small.dat", scratch, repeats)
        once = _median_run(logs, scratch, repeats)
        measured = f"{_described(once)}; start-up is {start.cpu_seconds:.1f} s of the CPU"
        yield Row(work, measured, f"{_TARGET_SECONDS} s", once.seconds <= _TARGET_SECONDS)

        lines = _multiply(logs, scratch / "many")
        many = _median_run(scratch / "many", scratch, 1)
        slower = (many.cpu_seconds - start.cpu_seconds) / (once.cpu_seconds - start.cpu_seconds)
        larger = (many.mib - start.mib) / (once.mib - start.mib)
        yield Row(
            f"The same, on {_TIMES} times the logs ({lines:,} lines)",
            f"{_described(many)}: past start-up, {slower:.1f} times the CPU and {larger:.1f} times"
            " the memory",
            f"{1.2 * _TIMES:g} times",
            max(slower, larger) <= 1.2 * _TIMES,
        )

        with (scratch / "huge.dat").open("w") as huge:
            for _copy in range(_TIMES):
                huge.write(_SMALLEST_LOG * (Limits().log_lines // 3))
        refused = _run(scratch / "huge.dat", scratch)
        yield Row(
            f"The same, on {_TIMES} times the limit on lines",
            _described(refused),
            f"refused within {_TARGET_SECONDS} s",
            "(log_lines)" in refused.errors and refused.seconds <= _TARGET_SECONDS,
        )


def _multiply(logs: Path, folder: Path) -> int:
    """Copies of the logs, each moved to later years. Gives the number of their lines."""
    folder.mkdir()
    lines = 0
    paths = [Path(top, name) for top, _, names in os.walk(logs, followlinks=True) for name in names]
    for number, path in enumerate(paths):
        pieces = _YEAR.split(path.read_bytes())
        years = [int(year) for year in pieces[1::2]]
        for copy in range(_TIMES if years else 0):
            pieces[1::2] = [b"%d" % (year + _YEARS_APART * copy) for year in years]
            data = b"".join(pieces)
            (folder / f"{copy}-{number}.dat").write_bytes(data)
            lines += data.count(b"\n")
    return lines


def _median_run(source: Path, scratch: Path, repeats: int) -> CommandRun:
    runs = [_run(source, scratch) for _ in range(repeats)]
    if failed := [run.errors for run in runs if "Wrote" not in run.errors]:
        raise RuntimeError(f"The import failed: {failed[0]}")
    return sorted(runs)[len(runs) // 2]


def _run(source: Path, scratch: Path) -> CommandRun:
    """One import, with its address space capped."""
    arguments = "import", "granite-canyon", source, scratch / "survey", "--force"
    return command_run(*arguments, before=_cap, check=False)


def _cap() -> None:
    if sys.platform == "linux":  # macOS refuses this limit
        resource.setrlimit(resource.RLIMIT_AS, (_CAP_MIB * 2**20,) * 2)


def _described(run: CommandRun) -> str:
    return f"{run.seconds:.1f} s, with {run.cpu_seconds:.1f} s of CPU and {run.mib:.0f} MiB"


@click.command()
@click.argument("logs", type=click.Path(exists=True, path_type=Path))
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
def main(logs: Path, repeats: int) -> None:
    """Time the import of the field logs in LOGS."""
    for row in field_logs(logs, repeats):
        click.echo(row)


if __name__ == "__main__":
    main()
