"""What differs between the studies of the two estimators. A design says which it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.simulation.shifts import study as shifts
from engine.simulation.study import METHODS, Design, Outcome, run_replicate
from engine.simulation.study_summary import StudySummary, summarise

AnyDesign = Design | shifts.ShiftDesign

_MATCHERS = {
    "known": "pods' identities known",
    "day": "the matcher, on the day's distance scale",
    "pair": "the matcher, on the pair's distance scale",
}


@dataclass(frozen=True)
class Kind:
    """A replicate has an `outcome` for each of `methods`. `conditions` ends the table's heading."""

    methods: Sequence[str]
    outcome: type[Outcome]
    run: Callable[[Any, int], dict[Any, Any]]
    summarise: Callable[[Any, Any], StudySummary]
    conditions: Callable[[Any], str]


def _matching(design: Design) -> str:
    return _MATCHERS[design.matcher] + ", and revised as in release 1.0" * design.first_release


def _pods_and_draws(design: shifts.ShiftDesign) -> str:
    size = design.simulation.mean_pod_size
    seen = "one by one" if size == 1 else f"in pods of mean size {size:g}"
    return f"whales seen {seen}, and {design.draws:,} draws a fit"


_DOUBLE_COUNT = Kind(METHODS, Outcome, run_replicate, summarise, _matching)
_N_MIXTURE = Kind(
    (shifts.METHOD,),
    shifts.WarnedOutcome,
    shifts.run_shift_replicate,
    shifts.summarise_shifts,
    _pods_and_draws,
)


def kind_of(design: AnyDesign) -> Kind:
    return _N_MIXTURE if isinstance(design, shifts.ShiftDesign) else _DOUBLE_COUNT
