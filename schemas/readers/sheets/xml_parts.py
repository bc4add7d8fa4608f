"""Walks the XML in a zipped workbook."""

import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from schemas.base.limits import current
from schemas.readers.sheets.marks import Unreadable, enforce_filled_rows

Attributes = dict[str, str]


def walk(
    xml: bytes,
    start: Callable[[str, Attributes], Any],
    end: Callable[[str], Any] | None = None,
    text: Callable[[str], Any] | None = None,
) -> None:
    """Call the handlers, with each element's name as it is written, prefix and all."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def elements(xml: bytes) -> list[tuple[str, Attributes]]:
    """Every element of a small part in order, with no prefix on its name or on its attributes."""
    found: list[tuple[str, Attributes]] = []

    def start(name: str, attributes: Attributes) -> None:
        found.append((local(name), {local(key): value for key, value in attributes.items()}))

    walk(xml, start)
    return found


def enforce_rows(xml: bytes, value: re.Pattern[bytes], row_end: bytes) -> None:
    """Count a sheet's rows that hold a `value`, without parsing it, as far as the limit."""
    place = count = 0
    most = current().rows + 1
    while count <= most and place >= 0 and (found := value.search(xml, place)):
        place, count = xml.find(row_end, found.end()), count + 1
    enforce_filled_rows(count)


def local(name: str) -> str:
    """A name without its namespace prefix."""
    return name.rpartition(":")[2]


def _refuse_doctype(*_: Any) -> None:
    # Its entities could unfold a small file without end.
    raise Unreadable("its XML declares a document type, which no spreadsheet program writes")
