"""A simulation study of the N-mixture model: one replicate, and what many show."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.result import NMixture
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.core.problems import Refusal
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.simulation.study import Outcome, outcome_of
from engine.simulation.study_summary import StudySummary, method_summary
from engine.survey.tables import Survey

METHOD = NMixture.estimator


@dataclass(frozen=True)
class ShiftDesign:
    """All that a replicate depends on, besides its number."""

    simulation: ShiftSettings
    draws: int = Options.draws


@dataclass(frozen=True)
class WarnedOutcome(Outcome):
    """With the codes of the fit's warnings."""

    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ShiftSummary(StudySummary):
    """`warnings` counts the surveys that drew each. A fit counts in the figures however warned."""

    warnings: dict[str, int]


def run_shift_replicate(design: ShiftDesign, replicate: int) -> dict[str, WarnedOutcome]:
    """The same design and number give the same outcome, wherever and whenever they are run."""
    survey = Survey.of(simulate_shifts(design.simulation, replicate).tables)
    options = Options(night=design.simulation.night, draws=design.draws, seed=replicate)
    try:
        result = estimate_n_mixture(usable_shifts(survey, options), options)
    except Refusal as refusal:
        return {METHOD: WarnedOutcome(failure=refusal.faults[0].message)}
    codes = tuple(sorted({notice.code for notice in result.warnings}))
    return {METHOD: WarnedOutcome(**vars(outcome_of(result)), warnings=codes)}


def summarise_shifts(
    design: ShiftDesign, replicates: Sequence[Mapping[str, WarnedOutcome]]
) -> ShiftSummary:
    """Summarise two or more replicates, given in order of their numbers."""
    outcomes = [each[METHOD] for each in replicates]
    warnings = Counter(code for each in outcomes for code in each.warnings)
    method = method_summary(design.simulation, METHOD, [*outcomes])
    return ShiftSummary(design, len(outcomes), (method,), dict(sorted(warnings.items())))
