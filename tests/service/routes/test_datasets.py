"""The datasets that a service holds."""

import pytest

from engine.core.problems import InvalidInput
from service.http.app import create_app
from service.jobs.datasets import SIMULATED_NOTE
from service.runtime.settings import Settings
from tests.schemas.importers.granite_canyon.made_up import day
from tests.service.cli.test_cli import run
from tests.service.simulated import codes
from tests.service.small_survey import small_survey, write_survey


@pytest.mark.parametrize("method", ["published", "revised"])
def test_a_program_may_ask_every_listed_dataset_for_its_series(client, method):
    names = [each["name"] for each in client.get("/v1/datasets").json["datasets"]]
    assert names == ["demo", "demo-shifts"]
    for name in names:
        series = client.get(f"/v1/datasets/{name}/series?method={method}").json
        assert all(each["abundance"] > each["naive"] for each in series["seasons"])
    assert "sizes_as_recorded" in codes(series)


def test_what_the_request_says_of_the_demo_in_shifts_is_kept(client):
    body = {"dataset": "demo-shifts", "options.matching.shape": "box"}
    options = client.post("/v1/steps/screening", json=body).json["options"]
    assert (options["pod_sizes"], options["matching"]["shape"]) == ("as_recorded", "box")
    refused = client.post("/v1/covariance?pod_sizes=calibrated", json=body)
    assert "calibration table is needed" in refused.json["detail"]


def test_a_served_folder_that_is_simulated_says_so_in_every_answer(tmp_path):
    folders = {name: write_survey(tmp_path / name) for name in ("made", "demo-shifts")}
    (folders["made"] / SIMULATED_NOTE).touch()
    client = create_app(Settings(datasets=folders)).test_client()
    listed = {
        each["name"]: each["simulated"] for each in client.get("/v1/datasets").json["datasets"]
    }
    assert listed == {"demo": True, "demo-shifts": False, "made": True}
    for path in "/v1/validate", "/v1/steps/screening", "/v1/census/estimate":
        for name in folders:
            answer = client.post(path, json={"dataset": name}).json
            assert ("simulated_data" in codes(answer)) == listed[name], (path, name)


def test_logs_that_are_given_as_a_survey_are_called_logs(tmp_path):
    (tmp_path / "a.dat").write_text(day())
    assert "These are field logs" in run("estimate", tmp_path).stderr
    with pytest.raises(InvalidInput, match="These are field logs"):
        create_app(Settings(datasets={"logs": tmp_path}))


def test_validation_gives_back_tables_that_are_the_same_survey(client):
    plain = client.post("/v1/validate", json={"tables": small_survey()}).json
    answer = client.post("/v1/validate?with_tables=true", json={"tables": small_survey()}).json
    assert client.post("/v1/validate", json={"tables": answer.pop("tables")}).json == plain
    assert answer == plain
