import io

import numpy as np
import pandas as pd
import pytest

from service.http.app import create_app
from service.runtime.settings import Settings
from tests.service.cli.test_cli import run
from tests.service.simulated import SETTINGS, after, answer, codes, refusal, send, series, survey

LABELS = ["2001/2002", "2002/2003", "2003/2004", "2004/2005"]


def abundances():
    return np.array([each["abundance"] for each in series()["seasons"]])


def seasons_only(*seasons):
    return {
        "tables": {
            name: [row for row in rows if row.get("season", seasons[0]) in seasons]
            for name, rows in survey()["tables"].items()
        }
    }


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("survey")
    assert run("simulate", path, "--settings", pd.Series(SETTINGS).to_json()).exit_code == 0
    return path


def test_the_series_finds_the_simulated_truth():
    truth = answer("/v1/simulate", SETTINGS)["truth"]["seasons"]
    seasons = series()["seasons"]
    assert [each["basis"] for each in seasons] == ["ratio", "ratio", "detection", "detection"]
    assert [each["matching"] is None for each in seasons] == [True, True, False, False]
    for estimate, true in zip(seasons, truth, strict=True):
        assert abs(estimate["abundance"] - true["abundance"]) < 3 * estimate["se"]
    assert series()["options"]["size_model"] == series()["options"]["covariance"] == "printed"


def test_the_warnings_of_validation_come_first():
    request = survey()
    request["tables"]["effort"][0]["comment"] = "fog"
    assert codes(answer("/v1/series", request)) == ["unknown_columns", *codes(series())]


def test_a_fit_is_used_in_place_of_the_table_and_enters_the_digest():
    fit = after("calibration")["calibration_fit"]
    same = answer("/v1/series", survey() | {"calibration_fit": fit})
    assert same["seasons"] == series()["seasons"]
    assert codes(same)[0] == "calibration_table_unused"

    fit["estimates"][1] += 0.3
    other = answer("/v1/series", survey() | {"calibration_fit": fit})
    assert other["seasons"][-1]["abundance"] != same["seasons"][-1]["abundance"]
    assert len({each["provenance"]["input_sha256"] for each in (series(), same, other)}) == 3


def test_a_faulty_fit_is_refused_even_where_it_would_not_be_used():
    fit = after("calibration")["calibration_fit"]
    fit["names"].reverse()
    places, _ = refusal("/v1/series", seasons_only(2001) | {"calibration_fit": fit})
    assert places == [("calibration_fit", None, "names")]


def test_with_no_paired_data_there_are_naive_counts_and_no_matrix():
    request = seasons_only(2001, 2002)
    result = answer("/v1/series", request)
    assert [each["abundance"] for each in result["seasons"]] == [None, None]
    assert result["ratio"] is None
    assert "no matrix to export" in refusal("/v1/covariance", request)[1]


def test_an_export_leaves_out_a_season_with_no_abundance_and_says_so():
    request = seasons_only(2001, 2004)
    response = send("/v1/covariance?format=table", request)
    assert [line.split()[0] for line in response.text.splitlines()] == ["2004/2005"] * 2
    assert "naive_only" in response.headers["X-Warnings"].split(", ")
    table = pd.read_csv(io.StringIO(send("/v1/series?format=table", request).text), sep=" ")
    assert table["abundance"].isna().to_dict() == {"2001/2002": True, "2004/2005": False}


def test_the_command_prints_what_the_route_answers(folder):
    done = run("estimate", folder, "--format", "json")
    assert done.stdout_bytes == send("/v1/series", survey()).data
    assert set(done.stderr.splitlines()) == {
        "Warning ({severity}, {code}): {message}".format(**each) for each in series()["warnings"]
    }


def test_the_commands_table_takes_options_and_a_fit(folder, tmp_path):
    fit = tmp_path / "fit.json"
    pd.Series(after("calibration")["calibration_fit"]).to_json(fit, double_precision=15)
    options = '{"night": {"factor": 1, "se": 0}, "confidence": 0.9}'
    done = run("estimate", folder, "--options", options, "--calibration-fit", fit)
    lines = done.stdout.splitlines()
    assert lines[0].endswith("a simulated survey")
    assert "90% interval" in lines[3]
    assert len({len(line) for line in lines[3:9]}) == 1
    shown = [line.split()[6] for line in lines[5:9]]
    assert shown == [f"{each['daytime']:,.0f}" for each in series()["seasons"]]
    assert "The fit is used" in done.stderr


def test_with_no_folder_the_command_estimates_the_demo_and_calls_it_simulated():
    done = run("estimate", "--format", "csv")
    table = pd.read_csv(io.StringIO(done.stdout))
    assert table["abundance"].notna().sum() == 23
    assert table["both"].notna().sum() == 8
    assert "simulated" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--options", "{method: revised}"], "JSON of --options"),
        (["--options", '{"metod": "revised"}'], "options.metod: Unknown name"),
        (["--calibration-fit", "absent.json"], "absent.json"),
    ],
)
def test_the_command_explains_bad_arguments(folder, arguments, cause):
    done = run("estimate", folder, *arguments)
    assert (done.exit_code, done.stdout) == (1, "")
    assert cause in done.stderr


@pytest.fixture(scope="module")
def held(folder):
    return create_app(Settings(datasets={"mine": folder})).test_client()


def test_datasets_are_listed(held):
    demo, mine, _ = held.get("/v1/datasets").json["datasets"]
    assert (demo["name"], demo["simulated"], mine["name"]) == ("demo", True, "mine")
    assert mine["contents"]["input_sha256"] == series()["provenance"]["input_sha256"]
    assert held.get("/v1/datasets/absent/series").status_code == 404


@pytest.mark.parametrize(("scale", "matrix"), [("natural", "matrix"), ("log", "log_matrix")])
def test_every_format_holds_the_same_numbers_in_full(held, scale, matrix):
    path = f"/v1/datasets/mine/covariance?scale={scale}"
    estimates = np.log(abundances()) if scale == "log" else abundances()
    expected = {"matrix": series()["covariance"][matrix], "estimates": estimates[:, None].tolist()}
    document = held.get(path).json
    sent = answer(f"/v1/covariance?scale={scale}", survey())
    assert codes(document)[0] == "simulated_data"  # which only the folder is marked with
    assert document == sent | {"warnings": [document["warnings"][0], *sent["warnings"]]}
    assert (document["matrix"], document["estimates"]) == (expected["matrix"], estimates.tolist())
    for part, values in expected.items():
        for form, layout in {"csv": {"index_col": "season"}, "table": {"sep": " "}}.items():
            response = held.get(f"{path}&part={part}&format={form}")
            frame = pd.read_csv(io.StringIO(response.text), dtype=str, **layout)
            assert (list(frame.index), frame.map(float).to_numpy().tolist()) == (LABELS, values)
            assert response.headers["X-Warnings"].split(", ") == [*dict.fromkeys(codes(document))]


@pytest.mark.parametrize(
    ("accept", "query", "start"),
    [
        ("text/plain", "", " ".join(LABELS) + "\n2001/2002 "),
        ("text/csv", "", "season,2001/2002"),
        ("text/csv;q=0.5, application/json", "", "{"),
        ("*/*", "", "{"),
        ("text/html", "", "{"),
        ("application/json", "?format=csv", "season,"),
    ],
)
def test_accept_chooses_the_format_unless_the_query_does(held, accept, query, start):
    response = held.get(f"/v1/datasets/mine/covariance{query}", headers={"Accept": accept})
    assert response.text.startswith(start)
    assert "Accept" in response.vary
