"""Hamiltonian Monte Carlo, with all the chains moved at once.

A position is a column, so one call of the density serves every chain. The target should be near a
standard normal in shape; `engine.numerics.hierarchy` makes a hierarchical model so.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from engine.numerics import Booleans, Floats

Density = Callable[[Floats], tuple[Floats, Floats]]
"""From positions [parameter, chain] to each chain's log density, and its gradient."""

_WARM_UP = 150
_RESCALE_AFTER = (50, 100)
_ACCEPTANCE = 0.85
# A standard normal forgets where it was after a quarter of its period, which is pi / 2.
_DURATIONS = (1.0, 3.0)
_MOST_STEPS = 60
_DIVERGENT_ENERGY = 1000.0


@dataclass(frozen=True)
class Chains:
    """`draws` is [parameter, chain, draw]. A divergence is a path that the steps could not
    follow, which shows a region that the chains may have missed."""

    draws: Floats
    divergences: int


class _State(NamedTuple):
    position: Floats
    value: Floats
    gradient: Floats


def sample(
    density: Density,
    start: Floats,
    length: int,
    random: Generator,
    progress: Callable[[float], None] = lambda _: None,
) -> Chains:
    """`length` draws from each chain, after a warm-up. `start` has a column for each chain."""
    draws = np.empty((*start.shape, length))
    divergences, moves = 0, _WARM_UP + length
    # A path may overflow. Its end is then refused, and counted as a divergence.
    with np.errstate(all="ignore"):
        state, scale, step = _warm_up(density, start, random, lambda done: progress(done / moves))
        for index in range(length):
            progress((_WARM_UP + index) / moves)
            state, _, diverged = _transition(density, state, scale, step, random)
            draws[:, :, index] = state.position
            divergences += int(diverged.sum())
    return Chains(draws, divergences)


def _warm_up(
    density: Density, start: Floats, random: Generator, tell: Callable[[int], None]
) -> tuple[_State, Floats, Floats]:
    """Learn each parameter's scale, and the size of a step.

    Until the end each chain has a step of its own, so that one that starts badly can get away.
    """
    state, scale = _State(start, *density(start)), np.ones((len(start), 1))
    log_step = np.full(state.value.shape, math.log(0.2))
    positions: list[Floats] = []
    log_steps: list[Floats] = []
    for done in range(1, _WARM_UP + 1):
        state, acceptance, _ = _transition(density, state, scale, np.exp(log_step), random)
        log_step = log_step + (acceptance - _ACCEPTANCE) / math.sqrt(len(log_steps) + 1)
        tell(done)
        positions.append(state.position)
        log_steps.append(log_step)
        if done in _RESCALE_AFTER:
            spread = np.hstack(positions[done // 3 :]).std(axis=1, keepdims=True)
            scale = np.where(spread > 0, spread, scale)
            log_steps = []
    settled = np.median(log_steps[len(log_steps) // 3 :])
    return state, scale, np.full(log_step.shape, math.exp(settled))


def _transition(
    density: Density, state: _State, scale: Floats, step: Floats, random: Generator
) -> tuple[_State, Floats, Booleans]:
    """One leapfrog path and its Metropolis test: the new state, its chance, and any divergence."""
    steps = min(math.ceil(random.uniform(*_DURATIONS) / np.median(step)), _MOST_STEPS)
    # Now and then a step is short enough for a place that is more sharply curved than most.
    stride = scale * (step * random.uniform(0.6, 1.2, len(step)))
    momentum = random.standard_normal(state.position.shape)
    energy = (momentum**2).sum(axis=0) / 2 - state.value
    position, value, gradient = state
    for index in range(steps):
        momentum += (stride if index else stride / 2) * gradient
        position = position + stride * momentum
        value, gradient = density(position)
    momentum += stride / 2 * gradient
    error = (momentum**2).sum(axis=0) / 2 - value - energy
    error[np.isnan(error)] = np.inf
    acceptance = np.exp(-np.maximum(error, 0))
    accepted = random.random(len(step)) < acceptance
    moved = zip((position, value, gradient), state, strict=True)
    state = _State(*(np.where(accepted, new, old) for new, old in moved))
    return state, acceptance, error > _DIVERGENT_ENERGY
