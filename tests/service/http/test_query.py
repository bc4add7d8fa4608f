"""Options in the query string, on POST and on a dataset's GET routes."""

import json

import pytest

from service.http.app import create_app
from service.routes import datasets as dataset_routes
from service.runtime.settings import Settings
from tests.service.http.contract import OPERATIONS, SPEC, body_schema
from tests.service.http.test_requests import problem
from tests.service.simulated import codes, series
from tests.service.small_survey import small_survey

SCREENING = "/v1/steps/screening"
POSTS = [path for path, method in OPERATIONS if method == "post"]


def options(client, query, **body):
    response = client.post(f"{SCREENING}?{query}", json={"tables": small_survey()} | body)
    assert response.status_code == 200, response.text
    return response.json["options"]


def test_the_query_gives_the_answer_that_the_body_does(held):
    query = "format=csv&method=revised&night.factor=1.1"
    given = {"method": "revised", "night": {"factor": 1.1}}
    expected = held.post("/v1/series?format=csv", json={"dataset": "mine", "options": given})
    assert expected.data != held.get("/v1/datasets/mine/series?format=csv").data
    assert held.post(f"/v1/series?{query}", json={"dataset": "mine"}).data == expected.data
    for each in (query, f"format=csv&options={json.dumps(given)}"):
        assert held.get(f"/v1/datasets/mine/series?{each}").data == expected.data


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("bias_correction=FALSE&max_pod_size=12", {"bias_correction": False, "max_pod_size": 12}),
        ("distance_breaks_km=1,2.5", {"distance_breaks_km": [1, 2.5]}),
        ("distance_breaks_km=[3]", {"distance_breaks_km": [3]}),
        ("covariance=joint", {"covariance": "joint"}),  # which also names a part of the document
        ("options.night.se=0&night.factor=2", {"night": {"factor": 2, "se": 0}}),
        ('night={"se": 0}&night.factor=2', {"night": {"factor": 2, "se": 0}}),
        ("max_beaufort=3&max_beaufort=3", {"max_beaufort": 3}),
    ],
)
def test_each_kind_of_value_is_read(client, query, expected):
    assert expected.items() <= options(client, query).items()


def with_factor(factor):
    """The ways in which a body may give it."""
    return [
        {"options": {"night": {"factor": factor, "se": 0}}},
        {"options": {"night": {"factor": [factor], "se": [0]}}},
        {"options": {"night.factor": factor, "night.se": 0}},
        {"options.night.factor": factor, "options": {"night": {"se": 0}}},
    ]


@pytest.mark.parametrize("body", [*with_factor(2), with_factor(None)[0], with_factor({})[0]])
def test_the_body_may_give_other_options_and_agree_on_this_one(client, body):
    assert options(client, "night.factor=2.0", **body)["night"] == {"factor": 2, "se": 0}


@pytest.mark.parametrize(
    ("query", "body"),
    [
        *(("night.factor=2", body) for body in with_factor(3)),
        ('night={"factor": 2}', with_factor(3)[0]),
        ("night.factor=2&night.factor=3", {}),
        ("night.factor=2&options.night.factor=3", {}),
        ("detection.covariates=distance", {"options": {"detection": {"covariates": []}}}),
        ("method.name=revised", {"options": {"method": "revised"}}),
    ],
)
def test_a_name_with_two_values_is_refused(client, query, body):
    response = client.post(f"{SCREENING}?{query}", json={"tables": small_survey()} | body)
    assert ": Given " in problem(response, 422)["detail"]


def test_a_form_takes_dotted_fields_and_the_query(held):
    form = {"dataset": "mine", "options.night.factor": "2"}
    response = held.post(f"{SCREENING}?night.se=0", data=form, content_type="multipart/form-data")
    assert response.json["options"]["night"] == {"factor": 2, "se": 0}


@pytest.mark.parametrize("path", POSTS)
def test_no_route_ignores_a_misspelt_name_in_its_query(client, path):
    name = max(body_schema(path)["properties"], key=len) + "x"
    errors = problem(client.post(f"{path}?{name}=1"), 422)["errors"]
    assert name in [(each["column"] or "").removeprefix("options.") for each in errors]


def test_a_stray_name_is_ignored_where_the_first_release_ignored_it(held):
    for path in "/v1/validate", "/v1/census/estimate":
        assert held.post(f"{path}?_=123", json={"dataset": "mine"}).status_code == 200
    problem(held.post("/v1/series?_=123", json={"dataset": "mine"}), 422)


@pytest.mark.parametrize("name", ["walrus", "method", "nocache.method"])
def test_no_other_name_is_taken_for_a_stray(held, name):
    problem(held.post(f"/v1/validate?{name}=1&nocache=1", json={"dataset": "mine"}), 422)


def test_options_in_the_body_of_a_get_are_refused(held):
    response = held.get("/v1/datasets/mine/series", json={"options": {"method": "revised"}})
    assert "in the query" in problem(response, 422)["detail"]


def test_a_json_name_with_two_values_is_refused(client):
    body = '{"abundance": 1000, "cv": 0, "r_max": 0.04, "recovery_factor": 0.5, "cv": %s}'
    sent = [
        client.post("/v1/pbr", data=body % cv, content_type="application/json") for cv in (0, 1)
    ]
    assert sent[0].json["pbr"] == pytest.approx(10)
    assert "'cv' twice" in problem(sent[1], 422)["detail"]


def test_a_field_of_the_request_may_go_in_the_query_too(client):
    answer = client.post("/v1/pbr?cv=0&r_max=0.04&recovery_factor=0.5", json={"abundance": 1000})
    assert answer.json["pbr"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("query", "meant"), [("fromat=csv", "format"), ("night.facter=1", "factor")]
)
def test_a_misspelt_name_is_told_the_nearest(held, query, meant):
    for response in (
        held.post(f"/v1/series?{query}", json={"dataset": "mine"}),
        held.get(f"/v1/datasets/mine/series?{query}"),
    ):
        assert f"Did you mean {meant}?" in problem(response, 422)["detail"]


def test_a_dataset_takes_another_estimator_with_that_ones_options(held):
    query = "method=revised&confidence=0.9"
    expected = held.post(f"/v1/census/covariance?{query}", json={"dataset": "mine"})
    path = "/v1/datasets/mine/covariance"
    assert expected.status_code == 200
    assert held.get(f"{path}?estimator=census&{query}").data == expected.data
    for wrong in ("estimator=census&smoother=pspline", "estimator=guess", "dataset=demo"):
        problem(held.get(f"{path}?{wrong}"), 422)


def test_a_datasets_results_are_kept_but_only_so_many(held):
    kept = dataset_routes._estimate.cache_info
    first = held.get("/v1/datasets/mine/series")
    assert first.json == series()
    computed, tag = kept().misses, {"If-None-Match": first.headers["ETag"]}
    assert held.get("/v1/datasets/mine/series", headers=tag).status_code == 304
    assert held.get("/v1/datasets/mine/series?format=csv", headers=tag).status_code == 200
    assert kept().misses == computed
    assert kept().maxsize is not None


def test_every_route_lists_the_datasets_for_one_that_is_unknown(held):
    takers = [path for path in POSTS if "dataset" in body_schema(path)["properties"]]
    named = [path.replace("{name}", "mien") for path in SPEC["paths"] if "{name}" in path]
    responses = [held.post(path, json={"dataset": "mien"}) for path in takers]
    responses += [held.get(path) for path in (*named, "/v1/datasets/mien")]
    responses += [held.post("/v1/record", json={"series": [{"name": "a", "dataset": "mien"}]})]
    for response in responses:
        assert "demo, mine" in problem(response, 404)["detail"]
    assert "/mine/series" in problem(held.get("/v1/datasets/mine"), 404)["detail"]


def test_the_datasets_are_not_listed_to_a_stranger():
    client = create_app(Settings(token="s3cret")).test_client()
    assert "demo" not in problem(client.get("/v1/datasets/mien"), 401)["detail"]


def test_a_refusal_carries_the_warnings_of_its_input(client):
    tables = small_survey()
    tables["sightings"][0]["weather"] = "fine"
    expected = codes(client.post("/v1/validate", json={"tables": tables}).json)
    refusal = problem(client.post("/v1/series", json={"tables": tables}), 422)
    assert expected
    assert codes(refusal) == expected
