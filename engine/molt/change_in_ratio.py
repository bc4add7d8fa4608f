"""The change-in-ratio estimators, and their delta-method variance.

With p the pre-molt share of the seals that are not molting and s the number molting, there are
p (N - s) pre-molt seals. Between the first survey and the last (L) they fall by the molts begun,
B, while the post-molt seals rise by the molts completed, C = B + s_1 - s_L. So

    N = (B + p_1 s_1 - p_L s_L) / (p_1 - p_L)                    the report's eq. 4
      = (C + (1 - p_L) s_L - (1 - p_1) s_1) / (p_1 - p_L)        its second form
"""

import math
from dataclasses import astuple, dataclass, replace
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from engine.core.declared import Bounds
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.molt import molts_begun
from engine.molt.abundance import Abundance, compare_with_counts, standard_errors_to_limit
from engine.molt.counts import LAST_DAY, MoltCounts, is_given, needed
from engine.molt.timing import Timing, duration_distribution, onset_distribution
from engine.numerics import Floats

# The delta method fails for a ratio whose divisor lies within this many standard errors of 0.
_CLEAR_CHANGE = 3.0


@dataclass(frozen=True)
class RatioOptions:
    """`first_day` and `last_day` choose the two surveys whose ratios are compared."""

    estimator: Annotated[
        Literal["general", "demaster", "eberhardt"],
        "`general` needs `onset` and `duration`, `demaster` only `duration`, and `eberhardt`"
        " neither.",
    ] = "general"
    first_day: Annotated[
        int | None, "The first survey used. By default the earliest.", Bounds(0, LAST_DAY)
    ] = None
    last_day: Annotated[
        int | None, "The last survey used. By default the latest.", Bounds(0, LAST_DAY)
    ] = None
    include_zero_counts: Annotated[
        bool, "For `general`: let a count of 0 stand, rather than pool its interval with the next."
    ] = False
    count_variance: Annotated[
        Literal["poisson", "binomial"],
        "The variance of a count of molting seals. `binomial` is given the survey's `total`.",
    ] = "poisson"
    haul_out_errors: Annotated[
        Literal["shared", "independent"],
        "`shared` where one study gave `haul_out` for all surveys, `independent` where each"
        " survey has its own estimate.",
    ] = "shared"
    onset_sample_size: Annotated[
        int | None,
        "The seals from which `onset` was estimated. By default it is taken as known.",
        Bounds(1, 10**9),
    ] = None
    duration_sample_size: Annotated[
        int | None,
        "The seals from which `duration` was estimated. By default it is taken as known.",
        Bounds(1, 10**9),
    ] = None
    confidence: Annotated[
        float | None,
        "The level of the limits, from the normal distribution. By default they are the report's"
        " approximate 95% limits: two standard errors either way.",
        Bounds(0.5, 0.999),
    ] = None


@dataclass(frozen=True)
class VarianceComponents:
    """The variance of the estimate by source."""

    counts: Annotated[float, "From the counts of molting seals."]
    shares: Annotated[float, "From the two pre-molt shares."]
    haul_out: Annotated[float, "From `haul_out_se`."]
    onset: Annotated[float, "From `onset_sample_size`."]
    duration: Annotated[float, "From `duration_sample_size`."]


@dataclass(frozen=True)
class Interval:
    """From one survey to the next. A pooled interval's molts begun are credited to the next."""

    from_day: Annotated[int, "The earlier survey."]
    to_day: Annotated[int, "The later survey."]
    molts_begun: Annotated[float, "The report's b."]
    molts_completed: Annotated[float, "The report's c. By chance it can be negative."]


@dataclass(frozen=True)
class ChangeInRatio:
    """A change-in-ratio estimate."""

    abundance: Abundance
    from_molts_begun: Annotated[float, "The estimator's first form, which is `abundance.estimate`."]
    from_molts_completed: Annotated[float, "Its second form, which is algebraically the same."]
    molts_begun: Annotated[float, "Between the first and last surveys."]
    molts_completed: Annotated[float, "Between the first and last surveys."]
    first_pre_molt_share: Annotated[float, "Among the seals not molting at the first survey."]
    last_pre_molt_share: Annotated[float, "Among the seals not molting at the last survey."]
    variance_components: VarianceComponents
    intervals: tuple[Interval, ...]
    options: RatioOptions
    warnings: tuple[Notice, ...]


def change_in_ratio(counts: MoltCounts, options: RatioOptions) -> ChangeInRatio:
    """Estimate the population from the fall in the pre-molt share and the molts that caused it."""
    surveys = _series(counts.surveys, options)
    days = surveys["day"].tolist()
    (first, last), share_variances = _pre_molt_shares(surveys)
    change = first - last
    begun, timing, notices = _molts_begun(counts, surveys, options)
    haul_out, haul_out_se = _haul_out(surveys, options)

    molting = surveys["molting"].to_numpy(float) / haul_out
    started = (begun.factor * molting)[1:]
    completed = started - np.diff(molting)
    estimate = (started.sum() + first * molting[0] - last * molting[-1]) / change
    second = (completed.sum() + (1 - last) * molting[-1] - (1 - first) * molting[0]) / change
    if estimate < 1e-6:
        raise NotEstimable(
            "The counts of molting seals are too few to account for the change in the pre-molt "
            "share: the estimate is not positive."
        )

    # The report ignores all covariances. Differentiating by the counts and probabilities
    # themselves keeps those that arise because one of them enters several terms.
    by_molting = begun.factor / change
    by_molting[[0, -1]] += first / change, -last / change
    by_shares = np.array([molting[0] - estimate, estimate - molting[-1]]) / change
    from_haul_out = by_molting * molting * haul_out_se / haul_out
    shared = options.haul_out_errors == "shared"
    components = VarianceComponents(
        counts=float((by_molting / haul_out) ** 2 @ _count_variances(surveys, options)),
        shares=float(by_shares**2 @ share_variances),
        haul_out=float(from_haul_out.sum() ** 2 if shared else from_haul_out @ from_haul_out),
        onset=_multinomial(
            molting / change, begun.by_onset, timing.onset, options.onset_sample_size
        ),
        duration=_multinomial(
            molting / change, begun.by_duration, timing.duration, options.duration_sample_size
        ),
    )
    se = math.sqrt(sum(astuple(components)))
    half = standard_errors_to_limit(options.confidence) * se
    abundance = Abundance(float(estimate), se, float(estimate - half), float(estimate + half))

    notices += [*begun.warnings, *_taken_as_known(surveys, begun, options)]
    if change < _CLEAR_CHANGE * math.sqrt(share_variances.sum()):
        message = (
            f"The pre-molt share fell by only {change:.3f}, under {_CLEAR_CHANGE:g} standard "
            "errors. The estimate is unstable, and its upper limit is too low."
        )
        notices.append(Notice("small_change_in_ratio", message))
    notices += compare_with_counts(abundance, "change-in-ratio", counts.surveys)
    return ChangeInRatio(
        abundance,
        float(estimate),
        float(second),
        float(started.sum()),
        float(completed.sum()),
        first,
        last,
        components,
        tuple(map(Interval, days, days[1:], started.tolist(), completed.tolist())),
        replace(options, first_day=days[0], last_day=days[-1]),
        tuple(notices),
    )


def _series(surveys: pd.DataFrame, options: RatioOptions) -> pd.DataFrame:
    chosen = {"first_day": options.first_day, "last_day": options.last_day}
    faults = [
        Fault(f"`{name}` must be the day of a survey.", "surveys", column="day", value=str(day))
        for name, day in chosen.items()
        if day is not None and day not in surveys["day"].to_numpy()
    ]
    if faults:
        raise InvalidInput(faults)
    last = math.inf if options.last_day is None else options.last_day
    series = surveys[surveys["day"].between(options.first_day or 0, last)].sort_values("day")
    if len(series) < 2:
        raise NotEstimable("A change in ratio needs two surveys, `first_day` before `last_day`.")
    return series


def _pre_molt_shares(surveys: pd.DataFrame) -> tuple[list[float], Floats]:
    """p_1 and p_L, and their binomial variances."""
    ends = surveys.iloc[[0, -1]]
    why = "for the first and last surveys of a change in ratio"
    not_molting = needed(ends, "total", why) - ends["molting"].to_numpy()
    pre_molt = needed(ends, "pre_molt", why)
    if not not_molting.all():
        message = "The survey has no pre-molt or post-molt seal, so it gives no ratio."
        rows = ends.index[not_molting == 0]
        raise NotEstimable(Fault(message, "surveys", int(row), "total") for row in rows)
    shares = pre_molt / not_molting
    if shares[0] <= shares[1]:
        message = (
            f"The pre-molt share must fall between the first and last surveys. It went from "
            f"{shares[0]:.3f} to {shares[1]:.3f}."
        )
        raise NotEstimable([Fault(message, "surveys", int(ends.index[1]), "pre_molt")])
    return shares.tolist(), shares * (1 - shares) / not_molting


def _molts_begun(
    counts: MoltCounts, surveys: pd.DataFrame, options: RatioOptions
) -> tuple[molts_begun.MoltsBegun, Timing, list[Notice]]:
    unused = np.empty(0)
    if options.estimator == "eberhardt":
        return molts_begun.eberhardt(surveys), Timing(unused, unused), []
    duration, notices = duration_distribution(counts.duration)
    if options.estimator == "demaster":
        return molts_begun.demaster(surveys, duration), Timing(unused, duration), notices
    onset, onset_notices = onset_distribution(counts.onset)
    timing = Timing(onset, duration)
    begun = molts_begun.general(surveys, timing, options.include_zero_counts)
    return begun, timing, onset_notices + notices


def _haul_out(surveys: pd.DataFrame, options: RatioOptions) -> tuple[Floats, Floats]:
    no_error = np.zeros(len(surveys))
    if options.estimator == "eberhardt":
        return np.ones(len(surveys)), no_error
    haul_out = needed(surveys, "haul_out", "for every survey, except by Eberhardt's estimator")
    if not is_given(surveys, "haul_out_se"):
        return haul_out, no_error
    return haul_out, needed(surveys, "haul_out_se", "for every survey or for none")


def _count_variances(surveys: pd.DataFrame, options: RatioOptions) -> Floats:
    molting = surveys["molting"].to_numpy(float)
    if options.count_variance == "poisson":
        return molting
    total = needed(surveys, "total", "for every survey when `count_variance` is binomial")
    return molting * (1 - molting / np.maximum(total, 1))


def _multinomial(
    by_factor: Floats, jacobian: Floats | None, probabilities: Floats, sample_size: int | None
) -> float:
    """The variance that comes of estimating a distribution from `sample_size` seals."""
    if jacobian is None or sample_size is None:
        return 0.0
    gradient = by_factor @ jacobian
    return (
        max(float(probabilities @ gradient**2 - (probabilities @ gradient) ** 2), 0) / sample_size
    )


def _taken_as_known(
    surveys: pd.DataFrame, begun: molts_begun.MoltsBegun, options: RatioOptions
) -> list[Notice]:
    lacking = {
        "`haul_out_se`": options.estimator != "eberhardt" and not is_given(surveys, "haul_out_se"),
        "`onset_sample_size`": begun.by_onset is not None and not options.onset_sample_size,
        "`duration_sample_size`": begun.by_duration is not None
        and not options.duration_sample_size,
    }
    names = ", ".join(name for name, lacks in lacking.items() if lacks)
    message = f"Not given: {names}. The standard error takes those probabilities as exact."
    return [Notice("probabilities_taken_as_known", message)] if names else []
