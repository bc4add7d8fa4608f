"""CSV and TSV, in the encodings and with the delimiters that spreadsheets and R write."""

import codecs
import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import pandera.pandas as pa

from schemas.base.limits import current
from schemas.readers.grid import LINES_ABOVE_HEADER, Line, grid_table, header_score, unreadable
from schemas.tables import Findings
from schemas.tables.raw import MISSING_WORDS, QUOTED, RawTable, enforce_length, enforce_size

_DELIMITERS = ",;\t|"
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LINE = re.compile(r"([^\r\n]+)(?:\r*\n|\r)?|\r\n|\r|\n")
_FILLED_LINE = re.compile(r"\w[^\r\n]*")
_QUOTED_MISSING = "|".join(map(re.escape, sorted(MISSING_WORDS)))
# In a Western language, letters beyond ASCII come singly or in pairs.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}")
_SAMPLE_CHARACTERS = 2**16


def delimited_table(
    data: bytes, filename: str, schema: pa.DataFrameSchema, findings: Findings
) -> RawTable:
    """Read a text file. The delimiter is the one that brings out the most known headers."""
    table = str(schema.name)
    text = _decoded(data, filename, table, findings).rstrip("\x1a")  # DOS's end of file
    _enforce_lines(text, table)
    sample = [line[0] for line in _LINE.finditer(text, 0, _SAMPLE_CHARACTERS) if line[1]]
    _, delimiter, header = max(
        (
            (header_score(line.split(delimiter), schema), delimiter, line)
            for delimiter in _DELIMITERS
            for line in islice(sample or [""], 2 * LINES_ABOVE_HEADER)
        ),
        key=lambda candidate: candidate[0],
    )
    raw = grid_table(_rows(text, delimiter, filename, table), schema, findings, "delimited")
    return replace(raw, delimiter=delimiter, quotes_text=header.lstrip().startswith('"'))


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
    limits = current()
    mark = re.escape(delimiter)
    quoted_missing = re.compile(rf'(^|{mark}) *"({_QUOTED_MISSING})"(?= *(?:{mark}|$))')
    padding = re.compile(rf'(?<=") +(?={mark}|$)')
    longest_line = limits.columns * limits.cell_characters

    def lines() -> Iterator[str]:
        for match in _LINE.finditer(text):
            line = match[1] or ""
            if len(line) > limits.columns:
                # Commas in quotes count too, hence the margin. The header is held to the limit.
                enforce_size(table, 0, line.count(delimiter) // 10)
                if len(line) > longest_line:
                    enforce_length(table, len(line))
            if '"' in line:
                line = padding.sub("", line) if '" ' in line else line
                line = quoted_missing.sub(rf'\1"{QUOTED}\2"', line)
            yield line + "\n"

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if (longest := max(map(len, cells), default=0)) > limits.cell_characters:
                enforce_length(table, longest)
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error) and reader.line_num == line:
            enforce_length(table, csv.field_size_limit())
        cause = f"a quotation mark on line {line} is not closed where its cell ends"
        raise unreadable(filename, cause, table) from None
