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
from shorecount._copies import Copies, taken_up

Source = str | PathLike[str] | Mapping[str, pd.DataFrame]


@dataclass(frozen=True, repr=False, eq=False)
class Survey:
    """Tables that passed their checks. `truth` is what a simulated survey was drawn from."""

    _checked: CheckedTables
    name: str
    truth: Mapping[str, Any] | None = field(default=None)
    _copies: Copies = field(default_factory=Copies, init=False)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Copies, indexed by row number from 1. To change one, give them to `read_survey`.

        A survey is refused while it has a copy that was edited and never read in that way.
        """
        return self._copies.of_tables(self._checked.frames)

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

    def _unedited(self) -> CheckedTables:
        self._copies.refuse_edits()
        return self._checked

    def _rows(self) -> dict[str, int]:
        return {name: len(frame) for name, frame in self._checked.frames.items()}

    def _heading(self) -> str:
        kind = "A simulated survey" if SIMULATED in self.warnings else "A survey"
        return f"{kind} of {counted(len(self.seasons), 'season')}, from {self.name}"


def read_survey(source: Source, mapping: Mapping[str, str] | None = None) -> Survey:
    """Read a survey's tables, and check them as the service does.

    Parameters
    ----------
    source : path or dict of DataFrame
        A folder, a workbook or a zip, or the tables by name.
    mapping : dict, optional
        How to read names of your own, as in {"sightings.Grp": "pod_size"}.

    Returns
    -------
    Survey
        With its `tables`, `seasons` and `warnings`.

    Raises
    ------
    InvalidInput
        Its `faults` give each table, row and column.

    Examples
    --------
    A simulated survey, read again with its first season alone:

    >>> import shorecount
    >>> tables = shorecount.simulate(seasons=3, paired_seasons=2, abundance=2000).tables
    >>> for name in "effort", "sightings":
    ...     tables[name] = tables[name].query("season == 2001")
    >>> shorecount.read_survey(tables).seasons
    [2001]
    """
    taken_up(source)
    with as_the_service():
        if not isinstance(source, str | PathLike):
            return Survey(relabelled(read_tables(source, SURVEY, mapping)), "the tables given")
        path = Path(source).expanduser()
        return Survey(datasets.read_marked(path, mapping), path.resolve().name)


def simulate(**settings: Any) -> Survey:
    """Draw a simulated survey, whose true abundances are known.

    Parameters
    ----------
    **settings
        Those of `/v1/simulate`, such as `seed`, `seasons`, `paired_seasons` and `abundance`.
        protocol="shifts" makes a survey of the kind that has been kept since 2009.

    Returns
    -------
    Survey
        Its `truth` holds what it was drawn from.

    Examples
    --------
    >>> import shorecount
    >>> survey = shorecount.simulate(seasons=3, paired_seasons=2, abundance=2000)
    >>> survey.seasons, survey.warnings[0].code
    ([2001, 2002, 2003], 'simulated_data')
    """
    from schemas.n_mixture.simulation import SimulationRequest, SimulationSchema
    from service.jobs.simulation import simulated_survey

    with as_the_service():
        drawn = simulated_survey(SimulationRequest().load(as_json_values(settings)))
        tables = datasets.called_simulated(read_tables(drawn["tables"], SURVEY))
        truth = orjson.loads(to_json(SimulationSchema(only=["truth"]).dump(drawn)))["truth"]
    return Survey(tables, "the simulator", truth)


def as_survey(source: Survey | Source) -> Survey:
    return source if isinstance(source, Survey) else read_survey(source)
