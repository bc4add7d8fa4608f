"""A program that calls an earlier release's routes keeps working."""

import pytest

from tests.promises.releases import RELEASES, recorded
from tests.promises.routes import answer_fields, request_fields, send

EXAMPLES = [
    pytest.param(name, example, id=f"{release} {name}")
    for release in RELEASES
    for name, example in recorded(release, "examples.json.xz").items()
]


@pytest.mark.parametrize(("name", "example"), EXAMPLES)
def test_an_example_gets_an_answer_with_all_the_old_fields(name, example):
    response = send(name.split()[0], example["url"], example["body"])
    assert response.mimetype == example["type"]
    fields = answer_fields(response)
    lost = set(example["fields"]) - fields
    if "warnings[].code" not in fields:  # there may be less to warn of
        lost = {each for each in lost if not each.startswith("warnings[]")}
    assert not lost


@pytest.mark.parametrize("release", RELEASES)
def test_every_field_query_and_choice_of_a_request_is_still_offered(release):
    now = request_fields(send("GET", "/openapi.json").json)
    old = recorded(release, "request_fields.json.xz")
    assert not {f"{name} {each}" for name in old for each in set(old[name]) - now[name]}
