"""Declaring, extending and hashing a set of tables."""

from schemas.survey.tables import SURVEY
from schemas.tables import Rule, TableSet, number, season, table, text, whole_number
from tests.schemas.tiny_survey import changed, check, places, tables

TOTALS = table(
    "totals",
    "",
    {
        "season": season(),
        "pods": whole_number("", 2, at_least=0),
        "whales": number("", 3.5, at_least=0),
        "note": text("", "", optional=True),
    },
    rules=[Rule(["whales", "pods"], lambda t: t["whales"] >= t["pods"], "Too few whales.")],
)


def test_an_extended_set_checks_whichever_tables_are_present():
    steps = SURVEY.extended([TOTALS])
    survey = changed("sightings", 1, period="zz")
    assert check({}, steps).frames == {}
    assert list(check({"sightings": survey["sightings"], "totals": []}, steps).frames) == [
        "sightings",
        "totals",
    ]
    assert places(survey, steps) == [("sightings", 1, "period")]
    assert places({}, SURVEY.extended([TOTALS], required=["totals"])) == [("totals", None, None)]


def test_rules_and_checks_see_only_sound_values():
    def no_leap_years(frames, findings):
        totals = frames["totals"]
        assert totals["pods"].dtype == "int64"
        findings.fault_rows("totals", totals["season"] % 4 == 0, "season", "A leap year.")

    columns = {"season": [1988] * 3, "pods": ["x", 5, 1], "whales": [-1, 4, 1]}
    assert places({"totals": columns}, TableSet([TOTALS], checks=[no_leap_years])) == [
        ("totals", 1, "pods"),
        ("totals", 1, "whales"),
        ("totals", 2, "whales"),
        ("totals", 3, "season"),
    ]


def test_the_hash_follows_the_values_alone():
    clean = check(tables()).sha256
    assert check(changed("sightings", 1, beaufort=None, comment="calf")).sha256 == clean
    others = [
        changed("sightings", 3, distance_km=0.9260000000000002),
        changed("sightings", 3, time="1987-12-11T09:41:00.000001"),
        changed("sightings", 4, solo=False),
        changed("sightings", 3, observer="007"),
    ]
    assert len({clean, *(check(other).sha256 for other in others)}) == 5
