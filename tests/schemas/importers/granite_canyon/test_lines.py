"""The ways in which a line is written, and the ways in which it is damaged."""

import re

import pytest

from engine.core.problems import InvalidInput
from tests.schemas.importers.granite_canyon.made_up import (
    day,
    edited,
    files,
    imported,
    lines,
    validated,
    whales,
)


def in_hours(text):
    return re.sub(r"(\d\d):(\d\d):00", lambda t: f"{int(t[1]) + int(t[2]) / 60:.5f}", text)


def as_in_2009(text):
    text = text.replace("\t\tSouth", "\t").replace("\t\tNorth", "\tNORTHBOUND")
    return "NORTH TRAILER\t\t\n" + in_hours(text).replace("\tN\n", "\t\t\n").replace("01/", "1/")


SPELLINGS = {
    "spaces": lambda text: text.replace("\t", "   "),
    "tabs only": lambda text: text.replace(" ", "\t").replace("\n", "\t\t\n"),
    "2009": as_in_2009,
    "lower case": str.lower,
    "no serial numbers": lambda text: re.sub(r"(?m)^\d+ ", "", text),
    "one serial number": lambda text: re.sub(r"(?m)^\d+ ", "018b ", text),
    "windows": lambda text: ("\ufeff#edited\n" + text + "\x1a").replace("\n", "\r\n"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: (text + "015 C\t01/10/2031\t12:01:00\t241\xb0\n").encode("cp1252"),
    "commas": lambda text: text.replace("\t", ","),
    "semicolons": lambda text: in_hours(text).replace(".", ",").replace("\t", ";"),
    "quoted": lambda text: re.sub(r"[^\t\n]+", r'"\g<0>"', text),
    "iso dates": lambda text: text.replace("01/10/2031", "2031-01-10"),
    "excel": lambda text: text.replace("01/10/2031", "1/10/31").replace(":00\t", "\t"),
    "am and pm": lambda text: re.sub(
        r"(\d\d):\d\d:00", lambda t: t[0] + (" AM", " PM")[t[1] == "12"], text
    ),
    "a short direction": lambda text: text.replace("South", "S").replace("North", "N"),
    "a remark on north": lambda text: text.replace("\t\tSouth", "\tcame from the north\tSouth"),
    "an extra empty field": lambda text: text.replace("\t1.68\t", "\t1.68\t\t"),
    "comments": lambda text: text + "XXX C\tno time\n016 C\t01/10/2031\t??:??:??\tJOIN FILES\n",
}


@pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_survey(spell):
    result, plain = imported(spell(day())), imported(day())
    assert all(result.tables[name].equals(table) for name, table in plain.tables.items())
    assert result.notes["code"].tolist() == ["northbound"]


@pytest.mark.parametrize(
    ("line", "old", "new", "cause", "left"),
    [
        (9, "\t1\tBBB", "\t?\tBBB", "size is not", [2, None, 5]),
        (9, "\t1\tBBB", "\t1.5\tBBB", "size is not", [2, None, 5]),
        (9, "\t1\tBBB", "\t-1\tBBB", "size is not", [2, None, 5]),
        (9, "\t1\tBBB", "\t\tBBB", "size is not", [2, None, 5]),
        (9, "\t1\tBBB", "\t9999\tBBB", "size is not", [2, None, 5]),
        # Pod 2 would count in the first shift, at its earlier size.
        (8, "\t3\tBBB", "\t?\tBBB", "size is not", [None, None, 5]),
        # A later fix settles it.
        (5, "\t1\tAAA", "\t?\tAAA", "size is not", [2, 4, 5]),
        (8, "\t2\t241", "\t2x\t241", "pod's number", [None, None, 5]),
        (4, "\t1.68", "", "A fix needs", [None, 4, 5]),
        (4, "\t241", "\t24\t1", "A fix needs", [None, 4, 5]),
        (4, "\t2\t3\t\tSouth", "", "cut short", [None, 4, 5]),
        (10, "North", "Nroth", "misspelt", [2, None, 5]),
        (10, "North", "No", "misspelt", [2, None, 5]),
        (4, " S", " X", "its code", [None, 4, 5]),
        (4, " S", " E", "another event", [None, 4, 5]),
        (4, " S", " P", "no observer", [None, 4, 5]),
        (4, " S", " V", "visibility is not", [None, 4, 5]),
        (4, "08:00:00", "08:61:00", "the time", [None, 4, 5]),
        (4, "08:00:00", "8.00", "not written as the others", [None, 4, 5]),
        (4, "01/10", "01/11", "date is not that", [None, 4, 5]),
        (4, "01/10", "01/32", "month/day/year", [None, 4, 5]),
        (14, "/2031", "/2030", "date is not that", [2, 4, None]),
        (7, "\t2\t3", "\t2\tx", "not a number", [2, None, 5]),
        (7, "\t2\t3", "\t22\t3", "above 12", [2, None, 5]),
        (6, "BBB", "", "no observer", [None, 5]),
        (4, "South", "South" + "x" * 10_000, "longer than", [None, 4, 5]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_damaged_line_is_named_and_never_becomes_a_count(line, old, new, cause, left):
    result = imported(edited(day(), line, old, new))
    assert (whales(result), lines(result, "damaged_line")) == (left, [line])
    assert len(lines(result, "shift_in_doubt")) == left.count(None)
    warning = result.warnings[0]
    assert warning.message.startswith(f"day.dat, line {line}: ")
    assert cause.lower() in warning.message.lower()
    validated(result)


def test_lines_that_ran_together_are_damaged():
    result = imported(day().replace("South\n005", "South005"))
    assert (whales(result), lines(result, "damaged_line")) == ([None, 4, 5], [4])


@pytest.mark.parametrize(
    ("time", "left"), [("19:40:00", [None, None, 5]), ("11:40:00", [None] * 3)]
)
def test_a_fix_with_a_mistyped_hour_does_not_move_to_another_shift(time, left):
    result = imported(edited(day(), 9, "09:40:00", time))
    assert (whales(result), lines(result, "fix_time_in_doubt")) == (left, [9])


@pytest.mark.parametrize(("old", "new"), [("009", "# 009"), (" S", " C")])
def test_a_line_that_an_editor_struck_out_is_reported_and_spoils_nothing(old, new):
    result = imported(edited(day(), 9, old, new))
    assert (whales(result), lines(result, "line_not_an_event")) == ([2, 3, 5], [9])


def test_a_remark_on_the_other_station_is_no_title():
    text = as_in_2009(day()).replace("006 P", "South trailer has gone off effort\n006 P")
    result = imported(text)
    assert set(result.tables["effort"]["station"]) == {"primary"}
    assert (whales(result), lines(result, "line_not_an_event")) == ([2, 4, 5], [7])


@pytest.mark.parametrize(
    ("line", "old", "new", "code"),
    [(4, "08:00:00", "07:59:60", "sixtieth_second"), (4, "South", "", "fix_without_direction")],
)
def test_a_slip_with_one_reading_is_mended_and_named(line, old, new, code):
    result = imported(edited(day(), line, old, new))
    assert result.tables["sightings"].equals(imported(day()).tables["sightings"])
    assert lines(result, code) == [line]


def test_dates_written_day_first_are_refused_or_warned_of():
    with pytest.raises(InvalidInput, match=r"day.dat, line 1: The date is not month/day/year"):
        imported(day("13/01/2031"))
    result = imported({"GW310102_071500.dat": day("02/01/2031"), "GW310110_071500.dat": day()})
    assert files(result, "date_differs_from_name") == ["GW310102_071500.dat"]


def test_a_warning_lists_a_files_first_lines_and_the_notes_hold_them_all():
    result = imported(day() + "014 E\t01/10/2031\t12:00:00\n" * 60)
    (warning,) = [each for each in result.warnings if each.code == "repeated_line"]
    assert re.match(r"day.dat, lines 15, 16, .*, 64 and 10 more: ", warning.message)
    assert lines(result, "repeated_line") == list(range(15, 75))
