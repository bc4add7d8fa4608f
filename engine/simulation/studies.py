"""The studies that the estimators declare."""

from engine.simulation.declared import Kind, Study
from engine.simulation.records import study as records
from engine.simulation.records.record import simulate_record
from engine.simulation.records.settings import RecordSettings
from engine.simulation.settings import SimulationSettings
from engine.simulation.shifts import study as shifts
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.simulation.study import METHODS, Design, Outcome, run_replicate
from engine.simulation.study_summary import summarise
from engine.simulation.survey import simulate_survey

_MATCHERS = {
    "known": "pods' identities known",
    "day": "the matcher, on the day's distance scale",
    "pair": "the matcher, on the pair's distance scale",
}


def _matching(design: Design) -> str:
    return _MATCHERS[design.matcher] + ", and revised as in release 1.0" * design.first_release


def _pods_and_draws(design: shifts.ShiftDesign) -> str:
    size = design.simulation.mean_pod_size
    seen = "one by one" if size == 1 else f"in pods of mean size {size:g}"
    return f"whales seen {seen}, and {design.draws:,} draws a fit"


def _eras(design: records.RecordDesign) -> str:
    return f"the last {design.simulation.later_seasons} in shifts, and {_MATCHERS[design.matcher]}"


RECORDS = Study(
    "record",
    RecordSettings,
    simulate_record,
    Kind(
        records.RecordDesign.methods,
        records.RecordOutcome,
        records.run_record_replicate,
        records.summarise_records,
        _eras,
        records.RecordDesign,
    ),
)

DOUBLE_COUNT = Study(
    "double-count",
    SimulationSettings,
    simulate_survey,
    Kind(METHODS, Outcome, run_replicate, summarise, _matching, Design),
    of_records=RECORDS,
)

SHIFTS = Study(
    "shifts",
    ShiftSettings,
    simulate_shifts,
    Kind(
        (shifts.METHOD,),
        shifts.WarnedOutcome,
        shifts.run_shift_replicate,
        shifts.summarise_shifts,
        _pods_and_draws,
        shifts.ShiftDesign,
    ),
)
