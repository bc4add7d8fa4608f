"""What can go wrong: a notice travels with a result, a refusal replaces it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    """A warning that the reader of a result must see. `code` is stable; `message` is prose."""

    code: str
    message: str
    season: int | None = None


@dataclass(frozen=True)
class Fault:
    """One reason for a refusal. `row` counts a table's data rows from 1."""

    message: str
    table: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None
    season: int | None = None


class Refusal(ValueError):
    """No result can be given. `count` exceeds `len(faults)` where the list was capped."""

    def __init__(self, faults: str | Iterable[Fault], count: int | None = None) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        self.count = len(self.faults) if count is None else count
        super().__init__(self.faults, self.count)

    def __str__(self) -> str:
        return " ".join(fault.message for fault in self.faults)


class InvalidInput(Refusal):
    """The input breaks a stated rule."""


class NotEstimable(Refusal):
    """The input is valid, but cannot support the model."""
