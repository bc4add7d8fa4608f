"""The wait around the engine, each time over that of work which no program could avoid."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

import click

from service.runtime.blas import ONE_THREAD

if TYPE_CHECKING:
    from benchmarks.timing import Row, Tables

_IMPORTS = "import pandas, pandera.pandas, scipy.optimize"


def ratios(tables: "Tables", repeats: int) -> Iterator["Row"]:
    from schemas.base.fields import TablesField
    from schemas.survey.tables import SURVEY
    from service.exports.files import write_tables
    from service.exports.json_text import to_json
    from tests.live_server import live_server

    body = to_json({"tables": TablesField(SURVEY).serialize("tables", {"tables": tables})})
    with live_server("--workers", 1) as server:

        def post() -> None:
            headers = {"Content-Type": "application/json"}
            server.post("/v1/series", data=body, headers=headers).raise_for_status()

        work = "`POST /v1/series`, over `json.loads` of the same body"
        yield _ratio(work, post, partial(json.loads, body), repeats, 5)

    with tempfile.TemporaryDirectory() as scratch:
        folder, workbook = Path(scratch, "survey"), Path(scratch, "survey.xlsx")
        write_tables(folder, tables)
        _write_workbook(workbook, tables)
        estimate = [Path(sys.executable).with_name("shorecount"), "estimate"]
        from_csv, from_xlsx = (partial(_run, *estimate, path) for path in (folder, workbook))
        work = "`shorecount estimate`, over importing pandas, pandera and `scipy.optimize`"
        yield _ratio(work, from_csv, partial(_run, sys.executable, "-c", _IMPORTS), repeats, 2)
        yield _ratio("`shorecount estimate` from xlsx, over CSV", from_xlsx, from_csv, repeats, 1.5)
        yield _large_workbook(workbook, tables, repeats)


def _large_workbook(usual: Path, tables: "Tables", repeats: int) -> "Row":
    """Reading and checking alone, in the processor's time."""
    from benchmarks.engine_speed import more_seasons
    from benchmarks.timing import Row
    from schemas.readers import read_folder
    from schemas.survey.tables import SURVEY

    def seconds(path: Path) -> float:
        start = time.process_time()
        read_folder(path, SURVEY)
        return time.process_time() - start

    large, larger = usual.with_name("large.xlsx"), more_seasons(tables)
    _write_workbook(large, larger)
    short, long = (median(seconds(path) for _ in range(min(repeats, 3))) for path in (usual, large))
    work = f"Read an xlsx of ten times the seasons ({sum(map(len, larger.values())):,} rows)"
    measured = f"{long:.1f} s against {short:.2f} s: {long / short:.1f} times"
    return Row(work, measured, "12", long <= 12 * short)


def _ratio(
    name: str, work: Callable[[], object], base: Callable[[], object], repeats: int, target: float
) -> "Row":
    """The two take turns, so that a change in the machine's speed falls on both."""
    from benchmarks.timing import Row, seconds

    work(), base()
    ratio = median(seconds(work) / seconds(base) for _ in range(repeats))
    return Row(name, f"{ratio:.2f} times", f"{target:g}", ratio <= target)


def _run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, capture_output=True)


def _write_workbook(path: Path, tables: "Tables") -> None:
    import pandas as pd

    with pd.ExcelWriter(path, engine="openpyxl") as book:
        for name, frame in tables.items():
            frame.to_excel(book, sheet_name=name, index=False)


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path), required=False)
@click.option("--repeats", type=click.IntRange(1), default=7, show_default=True)
def main(folder: Path | None, repeats: int) -> None:
    """Print the ratios for the survey in FOLDER, or else for the simulated demo."""
    os.environ.update(ONE_THREAD)  # before anything imports numpy
    from service.jobs.datasets import read_survey

    for row in ratios(read_survey(folder).frames, repeats):
        click.echo(f"{row.work}: {row.measured} (target {row.target})")


if __name__ == "__main__":
    main()
