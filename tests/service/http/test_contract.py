"""The OpenAPI document is valid and current, and the service keeps to it."""

import pytest
import schemathesis
import yaml
from hypothesis import HealthCheck, Phase, given, settings
from openapi_spec_validator import validate

from schemas.base.limits import Limits
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.http.app import create_app
from service.jobs import datasets
from service.runtime.settings import Settings
from tests.live_server import ROOT
from tests.service.simulated import after, survey

APP = create_app(Settings())
SPEC = APP.test_client().get("/openapi.json").json
OPERATIONS = [
    (path, method)
    for path, item in SPEC["paths"].items()
    for method in item
    if method != "parameters"
]
schemathesis.checks.load_all_checks()
# Not that valid input is accepted, nor invalid refused: a table can keep to the schema and break a
# rule between its rows, and R's notation is read although it is off the schema.
CHECKS = schemathesis.checks.CHECKS.get_by_names(
    [
        "not_a_server_error",
        "status_code_conformance",
        "content_type_conformance",
        "response_headers_conformance",
        "response_schema_conformance",
    ]
)
CONTRACT = schemathesis.openapi.from_dict(SPEC)


def test_openapi_yaml_is_valid_and_current():
    committed = yaml.load(
        (ROOT / "openapi.yaml").read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    )
    is_current = committed == SPEC  # pytest would take minutes to show the difference
    assert is_current, "openapi.yaml is stale: run `make openapi`"
    validate(committed)


def test_every_api_route_is_in_the_document():
    routes = {rule.rule for rule in APP.url_map.iter_rules() if rule.rule.startswith("/v1/")}
    assert {route.replace("<", "{").replace(">", "}") for route in routes} <= SPEC["paths"].keys()


def test_every_column_of_every_table_has_a_description_and_an_example():
    rows = {
        name: each for name, each in SPEC["components"]["schemas"].items() if name.endswith("Row")
    }
    assert {"EffortRow", "PassageRow"} <= rows.keys()
    for name, row in rows.items():
        for column, about in row["properties"].items():
            assert about["description"], (name, column)
            assert "example" in about, (name, column)


@pytest.mark.parametrize(("path", "method"), OPERATIONS)
def test_the_example_works_and_its_answer_keeps_to_the_schema(path, method):
    item = SPEC["paths"][path]
    parts = {
        "path_parameters": {each["name"]: each["example"] for each in item.get("parameters", ())}
    }
    if body := item[method].get("requestBody"):
        parts |= {
            "body": body["content"]["application/json"]["example"],
            "media_type": "application/json",
        }
    case = CONTRACT[path][method].Case(**parts)
    response = case.call(app=APP)
    assert response.status_code == 200, response.text
    case.validate_response(response, checks=CHECKS)


def test_a_document_with_every_product_keeps_to_the_schema():
    operation = CONTRACT["/v1/steps/night"]["post"]
    case = operation.Case(body=after("covariance"), media_type="application/json")
    assert case.call_and_validate(app=APP, checks=CHECKS).status_code == 200


@pytest.fixture(scope="module")
def small_app():
    """Its demo is small, and it refuses the large simulations that would make the run long."""
    small = datasets.Dataset("demo", read_tables(survey()["tables"], SURVEY))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(datasets, "demo", lambda: small)
        yield create_app(Settings(limits=Limits(simulated_whales=30_000)))


def test_an_unreadable_query_gets_a_documented_answer():
    operation = CONTRACT["/v1/datasets/{name}/covariance"]["get"]
    case = operation.Case(path_parameters={"name": "demo"}, query={"scale": "["})
    assert case.call_and_validate(app=APP, checks=CHECKS).status_code == 400


# The steps share one schema, which is slow to draw from, so each request goes to all of them.
STEPS = [path for path, _ in OPERATIONS if path.startswith("/v1/steps/")]


@pytest.mark.parametrize(("path", "method"), [o for o in OPERATIONS if o[0] not in STEPS[1:]])
def test_generated_requests_get_no_500_and_no_answer_off_the_schema(small_app, path, method):
    @settings(
        max_examples=5,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(CONTRACT[path][method].as_strategy())
    def check(case):
        case.call_and_validate(app=small_app, checks=CHECKS)
        for other in STEPS[1:] if path in STEPS else ():
            same = CONTRACT[other][method].Case(body=case.body, media_type=case.media_type)
            same.call_and_validate(app=small_app, checks=CHECKS)

    check()
