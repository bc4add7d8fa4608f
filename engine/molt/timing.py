"""When seals molt: the report's discrete model of onset and duration.

A molt begins at the start of day j and ends exactly k days later. A survey is made at the end of
its day, so it finds the seal molting on days j to j + k - 2.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.numerics import Floats, Integers

# How far from 1 the rounding of a printed distribution can leave its sum.
_ROUNDING = 0.01
# A chance below this is no chance: a count divided by it means nothing.
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Timing:
    """`onset[j - 1]` is g_j, the chance of beginning on day j; `duration[k - 1]` is f_k."""

    onset: Floats
    duration: Floats

    def still_molting(self, days: Integers) -> Floats:
        """P(duration > t - j + 1): a row a survey day t, a column an onset day j."""
        outlasts = np.append(np.cumsum(self.duration[::-1])[::-1], 0.0)
        elapsed = days[:, None] - np.arange(len(self.onset))
        return np.where(elapsed >= 1, outlasts[np.clip(elapsed, 0, len(self.duration))], 0.0)

    def chance_molting(self, days: Integers) -> Floats:
        """The report's pi: the sum over j <= t of g_j P(duration > t - j + 1)."""
        chance = self.still_molting(days) @ self.onset
        return np.where(chance > _NEGLIGIBLE, chance, 0.0)

    def chance_molting_by_duration(self, days: Integers) -> Floats:
        """d pi / d f_k: the chance of a molt begun on days t - k + 2 to t, a column a k."""
        begun = np.append(0.0, np.cumsum(self.onset))
        earlier = days[:, None] - np.arange(len(self.duration))
        last = len(self.onset)
        return begun[np.minimum(days, last)][:, None] - begun[np.clip(earlier, 0, last)]

    def onset_days_between(self, after: Integers, through: Integers) -> Floats:
        """1 where an onset day (a column) lies in an interval (a row), and 0 elsewhere."""
        day = np.arange(1, len(self.onset) + 1)
        return ((day > after[:, None]) & (day <= through[:, None])).astype(float)


def onset_distribution(onset: pd.DataFrame | None) -> tuple[Floats, list[Notice]]:
    """The chance of beginning to molt on each day. It is never rescaled: see the warning."""
    if onset is None or onset.empty:
        raise InvalidInput([Fault("This estimator needs the `onset` table.", "onset")])
    first = onset["first_day"]
    last = onset["last_day"].fillna(first) if "last_day" in onset else first
    daily = np.zeros(int(last.max()))
    for start, end, probability in zip(first, last, onset["probability"], strict=True):
        daily[int(start) - 1 : int(end)] = probability
    total = daily.sum()
    if not _NEGLIGIBLE < total <= 1 + _ROUNDING:
        message = (
            f"The daily onset probabilities sum to {total:.4g}. The sum must be above 0 and at "
            "most 1. `probability` is that of each day of a row, not of the row as a whole."
        )
        raise InvalidInput([Fault(message, "onset", column="probability")])
    if total >= 1 - _ROUNDING:
        return daily, []
    message = (
        f"The daily onset probabilities sum to {total:.3g}. They are used as given: the other "
        f"{1 - total:.1%} of seals are taken to begin molting after the surveys. If every seal "
        f"begins on the days listed, multiply least squares estimates by {total:.3g}; a change in "
        "ratio is not affected."
    )
    return daily, [Notice("onset_incomplete", message)]


def duration_distribution(duration: pd.DataFrame | None) -> tuple[Floats, list[Notice]]:
    """The chance that a molt lasts 1, 2, ... days."""
    if duration is None or duration.empty:
        raise InvalidInput([Fault("This estimator needs the `duration` table.", "duration")])
    total = duration["probability"].sum()
    if abs(total - 1) > _ROUNDING:
        message = f"The duration probabilities sum to {total:.4g}. They must sum to 1."
        raise InvalidInput([Fault(message, "duration", column="probability")])
    chances = np.zeros(duration["days"].max())
    chances[duration["days"].to_numpy() - 1] = duration["probability"].to_numpy() / total
    message = f"The duration probabilities sum to {total:.6g}, and were rescaled to sum to 1."
    notices = [Notice("duration_rescaled", message)] if abs(total - 1) > 1e-6 else []
    return np.trim_zeros(chances, "b"), notices


def refuse_impossible_counts(surveys: pd.DataFrame, chance_molting: Floats) -> None:
    """Refuse molting seals on a day when the two distributions allow none."""
    molting = surveys["molting"].to_numpy()
    impossible = (molting > 0) & (chance_molting == 0)
    if impossible.any():
        message = "Seals were molting on a day when `onset` and `duration` give that no chance."
        raise NotEstimable(
            Fault(message, "surveys", int(row), "molting", str(count))
            for row, count in zip(surveys.index[impossible], molting[impossible], strict=True)
        )
