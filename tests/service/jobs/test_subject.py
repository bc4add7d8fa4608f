"""Surveys of other species, and of other times of year."""

import pandas as pd
import pytest

from tests.service.simulated import answer, codes, send, series, survey
from tests.service.small_survey import small_survey


def southern():
    """The simulated survey half a year earlier, from June to August."""
    request = survey()
    for rows in request["tables"].values():
        for row in rows:
            for name in row.keys() & {"start", "end", "time", "migration_start"}:
                moved = pd.Timestamp(row[name]) - pd.Timedelta(days=183)
                row[name] = moved.date().isoformat() if "_" in name else moved.isoformat()
    request["tables"]["sightings"].append(request["tables"]["sightings"][0])
    return request


def about(**row):
    request = survey()
    request["tables"]["about"] = [row]
    return request


def test_a_migration_within_a_year_is_labelled_by_that_year():
    request = southern()
    result = answer("/v1/series", request)
    years = [str(each["season"]) for each in result["seasons"]]
    assert [each["label"] for each in result["seasons"]] == years
    assert answer("/v1/covariance", request)["labels"] == years
    assert "gray_whale_night_factor" in codes(result)
    repeated = next(each for each in result["warnings"] if each["code"] == "duplicate_rows")
    assert repeated["message"].startswith(f"{years[0]}: ")
    page = send("/v1/report", request).text
    assert f"<h1>Whale abundance, {years[0]} to {years[-1]}</h1>" in page
    assert f"{years[0]}/" not in page.split("<main>")[1].replace("base64", "\0").split("\0")[0]
    assert series()["seasons"][0]["label"] != years[0]


def test_a_survey_brings_its_own_title_and_night_factor():
    result = answer("/v1/series", about(title="Cape humpbacks", night_factor=1.25, night_se=0.1))
    assert result["provenance"]["title"] == "Cape humpbacks"
    assert result["options"]["night"] == {"factor": 1.25, "se": 0.1}
    for ours, usual in zip(result["seasons"], series()["seasons"], strict=True):
        assert ours["abundance"] == pytest.approx(usual["daytime"] * 1.25)


def test_the_request_overrules_the_survey_even_with_the_usual_factor():
    request = about(night_factor=1.25) | {"options": {"night.factor": 1.0817}}
    assert answer("/v1/series", request)["seasons"] == series()["seasons"]


@pytest.mark.parametrize(
    ("row", "is_warned"),
    [({"night_factor": 1.25}, True), ({"species": "humpback"}, True), ({"title": "Grays"}, False)],
)
def test_a_standard_error_alone_does_not_bring_the_gray_whales_factor_in_silence(row, is_warned):
    request = {"tables": small_survey() | {"about": [row]}, "options": {"night.se": 0}}
    assert ("gray_whale_night_factor" in codes(answer("/v1/steps/screening", request))) == is_warned


@pytest.mark.parametrize(
    ("species", "options", "is_warned"),
    [("humpback", {}, True), ("humpback", {"night.factor": 1}, False), ("Grey whale", {}, False)],
)
def test_the_gray_whales_night_factor_is_not_lent_in_silence(species, options, is_warned):
    result = answer("/v1/series", about(species=species) | {"options": options})
    assert ("gray_whale_night_factor" in codes(result)) == is_warned
