"""A study's finished replicates, one JSON line each, so that a killed study can resume.

The first line holds the design. A kill can cut only the last line short, and that one is redone.
"""

import json
import os
from dataclasses import asdict
from pathlib import Path

from engine import __version__
from engine.abundance.double_count.options import Method
from engine.core.problems import InvalidInput
from engine.simulation.study import METHODS, Design, Outcome
from service.exports.files import write_file

Replicate = dict[Method, Outcome]

_FORMAT = 1


def open_checkpoint(path: Path, design: Design, force: bool) -> dict[int, Replicate]:
    """The replicates done so far, by number. With `force`, or with no file, it starts afresh."""
    header = {"simulated_study": _FORMAT, "version": __version__, "design": asdict(design)}
    if force or not path.exists():
        write_file(path, json.dumps(header) + "\n", force)
        return {}
    *lines, torn = path.read_bytes().split(b"\n")
    try:
        same = json.loads(lines[0]) == header
        done = dict(map(_parse, lines[1:])) if same else {}
    except (IndexError, KeyError, TypeError, ValueError):
        raise InvalidInput(f"{path} is not a study's checkpoint; --force overwrites it.") from None
    if not same:
        raise InvalidInput(
            f"{path} belongs to a study with other settings or another version. Give the same "
            "settings, or another file, or --force to start afresh."
        )
    os.truncate(path, path.stat().st_size - len(torn))
    return done


def record(path: Path, number: int, replicate: Replicate) -> None:
    """Add one finished replicate."""
    line = {"replicate": number} | {method: asdict(each) for method, each in replicate.items()}
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(line) + "\n")


def _parse(line: bytes) -> tuple[int, Replicate]:
    fields = json.loads(line)
    return int(fields["replicate"]), {method: Outcome(**fields[method]) for method in METHODS}
