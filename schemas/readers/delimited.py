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
    least_rows,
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
_LINE = re.compile(r"[^\r\n]+")
_FILLED_LINE = re.compile(r"\w[^\r\n]*")
_BARE_RETURNS = r"\r(?<!\r\r)\r*+(?!\n)"  # which end the lines of old Macintosh files
_QUOTED_MISSING = "|".join(map(re.escape, sorted(MISSING_WORDS)))
# In a Western language, letters beyond ASCII come singly or in pairs.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}")
_ACCENT_IN_UTF_8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]")
_UNDECODED = re.compile("[\udc80-\udcff]+")
_BLOCK_CHARACTERS = 2**16
_R_TEXT = r'"(?:[^"\\\n]|\\.)*+"'
_SPACED_CELL = re.compile(rf"{_R_TEXT}|\S+")
_TEXT_OR_TIME = re.compile(_R_TEXT + r"|(\d{4}-\d\d-\d\d \d\d:\d\d[\d:.]*)")


def delimited_table(
    data: bytes, filename: str, schema: pa.DataFrameSchema, findings: Findings
) -> RawTable:
    """Read a text file."""
    return Delimited(data, filename, schema, findings).table()


class Delimited:
    """A text file, which is refused at once if it is plainly past a limit.

    The delimiter is the one that brings out the most known headers.
    """

    def __init__(
        self, data: bytes, filename: str, schema: pa.DataFrameSchema, findings: Findings
    ) -> None:
        self._filename, self._schema, self._findings = filename, schema, findings
        table = str(schema.name)
        self._text = _decoded(data, filename, table, findings).rstrip("\x1a")  # DOS's end of file
        sample = _LINE.findall(self._text, 0, _BLOCK_CHARACTERS) or [""]
        _, self._delimiter, start = max(
            (
                (header_score(line.split(delimiter), schema), delimiter, number)
                for delimiter in _DELIMITERS
                for number, line in enumerate(sample[: 2 * LINES_ABOVE_HEADER])
                if delimiter != " " or not re.search("[,;\t|]", line)
                if delimiter in line or delimiter == ","
            ),
            key=lambda candidate: candidate[0],
        )
        self._opening = sample[start : start + 2]
        width = len(_cells(sample[start], self._delimiter, table))
        _enforce_rows(self._text, start + 1, width, table)
        _enforce_long_lines(self._text, self._delimiter, table)

    def table(self) -> RawTable:
        text, delimiter = self._text, self._delimiter
        if delimiter == " ":
            text = _with_whole_times(text, self._opening)
        rows = _rows(_tidied(text, delimiter), delimiter, self._filename, str(self._schema.name))
        raw = grid_table(rows, self._schema, self._findings, "delimited")
        quotes_text = self._opening[0].lstrip().startswith('"')
        return replace(raw, delimiter=delimiter, quotes_text=quotes_text)


def _tidied(text: str, delimiter: str) -> str:
    """Without spaces after a closing quote, and with a line feed in every line's end.

    What stands within quotes is kept as it is (RFC 4180).
    """
    mark = re.escape(delimiter)
    spaces, ends = ("", "") if delimiter == " " else (" *+", mark)
    padding = rf" ++(?![^{ends}\r\n])"
    if not (re.search('"' + padding, text) or re.search(_BARE_RETURNS, text)):
        return text
    quoted = rf'(?<![^{mark}\r\n]){spaces}(?:"[^"]*+")++'
    pattern = f"({quoted})(?:{padding})?|{_BARE_RETURNS}"
    return re.sub(pattern, lambda found: found[1] or "\n" * len(found[0]), text)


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
            is_mixed = _ACCENT_IN_UTF_8.search(data)
            text = _mixed(data) if is_mixed else data.decode("cp1252")
            if is_mixed or _NOT_WESTERN.search(text):
                part = "is partly UTF-8, and the rest" if is_mixed else "is not UTF-8, and"
                message = f"The file of {table} {part} is read as Windows-1252"
                findings.warn("encoding", f"{message}. Names in it may be garbled.")
    except UnicodeDecodeError:
        cause = "it is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8"
        raise unreadable(filename, cause, table) from None
    if "\0" in text:
        raise unreadable(filename, "it holds NUL bytes, so it is not CSV or TSV text", table)
    return text


def _mixed(data: bytes) -> str:
    """Rows that two programs wrote. Read in one encoding, José would become two observers."""

    def western(found: re.Match[str]) -> str:
        return found[0].encode(errors="surrogateescape").decode("cp1252")

    return _UNDECODED.sub(western, data.decode(errors="surrogateescape"))


def _enforce_rows(text: str, above: int, width: int, table: str) -> None:
    """Counts the filled rows without parsing them, where the lines are enough to pass a limit."""
    limits = current()
    most = min(limits.rows, limits.cells // max(width, 1)) + above
    lines = text.count("\n") or text.count("\r")
    enforce_size(table, least_rows(lines), 0)
    count = quotes = place = 0
    if lines >= most:
        for line in _FILLED_LINE.finditer(text):
            quotes += text.count('"', place, place := line.end())
            count += not quotes % 2  # or else the line ends within a cell
            if count > most:
                break
    enforce_size(table, count - above, width)


def _enforce_long_lines(text: str, delimiter: str, table: str) -> None:
    """A line that could hold too long a cell covers the whole of one of these stretches."""
    step, end = max(current().cell_characters // 2, 1), 0
    for start in range(0, len(text) - step + 1, step):
        if start >= end and all(text.find(sign, start, start + step) < 0 for sign in "\n\r"):
            first = max(text.rfind(sign, end, start) for sign in "\n\r") + 1
            [line] = islice(_LINE.finditer(text, first), 1)
            end = line.end()
            cells = _cells(line[0], delimiter, table)
            if not line[0].count('"') % 2:
                enforce_length(table, max(map(len, cells)))


def _cells(line: str, delimiter: str, table: str) -> list[str]:
    _enforce_line(line, delimiter, table)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != " "))
    except csv.Error:
        enforce_length(table, csv.field_size_limit())
        return [""]


def _enforce_line(line: str, delimiter: str, table: str) -> None:
    limits = current()
    # Commas in quotes count too, hence the margin. The header is held to the limit.
    enforce_size(table, 0, line.count(delimiter) // 10)
    if len(line) > limits.columns * limits.cell_characters:
        enforce_length(table, len(line))


def _rows(text: str, delimiter: str, filename: str, table: str) -> Iterator[Line]:
    lines = chain.from_iterable(_blocks(text, delimiter, table))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
    may_be_long = '"' in text  # across several lines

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
    missing = re.compile(rf'(?m)(^|{mark}){spaces}"({_QUOTED_MISSING})"(?={spaces}(?:{mark}|\r|$))')
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        block = text[start:end]
        if any_missing.search(block):
            block = missing.sub(rf'\1"{QUOTED}\2"', block)
        lines = io.StringIO(block, newline="\n").readlines()
        for line in lines if max(map(len, lines)) > limits.columns else ():
            _enforce_line(line, delimiter, table)
        yield lines
        start = end
