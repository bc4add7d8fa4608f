"""A study's finished replicates, one JSON line each, so that a killed study can resume.

The first line holds the design. A kill can cut only the last line short, and that one is redone.
A later version resumes an earlier one's file: a setting that the file lacks is at its default.
"""

import json
import os
from dataclasses import MISSING, Field, asdict, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from engine import __version__
from engine.core.problems import InvalidInput
from engine.simulation.study import Design, Outcome
from service.exports.files import write_file
from service.study.kinds import AnyDesign, kind_of

Replicate = dict[str, Outcome]

# Raise this when the same design and number come to give other outcomes. Release 1.0 wrote 1.
_FORMAT = 2


def as_begun(path: Path, design: AnyDesign) -> AnyDesign:
    """A study that release 1.0 began goes on with its `revised`, so that its figures are of one."""
    try:
        with path.open("rb") as file:
            is_first = json.loads(file.readline())["simulated_study"] == 1
    except (OSError, KeyError, TypeError, ValueError):
        return design  # opening it says what is wrong
    return (
        replace(design, first_release=True) if is_first and isinstance(design, Design) else design
    )


def open_checkpoint(path: Path, design: AnyDesign, force: bool) -> dict[int, Replicate]:
    """The replicates done so far, by number. With `force`, or with no file, it starts afresh."""
    header = {"simulated_study": _FORMAT, "version": __version__, "design": asdict(design)}
    if force or not path.exists():
        write_file(path, json.dumps(header) + "\n", force)
        return {}
    *lines, torn = path.read_bytes().split(b"\n")
    try:
        stored = _header(lines[0])
        same = stored["simulated_study"] <= _FORMAT and _describes(stored["design"], design)
        done = dict(_parse(line, design) for line in lines[1:]) if same else {}
    except (IndexError, KeyError, TypeError, ValueError):
        raise InvalidInput(f"{path} is not a study's checkpoint; --force overwrites it.") from None
    if (begun := as_begun(path, design)) != design and _describes(stored["design"], begun):
        raise InvalidInput(
            f"{path} was begun by release 1.0, whose revised method was another. Resume it with"
            " first_release set in the design, so that its figures are of one method."
        )
    if not same:
        raise InvalidInput(
            f"{path} belongs to a study with other settings or a later version. Give the same "
            "settings, or another file, or --force to start afresh."
        )
    os.truncate(path, path.stat().st_size - len(torn))
    return done


def record(path: Path, number: int, replicate: Replicate) -> None:
    """Add one finished replicate."""
    line = {"replicate": number} | {method: asdict(each) for method, each in replicate.items()}
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(line) + "\n")


def _header(line: bytes) -> Any:
    header = json.loads(line)
    if header["simulated_study"] == 1:
        header["design"]["first_release"] = True
    return header


def _describes(stored: Any, value: Any) -> bool:
    """Whether JSON that an earlier version may have written stands for these settings."""
    if not is_dataclass(value):
        return bool(stored == json.loads(json.dumps(value)))
    known = {each.name: each for each in fields(value)}
    return (
        isinstance(stored, dict)
        and stored.keys() <= known.keys()
        and all(
            _describes(stored[name], getattr(value, name))
            if name in stored
            else getattr(value, name) == _default(each)
            for name, each in known.items()
        )
    )


def _default(setting: Field) -> Any:
    return setting.default if setting.default_factory is MISSING else setting.default_factory()


def _parse(line: bytes, design: AnyDesign) -> tuple[int, Replicate]:
    stored, kind = json.loads(line), kind_of(design)
    return int(stored["replicate"]), {name: kind.outcome(**stored[name]) for name in kind.methods}
