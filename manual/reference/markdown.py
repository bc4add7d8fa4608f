"""Tables, values and ranges, as Markdown."""

import json
from collections.abc import Iterable, Sequence
from typing import Any


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A column that no row fills is left out."""
    cells = [[" ".join(cell.split()).replace("|", r"\|") for cell in row] for row in rows]
    filled = [n for n in range(len(headings)) if any(row[n] for row in cells)]
    lines = [headings, ["---"] * len(headings), *cells]
    return "\n".join(f"| {' | '.join(line[n] for n in filled)} |" for line in lines)


def names(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def literal(value: Any) -> str:
    """A value as it would be typed. Nothing for None."""
    if value is None:
        return ""
    return f"`{value if isinstance(value, str) else json.dumps(_plain(value))}`"


def bounded(
    kind: str,
    at_least: float | None = None,
    above: float | None = None,
    at_most: float | None = None,
    below: float | None = None,
) -> str:
    """Such as "number from 1 to 6", or "number above 0 and up to 1"."""
    if at_least is not None and at_most is not None:
        return f"{kind} from {_number(at_least)} to {_number(at_most)}"
    ends = {"of at least": at_least, "above": above, "up to": at_most, "below": below}
    given = [f"{words} {_number(end)}" for words, end in ends.items() if end is not None]
    return f"{kind} {' and '.join(given)}".strip()


def _number(value: float) -> str:
    """With no comma in what may be a year."""
    return f"{_plain(value):{',' if abs(value) >= 10_000 else ''}}"


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if is_whole else value
