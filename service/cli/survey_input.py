"""The input of the commands that estimate a series."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from service.jobs.estimators import DEFAULT, NAMES, Progress, estimator_named

if TYPE_CHECKING:
    from schemas.tables import CheckedTables


def _once(_: click.Context, flag: click.Parameter, values: tuple[Any, ...]) -> Any:
    """click would keep the last value of a repeated flag, and drop the others."""
    if len(set(values)) > 1:
        raise click.UsageError(f"{flag.opts[0]} is given more than once.")
    return values[0] if values else None


folder_argument = click.argument("folder", type=click.Path(path_type=Path), required=False)
options_flag = click.option(
    "--options",
    metavar="JSON|FILE",
    multiple=True,
    callback=_once,
    help='Options as in a request, or a file of them: \'{"night": {"factor": 1.1}}\'.',
)
calibration_fit_flag = click.option(
    "--calibration-fit",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A fit as JSON, to use in place of the calibration table.",
)
map_flag = click.option(
    "--map",
    "mappings",
    metavar="THEIRS=OURS",
    multiple=True,
    help="How to read one of your own names, such as sightings.Grp=pod_size. May be repeated.",
)
_CHOICES = (
    folder_argument,
    click.option(
        "--estimator",
        type=click.Choice(NAMES),
        default=DEFAULT,
        show_default=True,
        help="How counts become abundance. n-mixture is the official model since 2006/07.",
    ),
    click.option(
        "--method",
        metavar="published|revised|pooled",
        help="As it was published; with its known faults mended; or, for the double count, also"
        " with curves that borrow from the other seasons.  [default: published]",
    ),
    click.option(
        "--set",
        "changes",
        metavar="NAME=VALUE",
        multiple=True,
        help="One option, such as night.factor=1.1 or ratio_scatter=0.05. May be repeated.",
    ),
    options_flag,
    calibration_fit_flag,
    map_flag,
)


def survey_flags(command: Callable) -> Callable:
    """Gives a command the arguments of `load_request`."""
    for flag in reversed(_CHOICES):
        command = flag(command)
    return command


def load_request(
    folder: Path | None,
    options: str | None,
    calibration_fit: Path | None,
    estimator: str = DEFAULT,
    method: str | None = None,
    changes: Iterable[str] = (),
    mappings: Iterable[str] = (),
) -> dict[str, Any]:
    """What the flags ask for, as the estimator's route would load it."""
    from schemas.base.json_text import parse_json
    from service.jobs.any_estimator import load_choices

    given = {} if options is None else _options(options)
    changes = [*changes, *([] if method is None else [f"method={method}"])]
    request = load_choices(
        estimator,
        with_changes(given, changes),
        calibration_fit and parse_json(calibration_fit.read_bytes(), str(calibration_fit)),
    )
    return request | {"tables": load_tables(folder, mappings, estimator)}


def _options(text: str) -> Any:
    """The JSON itself, or that of a file, whose name may follow an @ as it does for curl."""
    from schemas.base.json_text import parse_json

    if text.startswith("@") or text.lower().endswith(".json") or os.path.isfile(text):
        path = Path(text.removeprefix("@"))
        return parse_json(path.read_bytes(), str(path))
    return parse_json(text.encode(errors="replace"), "--options")


def load_tables(
    folder: Path | None, mappings: Iterable[str] = (), estimator: str = DEFAULT
) -> "CheckedTables":
    """The folder's tables, or with none those of the estimator's demo."""
    from service.jobs.datasets import read_survey

    mapping = pairs(mappings, "--map", str.rpartition)
    if folder is not None:
        return read_survey(folder, mapping or None)
    if mapping:
        raise click.UsageError("--map needs a FOLDER, whose names it translates.")
    return estimator_named(estimator).demo.dataset.tables


def with_changes(options: Any, changes: Iterable[str]) -> Any:
    """Parsed options with each NAME=VALUE of --set added. A value is JSON, a list, or a word."""
    values = {name: _value(text) for name, text in pairs(changes, "--set").items()}
    options = {} if values and options in (None, []) else options  # as R writes an empty list
    if not values or not isinstance(options, dict):
        return options
    if twice := sorted(values.keys() & options.keys()):
        raise click.UsageError(f"{twice[0]} is given more than once.")
    return options | values


def pairs(texts: Iterable[str], flag: str, split: Callable = str.partition) -> dict[str, str]:
    """The NAME=VALUE texts of a repeated flag."""
    found: dict[str, str] = {}
    for text in texts:
        name, sign, value = (part.strip() for part in split(text, "="))
        if not (name and sign):
            raise click.UsageError(f"{flag} takes NAME=VALUE, and {text!r} is not that.")
        if name in found:
            raise click.UsageError(f"{name} is given more than once.")
        found[name] = value
    return found


def _value(text: str) -> Any:
    from schemas.base.json_text import parse_json
    from schemas.readers import UnreadableFile

    try:
        return parse_json({"TRUE": "true", "FALSE": "false"}.get(text, text).encode(), "--set")
    except (UnreadableFile, UnicodeError):
        return [_value(each.strip()) for each in text.split(",")] if "," in text else text


@contextmanager
def progress_shown() -> Iterator[Progress]:
    """A bar on stderr, which appears only once a slow fit reports."""
    bars: list[Any] = []

    def report(done: float) -> None:
        if not bars:
            from tqdm import tqdm

            layout = "Fitting {percentage:3.0f}%|{bar}| {elapsed}"
            # A log file is not rewritten in place, so it gets few lines.
            is_terminal = sys.stderr.isatty()
            bars.append(tqdm(total=1.0, bar_format=layout, mininterval=0.1 if is_terminal else 10))
        bars[0].update(min(done, 1.0) - bars[0].n)

    try:
        yield report
    finally:
        for bar in bars:
            bar.close()
