"""The OpenAPI document is valid and current, and the service keeps to it."""

import pytest
import schemathesis
import yaml
from hypothesis import HealthCheck, Phase, given, settings
from openapi_spec_validator import validate

from schemas.limits import Limits
from service.app import create_app
from service.settings import Settings
from tests.live_server import ROOT
from tests.service.simulated import after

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
    committed = yaml.safe_load((ROOT / "openapi.yaml").read_text(encoding="utf-8"))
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
    """It refuses the large simulations that would make the run long."""
    return create_app(Settings(limits=Limits(simulated_seasons=2, simulated_whales=30_000)))


@pytest.mark.parametrize(("path", "method"), OPERATIONS)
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

    check()
