"""flask-smorest, with shorecount's reading of requests and its form of errors."""

from collections.abc import Callable
from copy import deepcopy
from http import HTTPStatus
from typing import Any

import flask_smorest
from flask import Flask, Request, current_app, request
from flask_smorest.utils import resolve_schema_instance
from marshmallow import Schema, ValidationError, fields, validate
from webargs.flaskparser import FlaskParser

from engine.core.problems import InvalidInput
from schemas.base.common import AnySection
from schemas.base.faults import ProblemSchema, as_refusal
from service.http.access import is_api
from service.http.body import read_body, read_sent_bytes
from service.http.errors import PROBLEM_JSON, title
from service.http.forms import describe_form, read_fields, takes_files
from service.http.query import Pairs, split_query, with_query, without_strays
from service.jobs.datasets import with_demo_options

_PROBLEMS = {
    400: "The body, or a file in it, cannot be read.",
    401: "The service was started with a token, and the request does not carry it.",
    404: "There is no such dataset.",
    408: "The body did not arrive in time.",
    412: "The answer does not have an ETag that `If-Match` gave.",
    413: "The request is past one of the service's limits.",
    415: "The body's type or encoding is not one that this route reads.",
    422: "The input is invalid, or cannot support the model. `errors` lists the faults.",
    503: "The service is busy (see `Retry-After`), or the computation passed the time limit.",
}
_BODY_PROBLEMS = (400, 408, 415)
_GET_PROBLEMS = (412,)


def options_in_query(view: Callable) -> Callable:
    """Mark a route with no body whose query may hold options, which `query_options` then gives."""
    vars(view)["takes_more"] = True
    return view


def ignores_strays(view: Callable) -> Callable:
    """Mark a route that was released with no query of its own, and has since gained one.

    A route without a query ignores the names that clients add to defeat a cache. Programs may rely
    on that.
    """
    vars(view)["ignores_strays"] = True
    return view


def query_options(schema: Schema, given: dict[str, Any]) -> Any:
    """The options `given` and those of the query, for a request of this schema to check."""
    if read_sent_bytes(request).strip() not in (b"", b"{}", b"[]", b"null"):
        raise InvalidInput("This route reads no body. Give its options in the query string.")
    pairs = [
        (name if name.partition(".")[0] == "options" else f"options.{name}", text)
        for name, text in _query()[1]
    ]
    return with_query({"options": given}, pairs, schema)["options"]


def _marks() -> dict[str, Any]:
    return vars(current_app.view_functions[request.endpoint or ""])


def _query() -> tuple[Pairs, Pairs]:
    """The query's names for the route itself, and those for its request."""
    marks = _marks()
    own, others = split_query(request, marks.get("query_names", ()))
    return (own, others) if marks.get("takes_more") else (own + others, [])


class _Parser(FlaskParser):
    def load_json(self, req: Request, schema: Schema) -> Any:
        pairs, marks = _query()[1], _marks()
        if marks.get("ignores_strays", "query_names" not in marks):
            pairs = without_strays(pairs, schema)
        return with_demo_options(with_query(read_body(req, schema), pairs, schema), schema)

    def load_querystring(self, req: Request, schema: Schema) -> Any:
        return read_fields(_query()[0], schema)

    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> Any:
        assert isinstance(error.messages, dict)
        (error.messages,) = error.messages.values()  # webargs files them under their location
        raise as_refusal(error) from error


class Blueprint(flask_smorest.Blueprint):
    """A group of routes. One that takes tables also takes them as uploaded files."""

    # With `unknown=None` the schema decides, so a misspelt query parameter is an error too.
    ARGUMENTS_PARSER = _Parser(unknown=None)

    def arguments(self, schema: Any, **kwargs: Any) -> Callable[[Callable], Callable]:
        """As in flask-smorest. The body may be JSON, gzipped, or a form with files."""
        parse = super().arguments(schema, **kwargs)
        instance = resolve_schema_instance(schema)
        is_body = kwargs.get("location", "json") == "json"

        def decorate(view: Callable) -> Callable:
            view = parse(view)
            # Each decorator copies these marks, so the body's parser knows of the query's.
            vars(view).update(
                {"takes_more": True} if is_body else {"query_names": list(instance.load_fields)}
            )
            if is_body and takes_files(instance):
                form = {"multipart/form-data": {"schema": describe_form(instance)}}
                return self.doc(requestBody={"content": form})(view)
            return view

        return decorate


class Api(flask_smorest.Api):
    """Builds the OpenAPI document. Errors are answered by `service.http.errors`."""

    DEFAULT_ERROR_RESPONSE_NAME = None

    def init_app(self, app: Flask, **kwargs: Any) -> None:
        super().init_app(app, **kwargs)
        converter = self.ma_plugin.converter
        converter.add_attribute_function(lambda _, field, **__: _open_bounds(field))
        converter.add_attribute_function(_any_of)

    def document(self) -> dict[str, Any]:
        """The OpenAPI document, with the errors and the token of each route filled in."""
        document = deepcopy(self.spec.to_dict())
        for path, item in document["paths"].items():
            for method in item.keys() - {"parameters"}:
                if is_api(path):
                    _document_problems(item[method])
        return document

    def _register_error_handlers(self) -> None:
        pass

    def _register_responses(self) -> None:
        components = self.spec.components
        components.security_scheme("token", {"type": "http", "scheme": "bearer"})
        for status in HTTPStatus:
            response: dict[str, Any] = {"description": _PROBLEMS.get(status, status.phrase)}
            if status >= 400:
                response["content"] = {PROBLEM_JSON: {"schema": ProblemSchema}}
            if status == 503:
                retry = {"description": "Seconds to wait.", "schema": {"type": "integer"}}
                response["headers"] = {"Retry-After": retry}
            is_ours = status in _PROBLEMS
            components.response(
                _name(status) if is_ours else status.name, response, lazy=not is_ours
            )


def _name(status: int) -> str:
    return title(status).replace(" ", "")


def _open_bounds(field: fields.Field) -> dict[str, bool]:
    """apispec would show a bound that is itself refused as one that is allowed."""
    flags = {}
    for rule in field.validators:
        if isinstance(rule, validate.Range) and isinstance(field, fields.Number):
            flags["exclusiveMinimum"] = rule.min is not None and not rule.min_inclusive
            flags["exclusiveMaximum"] = rule.max is not None and not rule.max_inclusive
    return {name: True for name, is_open in flags.items() if is_open}


def _any_of(converter: Any, field: fields.Field, ret: dict[str, Any]) -> dict[str, Any]:
    """apispec would show only the usual schema of a section that may be one of several."""
    if not isinstance(field, AnySection):
        return {}
    del ret["allOf"]
    return {"anyOf": [converter.resolve_nested_schema(each) for each in field.choices()]}


def _document_problems(operation: dict[str, Any]) -> None:
    problems = {
        str(status): {"$ref": f"#/components/responses/{_name(status)}"}
        for status in _PROBLEMS
        if status not in (_GET_PROBLEMS if "requestBody" in operation else _BODY_PROBLEMS)
    }
    operation["responses"] = dict(sorted((operation.get("responses", {}) | problems).items()))
    operation["security"] = [{}, {"token": []}]  # the token is needed only where one is set
