"""Ordinary slips in the keeping of logs."""

import random
from unicodedata import normalize

import pytest

from tests.schemas.importers.granite_canyon.made_up import (
    begin,
    day,
    files,
    fix,
    imported,
    lines,
    log,
    validated,
    whales,
)
from tests.schemas.importers.granite_canyon.test_properties import DAWN, clock


def busy_day(restart=None, date="01/10/2031", place="N", seed=0):
    """Three shifts, with 18 pods of one whale in each. Numbering starts again at that pod."""
    jitter = random.Random(seed)
    events = []
    for pod in range(54):
        second = DAWN + 300 * pod
        events += begin(clock(second), place=place) if pod % 18 == 0 else []
        number = 1 + (pod if restart is None or pod < restart else pod - restart)
        events.append(fix(clock(second + jitter.randrange(1, 240)), number, 1))
    return log(*events, ("E", "12:00:00"), date=date)


def severities(result, code):
    return [each.severity for each in result.warnings if each.code == code]


@pytest.mark.parametrize("restart", [5, 18, 27, 52])
def test_numbers_that_start_again_lose_no_pod(restart):
    result = imported(busy_day(restart))
    assert whales(result) == [18, 18, 18]
    assert severities(result, "pod_numbers_restart") == ["serious"]
    assert len(lines(result, "pod_numbers_restart")) == min(restart, 54 - restart)
    pods = result.tables["sightings"]["log_pod"]
    assert pods.is_unique
    assert set(pods) == set(result.fixes["log_pod"])


def test_pods_that_are_followed_in_their_order_are_no_restart():
    north, south = (286, 1.68, 1), (196, 1.68, 1)  # 44 minutes' swim apart
    fixes = [fix(f"07:3{pod}:00", pod, 1, at=north) for pod in (1, 2, 3)]
    fixes += [fix(f"08:2{pod}:00", pod, 2, at=south) for pod in (1, 2, 3)]
    result = imported(log(begin("07:30:00"), fixes, ("E", "09:00:00")))
    assert (whales(result), result.warnings) == ([6], ())


SEASON = {f"{n}.dat": day(f"02/{n}/2031", size=n) for n in (20, 24, 27)}


def trial(date):
    return log(begin("10:00:00"), fix("10:05:00", 1, 1), ("E", "10:10:00"), date=date)


@pytest.mark.parametrize(
    ("stray", "severity"),
    [
        (trial("04/15/2031"), "caution"),
        (trial("03/02/2031"), "caution"),
        (trial("11/20/2030"), "caution"),
        (trial("08/01/2031"), "caution"),
        (trial("01/15/2033"), "caution"),
        (day("05/20/2031"), "serious"),
    ],
)
def test_a_stray_log_is_named_and_changes_no_table(stray, severity):
    result = imported(SEASON | {"stray.dat": stray})
    assert all(table.equals(result.tables[name]) for name, table in imported(SEASON).tables.items())
    assert severities(result, "stray_log") == [severity]
    assert result.warnings[0].message.startswith("stray.dat: ")


@pytest.mark.parametrize("other", [day("03/04/2031"), day("12/03/2030"), trial("02/21/2031")])
def test_a_season_that_runs_long_or_pauses_keeps_its_days(other):
    assert "other.dat" in set(imported(SEASON | {"other.dat": other}).fixes["file"])


ACCENTED = day().replace("AAA", "JÑM").replace("BBB", "Éø")


@pytest.mark.parametrize(
    "data",
    [
        ACCENTED.encode("cp1252"),
        normalize("NFD", ACCENTED).encode(),
        ACCENTED.replace("Éø", "??").encode().replace(b"??", "Éø".encode("cp1252")),
    ],
    ids=["Windows-1252", "decomposed", "lines of each"],
)
def test_accented_initials(data):
    result = imported(data)
    assert whales(result) == [2, 4, 5]
    assert result.tables["effort"]["observer"].tolist() == ["JÑM", "ÉØ", "CCC"]


def test_initials_in_another_code_page_are_told_the_cause():
    assert "UTF-8" in imported(ACCENTED.encode("cp850")).warnings[0].message


@pytest.mark.parametrize(
    ("name", "prose", "quoted", "code"),
    [
        ("Notes.Rmd", 8, 14, "file_passed_over"),
        ("notes.txt", 40, 4, "file_passed_over"),
        ("edited.txt", 40, 14, "log_not_read"),
    ],
)
def test_notes_that_quote_a_log_are_no_lost_log(name, prose, quoted, code):
    text = "The file goes on so.\n" * prose + "".join(day("01/12/2031").splitlines(True)[:quoted])
    result = imported({"day.dat": day(), name: text})
    assert (whales(result), files(result, code)) == ([2, 4, 5], [name])


def test_a_cause_that_is_not_serious_has_one_warning_for_all_its_files():
    (warning,) = imported(SEASON).warnings
    assert warning.message.startswith("20.dat, line 10: The fix is northbound")
    assert warning.message.endswith("2 other files (24.dat, 27.dat).")


@pytest.mark.parametrize("copy", [{"place": "S"}, {"date": "01/11/2031"}, {"date": "01/10/2033"}])
def test_a_log_that_stands_twice_is_found_by_the_import_and_in_its_tables(copy):
    result = imported({"a.dat": busy_day(), "b.dat": busy_day(**copy)})
    assert severities(result, "copied_counts") == ["serious"]
    assert severities(validated(result), "copied_counts") == ["serious"]
    assert not imported({"a.dat": busy_day(), "b.dat": busy_day(**copy, seed=1)}).warnings
