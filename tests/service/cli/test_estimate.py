import orjson
import pytest

from tests.real_data import shared
from tests.service.cli.test_cli import run
from tests.service.simulated import SETTINGS, answer, send, survey
from tests.service.small_survey import small_survey, write_survey


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("estimate") / "survey"
    assert run("simulate", path, "--settings", orjson.dumps(SETTINGS).decode()).exit_code == 0
    return path


def test_the_flags_are_the_options_of_a_request(folder):
    flags = ["--set", "night.factor=1.1", "--set", "distance_breaks_km=1,3"]
    done = run("estimate", folder, "--method", "published", *flags, "--format", "json")
    options = {"night": {"factor": 1.1}, "distance_breaks_km": [1, 3]}
    assert done.stdout_bytes == send("/v1/series", survey() | {"options": options}).data


def test_the_census_has_the_matrix_exports(folder):
    flags = ["--estimator", "census", "--part", "matrix", "--scale", "log", "--format", "json"]
    export = orjson.loads(run("estimate", folder, *flags).stdout)
    assert export == answer("/v1/census/covariance?scale=log", survey())
    assert export == answer("/v1/covariance?scale=log", survey() | {"estimator": "census"})
    assert export["matrix"] == answer("/v1/census/estimate", survey())["covariance"]["log_matrix"]
    page = send("/v1/report", survey() | {"estimator": "census"}).text
    assert "shore census of Reilly" in page


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--set", "night.factr=1"], "options.night.factr: Unknown name. Did you mean factor?"),
        (["--set", "link_cutoff=1"], "Did you mean matching.link_cutoff?"),
        (["--set", "night.factor=1,1"], "Must be a number"),
        (["--set", "night.factor"], "takes NAME=VALUE"),
        (["--options", '{"confidence": 0.9}', "--options", "{}"], "more than once"),
        (["--options", "absent.json"], "absent.json: No such file"),
        (["--method", "revised", "--set", "method=published"], "more than once"),
        (["--set", "night.se=0", "--options", '{"night": {"se": 1}}'], "more than once"),
    ],
)
def test_a_slip_in_a_flag_is_named(flags, message):
    assert message in run("estimate", "no-such-folder", *flags).stderr


def test_a_pooled_series_says_how_it_was_made(folder):
    few = run("estimate", folder, "--method", "pooled").stdout
    assert "smoother thin_plate" in few  # too few seasons to pool
    assert "Curves pooled" not in few
    text = run("estimate", "--method", "pooled", "--set", "ratio_scatter=0.05").stdout
    assert "Method pooled: size model conditional, covariance joint, curves pooled\n" in text
    assert "between seasons: 0.050, as given" in text
    assert "Curves pooled over " in text
    assert "Matching by probability; pod sizes calibrated by the smooth model" in text


def test_the_block_of_a_simulated_folder_is_called_simulated(folder):
    assert "simulated" in run("estimate", folder, "--format", "iwc").stdout


def test_a_mapping_with_no_folder_is_refused():
    for command in "estimate", "validate":
        assert "--map needs a FOLDER" in run(command, "--map", "Grp=pod_size").stderr


def test_a_failed_estimate_shows_the_warnings_of_its_input(tmp_path):
    tables = small_survey()
    tables["effort"][0]["comment"] = "fog"
    done = run("estimate", write_survey(tmp_path, tables))
    assert done.exit_code == 1
    assert done.stderr.index("unknown_columns") < done.stderr.index("Error: ")


def test_the_real_survey_has_few_lines_of_warnings_and_none_that_is_serious():
    lines = run("estimate", shared("data/enp")).stderr.splitlines()
    assert any("unpaired_observer" in line for line in lines)
    assert not any("(serious" in line for line in lines)
    assert len(lines) <= 10
    assert len(run("validate", shared("data/enp"), "--verbose").stderr.splitlines()) > 40


def test_a_survey_with_no_calibration_is_told_what_else_serves():
    request = survey()
    del request["tables"]["calibration"]
    assert "pod_sizes to as_recorded" in send("/v1/series", request).json["detail"]
