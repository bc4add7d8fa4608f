"""`shorecount trend` and `shorecount pbr`."""

import numpy as np
import orjson
import pytest

from tests.service.cli.test_cli import run
from tests.service.routes.test_assessment import censuses
from tests.service.simulated import answer, series

STOCK = ("--r-max", 0.062, "--recovery-factor", 1)
# The estimate of 2006/07, whose N_min and removal are 18,017 and 558.
LAAKE = {"seasons": [2001, 2006], "estimates": [16033, 19126], "night_cv": 0} | {
    "matrix": [[1106**2, 0], [0, (0.071 * 19126) ** 2]]
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "result.json").write_bytes(orjson.dumps(content))
        return tmp_path / "result.json"

    return save


def as_json(*arguments):
    done = run(*arguments, "--format", "json")
    assert done.exit_code == 0, done.stderr
    return orjson.loads(done.stdout)


def test_the_trend_of_reillys_censuses(saved):
    path = saved(censuses())
    assert as_json("trend", path)["weighted_log"]["rate"] == pytest.approx(0.02513, abs=5e-6)
    text = run("trend", path, "--first-season", "1970/71", "--last-season", 1971).stdout
    assert f"Change a year: {10414 / 11177 - 1:+.2%} (95% interval" in text


def test_every_flag_is_the_option_of_the_route(saved):
    other = {"name": "other", "seasons": [2002, 2003], "estimates": [9000, 9900], "night_cv": 0}
    other["matrix"] = np.diag([4e5, 4e5]).tolist()
    record = answer("/v1/record", {"series": [{"name": "laake"} | LAAKE, other]})
    options = {"additional_variance": True, "series_levels": True, "confidence": 0.8}
    flags = "--additional-variance", "--series-levels", "--confidence", 0.8
    expected = answer("/v1/trend", record | {"options": options})
    assert as_json("trend", saved(record), *flags) == expected
    assert "Level of other against laake" in run("trend", saved(record), *flags).stdout


def test_an_estimators_answer_is_read_with_its_own_options_and_warnings(saved):
    sent = {"code": "imprecise_estimate", "message": "Said.", "season": None, "severity": "note"}
    trend = as_json("trend", saved(series() | {"warnings": [sent]}))
    assert trend["gls"] == answer("/v1/trend", series() | {"options": {}})["gls"]
    assert trend["warnings"][0] == sent


def test_the_removal_from_numbers_and_from_a_result_on_either_scale(saved):
    body = {"series": [{"name": "laake"} | LAAKE]}
    removals = [as_json("pbr", "--abundance", 19126, "--cv", 0.071, *STOCK)] + [
        as_json("pbr", saved(answer(f"/v1/record{query}", body)), *STOCK)
        for query in ("", "?part=matrix&scale=log")
    ]
    assert [(round(e["n_min"]), round(e["pbr"], 1)) for e in removals] == [(18017, 558.5)] * 3
    text = run("pbr", saved(answer("/v1/record", body)), "--season", "2001/02", *STOCK).stdout
    assert text.startswith("Abundance in 2001/02, from laake: 16,033 (CV 0.069)")


@pytest.mark.parametrize(
    ("content", "arguments", "cause"),
    [
        ([1], ("trend",), "must hold a result"),
        (censuses(confidence=0.9), ("trend", "--confidence", 0.8), "more than once"),
        (censuses(), ("trend", "--first-season", "late"), "Must be a year"),
        (censuses(), ("pbr", "--cv", 0.1, *STOCK), "or else --abundance and --cv"),
        (censuses(), ("pbr", "--season", 1990, *STOCK), "No estimate is of 1990"),
        (censuses() | {"matrix": [[1]]}, ("pbr", *STOCK), "13 rows"),
        (censuses(), ("pbr", "--r-max", 6.2, "--recovery-factor", 1), "r_max"),
    ],
)
def test_a_slip_is_told_its_cause(saved, content, arguments, cause):
    done = run(*arguments, saved(content))
    assert done.exit_code
    assert cause in done.stderr
