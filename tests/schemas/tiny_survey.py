"""A simulated survey of a few rows, with no flaw, and ways to feed it to the readers."""

import csv
import io

import pytest

from engine.core.problems import InvalidInput
from schemas.readers import Upload, read_tables
from schemas.survey.tables import SURVEY
from schemas.tables import TableSet

CSV = {
    "effort": """\
season,station,period,watch,start,end,observer,visibility,beaufort
1968,primary,a1,w1,1968-12-20T07:00:00,1968-12-20T12:00:00,007,2,3
1968,primary,a2,w2,1969-01-05T12:00:00,1969-01-05T17:00:00,José,3,1
1987,primary,b1,w3,1987-12-11T07:30:00,1987-12-11T10:30:00,ABC,2,2
1987,primary,b2,w3,1987-12-11T10:30:00,1987-12-11T13:30:00,José,4,0
1987,secondary,b3,w4,1987-12-11T07:30:00,1987-12-11T13:30:00,007,2,2
""",
    "sightings": """\
season,station,period,time,distance_km,pod_size,observer,solo
1968,primary,a1,1968-12-20T08:15:00,,1,007,true
1968,primary,a2,1969-01-05T12:40:00,1.852,3,,true
1987,primary,b1,1987-12-11T09:41:00,0.926,2,ABC,false
1987,primary,b2,1987-12-11T13:05:00,2.5,1,José,
1987,secondary,b3,1987-12-11T09:42:00,1.1,2,007,false
""",
    "calibration": """\
dataset,method,pod,observer,true_size,recorded_size
1993/1994,aerial,A,ABC,3,2
1993/1994,aerial,A,José,3,3
1997/1998,tracking,A,007,1,1
""",
    "paired": """\
season,station,time,distance_km,pod_size
1987,primary,1987-12-11T09:41:00,0.926,2
1987,secondary,1987-12-11T09:42:00,1.125,2
""",
    "seasons": """\
season,migration_start,migration_days
1968,1968-12-01,90
1987,1987-12-01,100
""",
}
# For tests of reading alone, which the checks across tables would only slow down.
SEPARATE = TableSet(optional=SURVEY.tables.values())
_NUMBERS = {"season", "visibility", "beaufort", "distance_km", "migration_days"}


def tables():
    """The survey as JSON row objects, free to be changed."""
    return {
        name: [
            {key: _typed(key, cell) for key, cell in row.items()}
            for row in csv.DictReader(io.StringIO(text))
        ]
        for name, text in CSV.items()
    }


def _typed(key, cell):
    if not cell:
        return None
    if key in _NUMBERS or key.endswith("_size"):
        return float(cell) if "." in cell else int(cell)
    return cell == "true" if key == "solo" else cell


def changed(table, row, survey=None, **cells):
    """The survey with other values in one row, counted from 1."""
    survey = survey or tables()
    survey[table][row - 1].update(cells)
    return survey


def uploads(**files):
    """The survey as CSV uploads, with some files replaced."""
    return [
        Upload(name, f"{name}.csv", data.encode() if isinstance(data, str) else data)
        for name, data in (CSV | files).items()
    ]


def check(given, table_set=SURVEY):
    return read_tables(given, table_set)


def refusal(given, table_set=SURVEY):
    with pytest.raises(InvalidInput) as caught:
        check(given, table_set)
    return caught.value


def places(given, table_set=SURVEY):
    """The table, row and column of each fault."""
    return [(f.table, f.row, f.column) for f in refusal(given, table_set).faults]


def codes(given, table_set=SURVEY):
    """The code and season of each warning."""
    return [(notice.code, notice.season) for notice in check(given, table_set).warnings]
