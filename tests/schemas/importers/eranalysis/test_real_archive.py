import pandas as pd
import pytest

from schemas.importers.eranalysis.archive import read_archive
from schemas.importers.eranalysis.survey import FILES, TABLES, survey_tables
from service.exports.files import write_tables
from tests.real_data import shared


@pytest.fixture(scope="module")
def archive():
    return read_archive(shared("data/eranalysis"), FILES)


def read(path):
    table = pd.read_csv(path, dtype={"observer": "str"})
    times = table.columns.intersection(["start", "end", "time"])
    return table.assign(**{name: pd.to_datetime(table[name], format="ISO8601") for name in times})


def test_the_tables_are_the_reference_ones_row_for_row(archive, tmp_path):
    write_tables(tmp_path, survey_tables(archive).tables)
    for name in TABLES:
        expected = read(shared(f"data/enp/{name}.csv"))
        pd.testing.assert_frame_equal(read(tmp_path / f"{name}.csv"), expected, check_exact=True)


def test_corrected_leaves_no_sighting_at_odds_with_its_period(archive):
    def at_odds(tables):
        pods = tables["sightings"].merge(tables["effort"], on=["season", "period"])
        late = (pods["season"] == 1973) & ~pods["time"].between(pods["start"], pods["end"])
        return late.sum(), (pods["observer_x"] != pods["observer_y"]).any()

    plain, mended = (survey_tables(archive, corrected).tables for corrected in (False, True))
    assert at_odds(plain) == (211, True)
    assert at_odds(mended) == (0, False)
    moved = plain["paired"]["distance_km"] / mended["paired"]["distance_km"] - 1
    assert 0.04 < moved.abs().max() < 0.05
