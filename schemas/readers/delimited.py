"""CSV and TSV, in the encodings and with the delimiters that spreadsheets and R write."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, chain, islice

import pandera.pandas as pa

from schemas.base.limits import current
from schemas.readers.grid import (
    LINES_ABOVE_HEADER,
    ROWS_AT_ONCE,
    Line,
    grid_table,
    header_score,
    unreadable,
)
from schemas.tables import Findings
from schemas.tables.headers import plain
from schemas.tables.raw import MISSING_WORDS, QUOTED, RawTable, enforce_length, enforce_size

_DELIMITERS = ",;\t| "
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LINE_END = re.compile(r"(?<![\r\n])\r++\n|\r\n?")
_FILLED_LINE = re.compile(r"\w[^\r\n]*")
_QUOTED_MISSING = "|".join(map(re.escape, sorted(MISSING_WORDS)))
# In a Western language, letters beyond ASCII come singly or in pairs.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}")
_BLOCK_CHARACTERS = 2**16
_R_TEXT = r'"(?:[^"\\\n]|\\.)*+"'
_SPACED_CELL = re.compile(rf"{_R_TEXT}|\S+")
_TEXT_OR_TIME = re.compile(_R_TEXT + r"|(\d{4}-\d\d-\d\d \d\d:\d\d[\d:.]*)")


def delimited_table(
    data: bytes, filename: str, schema: pa.DataFrameSchema, findings: Findings
) -> RawTable:
    """Read a text file. The delimiter is the one that brings out the most known headers."""
    table = str(schema.name)
    text = _decoded(data, filename, table, findings).rstrip("\x1a")  # DOS's end of file
    _enforce_lines(text, table)
    text = _LINE_END.sub("\n", text) if "\r" in text else text
    sample = [line for line in text[:_BLOCK_CHARACTERS].split("\n") if line] or [""]
    _, delimiter, start = max(
        (
            (header_score(line.split(delimiter), schema), delimiter, number)
            for delimiter in _DELIMITERS
            for number, line in enumerate(sample[: 2 * LINES_ABOVE_HEADER])
            if delimiter != " " or not re.search("[,;\t|]", line)
            if delimiter in line or delimiter == ","
        ),
        key=lambda candidate: candidate[0],
    )
    if delimiter == " ":
        text = _with_whole_times(text, sample[start : start + 2])
    raw = grid_table(_rows(text, delimiter, filename, table), schema, findings, "delimited")
    return replace(raw, delimiter=delimiter, quotes_text=sample[start].lstrip().startswith('"'))


def _with_whole_times(text: str, opening: list[str]) -> str:
    """R's write.table parts cells by spaces, leaves times unquoted, and writes a quote as \\"."""
    header, first = (_SPACED_CELL.findall(line) for line in (opening[0], opening[-1]))
    has_date = any(plain(name).endswith("date") for name in header)
    are_apart = len(first) <= len(header) + has_date  # the one more is a row name

    def rewrite(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0].replace('\\"', '""')
        return found[1] if are_apart else f'"{found[1]}"'

    return _TEXT_OR_TIME.sub(rewrite, text)


def _decoded(data: bytes, filename: str, table: str, findings: Findings) -> str:
    encoding = next((e for mark, e in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text = data.decode("cp1252")
            if _NOT_WESTERN.search(text) or re.search("[\xc2\xc3][\xa0-\xbf]", text):
                message = f"The file of {table} is not UTF-8, and is read as Windows-1252"
                findings.warn("encoding", f"{message}. Names in it may be garbled.")
    except UnicodeDecodeError:
        cause = "it is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8"
        raise unreadable(filename, cause, table) from None
    if "\0" in text:
        raise unreadable(filename, "it holds NUL bytes, so it is not CSV or TSV text", table)
    return text


def _enforce_lines(text: str, table: str) -> None:
    """Refuses a file that is far too long at once, where parsing it would take seconds."""
    most = current().rows + LINES_ABOVE_HEADER
    if max(text.count("\n"), text.count("\r")) > most:
        filled = sum(1 for _ in islice(_FILLED_LINE.finditer(text), most + 1))
        enforce_size(table, filled - LINES_ABOVE_HEADER, 0)


def _rows(text: str, delimiter: str, filename: str, table: str) -> Iterator[Line]:
    lines = chain.from_iterable(_blocks(text, delimiter, table))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
    longest = current().cell_characters
    # Any line longer than that covers the whole of one of these stretches.
    step = max(longest // 2, 1)
    is_unbroken = (text.find("\n", n, n + step) < 0 for n in range(0, len(text) - step + 1, step))
    may_be_long = '"' in text or any(is_unbroken)

    def some() -> list[Line]:
        first = reader.line_num + 1
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, ROWS_AT_ONCE))
        except csv.Error as error:
            line = _starts(rows, first)[-1]
            if "field limit" in str(error) and reader.line_num == line:
                enforce_length(table, csv.field_size_limit())
            cause = f"a quotation mark on line {line} is not closed where its cell ends"
            raise unreadable(filename, cause, table) from None
        if may_be_long:
            enforce_length(table, max(map(len, chain.from_iterable(rows)), default=0))
        after = reader.line_num + 1
        starts = range(first, after) if after - first == len(rows) else _starts(rows, first)
        return list(zip(starts, rows, strict=False))

    return chain.from_iterable(iter(some, []))


def _starts(rows: list[list[str]], first: int) -> list[int]:
    """The line on which each row starts, and the next. A cell in quotes may hold line breaks."""
    return list(accumulate((1 + "".join(row).count("\n") for row in rows), initial=first))


def _blocks(text: str, delimiter: str, table: str) -> Iterator[list[str]]:
    """The lines, some at a time, with a word such as NA marked where it stands in quotes."""
    limits = current()
    mark, spaces = re.escape(delimiter), "" if delimiter == " " else " *"
    any_missing = re.compile(f'"(?:{_QUOTED_MISSING})"')
    missing = re.compile(rf'(?m)(^|{mark}){spaces}"({_QUOTED_MISSING})"(?={spaces}(?:{mark}|$))')
    padding = re.compile(rf'(?m)" +(?={mark}|$)' if spaces else r'(?m)" +$')
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        block = text[start:end]
        if '"' in block:
            block = padding.sub('"', block)
            if any_missing.search(block):
                block = missing.sub(rf'\1"{QUOTED}\2"', block)
        lines = io.StringIO(block, newline="\n").readlines()
        for line in lines if max(map(len, lines)) > limits.columns else ():
            # Commas in quotes count too, hence the margin. The header is held to the limit.
            enforce_size(table, 0, line.count(delimiter) // 10)
            if len(line) > limits.columns * limits.cell_characters:
                enforce_length(table, len(line))
        yield lines
        start = end
