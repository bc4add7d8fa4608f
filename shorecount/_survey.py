"""A survey: read and checked, or simulated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import orjson
import pandas as pd

from engine.core.estimates import SIMULATED
from engine.core.problems import Notice
from engine.core.words import counted
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from schemas.tables import CheckedTables
from service.exports.json_text import to_json
from service.jobs import datasets
from service.jobs.subject import relabelled
from shorecount._calls import as_html, as_json_values, as_the_service, lines_of

Source = str | PathLike[str] | Mapping[str, pd.DataFrame]


@dataclass(frozen=True, repr=False, eq=False)
class Survey:
    """Tables that passed their checks. `truth` is what a simulated survey was drawn from."""

    _checked: CheckedTables
    name: str
    truth: Mapping[str, Any] | None = field(default=None)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Copies, indexed by row number from 1. To change one, give them to `read_survey`."""
        return {name: frame.copy() for name, frame in self._checked.frames.items()}

    @property
    def seasons(self) -> list[int]:
        """The years in which the seasons with effort start."""
        return sorted(self._checked.frames["effort"]["season"].unique().tolist())

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return self._checked.warnings

    def __repr__(self) -> str:
        rows = [f"{name:<12}{counted(rows, 'row'):>14}" for name, rows in self._rows().items()]
        return "\n".join([self._heading(), *rows, *lines_of(self.warnings)])

    def _repr_html_(self) -> str:
        table = pd.DataFrame({"rows": self._rows()}).to_html()
        return as_html(self._heading(), table, lines_of(self.warnings))

    def _rows(self) -> dict[str, int]:
        return {name: len(frame) for name, frame in self._checked.frames.items()}

    def _heading(self) -> str:
        kind = "A simulated survey" if SIMULATED in self.warnings else "A survey"
        return f"{kind} of {counted(len(self.seasons), 'season')}, from {self.name}"


def read_survey(source: Source, mapping: Mapping[str, str] | None = None) -> Survey:
    """Read and check a folder, a workbook, a zip, or a dict of DataFrames by table name.

    `mapping` says how to read names of your own, as in {"sightings.Grp": "pod_size"}.
    Raises `InvalidInput`, whose `faults` give each table, row and column.
    """
    with as_the_service():
        if not isinstance(source, str | PathLike):
            return Survey(relabelled(read_tables(source, SURVEY, mapping)), "the tables given")
        path = Path(source).expanduser()
        return Survey(datasets.read_marked(path, mapping), path.resolve().name)


def simulate(**settings: Any) -> Survey:
    """A simulated survey, with its `truth`. The settings are those of `/v1/simulate`."""
    from schemas.n_mixture.simulation import SimulationRequest, SimulationSchema
    from service.jobs.simulation import simulated_survey

    with as_the_service():
        drawn = simulated_survey(SimulationRequest().load(as_json_values(settings)))
        tables = datasets.called_simulated(read_tables(drawn["tables"], SURVEY))
        truth = orjson.loads(to_json(SimulationSchema(only=["truth"]).dump(drawn)))["truth"]
    return Survey(tables, "the simulator", truth)


def as_survey(source: Survey | Source) -> Survey:
    return source if isinstance(source, Survey) else read_survey(source)
