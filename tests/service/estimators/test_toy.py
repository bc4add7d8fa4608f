"""An estimator that is added as one file gets all that it declares, with no other file edited."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.live_server import PATIENCE, ROOT

# The estimators are found when the package is first imported, so this needs a process of its own.
_TOUR = """
import json
from click.testing import CliRunner
from service.cli import main
from service.http.app import create_app

client = create_app().test_client()
demo = {"dataset": "demo-toy"}

def command(*arguments):
    done = CliRunner().invoke(main, [*arguments, "--estimator=toy", "--format=json"])
    assert done.exit_code == 0, (done.stderr, done.exception)
    return json.loads(done.stdout)

print(json.dumps({
    "estimate": client.post("/v1/toy", json=demo).json,
    "covariance": client.post("/v1/toy/covariance?method=doubled", json=demo).json,
    "held": client.get("/v1/datasets/demo-toy/covariance?estimator=toy&method=doubled").json,
    "report": client.post("/v1/report?estimator=toy&multiplier=37.5", json=demo).text,
    "front": client.get("/").text,
    "datasets": client.get("/v1/datasets").json["datasets"],
    "openapi": client.get("/openapi.json").json,
    "command": command("estimate"),
    "study": command("study", "--replicates=3", "--workers=1", '--settings={"abundance": 2000}'),
}))
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    copy = tmp_path_factory.mktemp("with-toy")
    shutil.copytree(ROOT / "service", copy / "service")
    shutil.copy(Path(__file__).with_name("toy.py"), copy / "service/jobs/estimators")
    done = subprocess.run(
        [sys.executable, "-c", _TOUR],
        cwd=copy,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(copy), str(ROOT)])},
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_it_has_its_routes_and_its_demo(seen):
    (demo,) = (each for each in seen["datasets"] if each["name"] == "demo-toy")
    sightings = demo["contents"]["rows"]["sightings"]
    assert sum(each["abundance"] for each in seen["estimate"]["seasons"]) == 10 * sightings
    assert sum(seen["covariance"]["estimates"]) == 20 * sightings
    assert seen["held"] == seen["covariance"]
    assert seen["command"] == seen["estimate"]


def test_it_is_in_the_openapi_document(seen):
    assert seen["openapi"]["paths"]["/v1/toy"]["post"]["summary"] == "Estimate by the toy"
    options = seen["openapi"]["components"]["schemas"]["EstimatorRequest"]["properties"]["options"]
    assert {"$ref": "#/components/schemas/ToyOptions"} in options["anyOf"]


def test_it_is_on_the_front_page_and_has_the_report_that_the_page_asks_for(seen):
    for words in "Toy count", "The count as it is.", "Twice the count.", "demo-toy":
        assert words in seen["front"]
    assert "37.5" in seen["report"]


def test_it_has_its_study(seen):
    (method,) = seen["study"]["methods"]
    assert (seen["study"]["replicates"], method["failures"]) == (3, [])
    assert method["groups"][0]["bias"] is not None
