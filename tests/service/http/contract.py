"""The OpenAPI document, and the checks that hold an answer to it."""

import schemathesis

from service.http.app import create_app
from service.runtime.settings import Settings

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


def body_schema(path):
    """The schema of a POST route's JSON body."""
    reference = SPEC["paths"][path]["post"]["requestBody"]["content"]["application/json"]["schema"]
    return SPEC["components"]["schemas"][reference["$ref"].rpartition("/")[2]]
