import numpy as np
import pytest

from tests.service.simulated import answer, codes, refusal, series, survey

# Reilly et al. (1983), Table 8: each census's estimate and variance, from 1967/68.
REILLY = [
    (13095, 1628883),
    (11954, 2388470),
    (12408, 2622599),
    (11177, 1050782),
    (10414, 842864),
    (14534, 1817229),
    (14676, 2426376),
    (13110, 1864729),
    (15919, 3545588),
    (16621, 3233889),
    (14811, 5163965),
    (13676, 1270429),
    (17577, 5558979),
]


def censuses(**options):
    estimates, variances = zip(*REILLY, strict=True)
    return {
        "seasons": list(range(1967, 1980)),
        "estimates": estimates,
        "matrix": np.diag(variances).tolist(),
        "options": options,
    }


def test_the_two_fits_of_reilly():
    trend = answer("/v1/trend", censuses())
    assert trend["linear"]["intercept"] == pytest.approx(11502.29, abs=0.005)
    assert trend["linear"]["rate"] == pytest.approx(390.3, abs=0.05)
    assert trend["weighted_log"]["rate"] == pytest.approx(0.02513, abs=5e-6)
    assert trend["weighted_log"]["se"] == pytest.approx(0.00964, abs=5e-6)


def test_a_range_of_two_seasons_gives_their_log_ratio():
    trend = answer("/v1/trend", censuses(first_season=1970, last_season=1971))
    assert trend["gls"]["rate"] == pytest.approx(np.log(10414 / 11177))
    assert trend["linear"] is trend["goodness_of_fit"]["p_value"] is None


@pytest.mark.parametrize("scale", ["natural", "log"])
def test_the_trend_takes_the_answer_of_covariance_as_it_is(scale):
    trend = answer("/v1/trend", answer(f"/v1/covariance?scale={scale}", survey()))
    logs = np.log([each["abundance"] for each in series()["seasons"]])
    design = np.column_stack([np.ones(4), np.arange(4)])
    weighted = design.T @ np.linalg.inv(series()["covariance"]["log_matrix"])
    covariance = np.linalg.inv(weighted @ design)
    assert trend["gls"]["rate"] == pytest.approx((covariance @ weighted @ logs)[1])
    assert trend["gls"]["se"] == pytest.approx(covariance[1, 1] ** 0.5)
    assert set(codes(series())) <= set(codes(trend))


def test_estimates_on_the_wrong_scale_are_refused():
    assert refusal("/v1/trend", censuses() | {"scale": "log"})[0] == [(None, None, "estimates")]


def test_a_trend_is_held_to_the_limit_on_seasons():
    assert "seasons" in refusal("/v1/trend", censuses() | {"seasons": list(range(501))}, 413)[1]


def test_potential_biological_removal():
    request = {"abundance": 19126, "cv": 0.071, "r_max": 0.062, "recovery_factor": 1}
    removal = answer("/v1/pbr", request)
    assert (round(removal["n_min"]), round(removal["pbr"], 1)) == (18017, 558.5)
    percentages = request | {"cv": 7.1, "r_max": 6.2}
    assert {column for *_, column in refusal("/v1/pbr", percentages)[0]} == {"cv", "r_max"}


def test_the_trend_reads_seasons_as_labels(client):
    body = {"estimates": [100, 110, 125], "matrix": np.diag([25.0] * 3).tolist()}
    by_year = client.post("/v1/trend", json=body | {"seasons": [1999, 2000, 2002]}).json
    labels = ["1999/00", "2000/2001", "2002"]
    assert client.post("/v1/trend", json=body | {"seasons": labels}).json == by_year
    assert by_year["provenance"].keys() == {"version", "input_sha256"}


def test_a_log_abundance_is_warned_of_in_a_removal(client):
    body = {"abundance": 9.86, "cv": 0.07, "r_max": 0.062, "recovery_factor": 1}
    (warning,) = client.post("/v1/pbr", json=body).json["warnings"]
    assert (warning["code"], warning["severity"]) == ("looks_like_logs", "serious")
