"""The OpenAPI document is valid and current, and the service keeps to it."""

import pytest
import yaml
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

from tests.live_server import ROOT
from tests.service.http.contract import APP, CHECKS, CONTRACT, OPERATIONS, SPEC, body_schema
from tests.service.simulated import after


def test_openapi_yaml_is_valid_and_current():
    committed = yaml.load(
        (ROOT / "openapi.yaml").read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    )
    is_current = committed == SPEC  # pytest would take minutes to show the difference
    assert is_current, "openapi.yaml is stale: run `make openapi`"
    validate(committed)


def faults(value, schema):
    validator = OAS30Validator(schema | {"components": SPEC["components"]})
    return [each.message for each in validator.iter_errors(value)]


def examples(node, key=None):
    """Every example and default in the document, with its schema."""
    if isinstance(node, dict):
        shown = () if key == "properties" else node.keys() & {"example", "default"}
        yield from ((node[name], node.get("schema", node)) for name in shown)
        for name in node.keys() - shown:
            yield from examples(node[name], name)
    elif isinstance(node, list):
        for each in node:
            yield from examples(each)


def test_every_example_and_default_keeps_to_its_schema():
    found = list(examples(SPEC))
    assert len(found) > len(OPERATIONS)
    assert not [fault for value, schema in found for fault in faults(value, schema)]


@pytest.mark.parametrize("path", ["/v1/report", "/v1/covariance", "/v1/record"])
def test_each_estimators_options_are_allowed_where_it_may_be_named(path):
    def refused(estimator, **options):
        body = {"dataset": "demo", "estimator": estimator, "options": options}
        body = {"series": [body | {"name": "a"}]} if path == "/v1/record" else body
        return faults(body, body_schema(path))

    assert not refused("n-mixture", draws=800, detection_prior={"mean": 0.8, "se": 0.05})
    assert not refused("census", subsamples={"count": 4})
    assert refused("n-mixture", drawn=800)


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
