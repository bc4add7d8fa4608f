"""The read-only surveys that a request may name in place of sending tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from marshmallow import Schema

from engine.core.estimates import SIMULATED
from engine.core.problems import Fault, Refusal
from schemas.base import limits
from schemas.base.common import known_names, nested_names
from schemas.readers import read_folder, read_tables
from schemas.survey.tables import SURVEY
from schemas.survey.unimported import naming_logs
from schemas.tables import CheckedTables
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


@dataclass(frozen=True, eq=False)
class Demo:
    """An estimator's simulated survey. `simulate` gives its tables."""

    name: str
    simulate: Callable[[], Mapping[str, Any]]

    @cached_property
    def dataset(self) -> Dataset:
        """It is made when first asked for, and checked like any other."""
        with limits.applied(limits.Limits()):  # lower limits are for what users send
            tables = read_tables(self.simulate(), SURVEY)
        return Dataset(self.name, called_simulated(tables), is_simulated=True)


def _double_counts() -> Mapping[str, Any]:
    from engine.simulation import demo_survey

    return demo_survey().tables


def _shifts() -> Mapping[str, Any]:
    from engine.simulation.shifts.survey import demo_shift_survey

    return demo_shift_survey().tables


DOUBLE_COUNT_DEMO = Demo(DEMO, _double_counts)
SHIFTS_DEMO = Demo(DEMO_SHIFTS, _shifts)


def demo() -> Dataset:
    """The simulated survey."""
    return DOUBLE_COUNT_DEMO.dataset


def demo_shifts() -> Dataset:
    """The simulated survey of the protocol that the N-mixture model takes."""
    return SHIFTS_DEMO.dataset


def read_datasets(paths: Mapping[str, Path]) -> dict[str, Dataset]:
    """Read and check each folder or workbook. A refusal starts by naming the dataset."""
    datasets = {}
    for name, path in paths.items():
        try:
            datasets[name] = Dataset(name, read_marked(path), is_simulated(path))
        except Refusal as refusal:
            first = Fault(f"The dataset {name} cannot be served.")
            raise type(refusal)(
                [first, *refusal.faults], refusal.count + 1, refusal.warnings
            ) from refusal
    return datasets


def _held(kind: str) -> Mapping[str, Any]:
    # Only a request to the service can name a dataset, so nothing else has to load Flask.
    from flask import current_app

    return current_app.extensions[kind]


def names() -> list[str]:
    """The datasets of the app that is answering. The other demos come last."""
    return list(dict.fromkeys([DEMO, *sorted(_held("datasets")), *_held("demos")]))


def get(name: str) -> Dataset:
    """A dataset of the app that is answering, or a 404."""
    if name in _held("datasets"):
        return _held("datasets")[name]
    if name not in _held("demos"):
        from werkzeug.exceptions import NotFound

        raise NotFound(f"There is no such dataset. This service has: {', '.join(names())}.")
    return demo() if name == DEMO else _held("demos")[name].dataset


def with_demo_options(given: Any, schema: Schema) -> Any:
    """A request, before `schema` loads it, with what the double count needs for `demo-shifts`.

    Its whales pass one by one, so it has no calibration, and no pods to match by probability. A
    program that asks each listed dataset for its series would otherwise fail on it.
    """
    if not isinstance(given, Mapping) or given.get("dataset") not in (DEMO_SHIFTS, [DEMO_SHIFTS]):
        return given
    is_ours = DEMO_SHIFTS not in _held("datasets") and "estimator" not in schema.fields
    if not is_ours or "options.pod_sizes" not in known_names(schema):
        return given
    sizes = {} if given.get("calibration_fit") else {"pod_sizes": "as_recorded"}
    return _filled(given, {"options": sizes | {"matching": {"method": "score"}}})


def _filled(given: Any, defaults: Any) -> Any:
    if given in (None, {}, []):
        return defaults
    if not (isinstance(given, Mapping) and isinstance(defaults, Mapping)):
        return given
    given = nested_names(given)
    return given | {name: _filled(given.get(name), each) for name, each in defaults.items()}


def resolve(request: Mapping[str, Any]) -> CheckedTables:
    """The tables of a loaded `schemas.survey.request.SurveyRequest`: its own, or its dataset's."""
    if request.get("dataset") is None:
        return request["tables"]
    tables = get(request["dataset"]).tables
    # pandas copies on write, so nothing done to these frames can reach the next request.
    return replace(tables, frames={n: f.copy(deep=False) for n, f in tables.frames.items()})


def read_survey(folder: Path | None, mapping: Any = None) -> CheckedTables:
    """The tables of a folder or workbook, or with none the demo's."""
    if folder is None:
        return demo().tables
    with naming_logs(folder):
        return read_folder(folder, SURVEY, mapping)


def is_simulated(folder: Path) -> bool:
    """Whether `shorecount simulate` marked the folder."""
    return (folder / SIMULATED_NOTE).exists()


def called_simulated(tables: CheckedTables) -> CheckedTables:
    """The tables with the warning that every result made from them then carries."""
    others = (notice for notice in tables.warnings if notice != SIMULATED)
    return replace(tables, warnings=(SIMULATED, *others))


def read_marked(folder: Path, mapping: Any = None) -> CheckedTables:
    """A survey's tables, which carry the warning if its folder is marked as simulated."""
    tables = read_survey(folder, mapping)
    return called_simulated(tables) if is_simulated(folder) else tables
