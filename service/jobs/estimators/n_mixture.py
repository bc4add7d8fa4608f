"""The N-mixture model of Durban et al. (2015)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from engine.abundance.n_mixture.checks import convergence_in_words
from engine.abundance.n_mixture.estimate import estimate_n_mixture, parameter_count
from engine.abundance.n_mixture.result import NMixture
from engine.abundance.n_mixture.shifts import Shifts, usable_shifts
from engine.core.provenance import made_from
from engine.core.words import counted
from engine.survey.tables import Survey
from schemas.base import limits
from schemas.n_mixture.answer import NMixtureSchema
from schemas.n_mixture.request import NMixtureRequest
from service.jobs import datasets
from service.jobs.estimators import Estimator, Progress, Route

if TYPE_CHECKING:
    from engine.simulation.declared import Study

_QUICKER = {"draws": 2000}


def _run(request: Mapping[str, Any], progress: Progress | None) -> NMixture:
    tables, options = datasets.resolve(request), request["options"]
    shifts = usable_shifts(Survey.of(tables.frames), options)
    _enforce_limits(shifts)
    result = estimate_n_mixture(shifts, options, progress)
    return replace(
        result,
        warnings=(*tables.warnings, *result.warnings),
        provenance=made_from(tables.sha256),
        input_warnings=tables.warnings,
    )


def _enforce_limits(shifts: Shifts) -> None:
    enforce = limits.current().enforce
    enforce("shifts", len(shifts.table) + len(shifts.pairs), "usable shifts", "effort")
    what = "coefficients, at 16 a season and one an observer"
    enforce("coefficients", parameter_count(shifts), what, "effort")
    whales = int(shifts.pairs[["whales", "second_whales"]].to_numpy().sum())
    enforce("paired_whales", whales, "whales counted in paired shifts", "sightings")


def _footnotes(result: NMixture) -> Iterator[str]:
    average, sampling, night = result.detection.average, result.sampling, result.options.night
    yield f"Detection in an average shift: {average.estimate:.3f} (SE {average.se:.3f})"
    if paired := result.paired_counts:
        yield (
            f"Disagreement of {paired.pairs:,} paired shifts: D = {paired.statistic:.2f}, where the"
            f" model predicts {paired.predicted.lower:.2f} - {paired.predicted.upper:.2f}"
        )
    yield f"Night factor: {night.factor:g} (SE {night.se:g})"
    verdict = "converged" if sampling.converged else "NOT CONVERGED"
    yield f"Sampler: {verdict}, with {counted(sampling.divergences, 'divergence')}"
    yield convergence_in_words(sampling, result.seasons)


def _study() -> "Study":
    from engine.simulation.studies import SHIFTS

    return SHIFTS


estimator = Estimator(
    request=NMixtureRequest,
    answer=NMixtureSchema,
    run=_run,
    heading=lambda result: (
        f"N-mixture model of Durban et al. (2015): medians of {result.sampling.draws:,} draws,"
        f" seed {result.options.seed}"
    ),
    columns={"watches": "Shifts", "effort_hours": "Hours", "whales": "Whales"},
    footnotes=lambda result: list(_footnotes(result)),
    title="N-mixture",
    description="The N-mixture model of Durban et al. (2015), for counts in 90-minute shifts. It"
    " gives the official estimates since 2006/07.",
    estimate_route=Route(
        "/v1/n-mixture",
        "Estimate each season's abundance by the N-mixture model",
        "This is the model of the official estimates since 2006/07. Each `watch` is a shift, and"
        " shifts that two stations counted give the share of whales that are missed. The posterior"
        " is sampled, which takes some seconds. The limits `shifts`, `draws`, `coefficients` and"
        " `paired_whales` bound the job.",
        _QUICKER,
    ),
    covariance_route=Route(
        "/v1/n-mixture/covariance",
        "Give the N-mixture estimates and their matrix alone",
        "Takes what `/v1/n-mixture` takes, and answers as `/v1/covariance` does.",
        _QUICKER,
    ),
    demo=datasets.SHIFTS_DEMO,
    study=_study,
)
