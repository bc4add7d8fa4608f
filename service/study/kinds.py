"""Which study a design belongs to, among those that the estimators declare."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from engine.core.problems import Refusal
from engine.simulation.declared import Kind, Study
from engine.simulation.study import WarnedOutcome
from engine.simulation.study_summary import summarise_warned
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.jobs.any_estimator import estimate_any, load_choices
from service.jobs.estimators import estimators
from service.study.simulators import study_of

AnyDesign = Any
"""A dataclass of all that a replicate depends on, whose first field is `simulation`."""


@dataclass(frozen=True)
class DefaultDesign:
    """That of an estimator whose study has no kind of its own."""

    simulation: Any
    estimator: str

    @property
    def methods(self) -> tuple[str]:
        return (self.estimator,)


def _run_default(design: DefaultDesign, replicate: int) -> dict[str, WarnedOutcome]:
    survey = study_of(design.estimator).simulate(design.simulation, replicate)
    request = load_choices(design.estimator, None)
    try:
        result = estimate_any(request | {"tables": read_tables(survey.tables, SURVEY)})
    except Refusal as refusal:
        return {design.estimator: WarnedOutcome(failure=refusal.faults[0].message)}
    return {design.estimator: WarnedOutcome.of(result)}


_DEFAULT = Kind(
    (), WarnedOutcome, _run_default, summarise_warned, lambda _: "default options", DefaultDesign
)


def declared_studies() -> Iterator[tuple[str, Study]]:
    """Each, with the flags by which a command chooses it."""
    for name, estimator in estimators().items():
        if estimator.study:
            yield f"--estimator {name}", (study := estimator.study())
            if study.of_records:
                yield "--record", study.of_records


def kind_of(design: AnyDesign) -> Kind:
    kinds = (_DEFAULT, *(study.kind for _, study in declared_studies() if study.kind))
    return next(kind for kind in kinds if isinstance(design, kind.design))


def methods_of(design: AnyDesign) -> Sequence[str]:
    return getattr(design, "methods", None) or kind_of(design).methods
