"""A program that calls an earlier release's routes keeps working."""

import json
from functools import cache

import pytest

from tests.promises.releases import RELEASES, recorded
from tests.promises.routes import answer_fields, request_fields, send

EXAMPLES = [
    pytest.param(name, example, id=f"{release} {name}")
    for release in RELEASES
    for name, example in recorded(release, "examples.json.xz").items()
]


@cache
def answered(method, url, body):
    """Most examples are the same in every release, and are sent once."""
    response = send(method, url, json.loads(body))
    return response.mimetype, answer_fields(response)


@pytest.mark.parametrize(("name", "example"), EXAMPLES)
def test_an_example_gets_an_answer_with_all_the_old_fields(name, example):
    body = json.dumps(example["body"], sort_keys=True)
    media_type, fields = answered(name.split()[0], example["url"], body)
    assert media_type == example["type"]
    lost = set(example["fields"]) - fields
    if "warnings[].code" not in fields:  # there may be less to warn of
        lost = {each for each in lost if not each.startswith("warnings[]")}
    assert not lost


@pytest.mark.parametrize("release", RELEASES)
def test_every_field_query_and_choice_of_a_request_is_still_offered(release):
    now = request_fields(send("GET", "/openapi.json").json)
    old = recorded(release, "request_fields.json.xz")
    assert not {f"{name} {each}" for name in old for each in set(old[name]) - now[name]}
