"""Every limit on the size of an input and of a computation."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields

from engine.core.problems import Fault, Refusal

_MIB = 2**20


class LimitExceeded(Refusal):
    """The input is larger than a limit allows."""


@dataclass(frozen=True)
class Limits:
    """Each default lies above ten times the 23-season survey, with its derived tables."""

    body_bytes: int = 320 * _MIB
    decompressed_bytes: int = 320 * _MIB
    workbook_bytes: int = 320 * _MIB  # the parts of an xlsx file, once unzipped
    json_depth: int = 32
    rows: int = 1_000_000  # in one table, as are the next two
    columns: int = 200
    cells: int = 12_000_000
    cell_characters: int = 10_000
    seasons: int = 500
    observers: int = 2_000
    observers_per_season: int = 200
    pods_per_day: int = 5_000
    periods_per_season: int = 20_000
    simulated_seasons: int = 500
    simulated_whales: int = 10_000_000  # over all seasons
    sensitivity_runs: int = 200
    log_lines: int = 500_000
    shifts: int = 20_000
    draws: int = 20_000
    candidate_pairs: int = 5_000_000
    coefficients: int = 2_500
    paired_whales: int = 100_000

    def __post_init__(self) -> None:
        for field in fields(self):
            if getattr(self, field.name) < 1:
                raise ValueError(f"The limit {field.name} must be at least 1.")

    def enforce(
        self, name: str, size: int, what: str, table: str | None = None, season: int | None = None
    ) -> None:
        """Refuse if `size` is past the limit called `name`. `what` is a plural: "rows"."""
        limit = getattr(self, name)
        if size > limit:
            message = f"Too many {what}: the limit ({name}) is {limit:,}."
            raise LimitExceeded([Fault(message, table, value=str(size), season=season)])


_DEFAULT = Limits()
_in_force: ContextVar[Limits] = ContextVar("limits", default=_DEFAULT)


def current() -> Limits:
    """The limits in force."""
    return _in_force.get()


@contextmanager
def applied(limits: Limits) -> Iterator[None]:
    """Put `limits` in force within a `with` block, in this thread."""
    token = _in_force.set(limits)
    try:
        yield
    finally:
        _in_force.reset(token)
