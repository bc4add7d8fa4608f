"""Seasons that are left out, or named by the wrong year."""

import pytest

from tests.schemas.tiny_survey import check, codes, refusal, tables


def survey(days, seasons=None, header="season", starts=()):
    """One period and one pod on each day."""
    named = [{header: season} for season in seasons] if seasons else [{}] * len(days)
    conditions = {"visibility": 2, "beaufort": 2}
    return {
        "effort": [
            own
            | {"period": f"p{n % 3}", "start": f"{day} 08:00", "end": f"{day} 12:00"}
            | conditions
            for n, (own, day) in enumerate(zip(named, days, strict=True))
        ],
        "sightings": [
            own | {"time": f"{day} 09:00", "pod_size": 1}
            for own, day in zip(named, days, strict=True)
        ],
        "seasons": [{"migration_start": start, "migration_days": 150} for start in starts],
    }


NORTH = ["2001-12-20", "2002-01-10", "2002-02-10", "2002-12-05", "2003-01-05", "2003-02-05"]
SOUTH = ["2002-05-20", "2002-06-30", "2002-08-10", "2003-05-25", "2003-07-01", "2003-08-01"]


@pytest.mark.parametrize(
    ("days", "starts", "expected"),
    [
        (NORTH, (), [2001] * 3 + [2002] * 3),
        (["2002-01-10", "2002-02-10", "2004-01-03"], (), [2001, 2001, 2003]),
        (["2001-12-20", "2004-01-03"], (), [2001, 2003]),
        (SOUTH, ("2002-05-15", "2003-05-15"), [2002] * 3 + [2003] * 3),
        (["2002-03-20", "2002-05-10"], ("2002-03-01",), [2002, 2002]),
        (["2002-09-20", "2002-11-10", "2003-01-10"], ("2002-09-01",), [2002] * 3),
    ],
    ids=["north", "after New Year", "a lone January", "south", "spring", "across New Year"],
)
def test_the_season_is_worked_out_from_the_dates(days, starts, expected):
    checked = check(survey(days, starts=starts))
    for table in "effort", "sightings":
        assert checked.frames[table]["season"].tolist() == expected
    assert "season_from_dates" in [notice.code for notice in checked.warnings]


def test_a_table_that_has_seasons_names_them_for_the_others():
    given = survey(["2002-03-20", "2002-05-10"], starts=["2002-03-01"])
    given["seasons"][0]["season"] = 2001
    assert check(given).frames["effort"]["season"].tolist() == [2001, 2001]


def test_the_tables_are_the_same_as_with_the_column():
    given = {
        name: [{key: value for key, value in row.items() if key != "season"} for row in rows]
        for name, rows in tables().items()
    }
    assert check(given).sha256 == check(tables()).sha256
    assert codes(given) == [("season_from_dates", None)]


def test_a_year_that_is_only_that_of_the_date_is_not_the_season():
    checked = check(survey(NORTH, [int(day[:4]) for day in NORTH], "Year"))
    assert checked.frames["effort"]["season"].tolist() == [2001] * 3 + [2002] * 3


def test_a_bad_date_is_one_fault():
    given = survey(NORTH)
    given["sightings"][1]["time"] = "noon"
    assert [(f.row, f.column) for f in refusal(given).faults] == [(2, "time")]


def test_dates_all_round_the_year_have_no_seasons():
    days = [f"2002-{month:02d}-01" for month in range(1, 13)]
    assert "season is needed" in str(refusal(survey(days)))


@pytest.mark.parametrize(
    "seasons", [[int(day[:4]) for day in NORTH], [2002] * 3 + [2003] * 3], ids=["calendar", "end"]
)
def test_seasons_that_are_a_year_late_are_one_fault(seasons):
    refused = refusal(survey(NORTH, seasons))
    assert refused.count == 1
    assert "January belongs to the season of the year before" in str(refused)


def test_dates_that_kept_the_old_year_are_not_blamed_on_the_season():
    refused = refusal(survey(["2001-01-02", "2001-01-03", "2002-01-04"], [2001] * 3))
    assert "lies outside the migration" in str(refused)
    assert "January" not in str(refused)


def test_another_time_of_year_needs_its_span_and_is_told_so_once():
    [fault] = refusal(survey(SOUTH)).faults
    assert "add a seasons table" in fault.message
