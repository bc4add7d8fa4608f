"""Matching by probability on large simulated surveys: python -m benchmarks.matcher"""

import resource
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from benchmarks.timing import Row, Tables
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.probability.candidates import count_close_pairs
from engine.abundance.double_count.steps import Analysis, run_step
from engine.simulation import SimulationSettings, simulate_survey
from engine.survey.periods import MINUTE, microseconds

# The real survey's paired seasons, in number and in whales.
_USUAL = SimulationSettings(seasons=8, abundance=20_000, growth_rate=0, scenario="realistic")
_ONE_SEASON = replace(_USUAL, seasons=1, paired_seasons=1)
_TIMES = 10
_CAP_MIB = 1536
_REFUSAL_SECONDS = 10


class _Cost(NamedTuple):
    pairs: int
    seconds: float
    mib: float


def matching(_: Tables | None = None, repeats: int = 1) -> Iterator[Row]:
    """The matching step alone. Its work is in the close pairs, so each row is set against those."""
    _cost(_ONE_SEASON, 1)  # loads the code
    more_seasons = replace(_USUAL, seasons=8 * _TIMES, paired_seasons=8 * _TIMES)
    more_whales = replace(_ONE_SEASON, abundance=_TIMES * _USUAL.abundance)
    for name, small, large in (
        ("ten times the seasons", _USUAL, more_seasons),
        ("ten times the whales in a season", _ONE_SEASON, more_whales),
    ):
        before, after = _cost(small, repeats), _cost(large, 1)
        pairs, slower, larger = (b / a for a, b in zip(before, after, strict=True))
        yield Row(
            f"Matching by probability, {name} ({after.pairs:,} close pairs)",
            f"{after.seconds:.1f} s of CPU and {after.mib:.0f} MiB: {slower:.0f} and {larger:.0f}"
            f" times as much, for {pairs:.0f} times the pairs",
            "1.2 times the pairs' growth",
            max(slower, larger) <= 1.2 * pairs,
        )

    for name, settings, refused in (
        ("one season of ten times the whales", more_whales, False),
        ("eight such seasons", replace(_USUAL, abundance=more_whales.abundance), True),
    ):
        seconds, errors = _estimate_under_cap(settings)
        yield Row(
            f"`shorecount estimate --method revised`, {name}, within {_CAP_MIB} MiB",
            f"{'refused' if errors else 'done'} in {seconds:.1f} s of CPU",
            f"refused within {_REFUSAL_SECONDS} s" if refused else "done",
            "(candidate_pairs)" in errors and seconds <= _REFUSAL_SECONDS
            if refused
            else not errors,
        )


def _cost(settings: SimulationSettings, repeats: int) -> _Cost:
    linked = run_step("linking", Analysis(simulate_survey(settings).tables, Options("revised")))
    pairs = count_close_pairs(microseconds(linked.tables["linked_paired"]["time"]) / MINUTE)
    start = time.process_time()
    for _ in range(repeats):
        run_step("matching", linked)
    seconds = (time.process_time() - start) / repeats
    tracemalloc.start()
    try:
        run_step("matching", linked)
        return _Cost(pairs, seconds, tracemalloc.get_traced_memory()[1] / 2**20)
    finally:
        tracemalloc.stop()


def _estimate_under_cap(settings: SimulationSettings) -> tuple[float, str]:
    """The CPU time of the whole command with its address space capped, and why it failed if so."""

    def cap() -> None:
        if sys.platform == "linux":  # macOS refuses this limit
            resource.setrlimit(resource.RLIMIT_AS, (_CAP_MIB * 2**20,) * 2)

    with TemporaryDirectory() as folder:
        for name, table in simulate_survey(settings).tables.items():
            table.to_csv(Path(folder, f"{name}.csv"), index=False)
        command = [sys.executable, "-c", "from service.cli import main; main()", "estimate", folder]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        done = subprocess.run(
            [*command, "--method", "revised"], capture_output=True, text=True, preexec_fn=cap
        )
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return seconds, done.stderr if done.returncode else ""


if __name__ == "__main__":
    for row in matching():
        click.echo(row)
