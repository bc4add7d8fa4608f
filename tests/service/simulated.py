"""A small simulated survey as JSON, and the answers to it that several tests share."""

from functools import cache

import orjson

from engine.abundance.double_count.steps import STEPS
from service.http.app import create_app
from service.runtime.settings import Settings

SETTINGS = {"seed": 3, "seasons": 4, "paired_seasons": 2, "abundance": 3000, "periods_a_watch": 1}


@cache
def _client():
    return create_app(Settings()).test_client()


def send(path, body, **kwargs):
    return _client().post(path, data=orjson.dumps(body), content_type="application/json", **kwargs)


def answer(path, body, **kwargs):
    response = send(path, body, **kwargs)
    assert response.status_code == 200, response.text[:2000]
    return response.json


def refusal(path, body, status=422):
    """The faults as (table, row, column), and all their messages."""
    response = send(path, body)
    assert response.status_code == status, response.text[:2000]
    errors = response.json["errors"]
    places = [(each["table"], each["row"], each["column"]) for each in errors]
    return places, " ".join(each["message"] for each in errors)


def codes(document):
    return [each["code"] for each in document["warnings"]]


def survey():
    """A request, which the caller may change."""
    return orjson.loads(_survey())


def series():
    return orjson.loads(_series())


def after(step):
    """The document that the chain of steps has once `step` has run."""
    return orjson.loads(_after(step))


@cache
def _survey():
    return orjson.dumps({"tables": answer("/v1/simulate", SETTINGS)["tables"]})


@cache
def _series():
    return orjson.dumps(answer("/v1/series", survey()))


@cache
def _after(step):
    position = list(STEPS).index(step)
    before = after(list(STEPS)[position - 1]) if position > 1 else survey()
    return orjson.dumps(answer(f"/v1/steps/{step}", before))
