"""Every limit on the size of an input and of a computation."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields
from typing import Annotated

from engine.core.problems import Fault, Refusal

_MIB = 2**20


class LimitExceeded(Refusal):
    """The input is larger than a limit allows."""


@dataclass(frozen=True)
class Limits:
    """Each default lies above ten times the 23-season survey, with its derived tables."""

    body_bytes: Annotated[
        int, "The bytes of a request's body as it is sent, or of a file on disk."
    ] = 320 * _MIB
    decompressed_bytes: Annotated[
        int,
        "The bytes of a gzipped body or a zip file once it is unpacked, or of all the field logs"
        " in an import.",
    ] = 320 * _MIB
    workbook_bytes: Annotated[
        int,
        "The bytes of a whole workbook once it is unpacked, with the text that an ods file repeats."
        " An xlsx file's shared texts may take an eighth of that, and its styles a 64th. A workbook"
        " may have at most 10,000 sheets.",
    ] = 320 * _MIB
    json_depth: Annotated[int, "The levels of nesting in JSON."] = 32
    rows: Annotated[
        int,
        "The rows in a table, or the filled rows after the first in a sheet that is read. A JSON"
        " body may hold twice as many objects and lists in all.",
    ] = 1_000_000
    columns: Annotated[int, "The columns in a table, or in a sheet that is read."] = 200
    cells: Annotated[
        int,
        "The cells in a table. A JSON body, or the sheets that are read of an xls or ods file,"
        " may hold twice as many in all. A cell that is only formatted does not count.",
    ] = 12_000_000
    cell_characters: Annotated[int, "The characters in a cell."] = 10_000
    seasons: Annotated[int, "The seasons in a survey, or in all the series of a record."] = 500
    observers: Annotated[int, "The observers in a survey, and the entries in a mapping."] = 2_000
    observers_per_season: Annotated[int, "The observers in one season."] = 200
    pods_per_day: Annotated[int, "The pods in one day, at both stations together."] = 5_000
    periods_per_season: Annotated[int, "The periods in one season, at both stations together."] = (
        20_000
    )
    simulated_seasons: Annotated[int, "The seasons in a simulation."] = 500
    simulated_whales: Annotated[int, "The whales in a simulation, over all its seasons."] = (
        10_000_000
    )
    sensitivity_runs: Annotated[int, "The runs in a sensitivity analysis."] = 200
    log_lines: Annotated[int, "The lines of all the field logs in an import."] = 500_000
    shifts: Annotated[int, "The usable shifts in an N-mixture fit."] = 20_000
    draws: Annotated[int, "The draws that an N-mixture fit takes from its posterior."] = 20_000
    candidate_pairs: Annotated[
        int,
        "The pairs of sightings within half an hour of each other, over all seasons, when pods"
        " are matched by probability.",
    ] = 5_000_000
    coefficients: Annotated[
        int, "The coefficients of an N-mixture model, which has 16 a season and one an observer."
    ] = 2_500
    paired_whales: Annotated[
        int, "The whales in an N-mixture fit's shifts that both stations counted."
    ] = 100_000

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
