"""Join one station's sightings that are probably parts of one pod."""

from itertools import groupby
from operator import itemgetter

import numpy as np
import pandas as pd

from engine.abundance.double_count.options import MatchingOptions
from engine.abundance.double_count.pairing.proximity import Pods, by_day, close_pairs, score
from engine.numerics import Floats, Integers
from engine.survey.periods import DAY, MINUTE, is_primary


def link(sightings: pd.DataFrame, options: MatchingOptions) -> pd.DataFrame:
    """One row a linked pod (Laake et al. 2009, Appendix), each station and day on its own.

    A pod has its sightings' mean time and distance, their summed size, and the other fields of
    the earliest. `parts` counts its sightings.
    """
    return link_with_parts(sightings, options)[0]


def link_with_parts(
    sightings: pd.DataFrame, options: MatchingOptions
) -> tuple[pd.DataFrame, Integers]:
    """The linked pods, and the position among them of each sighting's pod."""
    sightings = _break_ties(sightings.reset_index(drop=True))
    pods = by_day(sightings, apart=(~is_primary(sightings)).astype(int))
    group = _cliques if options.linking == "clique" else _closest_first
    leader, weight = group(pods, options)
    leaders, pod = np.unique(leader, return_inverse=True)
    delay = np.bincount(pod, weight * (pods.time - pods.time[leader]))
    linked = sightings.iloc[pods.rows[leaders]].assign(
        time=(pods.time[leaders] + np.rint(delay).astype(int)).view("datetime64[us]"),
        distance_km=np.bincount(pod, weight * pods.distance).astype(float),
        pod_size=np.bincount(pod, pods.size).astype(int),
        parts=np.bincount(pod),
    )
    pod_of = np.empty(len(pod), dtype=int)
    pod_of[sightings.index.to_numpy()[pods.rows]] = pod
    return linked.set_axis(pd.RangeIndex(1, len(linked) + 1)), pod_of


def _break_ties(sightings: pd.DataFrame) -> pd.DataFrame:
    """Order rows that agree in time, distance and size, so that row order cannot matter."""
    others = ["period", "visibility", "beaufort", "solo", "observer"]
    tied = sightings.duplicated(["time", "distance_km", "pod_size"], keep=False)
    if not tied.any():
        return sightings
    ordered = sightings[tied].sort_values(["time", *(name for name in others if name in sightings)])
    return pd.concat([sightings[~tied], ordered])


def _cliques(pods: Pods, options: MatchingOptions) -> tuple[Integers, Floats]:
    """Each sighting's earliest companion, and its weight in their mean, by the archive's rule.

    That rule cuts the highest-scoring join of a connected group, and any that tie with it, until
    every part is fully joined. Adding the joins from the lowest up meets the same groups in
    reverse, in a single pass.
    """
    first, second, scores = close_pairs(pods, options.link_cutoff, options)
    joined = (scores > 0) & (scores < options.link_cutoff)
    first, second, scores = first[joined], second[joined], scores[joined]
    leader = np.arange(len(pods.time))
    connected: dict[int, list[int]] = {}
    joins: dict[int, int] = {}
    ranked = sorted(zip(scores.tolist(), first.tolist(), second.tolist(), strict=True))
    for _, equal in groupby(ranked, key=itemgetter(0)):
        touched = []
        for _, one, other in equal:
            group, rest = connected.setdefault(one, [one]), connected.setdefault(other, [other])
            joins[group[0]] = joins.get(group[0], 0) + 1
            if rest is not group:
                joins[group[0]] += joins.pop(rest[0], 0)
                group += rest
                connected.update(dict.fromkeys(rest, group))
            touched.append(one)
        for group in map(connected.__getitem__, touched):
            if joins[group[0]] == len(group) * (len(group) - 1) // 2:
                leader[group] = min(group)
    return leader, 1 / np.bincount(leader)[leader]


def _closest_first(pods: Pods, options: MatchingOptions) -> tuple[Integers, Floats]:
    """The same by the memorandum's rule: replace the closest pair by its average, and repeat."""
    leader, weight = np.arange(len(pods.time)), np.ones(len(pods.time))
    first, _, _ = close_pairs(pods, options.link_cutoff, options)
    # An average lies between its parts, so nothing merges across a gap that is too long.
    gap = options.time_weight * np.diff(pods.time) / MINUTE > options.link_cutoff
    run = np.concatenate([[0], np.cumsum(gap | (np.diff(pods.day) != 0))])
    for each in np.unique(run[first]):
        members = np.arange(*np.searchsorted(run, [each, each + 1]))
        minutes, distance = pods.time[members] % DAY / MINUTE, pods.distance[members]
        scale = pods.day_scale[members[0]]
        scores = score(minutes[:, None] - minutes, distance[:, None], distance, scale, options)
        np.fill_diagonal(scores, np.inf)
        while scores.min() < options.link_cutoff:
            kept, gone = divmod(int(scores.argmin()), len(members))
            merged = members[np.isin(leader[members], members[[kept, gone]])]
            leader[merged] = members[kept]
            weight[merged] /= 2
            minutes[kept] = (minutes[kept] + minutes[gone]) / 2
            distance[kept] = (distance[kept] + distance[gone]) / 2
            fresh = score(minutes - minutes[kept], distance, distance[kept], scale, options)
            scores[kept] = scores[:, kept] = np.where(np.isinf(scores[kept]), np.inf, fresh)
            scores[gone] = scores[:, gone] = np.inf
    return leader, weight
