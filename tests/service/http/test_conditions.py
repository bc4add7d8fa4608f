"""`Accept` and the conditional headers, as RFC 9110 has them."""

import pytest

from tests.service.http.test_requests import problem

MATRIX = "/v1/datasets/mine/covariance"


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("text/csv; charset=utf-8", "text/csv"),
        ('TEXT/CSV;header=present;Charset="UTF-8"', "text/csv"),
        ("text/plain; charset=utf-8", "text/plain"),
        ("application/json; charset=utf-8, text/csv; q=0.9", "application/json"),
        ("text/csv; charset=utf-8; q=0.5, text/plain", "text/plain"),
        ("text/*, text/csv; charset=utf-8; q=0", "text/plain"),
    ],
)
def test_a_type_with_parameters_is_still_that_type(held, accept, expected):
    assert held.get(MATRIX, headers={"Accept": accept}).mimetype == expected


@pytest.mark.parametrize("path", [MATRIX, "/docs/swagger-ui.css", "/front/front.css"])
def test_if_match_is_judged_first_and_fails_with_a_problem(held, path):
    def ask(match, **more):
        return held.get(path, headers={"If-Match": match} | more, buffered=True)

    whole = held.get(path, buffered=True)
    tag = whole.headers["ETag"]
    for match in ("*", tag, f'"other", {tag}'):
        assert (ask(match).status_code, ask(match).data) == (200, whole.data)
        assert ask(match, **{"If-None-Match": tag}).status_code == 304
    for match in ('"other"', f"W/{tag}"):
        assert "If-Match" in problem(ask(match), 412)["detail"]
        assert "X-Request-ID" in ask(match).headers
        problem(ask(match, **{"If-None-Match": tag}), 412)


def test_if_match_does_not_hide_an_error(held):
    problem(held.get("/v1/datasets/absent/series", headers={"If-Match": '"other"'}), 404)
