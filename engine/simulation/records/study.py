"""A simulation study of whole records: one replicate, and what many show."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from engine.abundance.double_count.options import Method, Options
from engine.abundance.double_count.series import Series, complete_series
from engine.abundance.double_count.together import estimate_together
from engine.assessment.change import change_between
from engine.assessment.record import Member, Record, join_series
from engine.core.problems import Refusal
from engine.numerics import Booleans, Floats
from engine.numerics.intervals import critical_value
from engine.simulation.records.later import LATER
from engine.simulation.records.record import SimulatedRecord, simulate_record
from engine.simulation.records.settings import RecordSettings
from engine.simulation.study import Matcher, WarnedOutcome, first_analysis, options_for
from engine.simulation.study_summary import (
    MethodSummary,
    Performance,
    WarnedSummary,
    method_summary,
    performance,
    warning_counts,
)
from engine.simulation.survey import OLDER


@dataclass(frozen=True)
class RecordDesign:
    """All that a replicate depends on, besides its number."""

    simulation: RecordSettings
    matcher: Matcher = "day"
    methods: tuple[Method, ...] = ("pooled",)


@dataclass(frozen=True)
class RecordOutcome(WarnedOutcome):
    """`change_se` is that of the log of one season over another, for each pair of seasons in the
    order of `numpy.triu_indices`."""

    change_se: tuple[float, ...] = ()


def run_record_replicate(design: RecordDesign, replicate: int) -> dict[Method, RecordOutcome]:
    """The same design and number give the same outcomes, wherever and whenever they are run."""
    drawn = simulate_record(design.simulation, replicate)
    outcomes = {}
    for method in design.methods:
        try:
            outcomes[method] = _outcome(estimate_record(drawn, design.matcher, method), drawn)
        except Refusal as refusal:
            outcomes[method] = RecordOutcome(failure=refusal.faults[0].message)
    return outcomes


def estimate_record(drawn: SimulatedRecord, matcher: Matcher, method: Method) -> Record:
    """Both surveys by the double count, joined as `shorecount record` joins them."""
    options = replace(options_for(drawn.settings, matcher, method), covariance="joint")
    analyses = [first_analysis(each, matcher, options) for each in drawn.surveys.values()]
    results: Sequence[tuple[Series, Floats | None]]
    if options.resolved_curves == "pooled":
        results = estimate_together(analyses)
    else:
        results = [(complete_series(each), None) for each in analyses]
    named = zip(drawn.surveys, results, strict=True)
    return join_series([Member(name, one, shared_errors=shared) for name, (one, shared) in named])


def _outcome(record: Record, drawn: SimulatedRecord) -> RecordOutcome:
    if len(record.seasons) < drawn.settings.seasons:
        return RecordOutcome(failure="Some seasons have only a naive count.")
    pairs = combinations(range(len(record.seasons)), 2)
    errors = tuple(change_between(record, *pair).log_se for pair in pairs)
    return replace(RecordOutcome.of(record), change_se=errors)


def summarise_records(
    design: RecordDesign, replicates: Sequence[Mapping[str, RecordOutcome]]
) -> WarnedSummary:
    """Summarise two or more replicates, given in order of their numbers."""
    methods = tuple(
        _method_summary(design.simulation, name, [each[name] for each in replicates])
        for name in design.methods
    )
    return WarnedSummary(design, len(replicates), methods, warning_counts(replicates))


def _method_summary(
    settings: RecordSettings, method: str, outcomes: list[RecordOutcome]
) -> MethodSummary:
    older, later = settings.surveys.values()
    is_later = np.arange(settings.seasons) >= older.seasons
    paired = np.array(OLDER.pairing(older) + LATER.pairing(later)) > 0
    groups = {}
    for era, seasons in ("older", ~is_later), ("later", is_later):
        groups[era] = seasons
        groups |= {f"{era}_paired": seasons & paired, f"{era}_unpaired": seasons & ~paired}
    summary = method_summary(settings, method, outcomes, groups)
    changes = _changes(np.array(settings.abundances), is_later, outcomes)
    return replace(summary, groups=(*summary.groups, *changes))


def _changes(
    truth: Floats, is_later: Booleans, outcomes: list[RecordOutcome]
) -> Iterator[Performance]:
    """Over every pair of seasons: both older, both later, and one of each."""
    fitted = [each for each in outcomes if each.seasons]
    one, other = np.triu_indices(len(truth), 1)
    estimates = np.array([each.seasons for each in fitted]).reshape(-1, len(truth), 4)[..., 0]
    logs = np.log(estimates / truth)
    error = logs[:, other] - logs[:, one]
    se = np.array([each.change_se for each in fitted]).reshape(error.shape)
    half = critical_value(Options.confidence) * se
    fits = np.stack([error, se, error - half, error + half], axis=-1)
    later_ends = is_later[one].astype(int) + is_later[other]
    for name, count in ("change_older", 0), ("change_later", 2), ("change_across", 1):
        if (chosen := later_ends == count).any():
            yield performance(name, fits[:, chosen], 0.0, len(outcomes))
