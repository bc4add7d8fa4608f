"""The score's matches, judged by the probabilities."""

import numpy as np
import pandas as pd

from engine.abundance.double_count.options import MatchingOptions
from engine.abundance.double_count.pairing.linking import link_with_parts
from engine.abundance.double_count.pairing.matching import pair_by_score, periods_of_pods
from engine.abundance.double_count.pairing.probability.pods import PossiblePods


class ScoreMatches:
    """What linking and matching by the score would make of the same sightings."""

    def __init__(
        self, sightings: pd.DataFrame, effort: pd.DataFrame, options: MatchingOptions
    ) -> None:
        linked, self._pod_of = link_with_parts(sightings, options)
        seen_by = pair_by_score(linked, options)
        seen_by = seen_by[(seen_by >= 0).all(axis=1)]
        seen_by = seen_by[(periods_of_pods(linked, seen_by, effort) >= 0).all(axis=1)]
        self._partner, self._season = np.full(len(linked), -1), linked["season"].to_numpy()
        self._partner[seen_by[:, 0]] = seen_by[:, 1]

    def judge(self, season: int, pods: PossiblePods) -> tuple[int, float]:
        """The score's matches, and how many are expected to have no whale in common."""
        pods = pods[pods.seen_by_both]
        linked = self._pod_of[np.where(pods.parts >= 0, pods.parts, pods.parts[:, :, :1])]
        agrees = (self._partner[linked[:, 0, :, None]] == linked[:, 1, None, :]).any(axis=2)
        agrees[:, 1] &= linked[:, 0, 0] != linked[:, 0, 1]
        support = (agrees * pods.probability[:, None]).ravel()
        true = np.minimum(np.bincount(linked[:, 0].ravel(), support), 1).sum()
        matches = int((self._partner[self._season == season] >= 0).sum())
        return matches, float(matches - true)
