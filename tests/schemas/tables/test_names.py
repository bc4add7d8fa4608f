"""Common names, units in a header, and a user's own mapping."""

import pytest

from engine.core.problems import InvalidInput
from schemas.readers import read_tables
from schemas.survey.request import SurveyRequest
from schemas.survey.tables import SURVEY
from tests.schemas.tiny_survey import CSV, check, codes, refusal, tables, uploads


@pytest.fixture(scope="module")
def clean():
    return check(tables())


def renamed(table, old, new):
    return uploads(**{table: CSV[table].replace(old, new, 1)})


def with_stations(primary, secondary):
    named = {
        n: t.replace("primary", primary).replace("secondary", secondary) for n, t in CSV.items()
    }
    return uploads(**named)


@pytest.mark.parametrize(
    ("table", "column", "header"),
    [
        ("sightings", "pod_size", "size"),
        ("sightings", "pod_size", "Group size"),
        ("sightings", "season", "Year"),
        ("sightings", "time", "Time (local)"),
        ("effort", "beaufort", "Sea state"),
        ("effort", "observer", "Obs"),
        ("effort", "station", "Stn"),
    ],
)
def test_a_common_name_is_read_with_a_warning(table, column, header, clean):
    checked = check(renamed(table, column, header))
    assert checked.sha256 == clean.sha256
    assert [notice.message for notice in checked.warnings] == [
        f"The column {header} of {table} is read as {column}."
    ]


def test_tables_that_are_sound_without_a_common_name_are_read_without_it():
    checked = check(renamed("sightings", "observer", "Obs"))
    assert "observer" not in checked.frames["sightings"]
    assert "If Obs is observer, say so in a mapping" in checked.warnings[0].message


@pytest.mark.parametrize("header", ["Visibility (km)", "Group", "Distance (miles)", "Time (UTC)"])
def test_a_header_that_could_mean_something_else_is_not_guessed(header):
    table = "effort" if header[0] == "V" else "paired"
    column = {"V": "visibility", "G": "pod_size", "D": "distance_km", "T": "time"}[header[0]]
    assert f"{column} is missing" in str(refusal(renamed(table, column, header)))


def test_two_common_names_for_one_column_are_refused():
    paired = CSV["paired"].replace("pod_size", "size,count").replace(",2\n", ",2,3\n")
    assert "More than one column stands for pod_size" in str(refusal(uploads(paired=paired)))


@pytest.mark.parametrize(
    ("header", "mapping", "km"),
    [
        ("Distance (nm)", None, 4.63),
        ("dist_m", None, 0.0025),
        ("Distance offshore (nautical miles)", None, 4.63),
        ("Range [nmi]", {"Range [nmi]": "distance_km"}, 4.63),
        ("Miles", {"Miles": "distance_statute_miles"}, 4.02336),
        ("distance", {"sightings.distance": "distance_nm"}, 4.63),
    ],
)
def test_a_distance_is_converted_from_its_unit(header, mapping, km):
    checked = read_tables(renamed("sightings", "distance_km", header), SURVEY, mapping)
    assert checked.frames["sightings"]["distance_km"][4] == pytest.approx(km, rel=1e-12)  # was 2.5
    assert "unit_converted" in [notice.code for notice in checked.warnings]


@pytest.mark.parametrize("stations", [("1", "2"), ("1.0", "2.0"), ("P", "s")])
def test_short_names_of_stations_are_read_with_a_warning(stations, clean):
    assert check(with_stations(*stations)).sha256 == clean.sha256
    assert codes(with_stations(*stations)) == [("value_read_as", None)]


@pytest.mark.parametrize("stations", [("N", "S"), ("0", "1")])
def test_a_short_name_is_not_read_beside_one_that_is_unknown(stations):
    assert refusal(with_stations(*stations)).count == 12  # every row


@pytest.mark.parametrize(
    "mapping",
    [
        {"station:S": "primary", "station:N": "secondary"},
        {
            table: {"station:s": ["primary"], "Station: n": ["secondary"]}
            for table in ("effort", "sightings", "paired")
        },
    ],
    ids=["flat", "nested and boxed"],
)
def test_a_mapping_of_values_overrules_the_short_names(mapping, clean):
    checked = read_tables(with_stations("S", "N"), SURVEY, mapping)
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())


def test_a_mapping_in_a_request_renames_leaves_out_and_blanks(clean):
    survey = tables()
    survey["Counts"] = [
        row | {"Grp.n": row["pod_size"], "pod_size": 9, "distance_km": row["distance_km"] or -99.0}
        for row in survey.pop("sightings")
    ]
    mapping = {"Counts": "sightings", "sightings.Grp.n": "pod_size", "sightings.pod_size": None}
    request = {"tables": survey, "mapping": mapping | {"distance_km:-99": ""}}
    checked = SurveyRequest().load(request)["tables"]
    assert (checked.sha256, checked.warnings) == (clean.sha256, ())
    assert check(tables()).sha256 == clean.sha256  # nothing of the mapping stays behind


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("Grp=pod_size", "Must be an object"),
        ({"Grp": "podsiz"}, "neither a table"),
        ({"effort.Grp": "pod_size"}, "effort has no column pod_size"),
        ({"Grp": ["a", "b"]}, "Must be a name"),
        ({"": "pod_size"}, "Give the name"),
        ({"Range (miles)": "distance_km"}, "which miles"),
    ],
)
def test_a_bad_mapping_is_refused(mapping, cause):
    with pytest.raises(InvalidInput, match=cause):
        read_tables(tables(), SURVEY, mapping)


def test_a_mapping_needs_tables():
    assert "mapping" in SurveyRequest().validate({"dataset": "demo", "mapping": {"a": "season"}})


@pytest.mark.parametrize(
    "entry",
    [
        {"sitings.Grp": "pod_size"},
        {"sightings.Grp": "pod_size"},
        {"effort.hours": ""},
        {"observer:Jose": "ABC"},
        {"paired.station:North": "primary"},
    ],
)
def test_an_entry_that_changes_nothing_is_named(entry):
    used = {"observer:abc": "A", "sightings.solo": "", "Counts": "sightings"}
    [warning] = read_tables(tables(), SURVEY, used | entry).warnings
    assert warning.code == "unused_mapping"
    assert warning.message.endswith(f"change nothing: {next(iter(entry))}.")
