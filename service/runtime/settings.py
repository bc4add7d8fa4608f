"""The settings, read from SHORECOUNT_<NAME>, and the limits, from SHORECOUNT_MAX_<NAME>."""

import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, NamedTuple

from engine.core.problems import Fault, InvalidInput
from schemas.base.limits import Limits

PREFIX = "SHORECOUNT_"
DEMO = "demo"

_DATASET_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
_LOG_LEVELS = ("debug", "info", "warning", "error")
_LONGEST_SECONDS = 7 * 24 * 3600


@dataclass(frozen=True)
class Settings:
    """How the service runs. Times are in seconds."""

    host: str = "127.0.0.1"
    port: int = 8000
    workers: int = 2
    queue_size: int = 16
    time_limit: float = 120
    wait_limit: float = 60
    log_level: str = "info"
    token: str | None = field(default=None, repr=False)
    datasets: Mapping[str, Path] = field(default_factory=dict)
    limits: Limits = field(default_factory=Limits)

    @classmethod
    def from_environment(cls, datasets: Iterable[str] = (), **given: Any) -> "Settings":
        """The variables' settings, under those `given`. `datasets` adds NAME=FOLDER pairs."""
        given = {name: value for name, value in given.items() if value is not None}
        values = _read({name: read for name, read in _READERS.items() if name not in given})
        paths = values.pop("datasets_dir", {}) | values.pop("datasets", {}) | _named(datasets)
        return cls(**values, **given, datasets=paths, limits=limits_from_environment())


def limits_from_environment() -> Limits:
    """The limits, which hold on the command line too."""
    values = _read(_LIMIT_READERS)
    return Limits(**{name.removeprefix("max_"): value for name, value in values.items()})


def unknown_variables() -> list[str]:
    """SHORECOUNT_* variables that set nothing, and may be misspelt."""
    known = {_variable(name) for name in _READERS | _LIMIT_READERS}
    return sorted(name for name in os.environ if name.startswith(PREFIX) and name not in known)


def _variable(name: str) -> str:
    return PREFIX + name.upper()


def _read(readers: Mapping[str, Callable[[str], Any]]) -> dict[str, Any]:
    values, faults = {}, []
    for name, read in readers.items():
        if (text := os.environ.get(_variable(name))) is not None:
            try:
                values[name] = read(text.strip())
            except ValueError as error:
                faults.append(Fault(f"{_variable(name)}: {error}"))
    if faults:
        raise InvalidInput(faults)
    return values


def _whole_number(least: int, most: float = math.inf) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            bounds = f"of at least {least}" if most == math.inf else f"from {least} to {most}"
            raise ValueError(f"{text!r} is not a whole number {bounds}.")
        return int(text)

    return read


def _seconds(text: str) -> float:
    if not (re.fullmatch(r"\d*\.?\d+", text) and 0 < float(text) <= _LONGEST_SECONDS):
        raise ValueError(f"{text!r} is not a number of seconds, above 0 and up to a week.")
    return float(text)


def _log_level(text: str) -> str:
    if text.lower() not in _LOG_LEVELS:
        raise ValueError(f"{text!r} is not one of {', '.join(_LOG_LEVELS)}.")
    return text.lower()


def _word(text: str) -> str:
    # An empty value is most often a secret that failed to load. It must not open the service.
    if not re.fullmatch(r"[!-~]+", text):
        raise ValueError("It must be printable ASCII with no spaces, and not empty.")
    return text


def _named(pairs: Iterable[str]) -> dict[str, Path]:
    paths: dict[str, Path] = {}
    for pair in pairs:
        name, _, folder = (part.strip() for part in pair.partition("="))
        if not folder:
            raise InvalidInput(f"A dataset is given as NAME=FOLDER, not as {pair!r}.")
        _add(paths, name, Path(folder).expanduser())
    return paths


def _in_folder(text: str) -> dict[str, Path]:
    if not (text and Path(text).is_dir()):
        raise ValueError(f"{text!r} is not a folder.")
    paths: dict[str, Path] = {}
    for path in sorted(Path(text).iterdir()):
        # Volumes bring hidden folders and lost+found with them, and Excel leaves ~$ files.
        if path.name.startswith((".", "~", "lost+found")):
            continue
        if path.is_dir():
            _add(paths, path.name, path)
        elif path.suffix.lower() == ".xlsx":
            _add(paths, path.stem, path)
    return paths


def _add(paths: dict[str, Path], name: str, path: Path) -> None:
    if not _DATASET_NAME.fullmatch(name):
        raise InvalidInput(
            f"{name!r} cannot name a dataset: use up to 64 letters, digits, dots, dashes and"
            " underscores, starting with a letter or digit."
        )
    if name == DEMO or name in paths:
        raise InvalidInput(f"The dataset name {name!r} is taken.")
    paths[name] = path


class Variable(NamedTuple):
    """How a setting's text is read, and what the manual says of it."""

    read: Callable[[str], Any]
    meaning: str


VARIABLES = {
    "host": Variable(_word, "The address to listen on."),
    "port": Variable(
        _whole_number(0, 65535), "The port. With 0 it takes a free one, and the log says which."
    ),
    "workers": Variable(_whole_number(1), "How many requests are computed at one time."),
    "queue_size": Variable(
        _whole_number(0), "How many more may be uploading, or waiting for a worker."
    ),
    "time_limit": Variable(_seconds, "The seconds that a computation may take."),
    "wait_limit": Variable(
        _seconds, "The seconds that a request may take to arrive, and again to find a free worker."
    ),
    "log_level": Variable(_log_level, f"One of {', '.join(_LOG_LEVELS)}."),
    "token": Variable(
        _word,
        "If it is set, a request under `/v1` needs the header `Authorization: Bearer TOKEN`, and"
        " otherwise gets the status 401. It may not be empty.",
    ),
    "datasets": Variable(
        lambda text: _named(filter(str.strip, text.split(","))),
        "Datasets, as `NAME=FOLDER` pairs separated by commas.",
    ),
    "datasets_dir": Variable(
        _in_folder,
        "A folder in which each subfolder or xlsx workbook is a dataset of that name. Other files"
        " there are passed over.",
    ),
}
_READERS = {name: variable.read for name, variable in VARIABLES.items()}
_LIMIT_READERS = {f"max_{limit.name}": _whole_number(1) for limit in fields(Limits)}
