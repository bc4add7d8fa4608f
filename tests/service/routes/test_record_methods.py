"""Which estimator each series of a record gets, what it keeps, and what is refused at once."""

import io
from functools import cache

import numpy as np
import orjson
import pandas as pd
import pytest

from engine.core.problems import InvalidInput
from engine.survey.drones import DATASET
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.jobs import record as job
from service.jobs.record_sources import series_at
from tests.service.cli.test_cli import run
from tests.service.simulated import SETTINGS, answer, codes, refusal, send, series, survey

READY = {"name": "r", "seasons": [2021], "estimates": [900], "matrix": [[2500]], "night_cv": 0}
TIMING = {
    "unwatched_share": 0.04,
    "median_date": "2002-01-15",
    "median_date_lower": "2002-01-13",
    "median_date_upper": "2002-01-18",
}


def tables_with(calibration):
    tables = survey()["tables"]
    if calibration == "drones":
        tables["calibration"] = [row | {"dataset": DATASET} for row in tables["calibration"]]
    return {n: rows for n, rows in tables.items() if n != "calibration" or calibration}


@cache
def checked(calibration):
    return read_tables(tables_with(calibration), SURVEY)


@pytest.fixture
def no_work(monkeypatch):
    """Whatever reaches an estimator is refused with that estimator's name and method."""

    def estimate(request, _=None):
        method = getattr(request["options"], "method", None)
        raise InvalidInput(f"Estimated by {request['estimator']}, {method}.")

    monkeypatch.setattr(job, "estimate_any", estimate)
    monkeypatch.setattr(job, "estimate_pooled", lambda each, _: estimate(*each.values()))


@pytest.mark.parametrize(
    ("calibration", "method", "expected"),
    [
        ("own", None, "double-count, published"),
        ("own", "published", "double-count, published"),
        ("own", "revised", "double-count, revised"),
        ("drones", None, "n-mixture"),
        ("drones", "published", "n-mixture"),
        ("drones", "revised", "double-count, revised"),
        ("drones", "pooled", "double-count, pooled"),
        (None, None, "n-mixture"),
        (None, "published", "n-mixture"),
        (None, "revised", "applies to none of the series"),
        (None, "pooled", "double-count, pooled"),
    ],
)
def test_the_estimator_follows_the_calibration_and_the_method(
    no_work, calibration, method, expected
):
    with pytest.raises(InvalidInput, match=expected):
        job.make_record([series_at("a", checked(calibration), {}, method)], method=method)
    if calibration != "own":
        given = {"name": "a", "tables": tables_with(calibration), "choose_estimator": not method}
        assert expected in refusal("/v1/record", {"series": [given], "method": method})[1]


@pytest.mark.parametrize(
    ("method", "own", "cause"),
    [
        ("pooled", {"options": {"method": "published"}}, "this series' own is published"),
        ("published", {"options.method": "revised"}, "this series' own is revised"),
        ("revised", {"options": {"method": "revised"}}, "Estimated by double-count, revised"),
        ("pooled", {"estimator": "n-mixture"}, "this one names n-mixture"),
        ("published", {"estimator": "census"}, "Estimated by census"),
        (None, {"dataset": "demo-shifts"}, "Estimated by double-count"),
        (None, {"choose_estimator": True, "options": {"metod": 1}}, "Did you mean method"),
        (None, {"choose_estimator": True, "options": 5}, "Must be an object"),
        ("pooled", {"choose_estimator": True, "options.method": "revised"}, "own is revised"),
        ("newest", {}, "Must be one of: published"),
        (None, {"options": {"confidence": 0.9}}, "different levels"),
        (None, {"name": "r"}, "Two series are called r"),
    ],
)
def test_a_contradiction_is_refused_before_any_work(no_work, method, own, cause):
    body = {"series": [{"name": "a", "dataset": "demo"} | own, READY], "method": method}
    assert cause in refusal("/v1/record", body)[1]


@pytest.mark.parametrize(
    ("path", "own", "cause"),
    [
        ("?method=pooled", {}, "applies to none of the series"),
        ("?scale=log", {}, "Needs part=matrix"),
        ("", {"centre": "mean"}, "column of means_log"),
        ("", {"timing": [TIMING] * 2}, "timing must have one entry"),
        ("", {"lower": [800]}, "lower and upper go together"),
        ("", {"lower": [6.7], "upper": [6.9]}, "must hold each estimate"),
        ("", {"log_matrix": [[2500]]}, "log_matrix: Every variance"),
    ],
)
def test_what_could_not_take_effect_is_refused(path, own, cause):
    assert cause in refusal(f"/v1/record{path}", {"series": [READY | own]})[1]


def test_the_count_and_the_total_are_checked_before_any_series_is_loaded(tmp_path):
    assert "between 1 and 20" in refusal("/v1/record", {"series": ["unread"] * 21})[1]
    long = {"seasons": ["unread"] * 300}
    assert "seasons in the record" in refusal("/v1/record", {"series": [long, long]}, 413)[1]
    assert "columns in the matrix" in refusal("/v1/trend", {"matrix": [[0] * 501]}, 413)[1]
    assert "between 1 and 20" in run("record", *(tmp_path / f"{n}" for n in range(21))).stderr
    (tmp_path / "long.json").write_bytes(orjson.dumps(long))
    done = run("record", *(f"{name}={tmp_path / 'long.json'}" for name in "ab"))
    assert "seasons in the record" in done.stderr


def test_a_ready_made_series_keeps_its_own_intervals_and_matrix_of_logs():
    own = {"lower": [850], "upper": [1100], "log_matrix": [[0.004]]}
    record = answer("/v1/record", {"series": [READY | own]})
    assert (record["seasons"][0]["lower"], record["seasons"][0]["upper"]) == (850, 1100)
    assert record["covariance"]["log_matrix"] == [[0.004]]


@pytest.fixture
def saved(tmp_path):
    """An estimator's answer, with a first season that is known by its timing."""
    content = series()
    content["seasons"][0] |= TIMING
    (tmp_path / "saved.json").write_bytes(orjson.dumps(content))
    (tmp_path / "r.json").write_bytes(orjson.dumps({k: v for k, v in READY.items() if k != "name"}))
    return tmp_path / "r.json", tmp_path / "saved.json"


def test_a_saved_answer_keeps_its_timing_and_its_shares(saved):
    record = orjson.loads(run("record", *saved, "--format", "json").stdout)
    assert record["seasons"][0].items() >= TIMING.items()
    assert record["seasons"][-1]["median_date"] is None
    shares = series()["covariance"]["shares"]
    assert record["covariance"]["shares"] == {n: [*v, None] for n, v in shares.items() if v}
    rows = pd.read_csv(io.StringIO(run("record", *saved, "--format", "csv").stdout))
    assert rows.iloc[0][list(TIMING)].to_dict() == TIMING
    assert "2002-01-15" in run("record", *saved).stdout
    dated = {"seasons": [2001], "timing": [TIMING]}
    table = send("/v1/record?format=table", {"series": [READY | dated]}).text
    assert table.endswith(" 0.04 2002-01-15 2002-01-13 2002-01-18\n")


@pytest.mark.parametrize("form", ["table", "csv", "iwc"])
def test_the_output_says_first_what_each_series_got_and_why(saved, form):
    lines = run("record", *saved, "--format", form).output.splitlines()
    assert "r: supplied, because it is ready-made." in lines[:2]


def test_the_same_pods_in_two_surveys_are_serious_under_another_season():
    def years_later(rows):
        text = orjson.dumps(rows).decode().replace('"season":20', '"season":24')
        return orjson.loads(text.replace('":"20', '":"24'))

    moved = {
        n: rows if n == "calibration" else years_later(rows)
        for n, rows in tables_with("own").items()
    }
    sent = {"code": "simulated_data", "message": "Sent.", "severity": "serious"}
    one, other = {"name": "a"} | survey(), {"name": "b", "tables": moved, "warnings": [sent]}
    other["options"] = {"night": {"factor": 1.2}}
    record = answer("/v1/record", {"series": [one, other]})
    assert "same_counts_twice" in codes(record)
    assert sent | {"message": "Sent. (Series b.)", "season": None} in record["warnings"]


def test_one_survey_may_give_each_series_other_seasons(saved):
    first = series()["seasons"][0]["season"]

    def found(start):
        ends = f"a.last_season={first}", f"b.first_season={start}", "b.night_cv=0"
        flags = [word for each in ends for word in ("--set", each)]
        done = run("record", f"a={saved[1]}", f"b={saved[1]}", *flags, "--format", "json")
        return codes(orjson.loads(done.stdout))

    assert "same_counts_twice" in found(first)
    assert "same_counts_twice" not in found(first + 1)


def test_the_report_and_the_figure_take_the_constants_and_the_spans(saved, tmp_path):
    page, figure = tmp_path / "page.html", tmp_path / "figure.svg"
    stock, span = ("--r-max", 0.062, "--recovery-factor", 0.5), ("--span", "Lean years=2001-2003")
    done = run("record", *saved, "--report", page, "--figure", figure, *stock, *span)
    assert done.exit_code == 0, done.stderr
    assert all(each in page.read_text() for each in ("Lean years", "0.062"))
    assert "Lean years" in figure.read_text()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--r-max", 0.062), "need --report"),
        (("--span", "a=2001-2003"), "needs --report FILE or --figure"),
        (("--report", "x.html", "--span", "2019-2023"), "as in Die-off=2019-2023"),
        (("--report", "x.html", "--r-max", 0.062), "recovery_factor"),
        (("--report", "x.svg", "--figure", "x.svg"), "the same file"),
    ],
)
def test_a_slip_in_the_reports_flags_is_told_before_any_file_is_read(flags, cause):
    assert cause in run("record", "no-such-folder", *flags).stderr


@cache
def two_surveys():
    later = SETTINGS | {"seed": 4, "first_season": 2011}
    return {"a": survey()["tables"], "b": answer("/v1/simulate", later)["tables"]}


def joined(method=None, **options):
    given = [
        {"name": n, "tables": t, "options": options.get(n, {})} for n, t in two_surveys().items()
    ]
    return answer("/v1/record", {"series": [*given, READY], "method": method})


def test_surveys_are_pooled_together_however_that_is_said():
    record = joined("pooled")
    spelt_out = {"method": "revised", "curves": "pooled", "calibration": {"sizes": "smooth"}}
    assert joined(a={"method": "pooled"}, b=spelt_out)["covariance"] == record["covariance"]
    assert record["method"] == "pooled"
    assert all(each["median_date"] for each in record["seasons"][:8])
    logs = np.array(record["covariance"]["log_matrix"])
    assert np.linalg.eigvalsh(logs)[0] > 0
    assert not np.allclose(logs[:4, 4:8], (0.0338 / 1.0817) ** 2, rtol=1e-4, atol=0)
    assert not logs[:8, 8].any()
    shares = [each[:8] for each in record["covariance"]["shares"].values()]
    np.testing.assert_allclose(np.sum(shares, axis=0), 1)


def test_a_series_may_keep_its_curves_separate_and_the_record_says_so():
    first, second, ready = joined("pooled", b={"curves": "separate"})["series"]
    assert (first["options"]["curves"], second["options"]["curves"]) == ("pooled", "separate")
    assert "keeps its curves separate" in second["reason"]
    assert "does not change it" in ready["reason"]
