"""The OpenAPI document, and Swagger UI in a real browser."""

import threading

import pytest
from openapi_spec_validator import validate
from werkzeug.exceptions import NotFound
from werkzeug.serving import make_server

from service.http.app import create_app
from service.runtime.settings import Settings
from tests.browser import chromium, needs_browser
from tests.live_server import PATIENCE


@pytest.fixture(scope="module")
def document():
    app = create_app(Settings(), ["tests.service.stand_ins"])
    return app.extensions["api"].document()


def test_the_document_is_valid(client):
    validate(client.get("/openapi.json").json)


def test_only_a_route_with_tables_shows_the_form(document):
    def content(path):
        return document["paths"][path]["post"]["requestBody"]["content"]

    assert list(content("/v1/reciprocal")) == ["application/json"]
    form = content("/v1/echo")["multipart/form-data"]["schema"]["properties"]
    assert form["effort"]["format"] == form["tables"]["format"] == "binary"
    assert form["options"]["type"] == form["dataset"]["type"] == "string"


def test_errors_are_documented_as_problems(document):
    responses = document["paths"]["/v1/echo"]["post"]["responses"]
    for status in ("400", "401", "404", "413", "415", "422", "503"):
        name = responses[status]["$ref"].rpartition("/")[2]
        content = document["components"]["responses"][name]["content"]
        assert list(content) == ["application/problem+json"]


def test_a_refused_bound_is_documented_as_exclusive(document):
    limit = document["components"]["schemas"]["EchoOptions"]["properties"]["limit"]
    assert limit == {"type": "number", "default": 4, "minimum": 0, "exclusiveMinimum": True}


@pytest.fixture
def behind_a_prefix(app):
    """The address of the service behind a stand-in for a proxy, which takes the prefix off."""

    def proxy(environ, start_response):
        path = environ["PATH_INFO"]
        target = app if path.startswith("/science/whales/") else NotFound()
        return target(environ | {"PATH_INFO": path.removeprefix("/science/whales")}, start_response)

    server = make_server("127.0.0.1", 0, proxy, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.port}/science/whales/"
    server.shutdown()
    server.server_close()


@needs_browser
def test_swagger_ui_works_within_a_prefix_with_nothing_from_the_internet(behind_a_prefix):
    from selenium.webdriver.support.wait import WebDriverWait

    def find(selector):
        wait = WebDriverWait(browser, PATIENCE, 0.1)
        return wait.until(lambda _: browser.find_element("css selector", selector))

    with chromium() as browser:
        browser.get(behind_a_prefix + "docs#/assessment/post_v1_pbr")
        assert '"abundance": 19126' in find(".body-param__example").text
        for button in (".try-out__btn", ".execute"):
            browser.execute_script("arguments[0].click()", find(button))
        assert '"n_min"' in find(".live-responses-table .microlight").text
        assert "/healthz" in find("body").text
        fetched = browser.execute_script(
            "return performance.getEntriesByType('resource').map(entry => entry.name)"
        )
    assert {behind_a_prefix + "openapi.json", behind_a_prefix + "v1/pbr"} <= set(fetched)
    assert all(address.startswith(behind_a_prefix) for address in fetched)
