"""A simulation study of the N-mixture model: one replicate, and what many show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.result import NMixture
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.core.problems import Refusal
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.simulation.study import WarnedOutcome
from engine.simulation.study_summary import WarnedSummary, summarise_warned
from engine.survey.tables import Survey

METHOD = NMixture.estimator


@dataclass(frozen=True)
class ShiftDesign:
    """All that a replicate depends on, besides its number."""

    simulation: ShiftSettings
    draws: int = Options.draws


ShiftSummary = WarnedSummary


def run_shift_replicate(design: ShiftDesign, replicate: int) -> dict[str, WarnedOutcome]:
    """The same design and number give the same outcome, wherever and whenever they are run."""
    survey = Survey.of(simulate_shifts(design.simulation, replicate).tables)
    options = Options(night=design.simulation.night, draws=design.draws, seed=replicate)
    try:
        result = estimate_n_mixture(usable_shifts(survey, options), options)
    except Refusal as refusal:
        return {METHOD: WarnedOutcome(failure=refusal.faults[0].message)}
    return {METHOD: WarnedOutcome.of(result)}


def summarise_shifts(
    design: ShiftDesign, replicates: Sequence[Mapping[str, WarnedOutcome]]
) -> ShiftSummary:
    """Summarise two or more replicates, given in order of their numbers."""
    return summarise_warned(design, replicates)
