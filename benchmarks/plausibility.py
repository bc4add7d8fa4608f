"""python -m benchmarks.plausibility [FOLDER] [--surveys N] [--plantings N] [--seed N]

How often the plausibility checks warn of sound simulated surveys, how often they find a planted
slip, and what they cost.
"""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, cycle, islice
from pathlib import Path

import click
import numpy as np
import pandas as pd

from benchmarks.slips import REVERSED, SLIPS, Slip
from benchmarks.timing import Row, Tables
from engine.simulation import SimulationSettings, simulate_survey
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from schemas.survey.checks import named_periods
from schemas.survey.plausibility import check_plausibility
from schemas.tables.findings import Findings
from service.jobs.datasets import read_survey

_FALSE_ALARMS = 0.05
_TARGET_MS = 40
_TIMES_THE_SIZE = 10


def false_alarms(surveys: int = 200, seed: int = 1) -> Iterator[Row]:
    small = SimulationSettings(seed, seasons=3, paired_seasons=2, abundance=2000)
    kinds: dict[str, Callable[[int], Tables]] = {
        "like the demo": lambda n: simulate_survey(SimulationSettings(seed), n).tables,
        "realistic": lambda n: simulate_survey(_realistic(seed), n).tables,
        "of 3 seasons of 2,000 whales": lambda n: simulate_survey(small, n).tables,
        "in shifts": lambda n: simulate_shifts(ShiftSettings(seed=seed), n).tables,
    }
    for kind, simulate in kinds.items():
        found = [_codes(simulate(replicate)) for replicate in range(surveys)]
        alarms = sum(map(bool, found))
        by_code = Counter(code for codes in found for code in codes)
        detail = "".join(f"; {code} {count}" for code, count in by_code.most_common())
        yield Row(
            f"False alarms in simulated surveys, {kind}",
            f"{alarms} of {surveys}{detail}",
            f"under {_FALSE_ALARMS:.0%}",
            alarms < _FALSE_ALARMS * surveys,
        )


def power(seasons: list[Tables], slip: Slip, plantings: int, seed: int) -> float:
    """The share of plantings that give the slip's warning, in seasons that had no such warning."""
    random = np.random.default_rng(seed)
    if slip.needs_two_stations:
        seasons = [each for each in seasons if (each["effort"]["station"] == "secondary").any()]
    sound = [each for each in seasons if slip.code not in _codes(each)]
    planted = (slip.plant(each, random) for each in islice(cycle(sound), plantings))
    return float(np.mean([slip.code in _codes(each) for each in planted]))


def speed(tables: Tables, repeats: int) -> Iterator[Row]:
    taken = _least_milliseconds(tables, repeats)
    yield Row("The plausibility checks", f"{taken:.0f} ms", f"{_TARGET_MS} ms", taken <= _TARGET_MS)
    larger = {
        "seasons": SimulationSettings(
            seasons=23 * _TIMES_THE_SIZE, paired_seasons=80, growth_rate=0
        ),
        "whales": SimulationSettings(abundance=15000 * _TIMES_THE_SIZE, growth_rate=0),
    }
    usual = _least_milliseconds(simulate_survey(SimulationSettings(growth_rate=0)).tables, repeats)
    for what, settings in larger.items():
        ratio = _least_milliseconds(simulate_survey(settings).tables, repeats) / usual
        work = f"The same, with {_TIMES_THE_SIZE} times the {what}"
        yield Row(work, f"{ratio:.1f} times as long", "15 times", ratio <= 15)


def _realistic(seed: int) -> SimulationSettings:
    return SimulationSettings(seed, scenario="realistic")


def _codes(tables: Tables) -> set[str]:
    findings = Findings()
    check_plausibility(tables, named_periods(tables), findings)
    findings.refuse_if_any()
    return {notice.code for notice in findings.notices()}


def _least_milliseconds(tables: Tables, repeats: int) -> float:
    named, taken = named_periods(tables), []
    for _ in range(repeats):
        start = time.process_time()
        check_plausibility(tables, named, Findings())
        taken.append(time.process_time() - start)
    return 1000 * min(taken)


def _seasons(tables: Tables) -> list[Tables]:
    kept = {name: tables[name] for name in tables.keys() & {"effort", "sightings", "paired"}}
    return [
        {name: table[table["season"] == season] for name, table in kept.items()}
        for season in pd.unique(tables["effort"]["season"])
    ]


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path), required=False)
@click.option("--surveys", type=click.IntRange(1), default=200, show_default=True)
@click.option("--plantings", type=click.IntRange(1), default=46, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
def main(folder: Path | None, surveys: int, plantings: int, seed: int) -> None:
    """Plant slips in a realistic simulated survey, and in FOLDER's survey or else the demo."""
    tables = read_survey(folder).frames
    click.echo("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |")
    for row in chain(false_alarms(surveys, seed), speed(tables, repeats=5)):
        click.echo(row)
    both = simulate_survey(_realistic(seed)).tables, tables
    name = folder.name if folder else "The demo"
    click.echo(f"\n| Slip | Simulated | {name} |\n| --- | --- | --- |")
    by_season = [_seasons(each) for each in both]
    for slip in SLIPS:
        found = " | ".join(f"{power(each, slip, plantings, seed):.0%}" for each in by_season)
        click.echo(f"| {slip.name} | {found} |")
    random = np.random.default_rng(seed)
    whole = [REVERSED.code in _codes(REVERSED.plant(each, random)) for each in both]
    found = " | ".join("found" if is_found else "missed" for is_found in whole)
    click.echo(f"| Visibility reversed in every season | {found} |")


if __name__ == "__main__":
    main()
