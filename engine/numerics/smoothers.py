"""The bases in which the log of the migration rate is drawn."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from engine.numerics import Floats

Smoother = Literal["thin_plate", "pspline"]

TERMS = 10
"""Each smoother's number of coefficients, which is mgcv's default."""

UNPENALISED = 2
"""A straight line is free. Its two columns come first, and each other has a penalty of 1."""

LEAST_PENALTY: dict[Smoother, float] = {"thin_plate": 1e-300, "pspline": 1e-3}
"""pygam's search stops here. Below it, a B-spline with no period under it is left to swing."""

_DENSE_KNOTS = 120


@dataclass(frozen=True)
class Basis:
    """The smoother's columns at the periods' mid-times, and at the middle of each day."""

    periods: Floats
    days: Floats


def make_basis(smoother: Smoother, times: Floats, days: Floats) -> Basis:
    centre, half = (times.max() + times.min()) / 2, np.ptp(times) / 2
    at = (np.concatenate([times, days]) - centre) / half
    columns, penalty = (_thin_plate if smoother == "thin_plate" else _pspline)(at[: len(times)], at)
    # Turn and scale the columns so that the penalty is the identity.
    strength, directions = np.linalg.eigh(penalty)
    penalised = slice(UNPENALISED - TERMS, None)
    wiggly = columns @ (directions[:, penalised] / np.sqrt(strength[penalised]))
    design = np.column_stack([np.ones_like(at), at, wiggly])
    return Basis(design[: len(times)], design[len(times) :])


def _thin_plate(times: Floats, at: Floats) -> tuple[Floats, Floats]:
    """The thin plate regression spline of Wood (2003), which is mgcv's `s(time)`.

    It keeps the leading eigenvectors of |ti - tj|^3 / 12, made orthogonal to a straight line.
    """
    knots = np.unique(times)
    if len(knots) <= _DENSE_KNOTS:
        values, vectors = np.linalg.eigh(np.abs(knots[:, None] - knots) ** 3 / 12)
        leading = np.argsort(-np.abs(values))[:TERMS]
        values, vectors = values[leading], vectors[:, leading]
    else:
        kernel = _CubicKernel(knots, knots)
        operator = LinearOperator((len(knots),) * 2, matvec=kernel.times, dtype=float)
        # A fixed start makes the result repeatable. This one is neither odd nor even.
        values, vectors = eigsh(operator, k=TERMS, v0=np.exp(knots), tol=1e-12)
    line = vectors.T @ np.column_stack([np.ones_like(knots), knots])
    free = np.linalg.qr(line, mode="complete").Q[:, UNPENALISED:]
    kernel = _CubicKernel(at, knots)
    columns = np.column_stack([kernel.times(vector) for vector in (vectors @ free).T])
    return columns, free.T * values @ free


class _CubicKernel:
    """The matrix |at_i - knot_j|^3 / 12, never formed.

    Expanding the cube turns a product with it into four running sums, so time and memory grow
    with the number of periods and not with its square. Unlike mgcv, this needs no cap on the knots.
    """

    def __init__(self, at: Floats, knots: Floats) -> None:
        powers = np.arange(4)[:, None]
        self._knot_powers = knots**powers
        self._factors = at ** (3 - powers) * np.array([[1], [-3], [3], [-1]]) / 12
        self._passed = np.searchsorted(knots, at)

    def times(self, vector: Floats) -> Floats:
        running = np.zeros((4, self._knot_powers.shape[1] + 1))
        np.cumsum(self._knot_powers * vector.ravel(), axis=1, out=running[:, 1:])
        signed = 2 * running.take(self._passed, axis=1) - running[:, -1:]
        return np.einsum("pi,pi->i", self._factors, signed)


def _pspline(times: Floats, at: Floats) -> tuple[Floats, Floats]:
    """pygam's cubic B-splines, with its penalty on their second differences.

    pygam has no quasi-Poisson family, so the fit itself is the one that both smoothers share.
    """
    from pygam.terms import SplineTerm

    term = SplineTerm(0, n_splines=TERMS, lam=1.0).compile(times[:, None])
    return term.build_columns(at[:, None]).toarray(), term.build_penalties().toarray()
