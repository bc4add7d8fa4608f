"""The night factor, and the final estimates (Laake et al. 2009, eqs. 29-31)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.abundance.double_count.covariance.daytime import Components, Daytime
from engine.abundance.double_count.migration.results import Vector
from engine.abundance.double_count.options import Options
from engine.core import covariance as core
from engine.core.declared import SeasonYear
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.core.seasons import season_notice
from engine.numerics import Floats
from engine.numerics.delta import (
    covariance_fault,
    is_positive_definite,
    log_covariance,
)
from engine.numerics.intervals import lognormal_interval

_IMPRECISE_CV = 0.3


@dataclass(frozen=True)
class VarianceShares:
    """Each source's share of each season's variance. They sum to 1."""

    calibration: Annotated[Vector, "The pod size calibration."]
    detection: Annotated[Vector, "The detection and true pod size fits."]
    counts: Annotated[Vector, "The scatter of the counts about the migration curves."]
    ratio: Annotated[Vector, "The ratio of corrected to naive totals."]
    night: Annotated[Vector, "The night factor."]
    matching: Floats | None = None


@dataclass(frozen=True)
class Covariance(core.Covariance):
    """The covariance of the abundances, with its sources. `components` are before the night."""

    min_eigenvalue: Annotated[
        float | None, "Of `matrix`, which is positive definite if this is > 0."
    ] = None
    components: Components | None = None
    shares: VarianceShares | None = None


@dataclass(frozen=True)
class Abundance:
    """A season's estimate, with its log-normal interval."""

    season: SeasonYear
    abundance: Annotated[float, "Whales, with every correction."]
    se: Annotated[float, "Its standard error, in whales."]
    cv: Annotated[float, "Its coefficient of variation."]
    lower: Annotated[float, "The lower end of its log-normal interval, in whales."]
    upper: Annotated[float, "The upper end."]


@dataclass(frozen=True)
class Night:
    abundances: tuple[Abundance, ...]
    covariance: Covariance
    warnings: tuple[Notice, ...]


def apply_night(daytime: Daytime, options: Options) -> Night:
    """Multiply by the night factor, and add its error as the chosen covariance does."""
    _check(daytime, options)
    form, factor = options.resolved_covariance, options.night.factor
    estimates = factor * daytime.estimates
    shared = options.night.se**2 * np.outer(daytime.estimates, daytime.estimates)
    own = np.eye(len(estimates), dtype=bool)
    multiple = np.where(own, 1, 1 + factor**2) if form == "archive" else factor**2
    matrix = multiple * daytime.matrix + (shared if form == "joint" else shared * own)
    if not (np.all(np.diag(matrix) > 0) and np.all(matrix > -np.outer(estimates, estimates))):
        raise NotEstimable(
            f"The {form} covariance has a zero variance, or a term that no log-normal estimates "
            "can have. The joint covariance may serve."
        )

    abundances = tuple(
        Abundance(season, size, se, se / size, *lognormal_interval(size, se, options.confidence))
        for season, size, se in zip(
            daytime.seasons, estimates.tolist(), np.sqrt(np.diag(matrix)).tolist(), strict=True
        )
    )
    covariance = Covariance(
        seasons=daytime.seasons,
        matrix=matrix,
        log_matrix=log_covariance(estimates, matrix),
        min_eigenvalue=float(np.linalg.eigvalsh(matrix)[0]) if len(matrix) else None,
        components=daytime.components,
        shares=_shares(daytime, np.diag(shared) / np.diag(matrix)),
    )
    return Night(abundances, covariance, tuple(_notices(abundances, covariance, options)))


def _check(daytime: Daytime, options: Options) -> None:
    count, parts = len(daytime.seasons), daytime.components
    causes = {
        "seasons": len(set(daytime.seasons)) < count and "A season is there twice.",
        "estimates": (daytime.estimates.shape != (count,) or np.any(daytime.estimates <= 0))
        and "Each season needs one estimate above zero.",
        "matrix": covariance_fault(daytime.matrix, count, definite=False),
        "components": parts is not None
        and any(m is not None and m.shape != (count, count) for m in vars(parts).values())
        and "Each component needs a row and a column for each season.",
        "ratio_variance": daytime.ratio_variance is not None
        and daytime.ratio_variance.shape != (count,)
        and "There must be one for each season.",
        "form": daytime.form not in (None, options.resolved_covariance)
        and "The matrix was made with another covariance option. Run the covariance step again.",
    }
    if faults := [Fault(why, "daytime", column=name) for name, why in causes.items() if why]:
        raise InvalidInput(faults)


def _shares(daytime: Daytime, night: Floats) -> VarianceShares | None:
    parts, ratio = daytime.components, daytime.ratio_variance
    if parts is None or ratio is None or not np.all(np.diag(daytime.matrix) > 0):
        return None
    unit = (1 - night) / np.diag(daytime.matrix)
    return VarianceShares(
        calibration=unit * np.diag(parts.calibration),
        detection=unit * np.diag(parts.detection),
        counts=unit * (np.diag(parts.migration) - ratio),
        ratio=unit * ratio,
        night=night,
        matching=unit * (0.0 if parts.matching is None else np.diag(parts.matching)),
    )


def _notices(
    abundances: tuple[Abundance, ...], covariance: Covariance, options: Options
) -> list[Notice]:
    notices = [
        season_notice(
            "imprecise_estimate",
            each.season,
            f"the CV is {each.cv:.2f}. The delta method is a poor guide to errors so large.",
        )
        for each in abundances
        if each.cv > _IMPRECISE_CV
    ]
    if not abundances:
        return notices
    matrices = {"matrix": covariance.matrix, "log_matrix": covariance.log_matrix}
    if failed := [n for n, m in matrices.items() if not is_positive_definite(m)]:
        message = (
            f"The covariance is not positive definite ({' and '.join(failed)}; the matrix's "
            f"smallest eigenvalue is {covariance.min_eigenvalue:.4g}). A model that inverts it "
            "will fail or mislead."
        )
        notices.append(Notice("not_positive_definite", message))
    if options.resolved_covariance == "archive":
        message = (
            "The archive covariance repeats ERAnalysis's errors: its variances lack the square of "
            "the night factor, and its covariances are nearly doubled. Use it only to compare."
        )
        notices.append(Notice("archive_covariance", message))
    return notices
