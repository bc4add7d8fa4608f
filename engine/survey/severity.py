"""A flaw of a survey is serious only for an estimate that uses what it spoils."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.core.problems import Notice
from engine.core.warning_codes import severity_of

Use = Literal[
    "second_station", "shift_counts", "matching", "score_matching", "distances", "calibration"
]
"""What only some estimates rest on. The second station is compared with the first by each shift's
count, or by matching their pods. An estimator's options list theirs as `uses`."""

_HARMLESS = "This estimate does not depend on that, or allows for it."


@dataclass(frozen=True)
class Flaw(Notice):
    """A warning about a survey that can harm only the estimates that use one of `spoils`."""

    spoils: tuple[Use, ...] = ()


def graded(notices: Iterable[Notice], options: object) -> tuple[Notice, ...]:
    """Each flaw with its code's severity if it can reach this estimate, and otherwise as a note.

    Options that do not list their `uses` are taken to use everything.
    """
    uses: frozenset[Use] | None = getattr(options, "uses", None)

    def grade(flaw: Flaw) -> Notice:
        if uses is None or uses.intersection(flaw.spoils):
            return Notice(flaw.code, flaw.message, flaw.season, severity_of(flaw.code))
        return Notice(flaw.code, f"{flaw.message} {_HARMLESS}", flaw.season, "note")

    return tuple(grade(each) if isinstance(each, Flaw) else each for each in notices)
