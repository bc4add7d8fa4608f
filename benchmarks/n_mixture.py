"""The N-mixture fit: its time, beside JAGS, and at ten times the size.

python -m benchmarks.n_mixture [FOLDER]

FOLDER is a survey in shifts. The default is the real logs where they lie beside the project, or
else a simulated survey of their size. Times are the processor's, so other work disturbs them less.
"""

import io
import os
import shutil
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from service.runtime.blas import ONE_THREAD

os.environ.update(ONE_THREAD)  # before anything imports numpy

import pandas as pd

from benchmarks.timing import Row
from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.result import NMixture
from engine.abundance.n_mixture.shifts import Shifts, usable_shifts
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.survey.tables import Survey
from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from tests.real_data import SHARED, later_tables

_SCRIPT = Path(__file__).with_name("n_mixture.R")
_TARGET_SECONDS, _EFFECTIVE_SIZE, _TIMES = 10, 400, 10
_JAGS_ITERATIONS = 1500


def rows(folder: Path | None = None) -> Iterator[Row]:
    shifts, name = _shifts(folder)
    result, seconds = _timed(shifts)
    fewest = min(each.effective_size for each in result.seasons)
    yield Row(
        f"N-mixture fit of {len(result.seasons)} {name} seasons",
        f"{seconds:.1f} s, for {fewest:,.0f} effective draws",
        f"{_TARGET_SECONDS} s, for {_EFFECTIVE_SIZE}",
        seconds <= _TARGET_SECONDS and fewest >= _EFFECTIVE_SIZE,
    )
    yield _beside_jags(shifts, fewest / seconds)

    large = _repeated(shifts)
    result, longer = _timed(large)
    target, work = f"{1.5 * _TIMES:g} times", f"The same with {_TIMES} times the seasons"
    measured = f"{longer:.0f} s: {longer / seconds:.1f} times"
    met = longer <= 1.5 * _TIMES * seconds and result.sampling.converged
    yield Row(work, measured, target, met)
    small, big = _peak_megabytes(shifts), _peak_megabytes(large)
    measured = f"{big:.0f} MB against {small:.0f} MB: {big / small:.1f} times"
    yield Row("Its memory", measured, target, big <= 1.5 * _TIMES * small)


def _shifts(folder: Path | None) -> tuple[Shifts, str]:
    if folder:
        frames, name = read_folder(folder, SURVEY).frames, folder.name
    elif (SHARED / "data" / "granite-canyon-more").exists():
        frames, name = later_tables().frames, "real"
    else:
        frames, name = simulate_shifts(ShiftSettings(seasons=9)).tables, "simulated"
    return usable_shifts(Survey.of(frames), Options()), name


def _repeated(shifts: Shifts) -> Shifts:
    """Each season again in later centuries, with the same observers."""
    table, seasons, later = shifts.table, shifts.seasons, range(0, 100 * _TIMES, 100)
    tables = [table.assign(season=table["season"] + years) for years in later]
    windows = [seasons.set_axis(seasons.index + years) for years in later]
    return replace(shifts, table=pd.concat(tables, ignore_index=True), seasons=pd.concat(windows))


def _timed(shifts: Shifts) -> tuple[NMixture, float]:
    start = time.process_time()
    return estimate_n_mixture(shifts, Options()), time.process_time() - start


def _peak_megabytes(shifts: Shifts) -> float:
    """In a run of its own, since tracing slows it."""
    tracemalloc.start()
    try:
        estimate_n_mixture(shifts, Options())
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _beside_jags(shifts: Shifts, ours: float) -> Row:
    """Effective draws a second, of the season that has fewest. JAGS is spared the daily choice."""
    work, target = "The same beside JAGS", "faster"
    check = ["Rscript", "-e", "library(rjags)"]
    if not shutil.which("Rscript") or subprocess.run(check, capture_output=True).returncode:
        return Row(work, "R with rjags is not installed", target, None)
    answer = subprocess.run(
        ["Rscript", _SCRIPT, str(_JAGS_ITERATIONS)],
        input=shifts.table.to_csv(index=False),
        capture_output=True,
        text=True,
        check=True,
    )
    found = pd.read_csv(io.StringIO(answer.stdout))
    totals = found[found["quantity"].str.startswith("total")].groupby("curve")
    seconds, fewest = totals["seconds"].first(), totals["effective_size"].min()
    theirs = 1 / (seconds / fewest).sum()
    measured = (
        f"{ours:.0f} effective draws a second against {theirs:.2f}"
        f" ({fewest.min():.0f} in {seconds.sum():.0f} s): {ours / theirs:,.0f} times faster"
    )
    return Row(work, measured, target, ours > theirs)


if __name__ == "__main__":
    for row in rows(Path(sys.argv[1]) if sys.argv[1:] else None):
        print(row, flush=True)
