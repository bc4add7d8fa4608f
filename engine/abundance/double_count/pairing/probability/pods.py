"""The pods that the sightings may be of, and the records that the detection fit reads."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.abundance.double_count.pairing.matching import records_in_periods
from engine.abundance.double_count.pairing.probability.learning import Posterior
from engine.numerics import Booleans, Floats, Integers
from engine.survey.periods import microseconds

_LEAST_PROBABILITY = 0.02


@dataclass(frozen=True)
class PossiblePods:
    """Every pod that the sightings may be of. `parts` is [pod, station, 2]: the positions of the
    station's one or two sightings of it, or -1. `period` is [pod, station]."""

    parts: Integers
    period: Integers
    probability: Floats
    doubt: Floats

    @classmethod
    def joined(cls, seasons: list["PossiblePods"]) -> "PossiblePods":
        none = np.zeros((0, 2, 2), dtype=int), np.zeros((0, 2), dtype=int), np.zeros(0), np.zeros(0)
        columns = zip(none, *(vars(each).values() for each in seasons), strict=True)
        return cls(*map(np.concatenate, columns))

    @property
    def seen_by_both(self) -> Booleans:
        return (self.parts[:, 0, 0] >= 0) & (self.parts[:, 1, 0] >= 0)

    @property
    def is_split(self) -> Booleans:
        return (self.parts[:, 0, 1] >= 0) | (self.parts[:, 1, 1] >= 0)

    def __getitem__(self, rows: Booleans | Integers) -> "PossiblePods":
        return PossiblePods(*(each[rows] for each in vars(self).values()))


def possible_pods(learnt: Posterior, rows: list[Integers], periods: list[Integers]) -> PossiblePods:
    """The pods of one sighting, then of a pair, then of a split. A pod that the primary saw is in
    the periods of that sighting."""
    ends, none = learnt.candidates.ends, np.full((1, 2, 2), -1)
    alone = [none.repeat(len(each), axis=0) for each in rows]
    pairs = none.repeat(len(ends[0]), axis=0)
    for k in (0, 1):
        alone[k][:, k, 0], pairs[:, k, 0] = rows[k], rows[k][ends[k]]
    parts, period = [*alone, pairs], [*periods, periods[0][ends[0]]]
    for k, each in enumerate(learnt.candidates.splits):
        parts.append(pairs[each.one])
        parts[-1][:, k, 1] = pairs[each.other, k, 0]
        period.append(period[2][each.one])
    probability, doubt = np.minimum(learnt.probability, 1), learnt.doubt
    return PossiblePods(np.concatenate(parts), np.concatenate(period), probability, doubt)


def likely(pods: PossiblePods) -> PossiblePods:
    """Drop the many pods that are most unlikely, and keep each capture history's expected count.

    Their probability is shared among the other pods of that history, in proportion to p (1 - p).
    """
    history, kept = (pods.parts[:, :, 0] >= 0) @ [1, 2], pods.probability >= _LEAST_PROBABILITY
    variance = kept * pods.probability * (1 - pods.probability)
    # No pod gains more than p (1 - p), or its probability could pass 1. Any excess is dropped.
    divisor = np.maximum(
        np.bincount(history, variance), np.bincount(history, ~kept * pods.probability)
    )
    share = variance / np.maximum(divisor, 1e-300)[history]
    probability, doubt = (
        each + share * np.bincount(history, ~kept * each)[history]
        for each in (pods.probability, pods.doubt)
    )
    return replace(pods, probability=probability, doubt=doubt)[kept]


def pod_records(sightings: pd.DataFrame, pods: PossiblePods, effort: pd.DataFrame) -> pd.DataFrame:
    """A split pod counts half as the one pod that one station saw, and half as the other's two.

    The count is made of sightings as they stand, so detection must be theirs too. As one pod, the
    parts have their mean time and distance and their summed size. As two, they share out the size
    that the other station gave.
    """
    split = pods.is_split
    view = np.concatenate([np.zeros(len(split), dtype=int), np.repeat([1, 2], split.sum())])
    source = np.concatenate([np.arange(len(split)), *[np.flatnonzero(split)] * 2])
    order = np.argsort(source, kind="stable")
    pods, view, weight = pods[source[order]], view[order], 1 - split[source[order]] / 2

    seen, two = pods.parts[:, :, 0] >= 0, pods.parts[:, :, 1] >= 0
    first = np.where(seen, pods.parts[:, :, 0], pods.parts[:, ::-1, 0])
    last = np.where(two, pods.parts[:, :, 1], first)
    size = sightings["pod_size"].to_numpy()
    whole = size[first] + two * size[last]
    first, last = (
        np.where(view[:, None] == 2, last, first),
        np.where(view[:, None] == 1, first, last),
    )
    share = np.where(two & (view[:, None] > 0), size[first] / whole, 1).min(axis=1, keepdims=True)
    time, distance = microseconds(sightings["time"]), sightings["distance_km"].to_numpy()
    columns = {
        "season": sightings["season"].to_numpy()[first],
        "time": ((time[first] + time[last]) // 2).view("datetime64[us]"),
        "distance_km": (distance[first] + distance[last]) / 2,
        "pod_size": np.maximum(np.rint(share * whole), 1).astype(int),
    }
    order = np.lexsort((columns["time"][:, 0], columns["season"][:, 0]))
    own = pd.DataFrame({name: each.ravel() for name, each in columns.items()})
    seen_by = np.where(seen, np.arange(seen.size).reshape(-1, 2), -1)
    return records_in_periods(own, seen_by[order], effort, pods.period[order]).assign(
        probability=(weight * pods.probability)[order].repeat(2),
        doubt=(weight * pods.doubt)[order].repeat(2),
    )
