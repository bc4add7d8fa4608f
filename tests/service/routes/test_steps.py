import numpy as np
import pytest

from engine.abundance.double_count.steps import STEPS
from schemas.base.limits import Limits
from service.http.app import create_app
from service.routes.double_count import step_examples
from service.runtime.settings import Settings
from tests.service.simulated import after, answer, codes, refusal, series, survey
from tests.service.small_survey import small_survey, write_survey


def step(name, document):
    return answer(f"/v1/steps/{name}", document)


def only(name, *products):
    """Some of what the chain holds after a step, and nothing else."""
    document = after(name)
    tables = {key: rows for key, rows in document["tables"].items() if key in products}
    return {key: document[key] for key in products if key in document} | {"tables": tables}


def assert_same_series(document, expected):
    for name in "abundance", "se", "lower", "upper":
        ours = [each[name] for each in document["abundances"]]
        np.testing.assert_allclose(ours, [each[name] for each in expected["seasons"]], rtol=1e-8)
    matrices = (each["covariance"]["matrix"] for each in (document, expected))
    np.testing.assert_allclose(*matrices, rtol=1e-8)


def test_the_chain_of_steps_gives_the_series():
    last = after("night")
    assert_same_series(last, series())
    assert [w["message"] for w in last["warnings"]] == [w["message"] for w in series()["warnings"]]
    assert last["warnings"][0]["step"] == "screening"


def test_options_changed_part_way_govern_the_steps_that_follow():
    options = {"method": "revised", "smoother": "pspline"}
    document = after("calibration")
    document["options"] |= options
    for name in "linking", "matching", "detection", "covariance":
        document = step(name, document)
    assert [each["season"] for each in document["matching_fits"]] == [2003, 2004]
    assert {curve["smoother"] for curve in document["curves"]} == {"pspline"}
    expected = answer("/v1/series", survey() | {"options": options})
    assert_same_series(step("night", document), expected)
    assert document["matching_fits"] == expected["matching_fits"]
    assert min(expected["covariance"]["shares"]["matching"]) > 0


def test_products_of_the_other_matching_or_curve_variance_are_used_with_a_warning():
    document = after("matching")
    document["options"]["method"] = "revised"
    assert "linked_before_matching" in codes(step("matching", document))
    assert "matches_taken_as_certain" in codes(step("detection", document))
    document = after("ratio")
    document["options"]["curve_variance"] = "days"
    document = step("covariance", document)
    assert "curve_variance_differs" in codes(document)
    assert document["daytime"] == after("covariance")["daytime"]


def test_revised_options_as_the_first_release_wrote_them_keep_their_meaning():
    stored = after("screening")["options"] | {"method": "revised"}
    del stored["curve_variance"], stored["pod_sizes"], stored["matching"]["method"]
    result = answer("/v1/series", survey() | {"options": stored})
    assert result["options"]["matching"]["method"] == "score"
    assert result["options"]["curve_variance"] == "periods"
    assert "score_matching" in codes(result)


def test_the_chain_needs_no_calibration_where_sizes_are_as_recorded():
    document = survey() | {"options": {"method": "revised", "pod_sizes": "as_recorded"}}
    del document["tables"]["calibration"]
    expected = answer("/v1/series", document)
    assert_same_series(step("night", step("detection", document)), expected)


def test_a_pods_two_records_must_share_one_probability():
    records = [each | {"probability": 0.5} for each in step_examples.MATCHES["tables"]["matches"]]
    records[3]["probability"] = 0.6
    document = step_examples.MATCHES | {
        "tables": step_examples.MATCHES["tables"] | {"matches": records}
    }
    places, message = refusal("/v1/steps/detection", document)
    assert places == [("matches", 3, "probability"), ("matches", 4, "probability")]
    assert "same probability" in message


def test_the_surveys_own_night_factor_serves_the_steps():
    document = survey()
    document["tables"]["about"] = [{"night_factor": 1.2, "night_se": 0.01}]
    assert step("screening", document)["options"]["night"] == {"factor": 1.2, "se": 0.01}
    given = document | {"options": {"night": {"factor": 1.0817}}}
    assert step("screening", given)["options"]["night"]["factor"] == 1.0817


@pytest.mark.parametrize("path", ["/v1/series", "/v1/sensitivity", "/v1/steps/detection"])
def test_too_many_pairs_to_match_by_probability_are_refused(path):
    client = create_app(Settings(limits=Limits(candidate_pairs=100))).test_client()
    response = client.post(path, json=survey() | {"options": {"method": "revised"}})
    assert response.status_code == 413
    assert "candidate_pairs" in response.json["errors"][0]["message"]
    assert client.post("/v1/steps/matching", json=survey()).status_code == 200


def test_a_fit_made_under_another_method_is_refused():
    document = after("detection")
    document["options"]["method"] = "revised"
    assert "Run the detection step again" in refusal("/v1/steps/passage", document)[1]


def test_a_step_run_again_drops_what_was_made_from_it():
    assert step("matching", after("night")) == after("matching")


def test_a_dataset_is_carried_by_name_and_keeps_the_span_that_screening_settled(tmp_path):
    # The only effort after day 90 is unusable, yet it makes the migration 100 days long.
    tables = {
        n: [r for r in rows if r.get("season") == 2001] for n, rows in survey()["tables"].items()
    }
    late = {"period": "late", "watch": "late", "beaufort": 9}
    late |= {"start": "2002-03-05T08:00:00", "end": "2002-03-05T09:00:00"}
    write_survey(
        tmp_path,
        {
            "effort": [*tables["effort"], tables["effort"][0] | late],
            "sightings": tables["sightings"],
        },
    )
    client = create_app(Settings(datasets={"mine": tmp_path})).test_client()
    screened = client.post("/v1/steps/screening", json={"dataset": "mine"}).json
    assert screened["dataset"] == "mine"
    assert set(screened["tables"]) == set(STEPS["screening"].makes)
    (curve,) = client.post("/v1/steps/migration", json=screened).json["curves"]
    assert len(curve["daily"]["day"]) == 100


def test_a_dataset_takes_no_survey_table_beside_it():
    request = {"dataset": "demo", "tables": small_survey()}
    assert "Only derived tables" in refusal("/v1/steps/screening", request)[1]


def test_screening_says_what_it_left_out_and_why():
    tables = step("screening", step_examples.TABLES)["tables"]
    assert [(row["table"], row["row"], row["reason"]) for row in tables["left_out"]] == [
        ("effort", 2, "poor_conditions"),
        ("sightings", 2, "poor_conditions"),
    ]


def test_calibration_reports_what_later_steps_ignore():
    document = after("calibration")
    np.testing.assert_allclose(np.sum(document["calibration_matrix"], axis=1), np.ones(20))
    best = document["calibration_models"][0]
    assert (best["family"], best["random_effect"]) == ("gamma", "pod")  # as simulated
    singles = [row for row in survey()["tables"]["calibration"] if row["recorded_size"] == 1]
    expected = np.mean([row["true_size"] - 1 for row in singles])
    assert document["additive_corrections"][0]["correction"] == pytest.approx(expected)
    assert "calibration_matrix" not in after("linking")

    alone = step("calibration", only("calibration", "calibration_fit"))
    assert alone["calibration_matrix"] == document["calibration_matrix"]


@pytest.mark.parametrize(
    ("name", "made", "products"),
    [
        ("detection", "detection_fits", ["matches", "linked_pods", "calibration_fit"]),
        ("migration", "curves", ["passage"]),
        ("night", "abundances", ["daytime"]),
    ],
)
def test_a_step_needs_only_its_own_inputs(name, made, products):
    assert step(name, only(name, *products))[made] == after(name)[made]


def test_the_ratio_of_totals_from_elsewhere():
    document = step("ratio", step_examples.CURVES)
    assert document["ratio"]["estimate"] == pytest.approx((25000 + 14500) / (16000 + 10000))
    assert document["totals"][0]["daytime"] == pytest.approx(14000 * 39500 / 26000)


def test_a_step_names_the_table_that_it_lacks():
    assert refusal("/v1/steps/night", {})[0][0][0] in ("effort", "paired")
    assert refusal("/v1/steps/positions", {})[0] == [("fixes", None, None)]


def put(document, path, value):
    *parents, last = path
    for key in parents:
        document = document[key]
    document[last] = value(document[last]) if callable(value) else value


MATCHES, PASSAGE = ("tables", "matches"), ("tables", "passage")
FIT, CURVE = ("detection_fits", 0), ("curves", -1)
INPUTS = {
    "detection": ["matches", "linked_pods", "calibration_fit"],
    "migration": ["passage"],
    "ratio": ["curves"],
    "covariance": ["curves", "ratio", "totals", "linked_pods", "detection_fits", "calibration_fit"],
    "night": ["daytime"],
}


@pytest.mark.parametrize(
    ("name", "path", "value", "cause"),
    [
        ("detection", MATCHES, lambda rows: rows[1:], "one record"),
        ("detection", (*MATCHES, 1, "station"), "primary", "the same station"),
        ("detection", MATCHES, lambda rows: [r | {"seen": False} for r in rows], "Neither station"),
        ("detection", ("calibration_fit", "estimates", 0), 1e300, "1000"),
        ("migration", PASSAGE, lambda rows: [rows[0], *rows], "the same period"),
        ("migration", (*PASSAGE, 0, "end"), "2001-12-31T00:00:00", "overlaps"),
        ("migration", (*PASSAGE, -1, "end"), "2005-06-01T00:00:00", "outside its season"),
        ("migration", (*PASSAGE, 0, "recorded_whales"), -1, "at least 0"),
        ("migration", (*PASSAGE, -1, "whales"), None, "no count of whales"),
        ("ratio", (*CURVE, "total"), 0, "greater than"),
        ("ratio", (*CURVE, "variance"), 1e300, "less than"),
        ("ratio", (*CURVE, "variance"), 1, "at most variance"),
        ("ratio", (*CURVE, "periods", "fitted"), [1, 2], "one length"),
        ("ratio", (*CURVE, "periods", "period"), lambda ids: ids[:1] * len(ids), "twice"),
        ("ratio", (*CURVE, "convergence", "converged"), False, "did not converge"),
        ("covariance", (*FIT, "model", "distance_breaks_km"), [2, 1], "above the one before"),
        ("covariance", (*FIT, "estimates"), [0.1], "one estimate"),
        ("covariance", ("ratio", "estimate"), 2, "not those that these curves give"),
        ("covariance", ("totals", 0, "daytime"), 2, "not those that these curves give"),
        ("night", ("daytime", "estimates", 0), -5, "greater than"),
        ("night", ("daytime", "matrix", 0, 1), 0, "not symmetric"),
    ],
)
def test_a_supplied_product_is_checked(name, path, value, cause):
    document = only("covariance", *INPUTS[name])
    put(document, path, value)
    assert cause in refusal(f"/v1/steps/{name}", document)[1]


@pytest.mark.parametrize(
    ("limit", "product"),
    [
        ("pods_per_day", "linked_paired"),
        ("periods_per_season", "passage"),
        ("observers_per_season", "matches"),
        ("seasons", "curves"),
    ],
)
def test_a_supplied_product_is_held_to_the_limits(limit, product):
    client = create_app(Settings(limits=Limits(**{limit: 2}))).test_client()
    response = client.post("/v1/steps/night", json=only("migration", product))
    assert response.status_code == 413
    assert limit in response.json["detail"]


def fixes(*changes, **site):
    fix = {"season": 2006, "time": "2007-01-10T09:00:00", "reticle": 10, "bearing": 241}
    rows = [fix | {"pod_size": 1} | change for change in changes]
    return {"tables": {"fixes": rows}, "site": {"eye_height_m": 22} | site}


def test_positions_agree_with_plane_geometry_near_the_shore():
    rows = step("positions", fixes({}, {"bearing": 301}, {"eye_height_m": 11}))["tables"][
        "sightings"
    ]
    radial, lower = (h / np.sin(np.sqrt(2 * h / 6366) + 10 * 0.00497) for h in (0.022, 0.011))
    distances = [row["distance_km"] for row in rows]
    np.testing.assert_allclose(distances, [radial, radial / 2, lower], rtol=1e-3)
    delays = np.array([row["time"] for row in rows], "M8[us]") - np.datetime64("2007-01-10T09:00")
    expected = [0, 3600 * radial * np.sqrt(3) / 2 / 6, 0]
    np.testing.assert_allclose(delays / np.timedelta64(1, "s"), expected, rtol=1e-3)


def test_positions_give_rows_that_serve_as_sightings_and_as_paired():
    request = fixes({}, {"reticle": 0})
    request["tables"]["effort"] = small_survey()["effort"]
    placed = step("positions", request)
    assert codes(placed) == ["fix_on_horizon"]
    screened = step("screening", placed)
    assert len(screened["tables"]["usable_sightings"]) == 2
    assert step("screening", request) == screened
    linked = step("linking", {"tables": {"paired": placed["tables"]["sightings"]}})
    assert len(linked["tables"]["linked_paired"]) == 2


def test_impossible_fixes_are_refused_by_row():
    request = fixes({"bearing": 61}, {"reticle": 400}, {"eye_height_m": None}, eye_height_m=None)
    for row in request["tables"]["fixes"][:2]:
        row["eye_height_m"] = 22
    assert set(refusal("/v1/steps/positions", request)[0]) == {
        ("fixes", 1, "bearing"),
        ("fixes", 2, "reticle"),
        ("fixes", 3, "eye_height_m"),
    }


def test_bearings_wrap_through_north():
    rows = step("positions", fixes({"bearing": 350}, {"bearing": 10}, abeam_bearing=0))
    west, east = rows["tables"]["sightings"]
    assert west["distance_km"] == pytest.approx(east["distance_km"])
    assert west["time"] < "2007-01-10T09:00:00" < east["time"]


def test_the_steps_of_the_pooled_method_give_its_series():
    request = {"dataset": "demo", "options": {"method": "pooled", "ratio_scatter": 0.05}}
    curves = answer("/v1/steps/migration", request)
    last, whole = answer("/v1/steps/night", curves), answer("/v1/series", request)
    assert last["shared_curve"] == curves["shared_curve"] == whole["shared_curve"] is not None
    assert last["covariance"]["matrix"] == whole["covariance"]["matrix"]
