"""`shorecount study`, on simulated surveys small enough to take a moment each."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from click.testing import CliRunner

from service.cli import main
from tests.live_server import PATIENCE, ROOT, wait_until
from tests.promises.commands import run

SETTINGS = json.dumps({"seasons": 3, "paired_seasons": 2, "abundance": 8000, "periods_a_watch": 1})
STUDY = ["study", "--replicates", "10", "--seed", "4", "--settings", SETTINGS]
SHORECOUNT = [sys.executable, "-c", "from service.cli import main; main()"]


def study(*arguments):
    return CliRunner().invoke(main, [*STUDY, *map(str, arguments)])


@cache
def in_one_process():
    result = study("--workers", 1, "--format", "json")
    assert result.exit_code == 0, result.output
    assert "10/10" in result.stderr
    return result.stdout


def lines(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def test_a_killed_study_resumes_on_other_workers_with_the_same_figures(tmp_path):
    checkpoint = tmp_path / "study.jsonl"
    arguments = [*SHORECOUNT, *STUDY, "--workers", "1", "--checkpoint", checkpoint]
    with subprocess.Popen(arguments, cwd=ROOT, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: lines(checkpoint) > 2, "two replicates")
        process.kill()
    assert lines(checkpoint) < 11
    with checkpoint.open("a") as file:
        file.write('{"replicate": 9, "publi')

    resumed = study("--workers", 2, "--checkpoint", checkpoint, "--format", "json")
    assert resumed.stdout == in_one_process()
    assert lines(checkpoint) == 11
    table = study("--workers", 1, "--checkpoint", checkpoint, "--by-season").stdout
    assert table.startswith("10 simulated surveys")
    assert [line.split()[1] for line in table.splitlines() if line.startswith("revised ")] == [
        *("paired", "unpaired", "trend", "trend_reml", "2001/02", "2002/03", "2003/04")
    ]


def test_a_log_gets_ten_plain_lines_of_progress_however_long_the_study(tmp_path):
    checkpoint = tmp_path / "study.jsonl"
    refused = json.dumps({"seasons": 1, "abundance": 100, "calibration_pods": 1})
    few = ["--settings", refused, "--workers", 1, "--checkpoint", checkpoint]
    lines = study(*few, "--method", "published", "--replicates", 25).stderr.split("\n")
    counts = [3, 5, 8, 10, 13, 15, 18, 20, 23, 25]
    assert lines == [*(f"Simulated surveys: {count}/25" for count in counts), ""]


def test_a_checkpoint_serves_only_its_own_study(tmp_path):
    checkpoint = tmp_path / "study.jsonl"
    few = ["--replicates", 2, "--workers", 1, "--checkpoint", checkpoint]
    checkpoint.write_text("notes\n")
    assert "not a study's checkpoint" in study(*few).stderr
    assert checkpoint.read_text() == "notes\n"
    assert study(*few, "--force").exit_code == 0
    assert "other settings" in study(*few, "--matcher", "day").stderr


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_figures(tmp_path):
    distributed = pytest.importorskip("distributed")
    checkpoint = tmp_path / "study.jsonl"
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        ThreadPoolExecutor(1) as background,
    ):
        arguments = ["--scheduler", cluster.scheduler_address, "--checkpoint", checkpoint]
        running = background.submit(
            subprocess.run,
            [*SHORECOUNT, *STUDY, *arguments, "--format", "json"],
            cwd=ROOT,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        wait_until(lambda: lines(checkpoint) > 1, "a replicate")
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert lines(checkpoint) < 11
        result = running.result()
    assert result.stdout == in_one_process(), result.stderr


def test_a_scheduler_without_shorecount_is_named():
    pytest.importorskip("distributed")
    scheduler = """
import asyncio, sys
sys.modules["engine"] = None
from distributed import Scheduler
async def serve():
    async with Scheduler(host="127.0.0.1", port=0, dashboard_address="127.0.0.1:0") as scheduler:
        print(scheduler.address, flush=True)
        await asyncio.sleep(300)
asyncio.run(serve())
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen([sys.executable, "-c", scheduler], **pipes) as process:
        try:
            result = study("--scheduler", process.stdout.readline().strip())
        finally:
            process.kill()
    assert result.exit_code == 1
    assert "The Dask scheduler lacks shorecount" in result.stderr


def test_the_n_mixture_model_is_studied_on_shifts_and_resumes(tmp_path):
    settings = json.dumps({"seasons": 2, "paired_seasons": 1, "mean_pod_size": 3})
    arguments = ["--estimator", "n-mixture", "--settings", settings, "--draws", 400]
    arguments += ["--replicates", 2, "--workers", 1, "--checkpoint", tmp_path / "study"]
    summary = json.loads(study(*arguments, "--format", "json").stdout)
    assert summary["warnings"]["paired_counts_disagree"] == 2
    assert summary["methods"][0]["groups"][0]["coverage"]["value"] == 0
    table = study(*arguments).stdout
    assert "in pods of mean size 3, and 400 draws a fit" in table
    assert "paired_counts_disagree 2" in table
    assert "other settings" in study(*arguments, "--draws", 800).stderr


def test_a_study_of_records_estimates_what_the_record_command_does_and_resumes(tmp_path):
    settings = {"seasons": 6, "paired_seasons": 2, "later_seasons": 3, "abundance": 8000}
    chosen = ["--record", "--settings", json.dumps(settings | {"seed": 4, "periods_a_watch": 1})]
    checkpoint = tmp_path / "study"
    arguments = [*chosen, "--replicates", 2, "--workers", 1, "--checkpoint", checkpoint]
    table = study(*arguments).stdout
    assert table.startswith("2 simulated records of 6 seasons, seed 4, with the last 3 in shifts")
    assert {"later", "change_across", "trend_reml"} <= set(table.split())
    assert (study(*arguments).stdout, lines(checkpoint)) == (table, 3)

    run("simulate", tmp_path, *chosen)
    surveys = tmp_path / "older", tmp_path / "later"
    record = json.loads(run("record", *surveys, "--method", "pooled", "--format", "json"))
    studied = json.loads(checkpoint.read_text().splitlines()[1])["pooled"]
    found = np.array([[each["abundance"], each["se"]] for each in record["seasons"]])
    assert np.array(studied["seasons"])[:, :2] == pytest.approx(found, rel=1e-5)
    logs = np.array(record["covariance"]["log_matrix"])
    variances = np.add.outer(np.diag(logs), np.diag(logs)) - 2 * logs
    assert np.square(studied["change_se"]) == pytest.approx(variances[np.triu_indices(6, 1)], 1e-5)
    truth = json.loads((tmp_path / "truth.json").read_text())["truth"]["seasons"]
    assert np.abs((found[:, 0] - [each["abundance"] for each in truth]) / found[:, 1]).max() < 3


def test_pooled_joins_a_study_of_single_surveys_and_leaves_the_others_figures_alone(tmp_path):
    settings = json.dumps({"seasons": 5, "paired_seasons": 2, "abundance": 4000})
    stored = []
    for methods in ["revised"], ["pooled", "revised"]:
        checkpoint = tmp_path / str(len(methods))
        flags = [word for method in methods for word in ("--method", method)]
        few = ["--replicates", 2, "--workers", 1, "--checkpoint", checkpoint]
        table = study("--settings", settings, *few, *flags).stdout
        assert {line.split()[0] for line in table.splitlines()[5:]} == set(methods)
        stored.append(json.loads(checkpoint.read_text().splitlines()[1]))
    alone, both = stored
    assert both["revised"] == alone["revised"] != both["pooled"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--draws", 800], "--draws is for"),
        (["--settings", '{"protocol": "shifts"}'], "on the protocol double-count"),
        (["--estimator", "n-mixture"], "periods_a_watch"),
        (["--estimator", "n-mixture", "--settings", "{}", "--matcher", "known"], "--matcher"),
        (["--estimator", "n-mixture", "--settings", "{}", "--method", "pooled"], "--method is for"),
        (["--estimator", "n-mixture", "--record"], "has no simulated records"),
        (["--estimator", "census"], "has no simulated surveys"),
        (["--record", "--settings", "{}", "--first-release"], "on single surveys"),
        (["--settings", '{"later_seasons": 2}'], "later_seasons"),
        (["--record"], "Must be less than seasons"),
        (["--record", "--settings", '{"later_paired_seasons": 10}'], "which has 9"),
        (["--record", "--settings", '{"paired_seasons": 24}'], "which has 23"),
    ],
)
def test_what_belongs_to_the_other_estimator_is_refused(arguments, cause):
    assert cause in study(*arguments).stderr
