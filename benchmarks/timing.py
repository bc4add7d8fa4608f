"""What every benchmark shares."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import median

import pandas as pd

Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class Row:
    """A line of the table. `met` is None where it could not be measured."""

    work: str
    measured: str
    target: str
    met: bool | None


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """The median wall time, after one run that loads the code."""
    work()
    return median(seconds(work) for _ in range(repeats))


def timed_row(name: str, work: Callable[[], object], repeats: int, target: float) -> Row:
    taken = median_seconds(work, repeats)
    return Row(name, f"{taken:.2f} s", f"{target:.1f} s", taken <= target)
