import math

import numpy as np
import pytest

from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import Options
from tests.engine.abundance.census.by_hand import survey_of_counts
from tests.engine.abundance.census.simulated import Truth, simulate

SURVEY = simulate(Truth(pods=1500), 0)[0]


def tables_of(survey):
    return {
        name: {c: (v.astype(str) if v.dtype.kind == "M" else v).tolist() for c, v in table.items()}
        for name, table in (("effort", survey.effort), ("sightings", survey.sightings))
    }


def post(client, route, options=None, survey=SURVEY):
    body = {"tables": tables_of(survey), "options": options or {}}
    return client.post(f"/v1/census/{route}", json=body)


@pytest.mark.parametrize("route", ["estimate", "timing", "visibility", "offshore"])
def test_the_documented_example_works(client, route):
    path = f"/v1/census/{route}"
    operation = client.get("/openapi.json").json["paths"][path]["post"]
    answer = client.post(
        path, json=operation["requestBody"]["content"]["application/json"]["example"]
    )
    assert answer.status_code == 200
    assert answer.json["warnings"][0]["code"] == "simulated_data"


def test_the_estimate_is_the_engines_and_the_product_of_its_steps(client):
    answer = post(client, "estimate").json
    (season,) = answer["seasons"]
    assert season["label"] == "1970/71"
    assert season["abundance"] == estimate_census(SURVEY, Options()).seasons[0].abundance
    assert answer["covariance"] == {
        "seasons": [1970],
        "matrix": [[season["se"] ** 2]],
        "log_matrix": [[pytest.approx(math.log1p(season["cv"] ** 2))]],
        "correlation": [[1]],
    }
    timing, offshore = (post(client, step).json for step in ("timing", "offshore"))
    product = timing["seasons"][0]["passage"] * offshore["seasons"][0]["factor"]
    assert season["abundance"] == pytest.approx(product)
    assert timing["equal_scale"] is None
    assert timing["seasons"][0]["days"][0]["date"] == "1970-12-10"


def test_the_options_of_an_answer_give_it_again(client):
    first = post(client, "estimate", {"method": "revised", "pod_size": {"bias": 0}})
    assert first.json["options"]["pod_size"]["bias"] == [0]
    assert first.json["options"]["offshore"]["aerial_counts"] == [177, 477, 206]
    assert post(client, "estimate", first.json["options"]).data == first.data


@pytest.mark.parametrize(
    ("options", "column"),
    [
        ({"methd": "revised"}, "options.methd"),
        ({"confidence": 1}, "options.confidence"),
        ({"pod_size": {"bias": [-1]}}, "options.pod_size.bias"),
        ({"offshore": {"breaks_km": [2, 1]}}, "options.offshore.breaks_km"),
        ({"offshore": {"aerial_counts": [1, 2]}}, "options.offshore.aerial_counts"),
        ({"offshore": {"aerial_counts": [0, 0, 2]}}, "options.offshore.aerial_counts"),
        ({"offshore": {"distance_trials": [[1, 1]] * 3}}, "options.offshore.distance_trials"),
        ({"offshore": {"distance_trials": [[0, 0, 0]] * 3}}, "options.offshore.distance_trials"),
        ({"subsamples": {"hours": 4}}, "options.subsamples"),
    ],
)
def test_a_bad_option_is_named(client, options, column):
    answer = client.post("/v1/census/estimate", json={"dataset": "demo", "options": options})
    assert answer.status_code == 422
    assert [fault["column"] for fault in answer.json["errors"]] == [column]


def test_thin_and_erratic_counts_get_an_answer_or_a_cause(client):
    rng = np.random.default_rng(0)
    statuses = set()
    for case in range(12):
        pairs = rng.negative_binomial(0.5, rng.choice([0.1, 0.6]), rng.integers(1, 25))
        survey = survey_of_counts(pairs, poor=rng.integers(0, 25, 4).tolist())
        route = ("estimate", "timing", "visibility")[case % 3]
        answer = post(client, route, {"method": ("published", "revised")[case % 2]}, survey)
        statuses.add(answer.status_code)
        assert "no finite number" not in answer.text
    assert statuses == {200, 422}
