import pytest

from engine.abundance.double_count.sensitivity import NAMED_ALTERNATIVES
from tests.service.simulated import after, answer, codes, refusal, series, survey


def custom(**runs):
    return {"custom": [{"name": name, "options": options} for name, options in runs.items()]}


def test_by_default_the_alternatives_of_separate_curves_are_run():
    result = answer("/v1/sensitivity", survey())
    runs = {each["name"]: each for each in result["alternatives"]}
    assert list(runs) == list(NAMED_ALTERNATIVES)[:11]
    assert not any(each["errors"] for each in runs.values())
    assert result["provenance"] == series()["provenance"]

    pair = answer("/v1/series", survey() | {"options": {"matching": {"distance_scale": "pair"}}})
    expected = [
        100 * (new["abundance"] / old["abundance"] - 1)
        for new, old in zip(pair["seasons"], series()["seasons"], strict=True)
    ]
    changes = [each["change_percent"] for each in runs["pair_distance_scale"]["seasons"]]
    assert changes == pytest.approx(expected)


def test_under_revised_the_scores_alternatives_select_the_score():
    request = survey() | {"options": {"method": "revised"}}
    request["tables"]["about"] = [{"night_factor": 1.2, "night_se": 0.01}]
    names = ["looser_weights", "curve_variance_of_periods", "sizes_as_recorded"]
    looser, periods, recorded = answer("/v1/sensitivity", request | {"alternatives": names})[
        "alternatives"
    ]
    assert looser["options"]["matching"]["method"] == "score"
    assert all(each["change_percent"] for each in looser["seasons"])
    assert [each["change_percent"] for each in periods["seasons"]] == [0] * 4
    request["options"]["pod_sizes"] = "as_recorded"
    alone = [each["abundance"] for each in answer("/v1/series", request)["seasons"]]
    assert [each["abundance"] for each in recorded["seasons"]] == pytest.approx(alone)


def abundances(document):
    return [each["abundance"] for each in document["seasons"]]


def test_under_pooled_each_alternative_is_the_series_that_its_options_give():
    result = answer("/v1/sensitivity", survey() | {"options": {"method": "pooled"}})
    alone = {
        "score_matching": {"matching": {"method": "score"}},
        "sizes_as_recorded": {"pod_sizes": "as_recorded"},
        "separate_curves": {"curves": "separate"},
        "free_sizes": {"calibration": {"sizes": "free"}},
        "published_method": {"method": "published"},
        "revised_method": {"method": "revised"},
    }
    assert [each["name"] for each in result["alternatives"]] == list(alone)
    for run, options in zip(result["alternatives"], alone.values(), strict=True):
        expected = answer("/v1/series", survey() | {"options": {"method": "pooled"} | options})
        assert abundances(run) == pytest.approx(abundances(expected)), run["name"]


def test_another_method_is_run_whole_though_the_baseline_spells_out_its_choices():
    request = survey() | {"options": series()["options"], "alternatives": ["pooled_method"]}
    (run,) = answer("/v1/sensitivity", request)["alternatives"]
    expected = answer("/v1/series", survey() | {"options": {"method": "pooled"}})
    assert abundances(run) == pytest.approx(abundances(expected))


def test_a_supplied_calibration_serves_another_method_but_is_not_refitted():
    request = survey() | {"calibration_fit": after("calibration")["calibration_fit"]}
    names = {"alternatives": ["pooled_method", "smooth_sizes"]}
    pooled, smooth = answer("/v1/sensitivity", request | names)["alternatives"]
    expected = answer("/v1/series", request | {"options": {"method": "pooled"}})
    assert abundances(pooled) == pytest.approx(abundances(expected))
    assert "cannot be refitted" in smooth["errors"][0]["message"]


def test_custom_options_are_laid_over_the_baselines_and_a_refused_run_stops_no_other():
    request = survey() | {"options": {"night": {"factor": 1, "se": 0.01}, "confidence": 0.9}}
    request |= custom(
        calm={"max_visibility": 1, "max_beaufort": 0}, night={"night": {"factor": 1.1}}
    )
    result = answer("/v1/sensitivity", request)
    calm, night = result["alternatives"]
    assert night["options"]["night"] == {"factor": 1.1, "se": 0.01}
    assert night["options"]["confidence"] == 0.9
    assert [each["change_percent"] for each in night["seasons"]] == pytest.approx([10] * 4)
    assert night["trend_change"] == pytest.approx(0, abs=1e-4)
    assert calm["errors"]
    assert calm["seasons"] == []
    assert codes(result)[-1] == "alternative_refused"


@pytest.mark.parametrize(
    ("more", "path"),
    [
        ({"alternatives": ["loose"]}, "alternatives[1]"),
        (custom(baseline={}), "custom[1].name"),
        (custom(pspline={}) | {"alternatives": ["pspline"]}, "custom[1].name"),
        (custom(mine={"night": {"factor": 0}}), "custom[1].options.night.factor"),
    ],
)
def test_a_bad_alternative_is_refused_by_its_path(more, path):
    assert refusal("/v1/sensitivity", {"dataset": "demo"} | more)[0] == [(None, None, path)]


def test_too_many_alternatives_are_refused_before_any_is_run():
    request = {"dataset": "demo"} | custom(**{f"run {n}": {} for n in range(201)})
    assert "sensitivity_runs" in refusal("/v1/sensitivity", request, 413)[1]
    request["custom"][0]["options"] = {"misspelt": 1}
    assert "sensitivity_runs" in refusal("/v1/sensitivity", request, 413)[1]
