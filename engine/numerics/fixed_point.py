"""The fixed point of a slowly converging iteration, such as EM."""

from collections.abc import Callable

import numpy as np

from engine.numerics import Floats

_MEMORY = 4
_ACCELERATED_STEPS = 60
_LONGEST_LEAP = 0.3


def settle(
    step: Callable[[Floats], Floats], start: Floats, tolerance: float, most_steps: int = 600
) -> tuple[Floats, int] | None:
    """A state that `step` moves by less than `tolerance`, and the steps taken. None if none is met.

    Anderson's (1965) mixing extrapolates from the last few steps. It can wander where the plain
    iteration would not, so it forgets them when a step grows, and is given up if it takes long.
    """
    state = start
    results: list[Floats] = []
    moves: list[Floats] = []
    for count in range(1, most_steps + 1):
        result = step(state)
        move = result - state
        if not np.isfinite(move).all():
            return None
        if np.abs(move).max() < tolerance:
            return state, count
        if count > _ACCELERATED_STEPS or (moves and move @ move > moves[-1] @ moves[-1]):
            results, moves = [], []
        results, moves = [*results[-_MEMORY:], result], [*moves[-_MEMORY:], move]
        state = result
        if len(moves) > 1:
            mix = np.linalg.lstsq(np.diff(moves, axis=0).T, move, rcond=1e-6)[0]
            leap = mix @ np.diff(results, axis=0)
            state = result - leap / max(1, np.abs(leap).max() / _LONGEST_LEAP)
    return None
