"""Several series as one: a labelled vector of estimates, and one matrix.

Series that were made apart still share the error of the night factor, since one night study gave
all their factors. So between two series the covariance of the logs is the product of those
factors' CVs.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from engine.core.estimates import Estimates, Season, SeasonAbundance
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.words import counted
from engine.numerics import Floats, Integers
from engine.numerics.delta import correlation, is_positive_definite

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Member:
    """A series, and the range of its seasons that joins the record. `options` are only shown."""

    name: str
    estimates: Estimates
    first_season: int | None = None
    last_season: int | None = None
    options: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class RecordSeason(SeasonAbundance):
    series: str


@dataclass(frozen=True)
class RecordCovariance:
    """`labels` are unique: a season that is there twice has its series' name added."""

    seasons: tuple[int, ...]
    series: tuple[str, ...]
    labels: tuple[str, ...]
    matrix: Floats
    log_matrix: Floats
    correlation: Floats
    min_eigenvalue: float


@dataclass(frozen=True)
class Record(Estimates):
    """In order of season, and within a season in the order in which the series were given."""

    estimator = "record"

    seasons: tuple[RecordSeason, ...]
    covariance: RecordCovariance
    members: tuple[Member, ...] = field(repr=False)
    warnings: tuple[Notice, ...]
    provenance: Provenance = field(default_factory=made_from)

    @property
    def confidence(self) -> float:
        return self.members[0].estimates.confidence

    @property
    def series_names(self) -> tuple[str, ...]:
        return self.covariance.series

    @property
    def is_simulated(self) -> bool:
        return any(member.estimates.is_simulated for member in self.members)

    def export_label(self, season: Season) -> str:
        return self.covariance.labels[self.seasons.index(season)]


def join_series(members: Sequence[Member]) -> Record:
    """One record, whose matrices are positive semi-definite. Each series keeps its own block."""
    _check(members)
    kept = [_kept(member) for member in members]
    owner = np.concatenate([np.full(len(rows), place) for place, rows in enumerate(kept)])
    pairs = list(zip(members, kept, strict=True))
    seasons = [_season(member, row) for member, rows in pairs for row in rows]
    labels = [m.estimates.export_label(m.estimates.estimated[r]) for m, rows in pairs for r in rows]
    own = [m.estimates.covariance.matrix[np.ix_(rows, rows)] for m, rows in pairs]
    own_logs = [m.estimates.covariance.log_matrix[np.ix_(rows, rows)] for m, rows in pairs]

    night = np.array([member.estimates.night_cv for member in members])[owner]
    between = np.outer(night, night) * (owner[:, None] != owner)
    abundances = np.array([each.abundance for each in seasons])
    log_matrix = block_diag(*own_logs) + between
    matrix = block_diag(*own) + np.outer(abundances, abundances) * np.expm1(between)
    lacking = {
        member.name: member.estimates.night_cv
        for member, logs in zip(members, own_logs, strict=True)
        if not _is_semi_definite(logs - np.log1p(member.estimates.night_cv**2), logs)
    }
    if not (_is_semi_definite(log_matrix, log_matrix) and _is_semi_definite(matrix, matrix)):
        raise NotEstimable(_causes(members, own_logs, lacking))

    order = np.argsort([each.season for each in seasons], kind="stable")
    times = Counter(labels)
    unique = [
        label if times[label] == 1 else f"{label}_{_plain(each.series)}"
        for label, each in zip(labels, seasons, strict=True)
    ]
    ordered, both = tuple(seasons[i] for i in order), np.ix_(order, order)
    covariance = RecordCovariance(
        seasons=tuple(each.season for each in ordered),
        series=tuple(each.series for each in ordered),
        labels=tuple(unique[i] for i in order),
        matrix=matrix[both],
        log_matrix=log_matrix[both],
        correlation=correlation(matrix[both]),
        min_eigenvalue=float(np.linalg.eigvalsh(matrix)[0]),
    )
    warnings = [
        replace(notice, message=f"{notice.message} (Series {member.name}.)")
        for member in members
        for notice in member.estimates.warnings
    ]
    warnings += _overlap_notices(members, ordered)
    if len(members) > 1:
        warnings += [Notice("unshared_night_error", _lacks(*each)) for each in lacking.items()]
    if not is_positive_definite(log_matrix):
        message = "The record's matrix is singular. A model that inverts it will fail or mislead."
        warnings.append(Notice("not_positive_definite", message))
    return Record(ordered, covariance, tuple(members), tuple(warnings))


def _check(members: Sequence[Member]) -> None:
    if not members:
        raise InvalidInput([Fault("A record needs at least one series.", column="series")])
    names = Counter(_plain(member.name) for member in members)
    faults = [
        Fault(f"Two series are called {name}. Give each a name of its own.", column="series")
        for name, count in names.items()
        if count > 1
    ]
    if len({member.estimates.confidence for member in members}) > 1:
        message = "The series' intervals are of different levels. Give all the same confidence."
        faults.append(Fault(message, column="series"))
    if faults:
        raise InvalidInput(faults)


def _plain(name: str) -> str:
    """A name that read.table takes as one word."""
    return re.sub(r"[^\w.-]", "_", name)


def _kept(member: Member) -> Integers:
    seasons = np.array(member.estimates.covariance.seasons, dtype=int)
    first, last = member.first_season, member.last_season
    rows = np.flatnonzero(
        (seasons >= (first or 0)) & (seasons <= (np.inf if last is None else last))
    )
    if not len(rows):
        where = " in the range that was asked for" * bool(len(seasons))
        message = f"The series {member.name} has no season with an abundance{where}."
        raise NotEstimable(message, warnings=member.estimates.warnings)
    return rows


def _season(member: Member, row: int) -> RecordSeason:
    each = member.estimates.estimated[row]
    figures = {name: getattr(each, name) for name in SeasonAbundance.__dataclass_fields__}
    return RecordSeason(**figures, series=member.name)


def _is_semi_definite(matrix: Floats, scale: Floats) -> bool:
    """Judged in the units of `scale`'s standard deviations, so that rounding does not decide."""
    deviation = np.sqrt(np.diag(scale))
    return bool(np.linalg.eigvalsh(matrix / np.outer(deviation, deviation))[0] > -_ROUNDING)


def _lacks(name: str, night_cv: float) -> str:
    return (
        f"The matrix of the series {name} does not hold a night error with a CV of {night_cv:.4f}"
        " that all its seasons share, yet the record has it share that error with the other"
        " series. For a double count, use the joint covariance: printed and archive leave that"
        " error out. For a ready-made series, check night_cv and scale."
    )


def _causes(
    members: Sequence[Member], own_logs: Sequence[Floats], lacking: Mapping[str, float]
) -> list[Fault]:
    causes = [
        f"The matrix of the series {member.name} is not positive semi-definite by itself."
        for member, logs in zip(members, own_logs, strict=True)
        if not _is_semi_definite(logs, logs)
    ] or [_lacks(*each) for each in lacking.items()]
    start = "The record's matrix would not be positive semi-definite."
    causes = causes or ["Its series have almost no error but that of the night factor."]
    return [Fault(f"{start} {cause}", column="series") for cause in causes]


def _overlap_notices(members: Sequence[Member], seasons: Sequence[RecordSeason]) -> list[Notice]:
    labels = {
        member.name: {each.season: each.label for each in seasons if each.series == member.name}
        for member in members
    }
    notices = []
    for one, other in combinations(labels, 2):
        shared = [label for season, label in labels[one].items() if season in labels[other]]
        if len(shared) == 1:
            message = (
                f"{shared[0]}: both {one} and {other} have an estimate, and both are kept. They"
                " are taken to come from separate counts, and to share only the night factor."
            )
            notices.append(Notice("season_in_two_series", message, int(shared[0][:4])))
        elif shared:
            message = (
                f"{one} and {other} both have estimates of {counted(len(shared), 'season')}, from"
                f" {shared[0]} to {shared[-1]}. If these come from the same counts, the record"
                " counts them twice, and a trend from it is too precise. first_season and"
                " last_season choose the seasons of a series."
            )
            notices.append(Notice("same_counts_twice", message))
    return notices
