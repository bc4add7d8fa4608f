"""Several series as one: a labelled vector of estimates, and one matrix.

Series that were made apart still share the error of the night factor, since one night study gave
all their factors. So between two series the covariance of the logs is the product of those
factors' CVs. Series that were estimated together share more, which `Member.shared_errors` holds.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import numpy as np
from scipy.linalg import block_diag

from engine.assessment.overlap import SameCounts, overlap_notices
from engine.assessment.scales import SCALE_CODES
from engine.core.covariance import Covariance
from engine.core.declared import Matrix
from engine.core.estimates import Estimates, Season, SeasonAbundance, TimedSeason, timing_of
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.core.provenance import Provenance, made_from
from engine.numerics import Floats, Integers
from engine.numerics.delta import is_positive_definite

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Member:
    """A series, and the range of its seasons that joins the record. `options` are only shown.

    `shared_errors` has a row for each estimated season, and a column for each independent error of
    unit variance that the series shares with others besides the night factor's, on the log scale.
    The series' own matrix already holds them.
    """

    name: Annotated[str, "Its name."]
    estimates: Estimates
    first_season: int | None = None
    last_season: int | None = None
    options: Mapping[str, Any] | None = None
    shared_errors: Floats | None = None
    reason: Annotated[str | None, "Why it got its estimator."] = None

    def keeps(self, season: int) -> bool:
        """Whether a season is in the range that joins the record."""
        last = np.inf if self.last_season is None else self.last_season
        return (self.first_season or 0) <= season <= last

    @property
    def account(self) -> str:
        """Which estimator the series got, and why."""
        method = (self.options or {}).get("method")
        made = self.estimates.estimator + (f" ({method})" if method else "")
        return f"{self.name}: {made}" + (f", because {self.reason}." if self.reason else ".")


@dataclass(frozen=True)
class RecordSeason(TimedSeason):
    lower: Annotated[float, "The lower end of the interval that its series gives it."]
    series: Annotated[str, "The name of its series."]


@dataclass(frozen=True)
class _Rows:
    seasons: tuple[int, ...]
    series: Annotated[tuple[str, ...], "The series of each row."]
    labels: Annotated[tuple[str, ...], "Unique: a season that is there twice has its series added."]


@dataclass(frozen=True)
class RecordCovariance(Covariance, _Rows):
    """The covariance of a record, in which a row is a season of one series."""

    seasons: Annotated[tuple[int, ...], "The season of each row."]
    log_matrix: Annotated[Matrix, "Of the log abundances."]
    min_eigenvalue: Annotated[float, "Of `matrix`."] = np.nan
    shares: Annotated[
        Mapping[str, tuple[float | None, ...]] | None,
        "By source, its share of each row's variance. Null for a series that has no shares.",
    ] = None


@dataclass(frozen=True)
class Record(Estimates):
    """In order of season, and within a season in the order in which the series were given.

    `method` is the one that the record was asked for, if any.
    """

    estimator = "record"

    seasons: tuple[RecordSeason, ...]
    covariance: RecordCovariance
    members: tuple[Member, ...] = field(repr=False)
    warnings: tuple[Notice, ...]
    provenance: Provenance = field(default_factory=made_from)
    method: str | None = None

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


def join_series(members: Sequence[Member], same_counts: SameCounts | None = None) -> Record:
    """One record, whose matrices are positive semi-definite. Each series keeps its own block."""
    check_series([m.name for m in members], [m.estimates.confidence for m in members])
    parts = [(member, _kept(member)) for member in members]
    seasons = [each for part in parts for each in _seasons(*part)]
    matrix, log_matrix, warnings = _matrices(parts)
    order = np.argsort([each.season for each in seasons], kind="stable")
    ordered, both = tuple(seasons[i] for i in order), np.ix_(order, order)
    labels = _unique_labels(parts)
    covariance = RecordCovariance(
        seasons=tuple(each.season for each in ordered),
        series=tuple(each.series for each in ordered),
        labels=tuple(labels[i] for i in order),
        matrix=matrix[both],
        log_matrix=log_matrix[both],
        min_eigenvalue=float(np.linalg.eigvalsh(matrix)[0]),
        shares=_shares(parts, order),
    )
    by_series = {m.name: [each for each in ordered if each.series == m.name] for m in members}
    warnings = [*_own_warnings(parts), *overlap_notices(by_series, same_counts or {}), *warnings]
    return Record(ordered, covariance, tuple(members), tuple(warnings))


_Parts = Sequence[tuple[Member, Integers]]
"""Each member, with the rows of its matrix that the record keeps."""


def _matrices(parts: _Parts) -> tuple[Floats, Floats, list[Notice]]:
    """On both scales, series by series, with the doubts about them."""
    members = [member for member, _ in parts]
    own = [m.estimates.covariance.matrix[np.ix_(rows, rows)] for m, rows in parts]
    own_logs = [m.estimates.covariance.log_matrix[np.ix_(rows, rows)] for m, rows in parts]
    abundances = np.concatenate([m.estimates.abundances[rows] for m, rows in parts])
    between = _between_series(parts)
    log_matrix = block_diag(*own_logs) + between
    matrix = block_diag(*own) + np.outer(abundances, abundances) * np.expm1(between)
    lacking = {
        member.name: member.estimates.night_cv
        for member, logs in zip(members, own_logs, strict=True)
        if not _is_semi_definite(logs - np.log1p(member.estimates.night_cv**2), logs)
    }
    if not (_is_semi_definite(log_matrix, log_matrix) and _is_semi_definite(matrix, matrix)):
        doubts = [each for each in _own_warnings(parts) if each.code in SCALE_CODES]
        raise NotEstimable(_causes(members, own_logs, lacking), warnings=doubts)
    warnings = []
    if len(members) > 1:
        warnings += [Notice("unshared_night_error", _lacks(*each)) for each in lacking.items()]
    if not is_positive_definite(log_matrix):
        message = "The record's matrix is singular. A model that inverts it will fail or mislead."
        warnings.append(Notice("not_positive_definite", message))
    return matrix, log_matrix, warnings


def _between_series(parts: _Parts) -> Floats:
    """The covariance of the logs between different series, and zero within each."""
    owner = np.repeat(np.arange(len(parts)), [len(rows) for _, rows in parts])
    night = np.array([member.estimates.night_cv for member, _ in parts])[owner]
    shared = [np.zeros((0, 0)) if m.shared_errors is None else m.shared_errors for m, _ in parts]
    others = np.zeros((len(owner), max(each.shape[1] for each in shared)))
    for place, (each, (_, rows)) in enumerate(zip(shared, parts, strict=True)):
        if each.size:
            others[owner == place] = each[rows]
    return (np.outer(night, night) + others @ others.T) * (owner[:, None] != owner)


def _unique_labels(parts: _Parts) -> list[str]:
    labels = []
    for member, rows in parts:
        estimated = member.estimates.estimated
        labels += [(member.estimates.export_label(estimated[row]), member.name) for row in rows]
    times = Counter(label for label, _ in labels)
    return [label if times[label] == 1 else f"{label}_{plain_name(name)}" for label, name in labels]


def _shares(parts: _Parts, order: Integers) -> dict[str, tuple[float | None, ...]] | None:
    own = [(member.estimates.variance_shares or {}, rows) for member, rows in parts]
    joined = {}
    for source in dict.fromkeys(source for shares, _ in own for source in shares):
        values = [
            float(shares[source][row]) if source in shares else 0.0 if shares else None
            for shares, rows in own
            for row in rows
        ]
        joined[source] = tuple(values[i] for i in order)
    return joined or None


def _own_warnings(parts: _Parts) -> list[Notice]:
    """Each series' warnings. That a season is unfinished says nothing once it is left out."""
    return [
        replace(notice, message=f"{notice.message} (Series {member.name}.)")
        for member, _ in parts
        for notice in member.estimates.warnings
        if notice.code != "season_unfinished"
        or notice.season is None
        or member.keeps(notice.season)
    ]


def check_series(names: Sequence[str], confidences: Iterable[float]) -> None:
    """Refuse series that cannot stand together. That is known before any is estimated."""
    if not names:
        raise InvalidInput([Fault("A record needs at least one series.", column="series")])
    faults = [
        Fault(f"Two series are called {name}. Give each a name of its own.", column="series")
        for name, count in Counter(map(plain_name, names)).items()
        if count > 1
    ]
    if len(set(confidences)) > 1:
        message = "The series' intervals are of different levels. Give all the same confidence."
        faults.append(Fault(message, column="series"))
    if faults:
        raise InvalidInput(faults)


def plain_name(name: str) -> str:
    """A series' name as it stands in a label, where read.table takes it as one word."""
    return re.sub(r"[^\w.-]", "_", name)


def _kept(member: Member) -> Integers:
    seasons = member.estimates.covariance.seasons
    rows = np.flatnonzero([member.keeps(season) for season in seasons])
    if not len(rows):
        where = " in the range that was asked for" * bool(len(seasons))
        message = f"The series {member.name} has no season with an abundance{where}."
        raise NotEstimable(message, warnings=member.estimates.warnings)
    return rows


def _seasons(member: Member, rows: Integers) -> list[RecordSeason]:
    estimated = member.estimates.estimated
    return [
        RecordSeason(
            **{name: getattr(each, name) for name in SeasonAbundance.__dataclass_fields__},
            **vars(timing_of(each)),
            series=member.name,
        )
        for each in (estimated[row] for row in rows)
    ]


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
