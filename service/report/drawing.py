"""The look that the figures share, and their saving as the same bytes every time."""

import io
import math
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from engine.core.seasons import season_label
from service.report.backend import tolerating_any_backend

with tolerating_any_backend():
    import matplotlib.style
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter, MaxNLocator

ImageFormat = Literal["svg", "png"]

# Okabe and Ito's palette, which holds up under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, SKY, VERMILION, PURPLE = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#56b4e9",
    "#d55e00",
    "#cc79a7",
)
INK, GREY, FAINT = "#1d2730", "#66717b", "#e3e7ea"

WIDTH = 7.2  # inches: the text of an A4 or a Letter page
NARROW = 3.9  # a phone's screen
LEGEND_HEIGHT = 0.36

_STYLE = {
    "font.size": 8,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.color": INK,
    "text.parse_math": False,  # a dataset may have a $ in its name
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "legend.columnspacing": 1.4,
    "legend.handletextpad": 0.5,
    "savefig.dpi": 200,
    "svg.fonttype": "none",
    "svg.hashsalt": "shorecount",  # without it, the ids are random
}
_PATH_DATA = re.compile(rb'<path [^>]*?\bd="[^"]*"')
_SPARE_DIGITS = re.compile(rb"(?<=\.\d\d)\d+| (?=\n)")
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Plate:
    """A figure and its words. `name` is its file's. One with many panels has several sheets.

    `narrow` is a one-sheet figure drawn again for a phone.
    """

    name: str
    title: str
    caption: str
    sheets: Sequence[Figure]
    narrow: Figure | None = None

    @property
    def drawn(self) -> list[Figure]:
        return [*self.sheets, *filter(None, [self.narrow])]


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save within this. matplotlib's settings are global, so threads take turns."""
    with _ONE_AT_A_TIME, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # An SVG file holds the letters themselves, and the reader's fonts draw them.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def new_sheet(height: float, width: float = WIDTH) -> Figure:
    """A figure, by default of the page's width."""
    return Figure(figsize=(width, height))


def add_axes(sheet: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes placed in inches. An automatic layout would draw every figure twice."""
    across, up = sheet.get_size_inches()
    return sheet.add_axes((left / across, bottom / up, width / across, height / up))


def add_legend(sheet: Figure, handles: Sequence[Any], left: float = 0.7, rows: int = 1) -> None:
    """A legend along the top."""
    corner = (left / sheet.get_figwidth(), 1 - 0.04 / sheet.get_figheight())
    columns = math.ceil(len(handles) / rows)
    sheet.legend(
        handles=handles, loc="upper left", bbox_to_anchor=corner, ncols=columns, borderpad=0
    )


def season_axis(axes: Axes, seasons: Sequence[int], most: int = 9) -> None:
    """Make the x axis one of seasons."""
    first, last = min(seasons), max(seasons)
    margin = max(0.7, 0.02 * (last - first))
    axes.set_xlim(first - margin, last + margin)
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _: season_label(round(year))))
    axes.set_xlabel("Season")


def tick_text(value: float, _: Any = None) -> str:
    """Such as "20,000" and "0.25"."""
    return f"{value + 0.0:,.10g}".replace("-", "\N{MINUS SIGN}")


def short_name(name: str, length: int) -> str:
    """A user's text as a label. XML has no way to hold a control character."""
    name = "".join(sign if sign.isprintable() else " " for sign in name)
    return name if len(name) <= length else name[: length - 1] + "…"


def mark_simulated(sheet: Figure) -> None:
    """A figure may travel without its report, so it must say this itself."""
    corner = (1 - 0.1 / sheet.get_figwidth(), 0.07 / sheet.get_figheight())
    sheet.text(*corner, "Simulated data", ha="right", color=VERMILION, weight="bold")


def save(sheet: Figure, form: ImageFormat) -> bytes:
    """The bytes of a file, with no date in them."""
    file = io.BytesIO()
    if form == "png":
        sheet.savefig(file, format="png", metadata={"Software": None})
        return file.getvalue()
    sheet.savefig(file, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    # A hundredth of a point is finer than any printer, and a third smaller than a millionth.
    return _PATH_DATA.sub(lambda path: _SPARE_DIGITS.sub(b"", path[0]), file.getvalue())
