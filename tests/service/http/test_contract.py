"""The OpenAPI document is valid and current, and the service keeps to it."""

import pytest
import yaml
from openapi_spec_validator import validate

from tests.live_server import ROOT
from tests.service.http.contract import APP, CHECKS, CONTRACT, OPERATIONS, SPEC
from tests.service.simulated import after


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


def test_an_unreadable_query_gets_a_documented_answer():
    operation = CONTRACT["/v1/datasets/{name}/covariance"]["get"]
    case = operation.Case(path_parameters={"name": "demo"}, query={"scale": "["})
    assert case.call_and_validate(app=APP, checks=CHECKS).status_code == 400
