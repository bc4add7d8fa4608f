import json

import pytest

from tests.service.cli.test_cli import run
from tests.service.simulated import answer, codes, refusal, send

SMALL = {"seasons": 2, "abundance": 1000, "growth_rate": 0.1}


def test_a_seed_gives_one_survey_with_its_truth():
    first = send("/v1/simulate", SMALL)
    assert send("/v1/simulate", first.json["settings"]).data == first.data
    assert answer("/v1/simulate", SMALL | {"seed": 2})["tables"] != first.json["tables"]
    truth = first.json["truth"]["seasons"]
    assert [(each["abundance"], each["paired"]) for each in truth] == [(1000, True), (1105, True)]
    assert codes(first.json) == ["simulated_data"]


@pytest.mark.parametrize("year", [1000, 9997])
def test_the_first_and_last_years_pass_validation(year):
    tables = answer("/v1/simulate", SMALL | {"seasons": 1, "first_season": year})["tables"]
    assert answer("/v1/validate", {"tables": tables})["seasons"] == [year]


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"seasons": 3, "paired_seasons": 4}, "paired_seasons"),
        ({"first_season": 9990}, "first_season"),
        ({"growth_rate": 0.5}, "growth_rate"),
        ({"growth_rate": -0.5}, "growth_rate"),
        ({"night": {"se": 0.2}}, "night"),
        ({"seed": -1}, "seed"),
        ({"mean_pod_size": 2}, "mean_pod_size"),
        ({"protocol": "shifts", "calibration_pods": 5}, "calibration_pods"),
        ({"protocol": "shifts", "paired_seasons": 8}, "paired_seasons"),
        ({"protocol": "shifts", "night": {"se": 0.2}}, "night"),
    ],
)
def test_impossible_settings_are_refused(settings, name):
    assert refusal("/v1/simulate", settings)[0] == [(None, None, name)]


@pytest.mark.parametrize(
    ("settings", "limit"),
    [
        ({"seasons": 10**9}, "simulated_seasons"),
        ({"seasons": 100, "abundance": 150_000, "growth_rate": 0}, "simulated_whales"),
    ],
)
def test_the_limits_bound_a_simulation(settings, limit):
    assert limit in refusal("/v1/simulate", settings, 413)[1]


def test_the_command_writes_a_folder_that_says_it_is_simulated(tmp_path):
    arguments = "simulate", tmp_path, "--settings", json.dumps(SMALL)
    assert run(*arguments).exit_code == 0
    assert "simulated" in (tmp_path / "SIMULATED.txt").read_text()
    expected = answer("/v1/simulate", SMALL)
    assert json.loads((tmp_path / "truth.json").read_text())["truth"] == expected["truth"]
    checked = run("validate", tmp_path)
    assert (checked.exit_code, checked.stderr) == (0, "")

    assert "--force" in run(*arguments).stderr
    assert run(*arguments, "--force").exit_code == 0


def test_the_protocol_chooses_the_simulator_and_its_defaults():
    assert send("/v1/simulate", SMALL | {"protocol": "double-count"}).data == (
        send("/v1/simulate", SMALL).data
    )
    first = send("/v1/simulate", SMALL | {"protocol": "shifts", "mean_pod_size": 2})
    assert send("/v1/simulate", first.json["settings"]).data == first.data
    assert first.json["settings"]["night"]["factor"] == 1.0875
    assert first.json["truth"]["seasons"][0]["mean_pod_size"] == pytest.approx(2, rel=0.1)
    assert codes(first.json) == ["simulated_data"]
