"""The read-only surveys that a request may name in place of sending tables."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from engine.core.estimates import SIMULATED
from engine.core.problems import Fault, Refusal
from schemas.base import limits
from schemas.readers import read_folder, read_tables
from schemas.survey.tables import SURVEY
from schemas.tables import CheckedTables
from service.jobs.subject import relabelled
from service.runtime.settings import DEMO

DEMO_SHIFTS = "demo-shifts"
SIMULATED_NOTE = "SIMULATED.txt"
"""The file that marks a folder as simulated."""


@dataclass(frozen=True, eq=False)
class Dataset:
    """A checked survey. It hashes by identity, so a result can be cached on it."""

    name: str
    tables: CheckedTables
    is_simulated: bool = False


@cache
def demo() -> Dataset:
    """The simulated survey. It is made when first asked for, and checked like any other."""
    from engine.simulation import demo_survey

    return _built_in(DEMO, demo_survey().tables)


@cache
def demo_shifts() -> Dataset:
    """The simulated survey of the protocol that the N-mixture model takes."""
    from engine.simulation.shifts.survey import demo_shift_survey

    return _built_in(DEMO_SHIFTS, demo_shift_survey().tables)


def _built_in(name: str, frames: Mapping[str, Any]) -> Dataset:
    with limits.applied(limits.Limits()):  # lower limits are for what users send
        tables = read_tables(frames, SURVEY)
    return Dataset(name, called_simulated(tables), is_simulated=True)


def read_datasets(paths: Mapping[str, Path]) -> dict[str, Dataset]:
    """Read and check each folder or workbook. A refusal starts by naming the dataset."""
    datasets = {}
    for name, path in paths.items():
        try:
            datasets[name] = Dataset(name, read_folder(path, SURVEY), is_simulated(path))
        except Refusal as refusal:
            first = Fault(f"The dataset {name} cannot be served.")
            raise type(refusal)(
                [first, *refusal.faults], refusal.count + 1, refusal.warnings
            ) from refusal
    return datasets


def _served() -> Mapping[str, Dataset]:
    # Only a request to the service can name a dataset, so nothing else has to load Flask.
    from flask import current_app

    return current_app.extensions["datasets"]


def names() -> list[str]:
    """The datasets of the app that is answering.

    DEMO_SHIFTS is not listed, so that a program which asks for the series of each still gets one.
    """
    return [DEMO, *sorted(_served())]


def get(name: str) -> Dataset:
    """A dataset of the app that is answering, or a 404."""
    if name in _served():
        return _served()[name]
    if name not in (DEMO, DEMO_SHIFTS):
        from werkzeug.exceptions import NotFound

        raise NotFound(
            f"There is no such dataset. This service has: {', '.join(names())}. For the N-mixture"
            f" model it also has {DEMO_SHIFTS}."
        )
    return demo() if name == DEMO else demo_shifts()


def resolve(request: Mapping[str, Any]) -> CheckedTables:
    """The tables of a loaded `schemas.survey.request.SurveyRequest`: its own, or its dataset's."""
    if request.get("dataset") is None:
        return relabelled(request["tables"])
    tables = relabelled(get(request["dataset"]).tables)
    # pandas copies on write, so nothing done to these frames can reach the next request.
    return replace(tables, frames={n: f.copy(deep=False) for n, f in tables.frames.items()})


def read_survey(folder: Path | None, mapping: Any = None) -> CheckedTables:
    """The tables of a folder or workbook, or with none the demo's."""
    return demo().tables if folder is None else relabelled(read_folder(folder, SURVEY, mapping))


def is_simulated(folder: Path) -> bool:
    """Its tables carry no warning of this, so that they give the answer that they give if sent."""
    return (folder / SIMULATED_NOTE).exists()


def called_simulated(tables: CheckedTables) -> CheckedTables:
    """The tables with the warning that every result made from them then carries."""
    others = (notice for notice in tables.warnings if notice != SIMULATED)
    return replace(tables, warnings=(SIMULATED, *others))


def read_marked(folder: Path, mapping: Any = None) -> CheckedTables:
    """A survey's tables, which carry the warning if its folder is marked as simulated."""
    tables = read_survey(folder, mapping)
    return called_simulated(tables) if is_simulated(folder) else tables
