"""A whole estimator in one file, which multiplies the number of sightings."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

import numpy as np

from engine.core.covariance import Covariance
from engine.core.declared import Bounds, Confidence
from engine.core.estimates import Estimates, SeasonAbundance
from engine.core.problems import Notice
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import season_label
from engine.simulation.declared import Study
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from schemas.base.common import Section, warnings_field
from schemas.base.derived import Answer
from schemas.base.options import OptionSet
from schemas.base.provenance import provenance_field
from schemas.survey.request import SurveyRequest
from service.jobs import datasets
from service.jobs.estimators import Estimator, Route


@dataclass(frozen=True)
class ToyOptions:
    method: Annotated[Literal["plain", "doubled"], "Whether to double the count."] = "plain"
    multiplier: Annotated[float, "Whales for each sighting.", Bounds(1, 100)] = 10.0
    confidence: Confidence = 0.95


@dataclass(frozen=True)
class Toy(Estimates):
    estimator = "toy"

    seasons: tuple[SeasonAbundance, ...]
    covariance: Covariance
    options: ToyOptions
    warnings: tuple[Notice, ...] = ()
    provenance: Provenance = field(default_factory=made_from)


class ToyOptionsSchema(OptionSet, of=ToyOptions): ...


class ToySeasonSchema(Answer, of=SeasonAbundance): ...


class ToyCovarianceSchema(Answer, of=Covariance): ...


class ToySchema(Answer, of=Toy):
    warnings = warnings_field(required=True)
    provenance = provenance_field()


class ToyRequest(SurveyRequest):
    options = Section(ToyOptionsSchema)


def _run(request, _):
    tables, options = datasets.resolve(request), request["options"]
    counts = tables.frames["sightings"].groupby("season").size()
    totals = counts * options.multiplier * (2 if options.method == "doubled" else 1)
    seasons = tuple(
        SeasonAbundance(year, season_label(year), whales, whales / 10, 0.1, whales / 2, whales * 2)
        for year, whales in totals.items()
    )
    matrix, log_matrix = np.diag((totals / 10) ** 2), np.log(1.01) * np.eye(len(totals))
    covariance = Covariance(tuple(totals.index), matrix, log_matrix)
    return Toy(seasons, covariance, options, tables.warnings, made_from(tables.sha256))


estimator = Estimator(
    request=ToyRequest,
    answer=ToySchema,
    run=_run,
    heading=lambda _: "A toy",
    columns={},
    title="Toy count",
    description="Multiplies the sightings.",
    methods={"plain": "The count as it is.", "doubled": "Twice the count."},
    estimate_route=Route("/v1/toy", "Estimate by the toy", "Multiplies the sightings."),
    covariance_route=Route("/v1/toy/covariance", "Give the toy's matrix", "It is diagonal."),
    demo=datasets.Demo("demo-toy", lambda: simulate_shifts(ShiftSettings(abundance=2000)).tables),
    study=lambda: Study("shifts", ShiftSettings, simulate_shifts),
)
