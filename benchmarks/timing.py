"""What every benchmark shares."""

import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import pandas as pd

Tables = Mapping[str, pd.DataFrame]

# On Linux a child's ru_maxrss starts at its parent's size, so the child reads its own peak.
_REPORTING_ITS_PEAK = """
import atexit, pathlib, sys
status = pathlib.Path("/proc/self/status")
atexit.register(lambda: status.exists() and print(status.read_text(), file=sys.stderr))
from service.cli import main
main()
"""


@dataclass(frozen=True)
class Row:
    """A line of the table. `met` is None where it could not be measured."""

    work: str
    measured: str
    target: str
    met: bool | None

    def __str__(self) -> str:
        met = {True: "yes", False: "NO", None: "skipped"}[self.met]
        return f"| {self.work} | {self.measured} | {self.target} | {met} |"


class CommandRun(NamedTuple):
    seconds: float
    cpu_seconds: float
    mib: float
    errors: str


def command_run(
    *arguments: object, before: Callable[[], None] | None = None, check: bool = True
) -> CommandRun:
    """A `shorecount` command in a new process, which first calls `before`."""
    command = [sys.executable, "-c", _REPORTING_ITS_PEAK, *map(str, arguments)]
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    start = time.perf_counter()
    with subprocess.Popen(command, text=True, preexec_fn=before, **streams) as child:
        errors = child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
    if check and status:
        raise RuntimeError(f"The command failed: {errors}")
    peak = re.search(r"VmHWM:\s*(\d+)", errors)
    mib = int(peak[1]) / 2**10 if peak else usage.ru_maxrss / 2**20
    return CommandRun(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, mib, errors)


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
