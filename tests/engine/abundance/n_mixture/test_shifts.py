"""Which watches become shifts, and which of those are paired."""

import pandas as pd
import pytest

from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.core.problems import NotEstimable
from engine.survey.tables import Survey

DAY = pd.Timestamp("2010-01-10")


def period(watch, start, minutes=90, station="primary", day=0, **others):
    opens = DAY + pd.Timedelta(days=day) + pd.Timedelta(f"{start}:00")
    return {
        "season": 2009,
        "station": station,
        "period": f"{station} {day} {start}",
        "watch": watch,
        "start": opens,
        "end": opens + pd.Timedelta(minutes=minutes),
        "observer": "A",
        "visibility": 2.0,
        "beaufort": 2.0,
    } | others


def pod(where, size, **others):
    shared = {name: where[name] for name in ("season", "station", "period")}
    return shared | {"time": where["start"], "pod_size": size} | others


def shifts_of(periods, pods=(), seasons=None, **options):
    """The shifts of 10 January, in a season that has three good days besides."""
    others = [period(f"other {day}", "09:00", day=day) for day in (1, 2, 3)]
    sightings = pd.DataFrame([*pods, *(pod(each, 1) for each in others)])
    survey = Survey(pd.DataFrame([*periods, *others]), sightings, seasons=seasons)
    found = usable_shifts(survey, Options(**options))
    return found.table[~found.table["day"].isin([42, 43, 44])], [w.code for w in found.warnings]


def test_a_watch_is_one_shift_with_its_worst_conditions_and_the_pods_that_name_it():
    first = period("w", "07:30", 20, observer="B", beaufort=4.0)
    second, later = period("w", "07:50", 70, visibility=3.0), period("x", "09:00")
    pods = [
        pod(first, 2),
        pod(second, 3, time=later["start"]),
        pod(later, 5, period=None),
        pod(later, 9, period=None, time=DAY),
    ]
    table, codes = shifts_of([first, second, later], pods)
    columns = ["day", "minutes", "observer", "beaufort", "visibility", "whales"]
    assert table[columns].to_numpy().tolist() == [[41, 90, "A", 4, 3, 5], [41, 90, "A", 2, 2, 5]]
    assert codes == ["outside_effort"]


@pytest.mark.parametrize(
    ("periods", "code"),
    [
        ([period("w", "09:00", 60)], "shift_length"),
        ([period("w", "09:00", 95)], "shift_length"),
        ([period("w", "09:00", 80), period("w", "10:20", 10, beaufort=5.0)], "poor_conditions"),
        ([period("w", "09:00", visibility=4.5)], "poor_conditions"),
        ([period("w", "09:00", 80), period("w", "10:20", 9, beaufort=None)], "missing_conditions"),
        ([period("w", "09:00", 45), period("w", "09:00", 45, day=9)], "long_watch"),
        ([period("w", "09:00", day=50)], "outside_season"),
    ],
)
def test_nothing_is_left_out_without_a_warning(periods, code):
    table, codes = shifts_of(periods)
    assert (len(table), codes) == (0, [code])


def test_the_options_and_the_seasons_table_widen_what_is_usable():
    late = period("w", "09:00", 180, day=50, beaufort=5.0, observer=None)
    seasons = pd.DataFrame({"season": [2009], "migration_days": [100]})
    seasons["migration_start"] = pd.Timestamp("2009-12-01")
    table, codes = shifts_of([late], seasons=seasons, max_watch_minutes=200, max_beaufort=5)
    assert (table["day"].tolist(), codes) == ([91], ["unnamed_observer"])


def test_a_second_count_goes_to_the_nearest_primary_shift_within_half_an_hour():
    primary = [period(start, start, 65) for start in ("07:30", "09:00", "12:00")]
    secondary = [
        period(start, start, 25, "secondary", observer=name, beaufort=4.0)
        for start, name in (("07:05", "B"), ("07:35", "C"), ("09:30", "D"), ("12:31", "E"))
    ]
    pods = [pod(each, size) for size, each in enumerate(secondary, 1)]
    table, codes = shifts_of([*primary, *secondary], pods, min_watch_minutes=10)
    assert table["second_whales"].fillna(-1).tolist() == [2, 3, -1]
    assert table["second_observer"].dropna().tolist() == ["C", "D"]
    assert (set(table["minutes"]), set(table["beaufort"])) == ({65}, {2})
    assert codes == ["unpaired_shift"]


def test_a_season_with_too_few_whales_is_refused_by_name():
    with pytest.raises(NotEstimable, match=r"2010/11: .* on 0 days"):
        shifts_of([period("w", "09:00", day=365, season=2010)])


def test_a_stray_watch_does_not_stretch_a_season_unless_the_table_says_so_and_is_then_named():
    good = [period(f"w{day}", "09:00", day=day) for day in range(3)]
    test = period("test", "10:00", 10, day=95)
    survey = Survey(pd.DataFrame([*good, test]), pd.DataFrame([pod(each, 1) for each in good]))
    assert usable_shifts(survey, Options()).seasons["migration_days"].tolist() == [90]
    seasons = pd.DataFrame({"season": [2009], "migration_days": [136]})
    seasons["migration_start"] = pd.Timestamp("2009-12-01")
    assert shifts_of([test], seasons=seasons)[1] == ["shift_length", "stray_log"]
    stormy = [period(f"w{day}", "09:00", day=day, beaufort=6.0) for day in range(10, 95, 7)]
    assert shifts_of(stormy, seasons=seasons)[1] == ["poor_conditions"]
