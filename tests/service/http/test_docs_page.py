"""The OpenAPI document, and Swagger UI in a real browser."""

import shutil
import threading

import pytest
from openapi_spec_validator import validate
from werkzeug.serving import make_server

from service.http.app import create_app
from service.runtime.settings import Settings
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


@pytest.mark.skipif(not shutil.which("chromedriver"), reason="needs chromium and its driver")
def test_swagger_ui_shows_the_routes_with_nothing_from_the_internet(app):
    from selenium import webdriver
    from selenium.webdriver.support.wait import WebDriverWait

    options = webdriver.ChromeOptions()
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    for flag in ("--headless", "--no-sandbox", "--disable-dev-shm-usage", offline):
        options.add_argument(flag)
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    origin = f"http://127.0.0.1:{server.port}/"
    try:
        driver = webdriver.ChromeService(shutil.which("chromedriver"))
        with webdriver.Chrome(options, driver) as browser:
            browser.get(origin + "docs#/validate/post_v1_validate")
            WebDriverWait(browser, PATIENCE, 0.1).until(
                lambda _: browser.find_elements("css selector", ".body-param__example")
            )
            text = browser.find_element("tag name", "body").text
            fetched = browser.execute_script(
                "return performance.getEntriesByType('resource').map(entry => entry.name)"
            )
    finally:
        server.shutdown()
        server.server_close()
    assert "/healthz" in text
    assert '"dataset": "demo"' in text
    assert origin + "openapi.json" in fetched
    assert all(address.startswith(origin) for address in fetched)
