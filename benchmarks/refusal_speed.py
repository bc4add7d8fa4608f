"""How soon an input that is past a limit of the readers is refused, with 4 GB to do it in.

python -m benchmarks.refusal_speed [WORD]

Each input is made here, and read in a process of its own. Times are the processor's.
"""

import multiprocessing
import os
import resource
import struct
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

from service.runtime.blas import ONE_THREAD

os.environ.update(ONE_THREAD)  # before anything imports numpy

from benchmarks.timing import Row
from engine.core.problems import Refusal
from schemas.base.json_text import parse_json
from schemas.readers import Upload, read_tables
from schemas.readers.sheets.compound import compound_file
from schemas.survey.tables import SURVEY
from tests.schemas.readers.other_workbooks import Error, ods_of, repeated, xls, xlsx_of, zipped

_CAP, _TARGET_SECONDS = 4 * 10**9, 2
_ROWS = 10**6  # the limit
_ERROR = Error("#DIV/0!")


def _csv(rows: int, more_columns: int = 0, last: str = "") -> bytes:
    header = "season,start,end" + "".join(f",x{n}" for n in range(more_columns))
    row = '2001,"2001-12-20 07:00","2001-12-20 12:00"' + ",1" * more_columns
    return (f"{header}\n" + f"{row}\n" * rows + last).encode()


def _xlsx(rows: int, columns: str, stray: str = "", at: int = 0) -> bytes:
    row = '<row r="{0}">' + "".join(f'<c r="{c}{{0}}"><v>1</v></c>' for c in columns) + "</row>"
    lines = [row.format(n) for n in range(1, rows + 1)]
    if stray:
        lines[at - 1] = f'<row r="{at}"><c r="{stray}{at}"><v>1</v></c></row>'
    return xlsx_of({"effort": "".join(lines)})


def _ods(rows: int, columns: int, last: str = "") -> bytes:
    cell = '<table:table-cell office:value-type="float" office:value="1"><text:p>1</text:p>'
    row = f"<table:table-row>{f'{cell}</table:table-cell>' * columns}</table:table-row>"
    return ods_of({"effort": row * rows + last})


def _xls(rows: int, columns: int) -> bytes:
    cell = struct.Struct("<5HI").pack
    cells = (cell(0x27E, 10, r, c, 0, 6) for r in range(rows) for c in range(columns))
    return xls({"effort": []}, extra=b"".join(cells), container=compound_file)


def _alike(row: str, *titles: str) -> bytes:
    return ods_of(dict.fromkeys(titles, row))


_INPUTS: dict[str, Callable[[], bytes]] = {
    "csv: one row too many": lambda: _csv(_ROWS + 1, 6),
    "csv: too many cells": lambda: _csv(900_000, 11),
    "csv: too many columns": lambda: _csv(50_000, 200),
    "csv: a long last cell": lambda: _csv(900_000, 6, "x" * 10_001),
    "csv: 300 MB of empty lines": lambda: _csv(1) + b"\n" * 300_000_000,
    "csv: 300 MB in one line": lambda: b"1," * 150_000_000,
    "json: one row too many": lambda: b'{"effort":[%b{}]}' % (b'{"a":1,"b":"x"},' * _ROWS),
    "json: too many cells": lambda: b'{"effort":[%b{}]}' % (_wide_object() * 900_000),
    "json: too many columns": lambda: b'{"effort":[%b{}]}' % (_wide_object(201) * 50_000),
    "json: too deep": lambda: b"[" * 300_000_000,
    "zip: too many bytes": lambda: zipped({"effort.csv": bytes(340_000_000)}),
    "zip: too many files": lambda: zipped({f"{n}.csv": "" for n in range(10_001)}),
    "zip: the second table too long": lambda: zipped(
        {"effort.csv": _csv(900_000, 6), "sightings.csv": _csv(_ROWS + 1)}
    ),
    "xlsx: one row too many": lambda: _xlsx(_ROWS + 2, "ABCDEF"),
    "xlsx: too many cells": lambda: _xlsx(480_000, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[::2] + "Z"),
    "xlsx: a far cell half way": lambda: _xlsx(300_000, "ABCDEFGHI", "XFD", 150_000),
    "xlsx: many sheets": lambda: xlsx_of({f"s{n}": "" for n in range(10_001)}),
    "xls: too many cells": lambda: _xls(65_000, 190),
    "xls: too many columns": lambda: _xls(10_000, 201),
    "xls: many sheets": lambda: xls({f"s{n}": [] for n in range(10_001)}, container=compound_file),
    "ods: one row too many": lambda: _ods(_ROWS + 2, 2),
    "ods: a far cell at the end": lambda: _ods(300_000, 9, repeated(1, 201)),
    "ods: repeated rows": lambda: _alike(repeated(_ROWS + 2, 9, 1), "effort"),
    "ods: repeated cells": lambda: _alike(repeated(_ROWS, 13, 1), "effort"),
    "ods: repeated texts": lambda: _alike(repeated(_ROWS, 12, "x" * 9000), "effort"),
    "ods: repeated errors": lambda: _alike(repeated(_ROWS, 12, _ERROR), *"abcdefgh"),
    "ods: repeated errors in tables": lambda: _alike(repeated(_ROWS, 12, _ERROR), *SURVEY.tables),
    "ods: errors in every row": lambda: _alike(repeated(1, 200, _ERROR) * 59_000, *"abc"),
    "ods: many sheets": lambda: _alike(repeated(1, 1), *map(str, range(10_001))),
}


def _wide_object(columns: int = 14) -> bytes:
    return b"{%b}," % b",".join(b'"x%d":1' % n for n in range(columns))


def rows(word: str = "") -> Iterator[Row]:
    for name in (name for name in _INPUTS if word in name):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as apart:
            seconds, message = apart.submit(_refusal, name, _INPUTS[name]()).result()
        is_of_limit = "the limit" in message or "more than" in message
        met = is_of_limit and seconds <= _TARGET_SECONDS
        yield Row(f"Refuse {name}", f"{seconds:.2f} s: {message}", f"{_TARGET_SECONDS} s", met)


def _refusal(name: str, data: bytes) -> tuple[float, str]:
    resource.setrlimit(resource.RLIMIT_AS, (_CAP, _CAP))
    kind, start = name.partition(":")[0], sum(os.times()[:4])
    upload = Upload("effort" if kind == "csv" else "tables", f"survey.{kind}", data)
    try:
        read_tables(parse_json(data, "the body") if kind == "json" else [upload], SURVEY)
    except Refusal as refusal:
        return sum(os.times()[:4]) - start, refusal.faults[0].message
    return sum(os.times()[:4]) - start, "It was read."


if __name__ == "__main__":
    for row in rows(*sys.argv[1:2]):
        print(row, flush=True)
