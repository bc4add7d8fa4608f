"""The trend of a series of estimates whose errors are correlated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import chdtrc

from engine.assessment.scales import SCALE_CODES, log_scale_notices
from engine.core.declared import Confidence
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.numerics import Floats, Integers
from engine.numerics.delta import covariance_fault, is_positive_definite, log_covariance
from engine.numerics.intervals import symmetric_interval

Scale = Literal["natural", "log"]

_POOR_FIT = 0.01
_SAY_THE_SCALE = "Give both on one scale, and for logs set scale to log."


@dataclass(frozen=True)
class TrendOptions:
    """The range of seasons includes both its ends."""

    first_season: int | None = None
    last_season: int | None = None
    additional_variance: Annotated[
        bool,
        "Whether to estimate, by REML, a variance that each season has beyond its stated one.",
    ] = False
    confidence: Confidence = 0.95
    series_levels: Annotated[
        bool, "Whether each series of a record has a level of its own, about one rate."
    ] = False


@dataclass(frozen=True)
class Line:
    """`intercept + rate * (season - origin)`, with the rate's standard error and interval."""

    origin: Annotated[int, "The season at which the line is `intercept`."]
    intercept: Annotated[float, "In log animals; for `linear`, in animals."]
    intercept_se: Annotated[float, "Its standard error."]
    rate: Annotated[float, "The change a year in log animals; for `linear`, in animals."]
    se: Annotated[float, "The rate's standard error."]
    lower: Annotated[float, "The lower end of the rate's interval."]
    upper: Annotated[float, "The upper end."]


@dataclass(frozen=True)
class Level:
    """How far a series lies above the `reference` series, in log abundance, given one rate."""

    series: Annotated[str, "The series."]
    reference: Annotated[str, "The series of the earliest season, whose level the lines have."]
    difference: Annotated[float, "0.1 is about 10% higher."]
    se: Annotated[float, "Its standard error."]
    lower: Annotated[float, "The lower end of its interval."]
    upper: Annotated[float, "The upper end."]


@dataclass(frozen=True)
class GoodnessOfFit:
    """The scatter about the line against the stated errors, before any additional variance."""

    chi_square: Annotated[float, "The weighted residual sum of squares."]
    degrees_of_freedom: Annotated[int, "The seasons less two, and less any levels."]
    p_value: Annotated[float | None, "Null with two seasons."]


@dataclass(frozen=True)
class Trend:
    """The trend by generalised least squares, and three simpler fits to compare."""

    seasons: Annotated[tuple[int, ...], "Those in the range, in order."]
    gls: Annotated[Line, "On the log scale, with the full covariance."]
    fitted: Annotated[Floats, "That line at each season, with its series' level, in animals."]
    additional_variance: Annotated[float | None, "On the log scale. Null unless it was asked for."]
    goodness_of_fit: GoodnessOfFit
    ignoring_covariance: Annotated[Line, "The same from the variances alone."]
    linear: Annotated[
        Line | None, "Unweighted, in animals (Reilly et al. 1983). Needs three seasons."
    ]
    weighted_log: Annotated[
        Line | None, "On the log scale with weights 1 / CV^2, from the same paper."
    ]
    warnings: tuple[Notice, ...]
    series: Annotated[tuple[str, ...] | None, "For a record, the series of each."] = None
    levels: Annotated[tuple[Level, ...], "Empty without `series_levels`."] = ()


def fit_trend(
    seasons: Integers,
    estimates: Floats,
    covariance: Floats,
    options: TrendOptions | None = None,
    scale: Scale = "natural",
    series: Sequence[str] | None = None,
) -> Trend:
    """Generalised least squares of log abundance on season, with the covariance taken as known.

    `scale` is that of both the estimates and the covariance. The two fits of Reilly et al. (1983)
    come with it: unweighted on abundance, and on its log with weights of 1 / CV^2. `series`
    names the series of each estimate of a record, in which a season may then be twice.
    """
    options = options or TrendOptions()
    seasons, estimates = np.asarray(seasons), np.asarray(estimates, dtype=float)
    covariance = np.asarray(covariance, dtype=float)
    if faults := estimates_faults(seasons, estimates, covariance, scale, series):
        raise InvalidInput(faults)
    if options.series_levels and series is None:
        message = "series_levels needs a record, or the series of each estimate."
        raise InvalidInput([Fault(message, column="series")])
    chosen = _in_range(seasons, options)
    seasons, names = seasons[chosen], None if series is None else [series[i] for i in chosen]
    logs, matrix, warnings = _on_log_scale(
        estimates[chosen], covariance[np.ix_(chosen, chosen)], scale
    )
    count, origin, confidence = len(seasons), int(seasons[0]), options.confidence
    # The series of the earliest season is the reference.
    levelled = list(dict.fromkeys(names or ())) if options.series_levels else []
    steps = [np.array(names) == name for name in levelled[1:]]
    design = np.column_stack([np.ones(count), seasons - origin, *steps])
    if np.linalg.matrix_rank(design) < design.shape[1]:
        where = " of one series" * bool(steps)
        raise NotEstimable(f"A trend needs two different seasons{where}.")
    spare = count - design.shape[1]
    if options.additional_variance and not spare:
        raise NotEstimable(
            f"Additional variance needs {'one more season' if steps else 'three seasons or more'}."
        )

    plain = _regress(logs, design, matrix)
    fit = GoodnessOfFit(float(plain.ssr), spare, float(chdtrc(spare, plain.ssr)) if spare else None)
    extra = _additional_variance(logs, design, matrix) if options.additional_variance else None
    total = matrix + (extra or 0.0) * np.eye(count)
    # An estimated variance widens the interval as it does in ordinary regression.
    freedom = None if extra is None else spare
    full = _regress(logs, design, total)
    gls = _line(full, origin, confidence, freedom)
    independent = _line(_regress(logs, design, np.diag(total)), origin, confidence, freedom)
    linear = weighted_log = None
    if spare:
        linear = _line(_regress(np.exp(logs), design, None, False), origin, confidence, spare)
        # Reilly et al. count the first season as 0 in the linear fit, and as 1 in this one.
        weighted = _regress(
            logs, design + np.eye(design.shape[1])[1], np.expm1(np.diag(matrix)), False
        )
        weighted_log = _line(weighted, origin - 1, confidence, spare)

    if extra is None and fit.p_value is not None and fit.p_value < _POOR_FIT:
        message = (
            f"The estimates scatter about the line more than their errors allow (chi-square "
            f"{fit.chi_square:.1f} on {spare} degrees of freedom), so the rate's interval is too "
            "narrow. Ask for additional_variance, or fit a shorter range."
        )
        warnings.append(Notice("poor_trend_fit", message))
    levels = tuple(
        Level(name, levelled[0], size, se, *symmetric_interval(size, se, confidence, freedom))
        for name, size, se in zip(
            levelled[1:], full.params[2:].tolist(), full.bse[2:].tolist(), strict=True
        )
    )
    if levels and len(set(seasons.tolist())) >= count - len(levels):
        message = (
            "The series share few seasons or none, so a difference in level rests on one rate "
            "holding throughout. A real change in the population would look the same."
        )
        warnings.append(Notice("level_rests_on_trend", message))
    fitted = np.exp(design @ full.params)
    return Trend(
        tuple(seasons.tolist()),
        gls,
        fitted,
        extra,
        fit,
        independent,
        linear,
        weighted_log,
        tuple(warnings),
        None if names is None else tuple(names),
        levels,
    )


def estimates_faults(
    seasons: Integers,
    estimates: Floats,
    covariance: Floats,
    scale: Scale,
    series: Sequence[str] | None = None,
) -> list[Fault]:
    """What is wrong with the form of estimates that a caller supplies."""
    if series is not None and len(series) != len(seasons):
        return [Fault("Each season needs the name of its series.", column="series")]
    keys = set(zip(seasons.tolist(), series or [""] * len(seasons), strict=True))
    low, high = (1e-20, 1e20) if scale == "natural" else (-46, 46)
    causes = {
        "seasons": len(keys) < len(seasons) and "A season is there twice.",
        "estimates": (estimates.shape != seasons.shape and "Each season needs one estimate.")
        or (
            not np.all((low < estimates) & (estimates < high))
            and f"On the {scale} scale, every estimate must lie between {low:g} and {high:g}."
        ),
        "matrix": covariance_fault(covariance, len(seasons), definite=False),
    }
    return [Fault(cause, column=name) for name, cause in causes.items() if cause]


def _in_range(seasons: Integers, options: TrendOptions) -> Integers:
    """The positions of the chosen seasons, in order."""
    chosen = np.argsort(seasons, kind="stable")
    if options.first_season is not None:
        chosen = chosen[seasons[chosen] >= options.first_season]
    if options.last_season is not None:
        chosen = chosen[seasons[chosen] <= options.last_season]
    if len(chosen) < 2:
        raise NotEstimable(f"A trend needs two seasons or more, and the range holds {len(chosen)}.")
    return chosen


def _on_log_scale(
    estimates: Floats, matrix: Floats, scale: Scale
) -> tuple[Floats, Floats, list[Notice]]:
    """The log estimates, and their covariance."""
    logs, warnings = estimates, []
    if scale == "natural":
        warnings = log_scale_notices(estimates, np.diag(matrix), _SAY_THE_SCALE)
        with np.errstate(all="ignore"):
            first_order = matrix / np.outer(logs, logs)
            logs, matrix = np.log(logs), log_covariance(logs, matrix)
        if not is_positive_definite(matrix):
            matrix = first_order
            message = (
                "log(1 + V / (N N')) is not positive definite, as can happen with large CVs, so "
                "V / (N N') is used as the covariance of the log estimates."
            )
            warnings.append(Notice("first_order_log_covariance", message))
    variances, doubts = np.diag(matrix), [each for each in warnings if each.code in SCALE_CODES]
    if not np.all((variances > 1e-12) & (variances < 25)):
        raise NotEstimable(
            "Every variance of a log estimate must lie between 1e-12 and 25. "
            f"Is the matrix on the {scale} scale, as the estimates are?",
            warnings=doubts,
        )
    if not is_positive_definite(matrix):
        message = "The covariance of the log estimates is not positive definite."
        raise NotEstimable(message, warnings=doubts)
    return logs, (matrix + matrix.T) / 2, warnings


def _regress(values: Floats, design: Floats, covariance: Floats | None, known: bool = True) -> Any:
    from statsmodels.regression.linear_model import GLS

    return GLS(values, design, sigma=covariance).fit(
        cov_type="fixed scale" if known else "nonrobust"
    )


def _line(result: Any, origin: int, confidence: float, freedom: int | None) -> Line:
    (intercept, rate), (intercept_se, se) = result.params[:2].tolist(), result.bse[:2].tolist()
    limits = symmetric_interval(rate, se, confidence, freedom)
    return Line(origin, intercept, intercept_se, rate, se, *limits)


def _additional_variance(logs: Floats, design: Floats, matrix: Floats) -> float:
    """The REML estimate of a variance that each season has on its own, beyond its stated error."""
    # Contrasts that are free of the line, turned so that they are independent.
    contrasts = np.linalg.qr(design, mode="complete").Q[:, design.shape[1] :]
    variances, directions = np.linalg.eigh(contrasts.T @ matrix @ contrasts)
    squares = (logs @ contrasts @ directions) ** 2

    def deviance(extra: float) -> float:
        return float(np.sum(np.log(variances + extra) + squares / (variances + extra)))

    # The deviance rises beyond the largest square, but may have more than one minimum below it.
    grid = np.append(0.0, max(squares.max(), 1e-12) * np.logspace(-8, 0, 161))
    best = int(np.argmin([deviance(each) for each in grid]))
    if best == 0:
        return 0.0
    bounds = grid[best - 1], grid[min(best + 1, len(grid) - 1)]
    return float(minimize_scalar(deviance, bounds=bounds, options={"xatol": 1e-9 * bounds[1]}).x)
