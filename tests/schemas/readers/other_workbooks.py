"""Small xls and ods files, written by hand from the formats' specifications.

A sheet is a list of rows. Beside plain values, a cell may be one of the classes here.
"""

import datetime
import io
import re
import struct
import zipfile
from dataclasses import dataclass
from functools import partial
from xml.sax.saxutils import escape


@dataclass
class Error:
    shown: str


@dataclass
class Formula:
    result: float | None  # None if it was never calculated


@dataclass
class Padded:
    """A number that is shown with three digits."""

    value: int


@dataclass
class Merged:
    value: int
    rows: int


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def ods(sheets, edit=str):
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(_ods_cell, r))}</table:table-row>" for r in rows)
        # LibreOffice fills the sheet with empty cells.
        + '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row></table:table>'
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"'
        for prefix in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": edit(content), "META-INF/manifest.xml": "<m/>"})


def _ods_cell(cell):
    def written(attributes, text):
        return f"<table:table-cell {attributes}><text:p>{escape(text)}</text:p></table:table-cell>"

    number, formula = 'office:value-type="float" office:value="{}"'.format, 'table:formula="of:=1"'
    match cell:
        case None:
            return "<table:table-cell/>"
        case Formula(None):
            return f"<table:table-cell {formula}/>"
        case Formula(result):
            return written(f"{formula} {number(result)}", str(result))
        case Error(shown):
            return written(f'{formula} office:value-type="string" office:string-value=""', shown)
        case Padded(value):
            return written(number(value), f"{value:03d}")
        case Merged(value, rows):
            return written(f'{number(value)} table:number-rows-spanned="{rows}"', str(value))
        case bool():
            return written(
                f'office:value-type="boolean" office:boolean-value="{str(cell).lower()}"', ""
            )
        case datetime.datetime():
            return written(f'office:value-type="date" office:date-value="{cell.isoformat()}"', "")
        case str():
            return written('office:value-type="string"', cell)
    return written(number(cell), str(cell))


def repeated(rows, columns, cell="x"):
    """One row of ods, which stands for many that are alike."""
    cell = _ods_cell(cell).replace("-cell", f'-cell table:number-columns-repeated="{columns}"', 1)
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def ods_of(sheets):
    """Each sheet is given as the XML of its rows."""
    named = re.compile('table:name="(.*?)">')
    return ods(dict.fromkeys(sheets, ()), partial(named.sub, lambda m: m[0] + sheets[m[1]]))


def xlsx_of(sheets):
    """Each sheet is given as the XML of its rows."""
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    numbered = list(enumerate(sheets, 1))
    listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>' for n, name in numbered)
    related = "".join(
        f'<Relationship Id="r{n}" Type="{kind}/worksheet" Target="worksheets/{n}.xml"/>'
        for n, _ in numbered
    )
    whole = "<worksheet><sheetData>{}</sheetData></worksheet>".format
    return zipped(
        {
            "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets>{listed}</sheets></workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{related}</Relationships>",
            **{f"xl/worksheets/{n}.xml": whole(sheets[name]) for n, name in numbered},
        }
    )


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def xls(sheets, settings=b"", extra=b"", container=None):
    """`settings` are more records for the workbook, and `extra` for each sheet."""
    # The styles are: general, a date and time, and the format 000.
    styles = record(0x41E, struct.pack("<HH", 164, 3) + b"\x00000")
    styles += b"".join(record(0xE0, struct.pack("<HH16x", 0, code)) for code in (0, 22, 164))
    opening = _start(0x05) + settings + record(0x42, struct.pack("<H", 1200)) + styles
    position = len(opening) + sum(12 + len(name) for name in sheets) + 4
    streams = b""
    for name, rows in sheets.items():
        place = struct.pack("<IHBB", position + len(streams), 0, len(name), 0)
        opening += record(0x85, place + name.encode())
        cells = (_xls_cell(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row))
        streams += _start(0x10) + extra + b"".join(cells) + record(0x0A)
    stream = opening + record(0x0A) + streams
    return container(stream) if container else compound_file("Workbook", stream)


def _start(kind):
    return record(0x809, struct.pack("<HH12x", 0x600, kind))


def _xls_cell(row, column, cell):
    def written(kind, value, style=0):
        return record(kind, struct.pack("<HHH", row, column, style) + value)

    double, tokens = struct.Struct("<d").pack, struct.pack("<6xHBH", 3, 0x1E, 1)
    match cell:
        case None:
            return b""
        case Formula(None):
            return written(0x06, b"\x03\0\0\0\0\0\xff\xff" + tokens)
        case Formula(result):
            return written(0x06, double(result) + tokens)
        case Error(shown):
            return written(0x205, bytes([{"#DIV/0!": 7, "#N/A": 42}[shown], 1]))
        case Padded(value):
            return written(0x203, double(value), style=2)
        case Merged(value, rows):
            area = struct.pack("<5H", 1, row, row + rows - 1, column, column)
            return written(0x203, double(value)) + record(0xE5, area)
        case bool():
            return written(0x205, bytes([cell, 0]))
        case datetime.datetime():
            days = (cell - datetime.datetime(1899, 12, 30)) / datetime.timedelta(days=1)
            return written(0x203, double(days), style=1)
        case str():
            return written(0x204, struct.pack("<HB", len(cell), 1) + cell.encode("utf-16-le"))
    return written(0x203, double(cell))


def compound_file(name, stream):
    """One stream, of up to 60 kB. Sector 0 is the table of sectors, and 1 the directory."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    following = [0xFFFFFFFD, end, *range(3, 2 + len(stream) // 512), end]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H6x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9I", 0, 1, 1, 0, 4096, end, 0, end, 0)
    header += struct.pack("<109I", 0, *[free] * 108)

    def entry(title, kind, child, start, size):
        fields = title.encode("utf-16-le"), 2 * len(title) + 2, kind, 1, free, free, child
        return struct.pack("<64sHBB3I36xIQ", *fields, start, size)

    directory = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 2, len(stream))
    table = struct.pack("<128I", *following, *[free] * (128 - len(following)))
    return header + table + directory.ljust(512, b"\0") + stream
