import io

import pandas as pd
import pytest

RATIO, SQUARES = "/v1/molt/change-in-ratio", "/v1/molt/least-squares"


@pytest.fixture
def example(client):
    operation = client.get("/openapi.json").json["paths"][RATIO]["post"]
    return operation["requestBody"]["content"]["application/json"]["example"]


def test_the_example_gives_the_reports_figures(client, example):
    ratio = client.post(RATIO, json=example).json
    assert ratio["abundance"]["estimate"] == pytest.approx(129.9, abs=0.3)
    assert client.post(RATIO, json=example | {"options": ratio["options"]}).json == ratio
    squares = client.post(SQUARES, json={"tables": example["tables"]}).json
    assert squares["additive"]["upper"] == pytest.approx(210.5, abs=0.3)
    assert squares["multiplicative"]["estimate"] == pytest.approx(163.4, abs=0.3)
    assert "zero_counts_left_out" in [notice["code"] for notice in squares["warnings"]]


def test_eberhardt_needs_only_the_counts_which_may_be_a_file(client, example):
    surveys = pd.DataFrame(example["tables"]["surveys"]).drop(columns="haul_out").assign(beach=1)
    form = {
        "surveys": (io.BytesIO(surveys.to_csv(index=False).encode()), "surveys.csv"),
        "options": '{"estimator": "eberhardt", "last_day": 80}',
    }
    answer = client.post(RATIO, data=form).json
    assert answer["abundance"]["estimate"] == pytest.approx((64 - 18 * 30 / 59) / (29 / 59))
    assert "beach" in answer["warnings"][0]["message"]


def test_faults_are_named_by_table_row_and_column(client, example):
    tables = example["tables"]
    tables["surveys"][1]["total"] = 48
    tables["surveys"][3]["day"] = 16
    tables["surveys"][4]["haul_out"] = 91
    tables["onset"][1]["first_day"] = 15
    tables["onset"][7]["last_day"] = 100
    tables["duration"][0]["days"] = 10**6
    response = client.post(RATIO, json=example)
    assert response.status_code == 422
    assert {(e["table"], e["row"], e["column"]) for e in response.json["errors"]} == {
        ("surveys", 2, "total"),
        ("surveys", 4, "day"),
        ("surveys", 5, "haul_out"),
        ("onset", 2, "first_day"),
        ("onset", 8, "last_day"),
        ("duration", 1, "days"),
    }


@pytest.mark.parametrize("options", [{"last_day": 8}, {"estimator": "x"}, {"confidence": 1}])
def test_what_cannot_be_estimated_is_a_422(client, example, options):
    assert client.post(RATIO, json=example | {"options": options}).status_code == 422
