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
    if key == "se_ratio" and isinstance(value, dict) and value["value"]:
        # Its divisor, the real error, is the stated CV over the ratio. That CV is at least 0.05.
        return max(_STUDY_FIGURES[key], value["value"] ** 2 / 0.05)
    return _STUDY_FIGURES.get(key, outer)


def assert_kept(old, new, only=None):
    found = list(differences({key: old[key] for key in only or old}, new))
    assert not found, "\n".join(found[:20])


# The standard error of each summary of n independent normal draws, in their SD over sqrt(n): a
# median, a standard deviation, and the 2.5% and 97.5% points.
_MONTE_CARLO = {"abundance": 1.25, "estimate": 1.25, "se": 0.71, "lower": 2.67, "upper": 2.67}


def sampled_differences(old, new, effective_size):
    """The same for one posterior summary. On another processor a chain soon takes another path, so
    the two differ as independent samples do. Four standard errors of that are allowed."""
    for key in _MONTE_CARLO.keys() & old.keys():
        error = _MONTE_CARLO[key] * old["se"] * np.sqrt(2 / effective_size)
        if not abs(new[key] - old[key]) <= 4 * error:
            yield f"{key}: {old[key]} is now {new[key]}"
