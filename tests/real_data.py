"""The real surveys and their reference results, which are not part of the project.

What is read here is read once for all the tests, so a test must copy a table before changing it.
"""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import pytest

from schemas.importers.granite_canyon.sources import sources_at
from schemas.importers.granite_canyon.survey import import_logs
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.exports.files import write_tables

SHARED = Path(os.environ.get("SHORECOUNT_TEST_DATA", Path(__file__).parents[2] / "shared"))

LATER_SEASONS = [2009, 2010, 2014, 2015, 2019, 2021, 2022, 2023, 2024]


def shared(relative):
    """The path of a real file or folder. Skips the test where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"needs the real survey ({relative}), which is not distributed with shorecount")
    return path


@cache
def later_clone():
    """The field logs of the nine later seasons, laid out as in one clone of NOAA's archive."""
    parts = [shared(f"data/{name}/Data") for name in ("granite-canyon", "granite-canyon-more")]
    data = _scratch() / "GrayWhaleAbundance" / "Data"
    data.mkdir(parents=True)
    for season in (each for part in parts for each in part.iterdir()):
        (data / season.name).symlink_to(season.resolve())
    return data.parent


def later_import(drones=False):
    """What the importer makes of that clone, with or without the drones' calibration."""
    return _imported(drones)


def later_tables(drones=False):
    """The nine seasons as checked tables, with their `frames` and `warnings`."""
    return _checked(drones)


def later_folder(drones=False):
    """The nine seasons as a survey folder, for a command or the Python API."""
    return _written(drones)


@cache
def _imported(drones):
    flown = sources_at(shared("data/drones")) if drones else None
    return import_logs(sources_at(later_clone()), drones=flown)


@cache
def _checked(drones):
    return read_tables(later_import(drones).tables, SURVEY)


@cache
def _written(drones):
    folder = _scratch() / "granite-canyon"
    write_tables(folder, later_import(drones).tables, False)
    return folder


def _scratch():
    folder = tempfile.mkdtemp(prefix="shorecount-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
