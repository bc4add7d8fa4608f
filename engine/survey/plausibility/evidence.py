"""Measures of evidence that several checks share. A surprise is a log likelihood ratio."""

import math

import numpy as np

from engine.numerics import Integers


def surprise_of_share(part: int, total: int, share: float) -> float:
    """How strongly `part` out of `total` says that its chance is above `share` (binomial)."""
    if part <= share * total:
        return 0.0
    terms = (part, share * total), (total - part, (1 - share) * total)
    return sum(count * math.log(count / expected) for count, expected in terms if count)


def best_run(gain: Integers) -> tuple[slice, int]:
    """The shortest run of rows, and the column, with the greatest sum."""
    total = np.zeros((len(gain) + 1, gain.shape[1]), dtype=gain.dtype)
    np.cumsum(gain, axis=0, out=total[1:])
    rise = total - np.minimum.accumulate(total)
    stop, column = divmod(int(rise.argmax()), gain.shape[1])
    return slice(stop - int(total[stop::-1, column].argmin()), stop), column
