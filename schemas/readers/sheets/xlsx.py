"""xlsx workbooks. calamine is given one sheet at a time, and only once it has been scanned."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from schemas.base.limits import current
from schemas.readers.archive import unzipped
from schemas.readers.sheets.marks import Marks, Row, enforce_sheets
from schemas.readers.sheets.xlsx_scan import holds_anything, measured, scan_sheet
from schemas.readers.sheets.xml_parts import Attributes, elements, local, walk
from schemas.tables.raw import shown

_SERIAL_TIME = re.compile(rb"v>(\d{5}\.\d{8,20})(?=<)")
_MILLISECONDS = 86_400_000
_BLOCK = 2**20
# Styles, shared strings and the like are held in memory whole, at many times their size.
_SHARE_OF_STRINGS = 8
_SHARE_OF_OTHER_PARTS = 64
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_ONE_RELATION = (
    '<Relationships><Relationship Id="a" Type="{}/{}" Target="{}"/></Relationships>'.format
)
_ONE_SHEET = (
    '<workbook xmlns:r="{}"><workbookPr date1904="{:d}"/>'
    '<sheets><sheet name="sheet" sheetId="1" r:id="a"/></sheets></workbook>'.format
)


class Xlsx:
    """The sheets of an xlsx file."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {p.filename.replace("\\", "/").casefold(): p for p in archive.infolist()}
        related = self._related("").values()
        path = next((p for kind, p in related if kind == "officeDocument"), "xl/workbook.xml")
        parts = self._related(path)
        by_kind = dict(parts.values())
        self._styles = self._read(by_kind.get("styles", "xl/styles.xml"))
        strings = by_kind.get("sharedStrings", "xl/sharedStrings.xml")
        self._strings = self._read(strings, _SHARE_OF_STRINGS)
        book = elements(self._read(path))
        settings = {name for _, each in book for name in each if each[name] in ("1", "true")}
        self._is_1904, self._is_stale = "date1904" in settings, "fullCalcOnLoad" in settings
        self._sheets = {
            each["name"]: self._parts[parts[each["id"]][1].casefold()]
            for name, each in book
            if name == "sheet" and parts.get(each.get("id", ""), ("",))[0] == "worksheet"
        }
        enforce_sheets(len(self._sheets))
        self._measured: dict[zipfile.ZipInfo, bytes] = {}

    def titles(self) -> list[str]:
        """The names of the sheets that hold anything."""
        filled = set(filter(self._holds_anything, set(self._sheets.values())))
        return [title for title, part in self._sheets.items() if part in filled]

    def measure(self, title: str) -> None:
        """Refuse a sheet that is plainly past a limit."""
        if (part := self._sheets[title]) not in self._measured:
            self._measured[part] = measured(unzipped(self._archive, part))

    def _holds_anything(self, part: zipfile.ZipInfo) -> bool:
        return any(holds_anything(unzipped(self._archive, part, most)) for most in (_BLOCK, None))

    def rows(self, title: str) -> Iterable[Row]:
        """One sheet's rows, from its first row and column."""
        from python_calamine import CalamineWorkbook

        marks = Marks(self._is_stale)
        book = CalamineWorkbook.from_filelike(self._scanned(title, marks))
        sheet = book.get_sheet_by_index(0)
        marks.merges = sheet.merged_cell_ranges or []
        if sheet.start is None:
            return marks.applied([])
        margin = [""] * sheet.start[1]  # which iter_rows leaves out
        return marks.applied(map(margin.__add__, sheet.iter_rows()))

    def _scanned(self, title: str, marks: Marks) -> io.BytesIO:
        """A workbook of this sheet alone, so that calamine reads nothing that was not measured."""
        self.measure(title)
        xml = self._measured.pop(self._sheets[title])
        scan_sheet(xml, marks, self._padded_styles, self._string_lengths)
        parts = {
            "_rels/.rels": _ONE_RELATION(_RELATION, "officeDocument", "xl/workbook.xml").encode(),
            "xl/workbook.xml": _ONE_SHEET(_RELATION, self._is_1904).encode(),
            "xl/_rels/workbook.xml.rels": _ONE_RELATION(
                _RELATION, "worksheet", "worksheets/sheet.xml"
            ).encode(),
            "xl/styles.xml": self._styles,
            "xl/sharedStrings.xml": self._strings,
            "xl/worksheets/sheet.xml": _with_ties_settled(xml),
        }
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in parts.items():
                if content:
                    archive.writestr(name, content)
        packed.seek(0)
        return packed

    def _read(self, path: str, share: int = _SHARE_OF_OTHER_PARTS) -> bytes:
        if (part := self._parts.get(path.casefold())) is None:
            return b""
        if part.file_size > _BLOCK:
            what = f"bytes in {shown(part.filename)}, which may take 1/{share} of a workbook"
            current().enforce("workbook_bytes", part.file_size * share, what)
        return unzipped(self._archive, part)

    def _related(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part to which a part refers, by its id."""
        folder, name = posixpath.split(path)
        xml = self._read(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            each["Id"]: (
                posixpath.basename(each["Type"]),
                posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/"),
            )
            for tag, each in (elements(xml) if xml else ())
            if tag == "Relationship"
        }

    @cached_property
    def _padded_styles(self) -> dict[str, int]:
        """The styles that show a number with leading zeros, each with its count of digits."""
        formats: dict[str, str] = {}
        styles: list[str] = []
        section = ""
        for name, each in elements(self._styles) if self._styles else ():
            if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = name
            elif (section, name) == ("numFmts", "numFmt"):
                formats[each["numFmtId"]] = each.get("formatCode", "")
            elif (section, name) == ("cellXfs", "xf"):
                styles.append(formats.get(each.get("numFmtId", ""), ""))
        return {str(n): len(code) for n, code in enumerate(styles) if re.fullmatch("00+", code)}

    @cached_property
    def _string_lengths(self) -> list[int]:
        lengths: list[int] = []

        def start(name: str, attributes: Attributes) -> None:
            if local(name) == "si":
                lengths.append(0)
            elif claimed := attributes.get("uniqueCount"):
                current().enforce("cells", int(claimed), "different texts in the workbook")

        def text(piece: str) -> None:
            if lengths:
                lengths[-1] += len(piece)

        if self._strings:
            walk(self._strings, start, text=text)
        return lengths


def _with_ties_settled(xml: bytes) -> bytes:
    """Times that lie half way between two milliseconds, moved to the nearer.

    calamine rounds the days and their fraction together, which leaves too few digits to tell. One
    calculated time in some thousands would then depend on the reader, and so would input_sha256.
    """
    written = _SERIAL_TIME.findall(xml)
    days, fraction = np.divmod(np.array(list(map(float, written))), 1)
    exact = fraction * 86_400 * 1000
    settled = {
        written[n]: b"v>%.12f" % (days[n] + np.rint(exact[n]) / _MILLISECONDS)
        for n in np.flatnonzero(np.abs(exact % 1 - 0.5) < 0.001)
    }
    return _SERIAL_TIME.sub(lambda found: settled.get(found[1], found[0]), xml) if settled else xml
