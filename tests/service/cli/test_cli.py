import os
import subprocess
import sys

import pytest
import yaml
from click.testing import CliRunner

from service.cli import main
from tests.live_server import ROOT
from tests.service.small_survey import small_survey, write_survey


def run(*arguments, **env):
    return CliRunner().invoke(main, list(map(str, arguments)), env=env, catch_exceptions=False)


def run_then_print(arguments, expression, **env):
    """Run a command in a new interpreter, and evaluate an expression after it."""
    code = (
        f"import sys; from service.cli import main; main({arguments!r}, standalone_mode=False);"
        f"print({expression})"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=os.environ | env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()[-1]


def test_help_imports_nothing_slow():
    slow = {"numpy", "pandas", "scipy", "flask", "marshmallow", "pandera", "gunicorn"}
    assert run_then_print(["--help"], f"sys.modules.keys() & {slow}") == "set()"


def test_commands_use_one_blas_thread(tmp_path):
    threads = "{i['num_threads'] for i in __import__('threadpoolctl').threadpool_info()}"
    arguments = ["validate", str(write_survey(tmp_path))]
    assert run_then_print(arguments, threads, OPENBLAS_NUM_THREADS="2") == "{1}"


def test_validate_prints_what_the_route_answers(tmp_path, client):
    result = run("validate", write_survey(tmp_path), "--format", "json")
    assert result.stdout_bytes == client.post("/v1/validate", json={"tables": small_survey()}).data


def test_warnings_go_to_stderr(tmp_path):
    tables = small_survey()
    tables["effort"][0]["comment"] = "fog"
    result = run("validate", write_survey(tmp_path, tables))
    assert result.exit_code == 0
    assert result.stdout.endswith("Valid: 1 season.\n")
    assert "comment" in result.stderr
    assert "comment" not in result.stdout


@pytest.fixture
def faulty(tmp_path):
    tables = small_survey()
    tables["sightings"][0]["pod_size"] = 0
    tables["effort"][1]["beaufort"] = "\x1b[2Jcalm"
    return write_survey(tmp_path, tables)


def test_faults_go_to_stderr_by_table_row_and_column(faulty):
    result = run("validate", faulty)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "sightings, row 1, pod_size = '0': " in result.stderr
    assert "effort, row 2, beaufort" in result.stderr
    assert "\x1b" not in result.stderr


def test_a_faulty_dataset_stops_the_server_from_starting(faulty):
    result = run("serve", "--port", 0, "--dataset", f"mine={faulty}")
    assert result.exit_code == 1
    assert "The dataset mine cannot be served" in result.stderr
    assert "sightings, row 1" in result.stderr


def test_a_missing_folder_and_a_limit_give_messages(tmp_path):
    missing = run("validate", tmp_path / "nothing")
    assert (missing.exit_code, "no such file" in missing.stderr) == (1, True)
    limited = run("validate", write_survey(tmp_path), SHORECOUNT_MAX_ROWS="2")
    assert (limited.exit_code, "(rows) is 2" in limited.stderr) == (1, True)


def test_openapi_writes_the_served_document_and_overwrites_only_by_force(tmp_path, client):
    path = tmp_path / "openapi.yaml"
    path.write_text("old")
    refused = run("openapi", "--output", path)
    assert (refused.exit_code, path.read_text()) == (1, "old")
    assert "--force" in refused.stderr
    assert run("openapi", "--output", path, "--force").exit_code == 0
    assert yaml.safe_load(path.read_bytes()) == client.get("/openapi.json").json
