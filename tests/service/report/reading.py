"""Reads a report as its reader would: its words, tables, figures and downloads."""

import base64
from html.parser import HTMLParser
from xml.etree import ElementTree

MARKUP = '<img src=x onerror="alert(1)"> & $\\bad$'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.tables, self.figures, self.downloads = [], {}, {}, {}
        self._words, self._rows, self._figure, self._open = [], [], None, None
        self.feed(html)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append((tag, attributes))
        self._open = tag
        classes = attributes.get("class", "").split()
        if classes[:1] == ["table"]:
            self._rows = self.tables.setdefault(classes[1], [])
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("th", "td"):
            self._rows[-1].append("")
        elif tag == "figure":
            self._figure = attributes["id"].removeprefix("figure-")
        elif tag == "img" and self._figure:
            self.figures[self._figure] = _content(attributes["src"])
        elif attributes.get("href", "").startswith("data:text"):
            self.downloads[attributes["download"]] = _content(attributes["href"])

    def handle_endtag(self, tag):
        self._open = None

    def handle_data(self, data):
        if self._open in ("th", "td"):
            self._rows[-1][-1] += data
        if self._open not in ("style", "title"):
            self._words.append(data)

    def row(self, table, label):
        """The numbers in a row, each without its standard error."""
        (cells,) = [row[1:] for row in self.tables[table] if row[0] == label]
        words = [cell.split("\n")[0].replace(",", "") for cell in cells]
        words = [word.replace("\N{MINUS SIGN}", "-") for word in words]
        return [float(word) for word in words if word.lstrip("-")[:1].isdigit()]


def svg_texts(svg):
    """Parsing also shows that the file is well formed."""
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]


def with_markup(tables):
    """The tables with MARKUP as the name of an observer, and odd names for the datasets."""
    names = {"simulated-1": "<b>$\\bad$ & $x", "simulated-2": "鯨\uffff"}
    renamed = {"observer": {"O2": MARKUP}, "dataset": names}
    return {name: table.replace(renamed) for name, table in tables.items()}


def _content(address):
    return base64.b64decode(address.partition(";base64,")[2], validate=True)
