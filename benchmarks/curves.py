"""The naive migration curves, beside mgcv's on the same counts."""

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from benchmarks.timing import Row, Tables, median_seconds
from engine.abundance.double_count.migration.curve import MigrationCurve, fit_migration
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.steps import Analysis, run_step

_SCRIPT = Path(__file__).with_name("curves.R")
_TARGET = 4


def against_mgcv(tables: Tables, repeats: int) -> Iterator[Row]:
    counted = run_step("passage", Analysis(tables)).tables
    naive = counted["passage"].drop(columns="whales")
    fit = partial(fit_migration, naive, counted["seasons"], Options())
    curves = fit().curves
    work, target = f"The {len(curves)} naive curves, beside mgcv", f"{_TARGET} times faster"
    if not _has_mgcv():
        yield Row(work, "R with mgcv is not installed", target, None)
        return
    counts = pd.concat(map(_with_anchors, curves)).to_csv(index=False)
    answer = subprocess.run(
        ["Rscript", _SCRIPT, str(repeats)], input=counts, capture_output=True, text=True, check=True
    )
    times, totals = ([float(word) for word in line.split()] for line in answer.stdout.splitlines())
    if not np.allclose(totals, [curve.total for curve in curves], rtol=0.01):
        raise RuntimeError("mgcv's totals are not ours, so the two did not do the same work.")
    ours, theirs = median_seconds(fit, repeats), median(times)
    measured = f"{ours:.2f} s against {theirs:.2f} s: {theirs / ours:.1f} times faster"
    yield Row(work, measured, target, theirs / ours >= _TARGET)


def _has_mgcv() -> bool:
    check = ["Rscript", "-e", "library(mgcv)"]
    return (
        bool(shutil.which("Rscript")) and not subprocess.run(check, capture_output=True).returncode
    )


def _with_anchors(curve: MigrationCurve) -> pd.DataFrame:
    periods, length = curve.periods, len(curve.daily.day)
    half = periods.hours / 48
    anchors = [0.5] * bool(min(periods.day - half) >= 1)
    anchors += [length - 0.5] * bool(max(periods.day + half) < length - 1)
    columns = {
        "time": np.append(periods.day, anchors),
        "days": np.append(2 * half, np.ones(len(anchors))),
        "whales": np.append(periods.observed, np.zeros(len(anchors))),
    }
    return pd.DataFrame({"season": curve.season, "length": length} | columns)
