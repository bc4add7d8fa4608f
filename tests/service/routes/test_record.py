import io

import numpy as np
import orjson
import pandas as pd
import pytest

from tests.real_data import shared
from tests.service.cli.test_cli import run
from tests.service.simulated import SETTINGS, answer, codes, refusal, send, survey

MEANS = "Season mean median\n1 2004/2005 8.11 8.1\n2 2007/2008 8.21 8.2\n"
VAR_COV = "2004/2005 2007/2008\n2004/2005 0.004 0.002\n2007/2008 0.002 0.003\n"
OFFICIAL = {"name": "made up", "means_log": MEANS, "var_cov": VAR_COV}
READY = {"name": "r", "seasons": [2001], "estimates": [900], "matrix": [[2500]], "night_cv": 0}


def request():
    return {"series": [{"name": "ours", "estimator": "double-count"} | survey(), OFFICIAL]}


@pytest.fixture(scope="module")
def record():
    return answer("/v1/record", request())


def test_each_series_keeps_its_block_and_they_share_the_night(record):
    own = answer("/v1/series", survey() | {"options": {"covariance": "joint"}})
    assert [each["series"] for each in record["seasons"]] == ["ours"] * 4 + ["made up"] * 2
    logs = np.array(record["covariance"]["log_matrix"])
    np.testing.assert_array_equal(logs[:4, :4], own["covariance"]["log_matrix"])
    np.testing.assert_array_equal(logs[4:, 4:], [[0.004, 0.002], [0.002, 0.003]])
    np.testing.assert_allclose(logs[:4, 4:], 0.0338 / 1.0817 * 0.03625 / 1.0875)
    assert record["seasons"][-1]["abundance"] == pytest.approx(np.exp(8.2))
    assert record["series"][0]["options"] == own["options"]
    assert "unshared_night_error" not in codes(record)


def test_the_printed_covariance_is_warned_of():
    body = request()
    body["series"][0]["options"] = {"covariance": "printed"}
    assert "unshared_night_error" in codes(answer("/v1/record", body))


def test_the_exports_label_a_repeated_season_by_its_series():
    body = {"series": [OFFICIAL, READY | {"seasons": ["2004/05"]}]}
    text = send("/v1/record?format=table&part=matrix&scale=log", body).text
    matrix = pd.read_csv(io.StringIO(text), sep=" ")
    assert list(matrix) == list(matrix.index) == ["2004/2005_made_up", "2004/2005_r", "2007/2008"]
    assert matrix.iloc[0, 2] == 0.002
    rows = pd.read_csv(io.StringIO(send("/v1/record?format=table", body).text), sep=" ")
    assert list(rows["series"]) == ["made up", "r", "made up"]
    assert send("/v1/record/figure?format=png", body).data.startswith(b"\x89PNG")


def test_the_trend_takes_the_record_whole_or_as_its_export(record):
    options = {"options": {"series_levels": True}}
    whole = answer("/v1/trend", record | options)
    export = answer("/v1/record?part=matrix&scale=log", request())
    assert whole["gls"] == pytest.approx(answer("/v1/trend", export | options)["gls"])
    assert whole["levels"][0]["series"] == "made up"
    assert "season_in_two_series" in codes(whole)
    del export["series"]
    assert "twice" in refusal("/v1/trend", export)[1]


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        ({"name": "x", "dataset": "demo", "options": {"metod": 1}}, "series[1].options.metod"),
        ({"name": "x", "dataset": "demo", "estimator": "mix"}, "Must be one of: double-count"),
        ({k: v for k, v in READY.items() if k != "night_cv"}, "night_cv: A ready-made series"),
        (READY | {"seasons": [99]}, "each year in full"),
        (READY | {"scale": "log"}, "between -46 and 46"),
        (READY | {"seasons": ["2001/2003"]}, "a season such as 2006/07"),
        (OFFICIAL | {"means_log": MEANS.replace("8.2\n", "3641\n")}, "These are not logs"),
        (OFFICIAL | {"means_log": MEANS.replace("8.2\n", "NA\n")}, "finite number"),
        (OFFICIAL | {"means_log": MEANS.replace("2007/2008", "2008/2009")}, "same order"),
        (OFFICIAL | {"var_cov": VAR_COV.replace(" 0.003", "")}, "The row has 2 fields"),
    ],
)
def test_a_faulty_series_is_told_its_cause(series, cause):
    assert cause in refusal("/v1/record", {"series": [series]})[1]


def test_the_command_reads_a_survey_a_saved_result_and_the_two_files(tmp_path, record):
    ours, files = tmp_path / "ours", tmp_path / "files"
    assert run("simulate", ours, "--settings", orjson.dumps(SETTINGS).decode()).exit_code == 0
    files.mkdir()
    (files / "means_log_1_2.dat").write_text(MEANS.replace("\n", "\r\n"), encoding="utf-16")
    (files / "var_cov_1_2.dat").write_text(VAR_COV)
    figure = tmp_path / "record.svg"
    done = run("record", ours, f"made up={files}", "--format", "json", "--figure", figure)
    assert orjson.loads(done.stdout)["covariance"] == record["covariance"]
    assert b"<svg" in figure.read_bytes()

    saved = tmp_path / "saved.json"
    saved.write_text(run("estimate", ours, "--set", "covariance=joint", "--format", "json").stdout)
    done = run("record", saved, files, "--set", "files.last_season=2004", "--format", "json")
    np.testing.assert_allclose(
        orjson.loads(done.stdout)["covariance"]["matrix"],
        np.array(record["covariance"]["matrix"])[:5, :5],
    )
    assert "names no series" in run("record", files, "--set", "method=revised").stderr


def test_the_official_files_give_the_official_estimates():
    folder = shared("reference/official")
    rows = pd.read_csv(io.StringIO(run("record", folder, "--format", "csv").stdout))
    published = pd.read_csv(folder / "Nhats_2025.csv").query("Method == 'Durban'")
    assert list(rows["season"]) == list(published["Year0"])
    np.testing.assert_allclose(rows["abundance"], published["Nhat"], atol=1)
