"""The same counts in two series of a record, which neither series can know of."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from engine.assessment.overlap import SameCounts
from engine.assessment.record import Member
from engine.survey.plausibility.copies import find_copies
from engine.survey.plausibility.counts import station_counts
from service.jobs import datasets


def same_counts(series: Sequence[Mapping[str, Any]], members: Sequence[Member]) -> SameCounts:
    """`members` were made from the loaded `series`. Only the seasons that they keep are judged."""
    kept = {m.name: set(filter(m.keeps, m.estimates.covariance.seasons)) for m in members}
    digests = {
        member.name: each.get("provenance", {}).get("input_sha256")
        or member.estimates.provenance.input_sha256
        for each, member in zip(series, members, strict=True)
    }
    of_one_input = {
        (one, other): (min(shared), min(shared))
        for one, other in combinations(kept, 2)
        if digests[one] and digests[one] == digests[other] and (shared := kept[one] & kept[other])
    }
    surveys = [each for each in series if "estimator" in each]
    return of_one_input | (_copied_pods(surveys, kept) if len(surveys) > 1 else {})


def _copied_pods(
    surveys: Sequence[Mapping[str, Any]], kept: Mapping[str, set[int]]
) -> dict[tuple[str, str], tuple[int, int]]:
    """Runs of pods that stand in two surveys, under any season, day or station."""
    counts, owner = [], {}
    for survey in surveys:
        frames = datasets.resolve(survey).frames
        for count in station_counts(frames, np.full(len(frames["sightings"]), -1)):
            if count.table == "sightings" and count.season in kept[survey["name"]]:
                counts.append(count)
                owner[id(count)] = survey["name"]
    return {
        (owner[id(copy.source)], owner[id(copy.count)]): (copy.source.season, copy.count.season)
        for copy in reversed(find_copies(counts))
    }
