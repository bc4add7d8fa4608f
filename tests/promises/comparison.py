"""Whether a result is the one that a release recorded, perhaps on another kind of processor.

Processors round differently, and a numerical derivative magnifies that. So each number is held to
a millionth of its own scale. For most, abundances among them, that is the number itself.
"""

import numpy as np

PRECISION = 1e-6
# Words may be bettered, and an optimiser's path depends on the machine.
FREE = {"warnings", "version", "convergence"}


def _of_its_variances(matrix):
    """A covariance near zero is a difference of terms as large as the two variances."""
    deviation = np.sqrt(np.abs(np.diag(matrix)))
    return np.outer(deviation, deviation)


def _of_the_largest(derivatives):
    """One system of equations gives them all, so they share its rounding."""
    return np.full(derivatives.shape, np.abs(derivatives).max())


_MATRICES = {"covariance": _of_its_variances, "calibration_response": _of_the_largest}
# A bias is a share of the truth, and that is its scale, however near zero it comes. The other two
# are ratios of errors, and the errors of three surveys can be a hundredth of their abundances.
_STUDY_FIGURES = {"bias": 1.0, "se_ratio": 100.0, "z_spread": 100.0}


def differences(old, new, path="", scale=0.0):
    """Where `new` lacks or changes something of `old`. It may add to it."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old.keys() - FREE:
            inner = _scale(key, old[key], scale)
            yield from differences(old[key], new.get(key, "missing"), f"{path}.{key}", inner)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for place, pair in enumerate(zip(old, new, strict=True)):
            inner = scale[place] if isinstance(scale, np.ndarray) else scale
            yield from differences(*pair, f"{path}[{place}]", inner)
    elif isinstance(old, float) and isinstance(new, float | int):
        if not abs(new - old) <= max(PRECISION * max(abs(old), scale), 1e-9):
            yield f"{path}: {old} is now {new}"
    elif old != new:
        yield f"{path}: {old!r:.80} is now {new!r:.80}"


def _scale(key, value, outer):
    if key in _MATRICES and isinstance(value, list) and np.size(value):
        return _MATRICES[key](np.array(value))
    return _STUDY_FIGURES.get(key, outer)


def assert_kept(old, new, only=None):
    found = list(differences({key: old[key] for key in only or old}, new))
    assert not found, "\n".join(found[:20])
