"""NOAA's rules of counting, on logs small enough to count by eye."""

import math

import pandas as pd
import pytest

from engine.core.problems import InvalidInput
from tests.schemas.importers.granite_canyon.made_up import (
    begin,
    day,
    edited,
    fix,
    imported,
    lines,
    log,
    shifts,
    validated,
    whales,
)

END = ("E", "09:00:00")


def test_a_pod_counts_once_in_the_shift_of_its_last_fix_at_that_size():
    result = imported(day())
    table = shifts(validated(result).frames)
    assert table["whales"].tolist() == [2, 4, 5]
    assert table["observer"].tolist() == ["AAA", "BBB", "CCC"]
    assert table["minutes"].tolist() == [90, 90, 90]
    assert result.notes[["code", "line"]].to_numpy().tolist() == [["northbound", 10]]


def test_every_fix_is_kept_and_tied_to_its_pod_and_line():
    result = imported(day())
    assert result.fixes["line"].tolist() == [4, 5, 8, 9, 10, 13]
    assert result.fixes["used"].tolist() == [True] * 4 + [False, True]
    used = result.fixes[result.fixes["used"]].groupby("log_pod")["time"].max()
    assert (
        used.to_dict() == result.tables["sightings"].set_index("log_pod")["log_last_seen"].to_dict()
    )


def test_a_shift_is_cut_where_a_v_or_a_fix_changes_the_conditions():
    text = log(
        begin("07:30:00"),
        ("V", "07:50:00", 2, 3),
        ("V", "08:00:00", 3, 3),
        fix("08:20:00", 1, 1, weather=(3, 4)),
        END,
    )
    tables = imported(text).tables
    effort = tables["effort"]
    assert effort["end"].dt.strftime("%H:%M").tolist() == ["08:00", "08:20", "09:00"]
    assert effort[["beaufort", "visibility"]].to_numpy().tolist() == [[2, 3], [3, 3], [3, 4]]
    assert effort["watch"].nunique() == 1
    assert tables["sightings"]["period"].tolist() == [effort["period"][2]]


@pytest.mark.parametrize(
    ("time", "beaufort", "worst", "late"),
    [("08:55:00", 5, 5, []), ("08:55:01", 5, 2, [3]), ("09:00:00", 4, 4, [])],
)
def test_a_value_above_4_is_ignored_after_the_85th_minute(time, beaufort, worst, late):
    result = imported(log(begin("07:30:00"), ("V", time, beaufort, 3), END))
    assert shifts(validated(result).frames)["beaufort"].tolist() == [worst]
    assert lines(result, "late_conditions") == late


def test_conditions_that_last_no_time_still_decide_the_shift():
    text = log(begin("07:30:00"), ("V", "08:00:00", 5, 2), ("V", "08:00:00", 2, 4), END)
    assert shifts(imported(text).tables)[["beaufort", "visibility"]].to_numpy().tolist() == [[5, 4]]


def test_a_blank_condition_is_supplied_by_the_shift_and_never_by_another():
    text = log(
        begin("07:30:00", weather=("", 4)),
        ("V", "07:40:00", 3, ""),
        ("P", "09:00:00", "BBB", "REC", "N"),
        ("E", "10:30:00"),
    )
    result = imported(text)
    conditions = result.tables["effort"][["beaufort", "visibility"]].fillna(-1)
    assert conditions.to_numpy().tolist() == [[3, 4], [-1, -1]]
    assert lines(result, "line_without_conditions") == [2, 3]


@pytest.mark.parametrize(
    ("resumed", "observer", "end", "minutes"),
    [
        ("08:01:30", "AAA", "09:00:00", [90]),
        ("08:01:31", "AAA", "09:00:31", [30, 59]),
        ("08:01:00", "BBB", "09:00:00", [30, 59]),
        ("08:01:00", "AAA", "09:31:00", [30, 90]),
    ],
)
def test_only_a_short_break_within_one_observers_shift_is_bridged(resumed, observer, end, minutes):
    text = log(begin("07:30:00"), ("E", "08:00:00"), begin(resumed, observer), ("E", end))
    result = imported(text)
    assert shifts(result.tables)["minutes"].tolist() == minutes
    assert lines(result, "short_break") == ([3] if minutes == [90] else [])


def test_a_second_p_always_starts_a_shift():
    text = log(begin("07:30:00"), begin("07:31:00"), END)
    assert shifts(imported(text).tables)["minutes"].tolist() == [1, 89]


def test_fixes_outside_every_shift_are_not_used():
    text = log(
        ("B", "07:00:00"),
        fix("07:10:00", 1, 4),
        begin("07:30:00"),
        fix("08:55:00", 2, 2),
        END,
        fix("09:00:13", 2, 6),
    )
    result = imported(text)
    assert (whales(result), lines(result, "fix_outside_shift")) == ([2], [2, 7])


def test_a_shift_with_no_end_stops_at_the_last_event():
    result = imported(day().rsplit("014", 1)[0])
    assert shifts(result.tables)["minutes"].tolist() == [90, 90, 75]
    assert (whales(result), lines(result, "shift_without_end")) == ([2, 4, 5], [11])


def test_a_shift_of_no_length_is_left_out():
    result = imported(log(("P", "07:30:00", "ZZZ", "REC", "N"), begin("07:30:00"), END))
    assert shifts(validated(result).frames)["observer"].tolist() == ["AAA"]
    assert lines(result, "shift_without_length") == [1]


def test_events_are_put_in_time_order():
    written = day().splitlines(keepends=True)
    written.append(written.pop(7))
    result = imported("".join(written))
    assert (whales(result), lines(result, "line_out_of_order")) == ([2, 4, 5], [14])


def test_a_size_of_0_is_a_blank():
    fixes = [fix("08:00:00", 1, 0), fix("08:10:00", 2, 3), fix("08:20:00", 2, 0)]
    result = imported(log(begin("07:30:00"), fixes, END))
    assert (whales(result), lines(result, "fix_without_size")) == ([3], [3, 5])


def test_a_number_that_comes_back_hours_later_counts_once_with_a_warning():
    result = imported(edited(day(), 13, "\t5\t241", "\t1\t241"))
    assert (whales(result), lines(result, "pod_number_reused")) == ([0, 4, 5], [13])


def seen_at(offshore_km, north_km):
    """Where the binoculars point, with no reticle reading."""
    bearing = 241 + math.degrees(math.atan2(north_km, offshore_km))
    return round(bearing, 3), round(math.hypot(offshore_km, north_km) / 1.852, 4), ""


def placed(*fixes):
    result = imported(log(begin("07:30:00"), list(fixes), END))
    pod = result.tables["sightings"].iloc[0]
    return pod["distance_km"], (pod["time"] - pd.Timestamp("2031-01-10 08:00")).total_seconds()


@pytest.mark.parametrize(("north_km", "seconds"), [(1.0, 600), (-0.5, -300)])
def test_one_fix_is_carried_to_the_line_at_6_km_an_hour(north_km, seconds):
    assert placed(fix("08:00:00", 1, 1, at=seen_at(2, north_km))) == (2, seconds)


def test_fixes_on_both_sides_place_a_pod_of_any_speed():
    # At 3 km/h it crosses at 08:10. Either fix alone would be wrong by 5 or 15 minutes.
    before = fix("08:00:00", 1, 1, at=seen_at(2, 0.5))
    after = fix("08:40:00", 1, 1, at=seen_at(2, -1.5))
    assert placed(before, after) == (2, pytest.approx(600, abs=30))


def test_the_fix_nearest_the_line_weighs_most_in_the_distance():
    far, near = (
        fix(t, 1, 1, at=seen_at(*at)) for t, at in (("07:40:00", (3, 2)), ("08:00:00", (2, 0)))
    )
    assert 2 < placed(far, near)[0] < 2.05


def test_the_reticle_stands_in_for_a_blank_distance():
    # The logging program gives 1.68 nautical miles for a reading of 1.
    distance, _ = placed(fix("08:00:00", 1, 1, at=(241, 0, 1)))
    assert distance == pytest.approx(1.68 * 1.852, rel=0.01)


@pytest.mark.parametrize(
    "at", [(0, 0, 0), (41, 1.68, 1), (241, 0.55, 1), ("", 1.68, 1), (241, 99, 0), (241, 1, 9e8)]
)
def test_a_pod_with_no_position_still_counts(at):
    fixes = [fix("08:00:00", 1, 2, at=at), fix("08:30:00", 2, 1, at=(241, 0.55, 4))]
    result = imported(log(begin("07:30:00"), fixes, END))
    assert (whales(result), lines(result, "fix_without_position")) == ([3], [3])
    assert result.tables["sightings"]["distance_km"].tolist() == [1.019, 1.019]
    assert "pod_without_position" in [warning.code for warning in result.warnings]


@pytest.mark.parametrize(
    ("date", "start", "days"),
    [
        ("12/01/2030", "2030-12-01", 90),
        ("02/28/2031", "2030-12-01", 90),
        ("03/01/2031", "2030-12-01", 100),
        ("03/31/2031", "2030-12-01", 121),
        ("11/28/2030", "2030-11-28", 93),
    ],
)
def test_the_migration_is_widened_only_to_hold_the_shifts(date, start, days):
    result = imported(day(date))
    (season,) = validated(result).frames["seasons"].itertuples(index=False)
    assert tuple(season) == (2030, pd.Timestamp(start), days)
    assert ("migration_widened" in [warning.code for warning in result.warnings]) == (days != 90)


def test_logs_with_no_shift_are_refused():
    with pytest.raises(InvalidInput, match="no shift"):
        imported(log(("B", "07:30:00"), END), station="primary")
