"""From several loaded requests of the double count to their series, in one fit."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any

from engine.abundance.double_count.series import Series
from engine.abundance.double_count.together import estimate_together
from engine.numerics import Floats
from schemas.double_count.table_checks import enforce_candidate_pairs
from service.jobs import datasets
from service.jobs.estimation import prepare
from service.jobs.subject import Subject, survey_settings


def estimate_pooled(
    requests: Mapping[str, Mapping[str, Any]], named: Callable[[str], AbstractContextManager[Any]]
) -> dict[str, tuple[Series, Floats]]:
    """By name, each series with the errors that it shares. `named` adds a name to a refusal."""
    names = list(requests)

    @contextmanager
    def within(place: int) -> Iterator[tuple[dict[str, Any], Subject]]:
        request = requests[names[place]]
        with named(names[place]), survey_settings(request, datasets.resolve(request)) as settled:
            yield settled

    analyses, provenances = [], []
    for place in range(len(names)):
        with within(place) as (request, subject):
            enforce_candidate_pairs(request["tables"].frames, request["options"])
            analysis, provenance = prepare(request)
        analyses.append(analysis)
        provenances.append(replace(provenance, title=subject.heading))
    results = zip(names, estimate_together(analyses, within), provenances, strict=True)
    return {
        name: (replace(series, provenance=provenance), shared)
        for name, (series, shared), provenance in results
    }
