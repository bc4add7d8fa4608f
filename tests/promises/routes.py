"""The routes of whichever release is on the path: what they take, and what they answer."""

from functools import cache

import orjson


@cache
def client():
    # By their first paths, which every release has.
    from service.app import create_app
    from service.settings import Settings

    return create_app(Settings()).test_client()


def send(method, url, body=None):
    """The response to a request that must succeed."""
    sent = {} if body is None else {"data": orjson.dumps(body), "content_type": "application/json"}
    response = client().open(url, method=method, **sent)
    assert response.status_code == 200, response.text[:2000]
    return response


def post(url, body):
    return orjson.loads(send("POST", url, body).data)


def examples(spec):
    """Each operation of an OpenAPI document, with its example as a URL and a body."""
    for name, shared, operation in _operations(spec):
        url = name.split()[1].format(**{each["name"]: each["example"] for each in shared})
        content = operation.get("requestBody", {}).get("content", {})
        yield name, url, content.get("application/json", {}).get("example")


def _operations(spec):
    for path, item in spec["paths"].items():
        for method in sorted(item.keys() - {"parameters"}):
            yield f"{method.upper()} {path}", item.get("parameters", ()), item[method]


def answer_fields(response):
    """Every field of an answer as `seasons[].cv`, and again with its type unless it is null."""
    if not response.is_json:
        return set()
    found = set()

    def walk(path, value):
        found.add((path, type(value)))
        if isinstance(value, dict):
            for key, each in value.items():
                walk(f"{path}.{key}", each)
        elif isinstance(value, list):
            # A table's rows are alike, and a step's tables are long.
            for each in value[:: len(value) // 200 + 1]:
                walk(f"{path}[]", each)

    walk("", orjson.loads(response.data))
    types = {bool: "boolean", int: "number", float: "number", str: "text", list: "list"}
    return {path[1:] for path, _ in found if path and not path.endswith("]")} | {
        f"{path[1:]}: {types[kind]}" for path, kind in found if kind in types
    }


def request_fields(spec):
    """For each operation, its media types, and every field, query and choice that it accepts."""

    def walk(path, schema):
        if "$ref" in schema:
            schema = spec["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
        yield from (f"{path}={each}" for each in schema.get("enum", ()))
        for each in (*schema.get("allOf", ()), *schema.get("anyOf", ()), *schema.get("oneOf", ())):
            yield from walk(path, each)
        if "items" in schema:
            yield from walk(f"{path}[]", schema["items"])
        for key, each in schema.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from walk(f"{path}.{key}", each)

    found = {}
    for name, _, operation in _operations(spec):
        content = operation.get("requestBody", {}).get("content", {})
        fields = found[name] = set(content)
        fields.update(walk("body", content.get("application/json", {}).get("schema", {})))
        for each in operation.get("parameters", ()):
            fields.update([f"?{each['name']}", *walk(f"?{each['name']}", each["schema"])])
    return found
