"""What can go wrong: a notice travels with a result, a refusal replaces it."""

from collections.abc import Iterable
from dataclasses import dataclass

from engine.core.warning_codes import Severity, severity_of


@dataclass(frozen=True)
class Notice:
    """A warning that the reader of a result must see. `code` is stable; `message` is prose.

    `severity` is the code's usual one, unless another is given for what it can do to this result.
    """

    code: str
    message: str
    season: int | None = None
    severity: Severity = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        object.__setattr__(self, "severity", self.severity or severity_of(self.code))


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
    """No result can be given. `count` exceeds `len(faults)` where the list was capped.

    `warnings` are those of the input, which often hold the cause.
    """

    summary: str | None = None
    """Text to show in place of the faults' bare messages."""

    def __init__(
        self,
        faults: str | Iterable[Fault],
        count: int | None = None,
        warnings: Iterable[Notice] = (),
    ) -> None:
        self.warnings = tuple(warnings)
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        self.count = len(self.faults) if count is None else count
        super().__init__(self.faults, self.count)

    def __str__(self) -> str:
        return self.summary or " ".join(fault.message for fault in self.faults)


class InvalidInput(Refusal):
    """The input breaks a stated rule."""


class NotEstimable(Refusal):
    """The input is valid, but cannot support the model."""
