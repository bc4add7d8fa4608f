"""`/v1/n-mixture`, its exports and its report, on a small simulated survey."""

import csv
from functools import cache

import numpy as np
import orjson
import pytest

from schemas.base.limits import Limits
from service.http.app import create_app
from service.runtime.settings import Settings
from tests.service.report.reading import MARKUP, Page, svg_texts
from tests.service.simulated import answer, codes, refusal, send

SETTINGS = {"protocol": "shifts", "seasons": 2, "paired_seasons": 1, "abundance": 8000}
OPTIONS = {"draws": 400, "night": {"factor": 1.2, "se": 0.1}, "confidence": 0.9}


@cache
def body():
    tables = orjson.dumps(answer("/v1/simulate", SETTINGS)["tables"])
    tables = orjson.loads(tables.replace(b'"O7"', orjson.dumps(MARKUP)))
    return {"tables": tables, "options": OPTIONS}


@cache
def fitted():
    return answer("/v1/n-mixture", body())


def abundances():
    return [each["abundance"] for each in fitted()["seasons"]]


def test_the_answer_has_the_seasons_the_matrix_and_every_option():
    first = fitted()["seasons"][0]
    assert (first["label"], first["paired_watches"]) == ("2001/02", 0)
    assert first["effort_hours"] == 1.5 * first["watches"]
    assert first["whales"] == sum(fitted()["curves"][0]["whales"])
    assert first["upper"] - first["lower"] == pytest.approx(3.29 * first["se"], rel=0.1)
    curves = fitted()["curves"][0]
    assert first["abundance"] == pytest.approx(1.2 * sum(curves["common"]), rel=0.05)
    assert np.min(fitted()["covariance"]["log_matrix"]) > (0.1 / 1.2) ** 2
    assert fitted()["options"].items() >= (OPTIONS | {"seed": 1, "max_watch_minutes": 95}).items()


def test_the_same_seed_gives_the_same_numbers_in_every_export():
    rows = csv.DictReader(send("/v1/n-mixture?format=csv", body()).text.splitlines())
    assert [float(row["abundance"]) for row in rows] == abundances()
    logs = answer("/v1/n-mixture/covariance?scale=log", body())
    assert logs["matrix"] == fitted()["covariance"]["log_matrix"]
    other = answer("/v1/n-mixture", body() | {"options": OPTIONS | {"seed": 2}})
    assert other["seasons"][0]["abundance"] != abundances()[0]


def test_the_report_shows_the_curves_and_the_effects_on_detection():
    page = Page(send("/v1/report", body() | {"estimator": "n-mixture"}).text)
    assert page.row("abundance", "2002/03")[4] == round(abundances()[1])
    assert {"Common curve", "Specific curve", "2001/02"} <= set(
        svg_texts(page.figures["migration"])
    )
    assert {"Visibility", "<img src…"} <= set(svg_texts(page.figures["detection"]))
    visibility = fitted()["detection"]["visibility"]["estimate"]
    row = page.row("detection-terms", "Change in the logit for a step of visibility")
    assert row[0] == round(visibility, 3)
    assert f"it is {fitted()['paired_counts']['statistic']:.2f}." in page.text
    assert ("has not converged" in page.text) == ("not_converged" in codes(fitted()))


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"draws": 10}, "draws"),
        ({"min_watch_minutes": 100}, "max_watch_minutes"),
        ({"night": {"se": 0.3}}, "night.se"),
        ({"detection_prior": {"mean": 0.6}}, "detection_prior.se"),
        ({"detection_prior": {"mean": 0.1, "se": 0.2}}, "detection_prior.se"),
    ],
)
def test_impossible_options_are_refused(options, name):
    assert name in refusal("/v1/n-mixture", {"dataset": "demo", "options": options})[1]


def test_the_double_count_s_watches_are_refused_with_the_cause():
    assert "No watch lasts more than 60" in refusal("/v1/n-mixture", {"dataset": "demo"})[1]


@pytest.mark.parametrize("limit", ["shifts", "draws", "coefficients", "paired_whales"])
def test_a_job_past_a_limit_is_refused(limit):
    client = create_app(Settings(limits=Limits(**{limit: 30}))).test_client()
    response = client.post("/v1/n-mixture", json=body())
    assert (response.status_code, f"({limit})" in response.text) == (413, True)
