"""Which files are logs, whose they are, and which version of a day counts."""

import zipfile

import pytest

from engine.core.problems import InvalidInput
from schemas.base.limits import LimitExceeded, Limits, applied
from schemas.importers.granite_canyon.sources import sources_at
from schemas.importers.granite_canyon.survey import import_logs
from schemas.readers import UnreadableFile
from tests.schemas.importers.granite_canyon.made_up import (
    begin,
    day,
    edited,
    files,
    fix,
    imported,
    lines,
    log,
    shifts,
    validated,
    whales,
    zipped,
)

NEXT = "01/11/2031"
CLONE = {
    "Data/2031/a log.txt": day(),
    "elsewhere/no_suffix": day(NEXT),
    "README.md": "A log looks like this.\n" * 9 + day("01/12/2031")[:70],
    "extract.R": "x <- read.table('GW310110_071500.dat')\n",
    "Data/results.dat": "2031\t12950\t0.053\n",
    "Data/table.csv": "id,station,date,time\n" + "1,S,01/10/2031,morning\n" * 5,
    "Data/book.xlsx": zipped({"xl/workbook.xml": "<x/>"}),
    "Data/fit.rds": bytes(range(256)) * 9,
    "Data/empty.dat": "",
}
HIDDEN = {".git/objects/copy": day(size=9), "Data/2031/._a log.txt": "x", "__MACOSX/a": "x"}


def stations(result):
    return shifts(result.tables)["station"].tolist()


@pytest.mark.parametrize("form", ["folder", "zip"])
def test_logs_are_told_by_their_content_and_the_rest_is_reported(tmp_path, form):
    source = tmp_path / "clone"
    if form == "zip":
        source.write_bytes(zipped(CLONE | HIDDEN))
    else:
        for name, content in (CLONE | HIDDEN).items():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        (source / "Data" / "loop").symlink_to(source)
    result = import_logs(sources_at(source))
    assert whales(result) == [2, 4, 5] * 2
    like_logs = ["Data/table.csv"]
    assert files(result, "log_not_read") == like_logs
    assert files(result, "file_passed_over") == sorted({*list(CLONE)[2:]} - {*like_logs})


def test_a_source_with_no_log_is_refused_with_the_causes():
    with pytest.raises(InvalidInput, match=r"No log was found.* a.csv: It is not a log"):
        imported({"a.csv": "season,start\n"})


def test_a_file_that_cannot_be_read_is_refused(tmp_path):
    (tmp_path / "a.dat").symlink_to(tmp_path / "gone")
    with pytest.raises(UnreadableFile, match=r"a\.dat"):
        import_logs(sources_at(tmp_path))


@pytest.mark.parametrize(
    "data",
    [
        zipped({"a": day()})[:-30],
        zipped({"a": day()}, zipfile.ZIP_STORED).replace(b"AAA", b"AAB"),
        zipped({"a": day()}, zipfile.ZIP_BZIP2),
    ],
    ids=["cut short", "altered", "bzip2"],
)
def test_a_damaged_zip_is_refused(data):
    with pytest.raises(UnreadableFile):
        imported({"logs.zip": data})


@pytest.mark.parametrize("pack", [dict, lambda logs: {"logs.zip": zipped(logs)}])
def test_the_limits_count_all_the_logs_together(pack):
    logs = pack({"a": day(), "b": day(NEXT), "other": "no log\n" * 100})
    with applied(Limits(log_lines=31)):
        assert len(whales(imported(logs))) == 6
    with applied(Limits(log_lines=27)), pytest.raises(LimitExceeded, match="log_lines"):
        imported(logs)
    with applied(Limits(decompressed_bytes=1000)), pytest.raises(LimitExceeded, match="bytes"):
        imported(logs)


def test_a_copy_of_a_day_counts_once_whatever_its_name_serials_and_comments():
    copy = "#edited\n" + day().replace("\t", "  ").replace("00 ", "00  ").replace("\n0", "\n7")
    result = imported({"a": day(), "b": copy + "099 C 01/10/2031 12:01:00 checked\n"})
    assert (whales(result), files(result, "repeated_day")) == ([2, 4, 5], ["b"])


def test_a_day_twice_in_one_file_counts_once():
    result = imported(day() * 2)
    assert (whales(result), lines(result, "repeated_line")) == ([2, 4, 5], list(range(15, 29)))


@pytest.mark.parametrize(
    ("other", "where"),
    [(day(size=3), "a, line 4 and b, line 4"), (day().split("011")[0], "the end of the day in b")],
    ids=["a size", "cut short"],
)
def test_two_versions_that_disagree_are_refused(other, where):
    with pytest.raises(InvalidInput, match=f"2031-01-10 at the primary station .*{where}"):
        imported({"a": day(), "b": other})


def test_excluding_one_version_settles_it():
    result = imported({"raw/a": day(size=3), "drawn/a": day()}, exclude=["raw"])
    assert (whales(result), files(result, "file_passed_over")) == ([2, 4, 5], ["raw/a"])


def test_a_daily_log_overrules_a_whole_season_file_which_fills_the_gaps():
    season = day(size=9) + day(NEXT) + day("01/12/2031", size=7)
    result = imported({"all": season, "x": day(), "y": day(NEXT)})
    assert whales(result) == [2, 4, 5, 2, 4, 5, 7, 4, 5]
    assert (lines(result, "day_superseded"), lines(result, "repeated_day")) == ([1], [15])


def test_two_whole_season_files_that_disagree_need_the_daily_log():
    logs = {"a": day(size=8) + day(NEXT), "b": day(size=9) + day(NEXT)}
    with pytest.raises(InvalidInput, match="disagree"):
        imported(logs)
    assert whales(imported(logs | {"c": day()}))[0] == 2


def test_a_line_with_another_days_date_is_damaged_in_a_whole_season_file():
    result = imported(edited(day(), 4, "01/10", "01/11") + day(NEXT))
    assert whales(result) == [None, 4, 5, 2, 4, 5]


def test_a_day_in_two_files_has_two_sets_of_pods():
    later = log(begin("12:00:00"), fix("12:30:00", 1, 6), ("E", "13:30:00"))
    result = imported({"a": later, "b": day()})
    assert (whales(result), files(result, "day_in_parts")) == ([2, 4, 5, 6], ["b"])
    assert validated(result).frames["sightings"]["log_pod"].is_unique
    with pytest.raises(InvalidInput, match="make one log of the two"):  # pod 5 may run on
        imported({"a": later.replace("\t1\t241", "\t5\t241"), "b": day()})


def test_two_stations_on_one_day_are_not_versions_of_it():
    result = imported({"a": day(place="S", size=1), "b": day()})
    assert stations(result) == ["primary", "secondary"] * 3
    assert whales(result) == [2, 1, 4, 4, 5, 5]
    validated(result)


def test_a_title_names_the_station_even_in_a_joined_file():
    unnamed = day(place="")
    result = imported(f"NORTH TRAILER\n{unnamed}Edited South Trailer 10 Jan\n{unnamed}")
    assert stations(result) == ["primary", "secondary"] * 3


def test_one_stray_p_line_is_outvoted_and_named():
    result = imported("South Trailer\n" + edited(day(place="S"), 6, "\tS", "\tN"))
    assert (stations(result), lines(result, "station_assumed")) == (["secondary"] * 3, [7])


def test_an_unnamed_log_is_the_primarys_in_a_season_with_no_other_station():
    result = imported({"a": day(), "b": day(NEXT, place="")})
    assert (stations(result), files(result, "station_assumed")) == (["primary"] * 6, ["b"])


@pytest.mark.parametrize(
    "logs",
    [
        {"x": day(place="")},
        {"x": day(place="").replace("REC\t\n", "REC\t\t\tSouth\n")},
        {"x": day(place=""), "last season": day("01/10/2030")},
        {"x": day(NEXT, place=""), "n": day(), "s": day(place="S")},
        {"x": day(place="", size=1), "n": day()},
        {"x": "South Trailer\n" + day()},
        {"x": edited(day(), 6, "\tN", "\tS")},
    ],
    ids=["alone", "a remark", "new season", "two stations", "a rival", "title", "split"],
)
def test_where_the_station_cannot_be_told_it_is_asked_for(logs):
    with pytest.raises(InvalidInput, match="--station"):
        imported(logs)
    for told in ({"station": "south"}, {"stations": {"x": "secondary"}}):
        result = imported(logs, **told)
        assert set(result.fixes["station"][result.fixes["file"] == "x"]) == {"secondary"}


def test_only_a_pattern_overrules_a_log():
    assert stations(imported(day(), station="secondary")) == ["primary"] * 3
    result = imported(day(), stations={"d*.dat": "secondary"})
    assert (stations(result), files(result, "station_assumed")) == (["secondary"] * 3, ["day.dat"])
    with pytest.raises(InvalidInput, match="No log has a name like ST"):
        imported(day(), stations={"ST*": "secondary"})


def test_both_stations_in_one_untitled_file_are_refused():
    with pytest.raises(InvalidInput, match="both stations"):
        imported(day() + day(place="S", size=1), station="primary")
