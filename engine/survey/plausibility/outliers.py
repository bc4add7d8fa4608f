"""Values that look like marks for a missing value, or that lie far beyond the rest."""

import numpy as np

from engine.numerics import Booleans, Floats, Integers
from engine.survey.plausibility.counts import WORST_USABLE
from engine.survey.plausibility.evidence import surprise_of_share

_SIZE_MARKS = (9, 99, 999)
DISTANCE_MARKS = (9, 9.9, 9.99, 99, 99.9, 99.99, 999, 999.9, 9999)
_BEAUFORT_MARK = 9
# The largest pod in 23 seasons of gray whales, and the most that the model allows by default.
_LARGEST_USUAL_POD = 20
_TIMES_THE_QUARTILE = 8
# One pod among at least this many is outlying if it holds this share of their whales.
_MANY_PODS, _LARGE_SHARE = 100, 0.1
_SURPRISE = 7


def outlying_sizes(sizes: Integers) -> Booleans:
    """Sizes far above the upper quartile, with a large share of the whales, or heaped on a mark."""
    outlying = _is_heaped(sizes, _SIZE_MARKS)
    if sizes.max(initial=0) > _LARGEST_USUAL_POD:
        outlying |= sizes > max(_LARGEST_USUAL_POD, _fence(sizes))
    if len(sizes) >= _MANY_PODS:
        outlying |= sizes >= _LARGE_SHARE * sizes.sum()
    return outlying


def marked_distances(distances: Floats) -> Booleans:
    """Distances of all nines that lie far above the upper quartile, or are heaped."""
    is_mark = distances >= DISTANCE_MARKS[0]
    is_mark[is_mark] = (distances[is_mark, None] == DISTANCE_MARKS).any(axis=1)
    if not is_mark.any():
        return is_mark
    others = distances[~np.isnan(distances) & ~is_mark]
    is_far = distances > (_fence(others) if len(others) else 0)
    return is_mark & (is_far | _is_heaped(distances, DISTANCE_MARKS))


def marked_beaufort(beaufort: Floats) -> Booleans:
    """Nines, in time order, that come straight out of a usable sea and go straight back to one.

    A real gale builds or dies down through the forces between. One such nine is let pass.
    """
    is_mark = beaufort == _BEAUFORT_MARK
    if not is_mark.any():
        return is_mark
    marks, others = np.flatnonzero(is_mark), np.flatnonzero(~is_mark)
    is_rough = np.concatenate([[False], beaufort[others] > WORST_USABLE, [False]])
    following = np.searchsorted(others, marks)
    is_sudden = ~is_rough[following] & ~is_rough[following + 1]
    return is_mark & (is_sudden.sum() >= max(2, len(marks) / 2))


def _fence(values: Floats | Integers) -> float:
    return _TIMES_THE_QUARTILE * float(np.quantile(values, 0.75, method="lower"))


def _is_heaped(values: Floats | Integers, marks: tuple[float, ...]) -> Booleans:
    """In a falling tail, a value is rarer than those in the quarter below it taken together."""
    heaped = np.zeros(len(values), dtype=bool)
    largest = np.fmax.reduce(values, initial=0)
    for mark in (mark for mark in marks if mark <= largest):
        is_mark = values == mark
        near = int(((values >= 0.75 * mark) & (values <= mark)).sum())
        if surprise_of_share(int(is_mark.sum()), near, 1 / 3) >= _SURPRISE:
            heaped |= is_mark
    return heaped
