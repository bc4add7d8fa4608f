import pytest

from schemas.g0.tables import MOST_TRIALS


@pytest.fixture(scope="module")
def examples(app):
    return {
        path.removeprefix("/v1/g0/"): item["post"]["requestBody"]["content"]["application/json"][
            "example"
        ]
        for path, item in app.test_client().get("/openapi.json").json["paths"].items()
        if path.startswith("/v1/g0/")
    }


@pytest.fixture
def post(client):
    def send(route, body, status=200):
        response = client.post(f"/v1/g0/{route}", json=body)
        assert response.status_code == status, response.text
        return response.json

    return send


def test_every_example_works_and_its_resolved_options_give_the_same_answer(post, examples):
    assert len(examples) == 6
    for route, example in examples.items():
        answer = post(route, example)
        assert post(route, example | {"options": answer["options"]}) == answer


def test_the_examples_give_the_papers_figures(post, examples):
    observers = post("estimate", examples["estimate"])["observers"]
    assert [round(each["g0"]["estimate"], 3) for each in observers] == [0.292, 0.079]
    (row,) = post("availability", examples["availability"])["distances"]
    assert row["first_order"]["estimate"] == pytest.approx(0.262, abs=0.002)
    rows = post("matching-distance", {"lags_s": [0, 50]})["distances"]
    assert [int(row["matching_distance_m"]) for row in rows] == [242, 275]


def test_a_fit_can_be_sent_back_for_g0(post, examples):
    fit = post("fit", examples["fit"])
    assert fit["identification"] == "weak"
    again = post("estimate", {name: fit[name] for name in ("parameters", "covariance")})
    assert again["observers"][0]["g0"] == pytest.approx(fit["observers"][0]["g0"])
    assert [notice["code"] for notice in again["warnings"]] == ["weak_identification"]
    reordered = dict(reversed(fit["parameters"].items()))
    again = post("estimate", {"parameters": reordered, "covariance": fit["covariance"]})
    assert again["warnings"][0]["code"] == "covariance_order"


def test_cycles_can_be_sent_back_for_availability(post, examples):
    cycles = post("surfacing", examples["surfacing"])["cycles"]
    rows = post("availability", {"tables": {"cycles": cycles}})["distances"]
    assert rows == post("availability", examples["surfacing"])["distances"]
    assert rows[0]["renewal"]["estimate"] == pytest.approx((182 + 5 * 250 / 51) / 817)


def test_matched_trials_can_be_sent_on_to_the_fit(post, examples):
    trials = post("matching", examples["matching"])["trials"]
    assert [(each["seen"], each["experienced"]) for each in trials] == [
        (True, False),
        (False, True),
    ]
    fit = post("fit", {"tables": {"trials": trials + examples["fit"]["tables"]["trials"]}})
    assert fit["trials"] == 166
    assert [notice["code"] for notice in fit["warnings"]] == ["weak_identification"]


def test_aerial_sightings_may_be_none_but_must_name_a_transect(post, examples):
    tables = examples["matching"]["tables"]
    assert post("matching", {"tables": tables | {"aerial": []}})["seen"] == 0
    stray = [{"transect": "T9", "east_m": 0, "north_m": 0}]
    (error,) = post("matching", {"tables": tables | {"aerial": stray}}, 422)["errors"]
    assert (error["table"], error["row"], error["column"]) == ("aerial", 1, "transect")


@pytest.mark.parametrize(
    ("route", "change", "words"),
    [
        ("fit", {"options": {"covariates": ["observer + distance"]}}, "Must be one of"),
        ("fit", {"options": {"covariates": ["beaufort"]}}, "needs this column"),
        ("availability", {"diving": {"dive_rate": 0.01, "mean_dive_s": 9}}, "Give one pair"),
        ("availability", {"diving": None}, "Give one of"),
        ("surfacing", {"tables": {"cycles": []}}, "Give one of"),
        ("estimate", {"covariance": [[1]]}, "5 rows"),
        ("estimate", {"options": {"at": {"beaufort": 1}}}, "not in the model"),
        ("matching", {"options": {"max_lag_s": 1}}, "No transect came"),
    ],
)
def test_refusals(post, examples, route, change, words):
    assert words in post(route, examples[route] | change, 422)["errors"][0]["message"]


def test_the_trials_are_bounded(post):
    trials = {name: [1] * (MOST_TRIALS + 1) for name in ("seen", "lag_s", "distance_m")}
    assert "at most" in post("fit", {"tables": {"trials": trials}}, 422)["errors"][0]["message"]
