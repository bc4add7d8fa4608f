"""Field logs that were given as a survey are refused as what they are."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path

from engine.core.problems import Fault, InvalidInput, Refusal
from schemas.readers import UnreadableFile, Upload
from schemas.tables.raw import shown

# A clone's notes and scripts come before its logs, and a wrong folder may be a whole disk.
_MOST_FILES = 2000


@contextmanager
def naming_logs(given: Path | Iterable[Upload]) -> Iterator[None]:
    """Where the block finds no effort table among these files, and they hold a log, say so."""
    try:
        yield
    except (InvalidInput, UnreadableFile) as refusal:
        if not _lacks_effort(refusal) or (log := _first_log(given)) is None:
            raise
        message = (
            f"These are field logs, such as {shown(log)}, and not a survey's tables. Import them"
            " first, with `shorecount import granite-canyon LOGS FOLDER`, with import_logs in"
            " Python or sc_import_logs in R, or at /v1/import/granite-canyon."
        )
        raise InvalidInput([Fault(message)]) from refusal


def _lacks_effort(refusal: Refusal) -> bool:
    """Whether that table is missing, or the faults are only of the files that should hold it."""
    return all(fault.table is None for fault in refusal.faults) or any(
        fault.message.startswith("The table effort is missing") for fault in refusal.faults
    )


def _first_log(given: Path | Iterable[Upload]) -> str | None:
    from schemas.importers.granite_canyon.sources import is_log, sources_at, sources_in

    if isinstance(given, Path):
        sources = sources_at(given)
    else:
        sources = sources_in((each.filename or each.field, each.data) for each in given)
    with suppress(Refusal, OSError):
        return next((each.name for each in islice(sources, _MOST_FILES) if is_log(each)), None)
    return None
