"""The archive's files: finding them, reading them, and refusing those that are broken."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput, Notice

HEIGHTS = "Height.txt"

# The data folder itself, the R package, or a clone of the repository.
_DATA_FOLDERS = (".", "data", "ERAnalysis/data")


@dataclass(frozen=True)
class Layout:
    """The columns that the importer reads from a file. Those in `gaps` may lack values."""

    text: str
    numbers: str
    gaps: str = ""


_EFFORT = Layout("key Observer", "Start.year begin end watch vis beaufort", gaps="vis beaufort")
_SIGHTING_NUMBERS = "Start.year year month day t241 distance podsize vis beaufort only"
_SIGHTINGS = Layout("key Observer", _SIGHTING_NUMBERS, gaps="distance vis beaufort")
_BLOCKS = " ".join(f"Block{n}{code}" for n in (1, 2, 3) for code in ("visibility", "beaufort"))
_WHOLE_NUMBERS = {"Start.year", "watch", "podsize", "Podsize", "PODSIZE", "True", "Estimate"} | {
    spelling for part in ("year", "month", "day") for spelling in (part, part.title())
}
LAYOUTS = {
    "PrimaryEffort.rda": _EFFORT,
    "AllPrimaryEffort.rda": _EFFORT,
    "AllSecondaryEffort.rda": _EFFORT,
    "PrimarySightings.rda": _SIGHTINGS,
    "Primary.rda": _SIGHTINGS,
    "PodsizeCalibrationData.rda": Layout("Type Year ID Observer", "True Estimate"),
    "ERSurveyData.rda": Layout(
        "LOCATION TRAVELDIR",
        "Start.year year month day EFLAG EXPERIMENT PODSIZE STIME SANGLE SRET NTIME NANGLE NRET",
        gaps="TRAVELDIR",
    ),
    HEIGHTS: Layout("Location", "Start.year Height"),
    "EarlyEffort.rda": Layout(
        "key", f"Start.year Year Month Day Begintime Endtime Observer {_BLOCKS}", gaps=_BLOCKS
    ),
    "EarlySightings.rda": Layout(
        "key Timeabeam Traveldirection",
        "Start.year Year Month Day Podsize Distanceoffshore Visibility Beaufort Included",
        gaps="Distanceoffshore Visibility Beaufort",
    ),
}

Archive = dict[str, pd.DataFrame]
"""Files by name: text as trimmed `str`, all else as floats, indexed by row number."""


@dataclass(frozen=True)
class Imported:
    """Tables by name, and notices of all that was dropped or changed on the way."""

    tables: dict[str, pd.DataFrame]
    notices: tuple[Notice, ...]


def read_archive(source: Path, names: Iterable[str]) -> Archive:
    """Read these files, or refuse once with every file that is missing or broken."""
    names = list(names)
    folder = _data_folder(source)
    missing = [name for name in names if not (folder / name).is_file()]
    if missing:
        raise InvalidInput(Fault(f"{name} is missing from {folder}.") for name in missing)
    archive: Archive = {}
    faults: list[Fault] = []
    for name in names:
        try:
            archive[name] = _typed(name, _read(folder / name))
        except InvalidInput as refusal:
            faults += refusal.faults
    if faults:
        raise InvalidInput(faults)
    return archive


def refuse_rows(name: str, column: str, is_bad: pd.Series, cause: str) -> None:
    """Refuse a file in which any row is bad, naming the first."""
    if is_bad.any():
        row, others = int(is_bad.idxmax()), int(is_bad.sum()) - 1
        message = f"{name}, row {row}, {column}: {cause}."
        raise InvalidInput([Fault(message + (f" More rows like it: {others}." if others else ""))])


def _data_folder(source: Path) -> Path:
    for folder in (source / inner for inner in _DATA_FOLDERS):
        if any((folder / name).is_file() for name in LAYOUTS):
            return folder
    raise InvalidInput(
        f"{source} holds none of the archive's files. Give a clone of "
        "https://github.com/jlaake/ERAnalysis, or its folder ERAnalysis/data."
    )


def _read(path: Path) -> pd.DataFrame:
    import rdata

    try:
        with warnings.catch_warnings():
            # rdata warns of date classes, in columns that are not used.
            warnings.simplefilter("ignore")
            if path.name == HEIGHTS:
                return pd.read_csv(path, sep=r"\s+")
            content = rdata.read_rda(path, default_encoding="latin1").get(path.stem)
    except Exception as error:  # a damaged file can fail anywhere in the parser, in any way
        cause = error.strerror if isinstance(error, OSError) and error.strerror else "it is damaged"
        raise InvalidInput(f"{path.name} cannot be read: {cause}.") from error
    if not isinstance(content, pd.DataFrame):
        raise InvalidInput(f"{path.name} holds no data frame named {path.stem}.")
    return content


def _typed(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    layout = LAYOUTS[name]
    text, numbers = layout.text.split(), layout.numbers.split()
    absent = [column for column in text + numbers if column not in frame]
    if absent:
        raise InvalidInput(f"{name} lacks these columns: {', '.join(absent)}.")
    frame = frame.set_axis(pd.RangeIndex(1, len(frame) + 1))
    columns = {column: frame[column].astype("str").str.strip() for column in text}
    for column in numbers:
        columns[column] = pd.to_numeric(frame[column], errors="coerce").astype(float)
        unread = frame[column].notna() & ~np.isfinite(columns[column])
        refuse_rows(name, column, unread, "holds no number")
        if column in _WHOLE_NUMBERS:
            is_odd = (columns[column] % 1 > 0) | (columns[column].abs() > 9999)
            refuse_rows(name, column, is_odd, "holds no whole number of up to four digits")
    for column, values in columns.items():
        if column not in layout.gaps.split():
            refuse_rows(name, column, values.isna(), "lacks a value")
    return pd.DataFrame(columns)
