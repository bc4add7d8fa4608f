"""What users stored with an earlier release opens whole, and gives the numbers that it gave."""

import io
import json
import shutil
from importlib import import_module

import pandas as pd
import pytest

from tests.promises.commands import run
from tests.promises.comparison import assert_kept
from tests.promises.releases import FOLDER, MATCHERS, RELEASES, recorded, study
from tests.promises.routes import post, send

pytestmark = pytest.mark.parametrize("release", RELEASES)

# `revised` names the best method of its release. These options spell out what it was.
REVISED = {
    "1.0.0": {"method": "revised", "matching": {"method": "score"}, "curve_variance": "periods"},
    "1.1.0": {"method": "revised"},
}


def estimate(folder, *flags):
    return json.loads(run("estimate", folder, "--format", "json", *flags))


def test_a_survey_folder_gives_the_same_published_series(release):
    survey = FOLDER / release / "survey"
    assert_kept(recorded(release, "series_published.json.xz"), estimate(survey))
    old = pd.read_csv(FOLDER / release / "series.csv")
    new = pd.read_csv(io.StringIO(run("estimate", survey, "--format", "csv")))
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old, rtol=1e-6)


def test_the_options_of_a_published_result_give_it_again(release):
    old = recorded(release, "series_published.json.xz")
    assert_kept(old, estimate(FOLDER / release / "survey", "--options", json.dumps(old["options"])))


def test_the_revised_series_of_that_release_can_still_be_had(release):
    new = estimate(FOLDER / release / "survey", "--options", json.dumps(REVISED[release]))
    assert_kept(recorded(release, "series_revised.json.xz"), new, ["seasons", "covariance"])


def test_the_settings_of_a_simulated_survey_make_it_again(release, tmp_path):
    truth = recorded(release, "survey/truth.json")
    run("simulate", tmp_path, "--settings", json.dumps(truth["settings"]))
    assert_kept(truth, json.loads((tmp_path / "truth.json").read_text()))
    for path in (FOLDER / release / "survey").glob("*.csv"):
        old = pd.read_csv(path)
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / path.name)[old.columns], old)


def test_a_saved_calibration_fit_stands_in_for_its_table(release, tmp_path):
    for name in ("effort.csv", "sightings.csv"):
        shutil.copy(FOLDER / release / "survey" / name, tmp_path)
    new = estimate(tmp_path, "--calibration-fit", FOLDER / release / "calibration_fit.json")
    assert_kept(recorded(release, "series_published.json.xz"), new, ["seasons", "covariance"])


def test_a_saved_g0_fit_gives_the_same_estimate(release):
    new = post("/v1/g0/estimate", recorded(release, "g0_fit.json"))
    assert_kept(recorded(release, "g0_estimate.json"), new)


@pytest.mark.parametrize("step", ["matching", "passage", "covariance", "night"])
def test_a_step_document_goes_on_from_any_step_with_nothing_lost(release, step):
    old = recorded(release, "steps_published.json.xz")
    new = post(f"/v1/steps/{step}", old)
    assert_kept(old, new if step == "night" else post("/v1/steps/night", new))


def test_a_revised_step_document_goes_on_from_its_own_fits_and_curves(release):
    old = recorded(release, "steps_revised.json.xz")
    assert_kept(old, post("/v1/steps/night", post("/v1/steps/covariance", old)))


@pytest.mark.parametrize("scale", ["natural", "log"])
def test_saved_estimates_give_the_same_trend(release, scale):
    new = post("/v1/trend", recorded(release, f"estimates_{scale}.json"))
    assert_kept(recorded(release, f"trend_{scale}.json"), new)


def test_the_matrix_is_exported_as_it_was(release):
    tables = recorded(release, "steps_published.json.xz")["tables"]
    names = [path.stem for path in (FOLDER / release / "survey").glob("*.csv")]
    request = {"tables": {name: tables[name] for name in names}}
    assert_kept(recorded(release, "estimates_log.json"), post("/v1/covariance?scale=log", request))
    new = io.StringIO(send("POST", "/v1/covariance?format=table", request).text)
    tables = [pd.read_csv(each, sep=r"\s+") for each in (new, FOLDER / release / "matrix.txt")]
    pd.testing.assert_frame_equal(*tables, rtol=1e-6)


@pytest.mark.parametrize("matcher", MATCHERS)
def test_a_study_resumes_from_its_checkpoint_under_another_version(
    release, matcher, tmp_path, monkeypatch
):
    """Its third replicate is run now, and by the same methods as the two that were stored."""
    # All are imported first. One imported after the change would keep the new version for good.
    names = ("engine", "service.study.checkpoint", "service.study.workers")
    for module in [import_module(name) for name in names]:
        monkeypatch.setattr(module, "__version__", "99.0.0", raising=False)
    stored = FOLDER / release / f"checkpoint_{matcher}.jsonl"
    checkpoint = tmp_path / stored.name
    shutil.copy(stored, checkpoint)
    resumed = json.loads(run(*study(matcher, 3, "--checkpoint", checkpoint)))
    assert checkpoint.read_text().splitlines()[1:-1] == stored.read_text().splitlines()[1:]
    assert_kept(recorded(release, f"study_{matcher}.json.xz"), resumed)
