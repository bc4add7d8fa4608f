import pytest

from engine.abundance.double_count.sensitivity import NAMED_ALTERNATIVES
from tests.service.simulated import answer, codes, refusal, series, survey


def custom(**runs):
    return {"custom": [{"name": name, "options": options} for name, options in runs.items()]}


def test_by_default_every_named_alternative_is_run():
    result = answer("/v1/sensitivity", survey())
    runs = {each["name"]: each for each in result["alternatives"]}
    assert list(runs) == list(NAMED_ALTERNATIVES)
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
