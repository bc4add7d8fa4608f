"""The covariance of a series' seasons, which every estimator gives in this one form."""

from dataclasses import dataclass, field
from typing import Annotated

import numpy as np

from engine.core.declared import Matrix, Year


def correlation(covariance: Matrix) -> Matrix:
    """The correlation matrix. A quantity with no variance is uncorrelated with the rest."""
    deviation = np.sqrt(np.diag(covariance))
    deviation = np.where(deviation > 0, deviation, 1.0)
    result = covariance / np.outer(deviation, deviation)
    np.fill_diagonal(result, 1.0)
    return result


def _left_out() -> Matrix:
    return np.empty((0, 0))


@dataclass(frozen=True)
class Covariance:
    """Seasons covary through the errors that they share. Left out, `correlation` is computed."""

    seasons: Annotated[
        tuple[Year, ...], "The seasons that have an abundance, in the order of the rows."
    ]
    matrix: Annotated[Matrix, "In whales squared."]
    log_matrix: Annotated[
        Matrix,
        "Of the log abundances: log(1 + V_ij / (N_i N_j)), or in a posterior that of its draws.",
    ] = field(default_factory=_left_out)
    correlation: Annotated[Matrix, "Of the abundances."] = field(default_factory=_left_out)

    def __post_init__(self) -> None:
        if not np.size(self.correlation):
            object.__setattr__(self, "correlation", correlation(self.matrix))
