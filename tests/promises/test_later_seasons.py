"""The imported logs, N-mixture results and records that users stored still open, and are kept."""

import io
import json
import shutil

import numpy as np
import pandas as pd
import pytest

from tests.promises.commands import run
from tests.promises.comparison import assert_kept, sampled_differences
from tests.promises.releases import FOLDER, SINCE_1_1, recorded, saved_series, shift_study
from tests.promises.routes import post

pytestmark = pytest.mark.parametrize("release", SINCE_1_1)


def assert_table_kept(old, new, **reading):
    """The old columns come first, with their numbers."""
    old, new = (pd.read_csv(each, **reading) for each in (old, new))
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old, rtol=1e-6)


def test_the_same_logs_import_as_the_same_tables(release, tmp_path):
    run("import", "granite-canyon", FOLDER / release / "simulated_logs.zip", tmp_path)
    for name in ("effort.csv", "sightings.csv", "fixes.csv"):
        assert_table_kept(FOLDER / release / "imported" / name, tmp_path / name)


def test_imported_logs_and_a_results_options_give_that_result_again(release):
    old = recorded(release, "n_mixture.json")
    fit = ["--estimator", "n-mixture", "--options", json.dumps(old["options"]), "--format", "json"]
    new = json.loads(run("estimate", FOLDER / release / "imported", *fit))
    assert_kept(old, new, ["options", "provenance"])
    size = old["sampling"]["min_effective_size"]
    for before, now in zip(old["seasons"], new["seasons"], strict=True):
        assert_kept(before, now, ["label", "watches", "whales", "effort_hours", "paired_watches"])
        assert not list(sampled_differences(before, now, before["tail_effective_size"]))
    for name in old["detection"].keys() - {"observers"}:
        assert not list(sampled_differences(old["detection"][name], new["detection"][name], size))
    # Fisher's z of a correlation has a standard error of 1 / sqrt(n).
    z = [np.arctanh(each["covariance"]["correlation"][0][1]) for each in (old, new)]
    assert z[1] == pytest.approx(z[0], abs=4 * np.sqrt(2 / size))


def test_saved_results_join_as_the_same_record(release):
    folder = FOLDER / release
    new = json.loads(run(*saved_series(folder), "--format", "json"))
    assert_kept(recorded(release, "record.json"), new)
    text = run(*saved_series(folder), "--format", "csv")
    assert_table_kept(folder / "record.csv", io.StringIO(text))
    for part in ("estimates", "matrix"):
        text = run(*saved_series(folder), "--part", part, "--scale", "log")
        assert_table_kept(folder / f"record_{part}.txt", io.StringIO(text), sep=r"\s+")


def test_a_saved_record_gives_the_same_trend(release):
    new = post("/v1/trend", recorded(release, "record.json"))
    assert_kept(recorded(release, "trend_record.json"), new)


def test_an_n_mixture_study_takes_up_its_checkpoint(release, tmp_path):
    checkpoint = shutil.copy(FOLDER / release / "checkpoint_shifts.jsonl", tmp_path)
    resumed = json.loads(run(*shift_study(2, "--checkpoint", checkpoint)))
    assert_kept(recorded(release, "study_shifts.json.xz"), resumed)
