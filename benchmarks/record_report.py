"""What the record's report adds to its estimate: python -m benchmarks.record_report SURVEY..."""

import pickle
import subprocess
import sys
from pathlib import Path
from statistics import median

import click

from benchmarks.timing import Row
from engine.assessment.record import Record
from service.jobs.record import make_record
from service.jobs.record_sources import series_at

_TARGET_SECONDS = 5
# A command makes one report, and so pays for loading matplotlib. A new process does the same.
_ONE_REPORT = """
import pickle, sys, time
import service.jobs.record
record = pickle.load(sys.stdin.buffer)
wall, cpu = time.perf_counter(), time.process_time()
from service.report.record.page import record_report
year = record.seasons[-1].season
span = {"name": "A span", "first_year": year - 4, "last_year": year}
page = record_report(record, {"r_max": 0.062, "recovery_factor": 1, "spans": [span]})
print(time.perf_counter() - wall, time.process_time() - cpu, len(page.encode()))
"""


def report_row(record: Record, repeats: int) -> Row:
    """The medians over new processes."""
    command, sent = [sys.executable, "-c", _ONE_REPORT], pickle.dumps(record)
    runs = [subprocess.check_output(command, input=sent).split() for _ in range(repeats)]
    wall, cpu, size = (median(map(float, each)) for each in zip(*runs, strict=True))
    return Row(
        f"The report of a record of {len(record.seasons)} estimates, beyond the estimate",
        f"{wall:.2f} s ({cpu:.2f} s of CPU), {size / 1000:.0f} kB",
        f"{_TARGET_SECONDS} s",
        wall < _TARGET_SECONDS,
    )


@click.command()
@click.argument("surveys", type=click.Path(exists=True, path_type=Path), nargs=-1, required=True)
@click.option("--method", help="The record's method.")
@click.option("--repeats", type=click.IntRange(1), default=5, show_default=True)
def main(surveys: tuple[Path, ...], method: str | None, repeats: int) -> None:
    """Time the report of the record of SURVEYS."""
    series = [series_at(each.name, each, {}, method) for each in surveys]
    row = report_row(make_record(series, None, method), repeats)
    click.echo(row)


if __name__ == "__main__":
    main()
