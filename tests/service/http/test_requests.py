"""How any route reads its request, and how it refuses one."""

import errno
import gzip
import io
import json

import pytest

from schemas.base.limits import Limits
from service.http.app import create_app
from service.routes.pages import docs
from service.runtime.settings import Settings
from tests.service.small_survey import as_csv, small_survey, write_survey

BODY = json.dumps({"tables": small_survey()}).encode()
GZIP = {"Content-Encoding": "gzip"}


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    settings = Settings(datasets={"2006": write_survey(tmp_path_factory.mktemp("survey"))})
    return create_app(settings, ["service.routes", "tests.service.stand_ins"]).test_client()


def problem(response, status):
    assert response.status_code == status
    assert response.mimetype == "application/problem+json"
    assert response.json["status"] == status
    assert response.json.keys() >= {"type", "title", "detail"}
    return response.json


def post(client, data, headers=None, content_type="application/json"):
    return client.post("/v1/validate", data=data, headers=headers, content_type=content_type)


def files():
    tables = as_csv(small_survey())
    return {name: (io.BytesIO(data), f"{name}.csv") for name, data in tables.items()}


def test_validate_reports_what_was_read(client):
    report = post(client, BODY).json
    assert report["valid"] is True
    assert (report["rows"], report["seasons"]) == ({"effort": 2, "sightings": 3}, [2006])


def test_json_gzip_files_and_a_dataset_give_the_same_bytes(stand_in):
    expected = post(stand_in, BODY).data
    assert post(stand_in, gzip.compress(BODY), GZIP).data == expected
    assert stand_in.post("/v1/validate", data=files()).data == expected
    by_file_name = {"tables": list(files().values())}
    assert stand_in.post("/v1/validate", data=by_file_name).data == expected
    assert stand_in.post("/v1/validate", json={"dataset": ["2006"], "tables": {}}).data == expected


def test_form_fields_are_json_text_plain_strings_or_files(stand_in):
    options = '{"limit": [2], "shape": "box"}'
    for form in (
        files() | {"options": options, "dataset": ""},
        {"dataset": "2006", "options": options},
        {"dataset": '["2006"]', "options": (io.BytesIO(options.encode()), "options.json")},
    ):
        response = stand_in.post("/v1/echo", data=form, content_type="multipart/form-data")
        assert response.json["options"] == {"limit": 2, "shape": "box"}


@pytest.mark.parametrize(
    ("extra", "status", "cause"),
    [
        ({"options": "{limit: 2}"}, 400, "`options` cannot be read"),
        ({"options": "box"}, 422, "options: Must be an object"),
        ({"options": ["{}", "{}"]}, 422, "more than once"),
        ({"optoins": "{}"}, 422, "optoins: Unknown"),
        ({"tables": '{"effort": []}'}, 422, "not both"),
        ({"dataset": "demo"}, 422, "not both"),
        ({f"field{i}": "1" for i in range(1001)}, 413, "parts"),
    ],
)
def test_a_faulty_form_is_refused(stand_in, extra, status, cause):
    assert cause in problem(stand_in.post("/v1/echo", data=files() | extra), status)["detail"]


def test_query_parameters_are_typed_and_none_is_ignored(stand_in):
    def ask(query):
        return stand_in.post(f"/v1/echo?{query}", json={"dataset": "2006"})

    assert ask("season=2006&log=TRUE").json["query"] == {"season": 2006, "log": True}
    for query in ("season=NaN", "seasno=2006", "season=1&season=2"):
        problem(ask(query), 422)


def test_option_faults_and_table_faults_come_together(stand_in):
    tables = small_survey()
    tables["sightings"][1]["pod_size"] = 0
    request = {"tables": tables, "options": {"limit": -1, "shpae": "box"}}
    answer = problem(stand_in.post("/v1/echo", json=request), 422)
    assert answer["error_count"] == 3
    assert [(e["table"], e["row"], e["column"], e["value"]) for e in answer["errors"]] == [
        (None, None, "options.limit", "-1"),
        (None, None, "options.shpae", "box"),
        ("sightings", 2, "pod_size", "0"),
    ]
    assert list(answer["errors"][0]) == ["table", "row", "column", "value", "season", "message"]


@pytest.mark.parametrize("body", [b"", b"{}", b"[]", b"null", b"3", b'"demo"', b'{"tables": 3}'])
def test_a_request_needs_tables_or_a_dataset(client, body):
    assert problem(post(client, body), 422)["errors"]


@pytest.mark.parametrize(
    ("body", "headers", "content_type", "status"),
    [
        (BODY[:-1], {}, "application/json", 400),
        (BODY, GZIP, "application/json", 400),
        (gzip.compress(BODY, mtime=0)[:-9], GZIP, "application/json", 400),
        (gzip.compress(BODY, mtime=0), {}, "application/json", 400),
        (b"--x\r\nbroken", {}, "multipart/form-data; boundary=x", 400),
        (b"broken", {}, "multipart/form-data", 400),
        (BODY, {"Content-Encoding": "br"}, "application/json", 415),
        (BODY, {}, "application/x-www-form-urlencoded", 415),
    ],
    ids=["json", "not gzip", "cut gzip", "unmarked gzip", "form", "boundary", "brotli", "type"],
)
def test_an_unreadable_body_is_refused(client, body, headers, content_type, status):
    problem(post(client, body, headers, content_type), status)


def test_a_damaged_file_is_a_400(client):
    form = files() | {"effort": (io.BytesIO(b"PK\x03\x04 and no more"), "effort.xlsx")}
    assert "effort.xlsx" in problem(client.post("/v1/validate", data=form), 400)["detail"]


@pytest.mark.parametrize(
    ("limit", "size", "headers"),
    [("body_bytes", len(BODY), {}), ("decompressed_bytes", len(BODY), GZIP), ("rows", 3, {})],
)
def test_a_configured_limit_is_exact(limit, size, headers):
    def ask(most):
        app = create_app(Settings(limits=Limits(**{limit: most})))
        return post(app.test_client(), gzip.compress(BODY) if headers else BODY, headers)

    assert ask(size).status_code == 200
    assert limit in problem(ask(size - 1), 413)["detail"]


def test_routing_errors_are_problems_too(client):
    problem(client.get("/v1/nothing"), 404)
    problem(client.get("/docs/index.html"), 404)
    response = client.get("/v1/validate")
    problem(response, 405)
    assert response.headers["Allow"] == "OPTIONS, POST"


def test_a_result_that_is_not_finite_is_refused(stand_in):
    def reciprocal(matrix):
        return stand_in.post("/v1/reciprocal", json={"matrix": matrix})

    assert reciprocal([[2, 4]]).json == {"matrix": [[0.5, 0.25]]}
    assert problem(reciprocal([[2, 0]]), 422)["errors"][0]["column"] == "matrix[1][2]"


def test_a_request_cannot_name_a_path(client, tmp_path):
    folder = str(write_survey(tmp_path))
    assert "demo" in problem(client.post("/v1/validate", json={"dataset": folder}), 404)["detail"]
    problem(client.post("/v1/validate", json={"tables": folder}), 422)
    paths = {name: f"{folder}/{name}.csv" for name in small_survey()}
    problem(client.post("/v1/validate", json={"tables": paths}), 422)


def test_a_request_cannot_change_a_dataset(stand_in):
    assert stand_in.post("/v1/echo", json={"dataset": "2006"}).status_code == 200
    kept = stand_in.application.extensions["datasets"]["2006"]
    assert kept.tables.frames["effort"]["visibility"].tolist() == [2, 2]
    assert not kept.is_simulated


def test_the_demo_says_that_it_is_simulated(client):
    report = client.post("/v1/validate", json={"dataset": "demo"}).json
    assert len(report["seasons"]) == 23
    assert report["warnings"][0]["code"] == "simulated_data"


def test_the_token_guards_v1_alone():
    client = create_app(Settings(token="s3cret")).test_client()
    for header in ("", "Bearer", "Bearer s3cre", "Basic s3cret", "Bearer sécret"):
        response = post(client, BODY, {"Authorization": header})
        problem(response, 401)
        assert response.headers["WWW-Authenticate"] == "Bearer"
    problem(client.get("/v1/nothing"), 401)
    assert post(client, BODY, {"Authorization": "bearer s3cret"}).status_code == 200
    for path in ("/healthz", "/metrics", "/docs", "/openapi.json"):
        assert client.get(path).status_code == 200


def test_only_a_plain_request_id_is_echoed(client):
    def echoed(text):
        return client.get("/healthz", headers={"X-Request-ID": text}).headers["X-Request-ID"]

    assert echoed("batch-7.a") == "batch-7.a"
    for text in ('a", "level": "error', "<b>", "x" * 500, ""):
        assert echoed(text).isalnum()
        assert echoed(text) != echoed(text)
    assert client.get("/nothing").headers["X-Content-Type-Options"] == "nosniff"


def test_a_request_that_finds_no_descriptor_free_is_told_to_try_again(client, monkeypatch):
    def fail(*_):
        raise OSError(errno.EMFILE, "Too many open files")

    monkeypatch.setattr(docs, "send_from_directory", fail)
    response = client.get("/docs/swagger-ui.css")
    assert "open files" in problem(response, 503)["detail"]
    assert "Retry-After" in response.headers
