"""How often `season_unfinished` is given, by the share of the counted whales that was cut off.

python -m benchmarks.unfinished. The real seasons are used where their data are present.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from engine.abundance.census.daily import daily_totals, watched_days
from engine.abundance.census.options import PodSizeOptions
from engine.abundance.census.records import prepare
from engine.simulation import SimulationSettings, simulate_survey
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.survey.tables import Survey
from engine.survey.timing import Watched, unfinished_notices
from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from tests.real_data import SHARED, later_tables

_SHARES = [0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7]


def seasons_of(tables: dict[str, pd.DataFrame]) -> list[Watched]:
    records, _ = prepare(Survey.of(tables), PodSizeOptions())
    return [watched_days(each, daily_totals(each, 4)) for each in records.values()]


def cut(watched: Watched, share: float, at_start: bool) -> Watched:
    """Without the fewest days at one end that hold this share of the whales."""
    order = slice(None, None, 1 if at_start else -1)
    whales = watched.whales[order]
    return watched.during((whales.cumsum() - whales >= share * whales.sum())[order])


def surveys() -> Iterator[tuple[str, list[Watched]]]:
    if (SHARED / "data/enp").exists():
        yield "Real, 1967 to 2006", seasons_of(read_folder(SHARED / "data/enp", SURVEY).frames)
        yield "Real, since 2009", seasons_of(later_tables().frames)
    for whales in (500, 20_000):
        old = SimulationSettings(seasons=100, paired_seasons=0, abundance=whales, growth_rate=0)
        yield f"Simulated, {whales:,} whales", seasons_of(simulate_survey(old).tables)
        new = ShiftSettings(seasons=100, paired_seasons=0, abundance=whales, growth_rate=0)
        yield f"Simulated shifts, {whales:,} whales", seasons_of(simulate_shifts(new).tables)


def main() -> None:
    rows = {
        (name, len(seasons), "start" if at_start else "end"): [
            np.mean([bool(unfinished_notices(cut(each, share, at_start))) for each in seasons])
            for share in _SHARES
        ]
        for name, seasons in surveys()
        for at_start in (False, True)
    }
    print(pd.DataFrame(rows, index=_SHARES).T.to_string(float_format="{:.0%}".format))


if __name__ == "__main__":
    main()
