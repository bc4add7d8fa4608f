"""What every estimator of abundance promises, tried on its own demo."""

import io
from functools import cache

import numpy as np
import pandas as pd
import pytest

from schemas.base.common import known_names
from service.jobs.estimators import NAMES, estimator_named
from tests.service.simulated import answer, codes, refusal, send
from tests.service.small_survey import small_survey

pytestmark = pytest.mark.parametrize("name", NAMES)


def quickly(name):
    return "draws=400" if "options.draws" in known_names(estimator_named(name).request()) else ""


def get(app, name, part, query=""):
    """The dataset routes keep their results, so each demo is estimated once."""
    path = f"/v1/datasets/{estimator_named(name).demo.name}/{part}?estimator={name}"
    response = app.test_client().get(f"{path}&{quickly(name)}&{query}")
    assert response.status_code == 200, response.text
    return response


@cache
def posted(name):
    estimator = estimator_named(name)
    return answer(
        f"{estimator.estimate_route.path}?{quickly(name)}", {"dataset": estimator.demo.name}
    )


def test_it_is_listed_with_its_routes_its_demo_and_every_method(client, name):
    listed = next(e for e in client.get("/v1/estimators").json["estimators"] if e["name"] == name)
    assert listed["title"] in client.get("/").text
    assert listed["description"]
    paths = client.get("/openapi.json").json["paths"]
    assert {listed["estimate_route"], listed["covariance_route"]} <= paths.keys()
    assert listed["demo"] in [each["name"] for each in client.get("/v1/datasets").json["datasets"]]
    option = estimator_named(name).request().fields["options"].schema.fields.get("method")
    methods = [each["name"] for each in listed["methods"]]
    assert methods == (option.validators[-1].choices if option else [])
    assert methods[:1] == ([option.metadata["default"]] if option else [])


def test_two_runs_give_one_answer_which_is_called_simulated(app, name):
    assert get(app, name, "series").json == posted(name)
    assert "simulated_data" in codes(posted(name))
    assert len(posted(name)["provenance"]["input_sha256"]) == 64


def test_the_matrix_is_a_covariance_and_agrees_with_the_seasons(app, name):
    seasons, export = pd.DataFrame(posted(name)["seasons"]), get(app, name, "covariance").json
    matrix = np.array(export["matrix"])
    assert export["seasons"] == sorted(seasons["season"]) == list(seasons["season"])
    assert export["estimates"] == list(seasons["abundance"])
    np.testing.assert_allclose(matrix, matrix.T, rtol=1e-12)
    assert np.linalg.eigvalsh(matrix).min() > 0
    np.testing.assert_allclose(np.diag(matrix), seasons["se"] ** 2, rtol=1e-9)
    assert (seasons["lower"] < seasons["abundance"]).all()
    assert (seasons["abundance"] < seasons["upper"]).all()


def test_the_log_matrix_is_near_the_squared_cvs(app, name):
    export = get(app, name, "covariance", "scale=log").json
    seasons = pd.DataFrame(posted(name)["seasons"])
    np.testing.assert_allclose(export["estimates"], np.log(seasons["abundance"]))
    # A posterior is only nearly log-normal, and its moments come from a few hundred draws.
    np.testing.assert_allclose(np.diag(export["matrix"]), np.log1p(seasons["cv"] ** 2), rtol=0.05)


def test_csv_holds_every_plain_figure_of_a_season_and_its_timing(app, name):
    text = get(app, name, "series", "format=csv").text
    table = pd.read_csv(io.StringIO(text), dtype=str)
    seasons = pd.DataFrame(posted(name)["seasons"])
    for column in "label", "abundance", "se", "unwatched_share", "median_date", "median_date_upper":
        assert list(table[column]) == list(seasons[column].map(str)), column


def test_its_export_goes_to_the_trend_as_it_is(app, name):
    export = get(app, name, "covariance").json
    assert answer("/v1/trend", export)["seasons"]


def test_a_survey_that_is_too_thin_gets_a_cause_and_no_number(name):
    path = estimator_named(name).covariance_route.path
    assert refusal(path, {"tables": small_survey()})[1]
    assert send(path, {"dataset": "no-such"}).status_code == 404
