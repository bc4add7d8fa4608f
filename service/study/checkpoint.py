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
from engine.simulation.settings import SimulationSettings
from engine.simulation.study import Design, Outcome, Outcomes, run_replicate
from schemas.base.records import laid_over
from service.exports.files import write_file
from service.study.kinds import AnyDesign, kind_of, methods_of

Replicate = dict[str, Outcome]

# Raise this when the same design and number come to give other outcomes. Release 1.0 wrote 1.
_FORMAT = 2


def as_begun(path: Path, design: AnyDesign) -> AnyDesign:
    """A study that release 1.0 began goes on with its `revised`, so that its figures are of one."""
    is_first = isinstance(design, Design) and _first_release_design(path) is not None
    return replace(design, first_release=True) if is_first else design


def open_checkpoint(path: Path, design: AnyDesign, force: bool) -> dict[int, Replicate]:
    """The replicates done so far, by number. With `force`, or with no file, it starts afresh.

    If release 1.0 began the file, `first_release` is set in `design` itself. A program of that
    release goes on to run its replicates with this very object, and knows of no other.
    """
    header = {"simulated_study": _FORMAT, "version": __version__, "design": asdict(design)}
    if force or not path.exists():
        write_file(path, json.dumps(header) + "\n", force)
        return {}
    *lines, torn = path.read_bytes().split(b"\n")
    begun = as_begun(path, design)
    try:
        stored = _header(lines[0])
        same = stored["simulated_study"] <= _FORMAT and _describes(stored["design"], begun)
        done = dict(_parse(line, begun) for line in lines[1:]) if same else {}
    except (IndexError, KeyError, TypeError, ValueError):
        raise InvalidInput(f"{path} is not a study's checkpoint; --force overwrites it.") from None
    if not same:
        raise InvalidInput(
            f"{path} belongs to a study with other settings or a later version. Give the same "
            "settings, or another file, or --force to start afresh."
        )
    if begun != design:
        object.__setattr__(design, "first_release", True)
    os.truncate(path, path.stat().st_size - len(torn))
    return done


def record(path: Path, number: int, replicate: Replicate) -> None:
    """Add one finished replicate.

    One that has the present `revised` cannot join a file of release 1.0. It is run again as that
    release ran it, and is changed in place, so that the caller's figures are of one method too.
    """
    stored = _first_release_design(path)
    if stored and isinstance(replicate, Outcomes) and not replicate.first_release:
        replicate.update(run_replicate(laid_over(Design(SimulationSettings()), stored), number))
        replicate.first_release = True
    line = {"replicate": number} | {method: asdict(each) for method, each in replicate.items()}
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(line) + "\n")


def _first_release_design(path: Path) -> dict[str, Any] | None:
    """The stored design of a study that release 1.0 began, and None for any other file."""
    try:
        with path.open("rb") as file:
            header = _header(file.readline())
        return header["design"] if header["simulated_study"] == 1 else None
    except (OSError, KeyError, TypeError, ValueError):
        return None  # opening it says what is wrong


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
    outcomes: Any = {name: kind.outcome(**stored[name]) for name in methods_of(design)}
    if isinstance(design, Design):
        outcomes = Outcomes(outcomes)
        outcomes.first_release = design.first_release
    return int(stored["replicate"]), outcomes
