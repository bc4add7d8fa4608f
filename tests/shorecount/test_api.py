import subprocess
import sys

import numpy as np
import orjson
import pytest

import shorecount
from tests.live_server import ROOT
from tests.service import simulated
from tests.service.simulated import SETTINGS, answer, series

pytestmark = pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")


@pytest.fixture(scope="module")
def survey():
    return shorecount.simulate(**SETTINGS)


@pytest.fixture(scope="module")
def result(survey):
    return shorecount.estimate(survey)


def test_importing_it_loads_no_server():
    code = "import shorecount, sys; print({'flask', 'gunicorn', 'matplotlib'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "set()\n", done.stderr


def test_dataframes_give_what_the_service_answers(survey):
    assert survey.truth == answer("/v1/simulate", SETTINGS)["truth"]
    frames = {name: frame.reset_index(drop=True) for name, frame in survey.tables.items()}
    assert orjson.loads(shorecount.estimate(frames).to_json()) == series()


def test_the_frames_are_labelled_by_season(result):
    labels = [each["label"] for each in series()["seasons"]]
    assert list(result.table.index) == list(result.covariance) == labels
    assert list(result.table["abundance"]) == [each["abundance"] for each in series()["seasons"]]
    np.testing.assert_array_equal(result.covariance, series()["covariance"]["matrix"])
    np.testing.assert_array_equal(result.log_covariance, series()["covariance"]["log_matrix"])
    assert result.warnings[0].code == "simulated_data"


def test_the_options_of_a_result_make_it_again(survey):
    first = shorecount.estimate(survey, "census", method="revised", confidence=np.float32(0.5))
    assert shorecount.estimate(survey, "census", options=first.options).to_json() == first.to_json()


def test_a_faulty_frame_is_told_its_table_row_and_column(survey):
    tables = survey.tables
    tables["sightings"].loc[3, "pod_size"] = -5
    with pytest.raises(shorecount.InvalidInput, match="sightings, row 3, pod_size") as caught:
        shorecount.read_survey(tables)
    assert caught.value.faults[0].row == 3
    assert survey.tables["sightings"].loc[3, "pod_size"] > 0
    with pytest.raises(shorecount.InvalidInput, match="Did you mean method"):
        shorecount.estimate(survey, metod="revised")


def test_a_serious_warning_is_raised_as_one(survey):
    with pytest.warns(shorecount.ShorecountWarning, match="archive_covariance"):
        shorecount.estimate(survey, covariance="archive")


def test_the_trend_and_the_removal_are_the_services(result):
    export = answer("/v1/covariance", simulated.survey())
    theirs = answer("/v1/trend", export | {"options": {"additional_variance": True}})
    for given in result, export:
        assert vars(shorecount.trend(given, additional_variance=True).gls) == theirs["gls"]
    last, stock = series()["seasons"][-1], {"r_max": 0.062, "recovery_factor": 1}
    theirs = answer("/v1/pbr", {"abundance": last["abundance"], "cv": last["cv"]} | stock)
    assert shorecount.pbr(result, **stock).pbr == theirs["pbr"]
    assert shorecount.pbr(last["abundance"], last["cv"], **stock).pbr == theirs["pbr"]


def test_a_record_tells_its_series_apart(survey):
    year = survey.seasons[-1]
    ready = {"seasons": [year], "estimates": [3000], "matrix": [[9e4]], "night_cv": 0.03}
    record = shorecount.record({"ours": survey, "theirs": ready})
    label = series()["seasons"][-1]["label"]
    assert record.table.loc[(label, "theirs"), "se"] == 300
    shared = record.log_covariance.loc[(label, "ours"), (label, "theirs")]
    assert shared == pytest.approx(0.03 * 0.0338 / 1.0817)
    assert "level of theirs" in repr(shorecount.trend(record, series_levels=True))
    assert "joined as one record" in shorecount.report(record).html


def test_everything_prints_in_a_terminal_and_in_a_notebook(survey, result, tmp_path):
    assert repr(survey).startswith("A simulated survey of 4 seasons")
    figure = f"{series()['seasons'][0]['abundance']:,.0f}"
    for text in repr(result), result._repr_html_():
        assert figure in text
        assert "simulated_data" in text
    assert "<table" in shorecount.trend(result)._repr_html_()
    page = shorecount.report(result, tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text("utf-8") == page.html
    assert page._repr_html_().startswith("<iframe")
    with pytest.raises(FileExistsError):
        page.save(tmp_path / "report.html")


def test_a_range_of_seasons_may_be_given_by_label(survey, result):
    label, year = result.table.index[1], survey.seasons[1]
    assert list(shorecount.trend(result, first_season=label).seasons) == survey.seasons[1:]
    cut = shorecount.record({"ours": result}, {"ours": {"last_season": label}})
    assert cut.table["season"].max() == year


def test_a_keyword_replaces_an_option_only_with_a_warning(result):
    export = answer("/v1/covariance", simulated.survey()) | {"options": {"confidence": 0.5}}
    options = shorecount.trend(export, additional_variance=True).options
    assert (options.confidence, options.additional_variance) == (0.5, True)
    with pytest.warns(shorecount.ShorecountWarning, match="0.8 is used, and not 0.5"):
        assert shorecount.trend(export, confidence=0.8).options.confidence == 0.8


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("simulate(sede=2)", "sede"),
        ("estimate(survey, night={'facter': 1.1})", "facter"),
        ("estimate(survey, 'censos')", "estimator"),
        ("estimate(survey, options='revised')", "options must be a dict"),
        ("estimate(survey, 'census', calibration_fit={'a': 1})", "calibration_fit"),
        ("trend(result, first_seasn=2002)", "first_seasn"),
        ("trend(result.table)", "Give a result"),
        ("pbr(3000, 0.1, r_max=0.062, recovery_factor=1, season=2002)", "season"),
        ("record([survey])", "Give each series a name"),
        ("record({'a': result.table})", "It must be a result"),
        ("record({'a': survey}, method='poled')", "method"),
        ("record({'a': survey}, {'a': {'metod': 'revised'}})", "metod"),
        ("record({'a': result}, {'a': {'method': 'revised'}})", "method"),
        ("record({'a': result}, {'b': {}})", "none of the series"),
        ("record({'a': result}, {'a': 'revised'})", "settings"),
        ("report(result, r_max=0.062)", "r_max"),
        ("report(record({'a': result}), rmax=0.062)", "rmax"),
    ],
)
def test_what_would_be_ignored_is_refused(survey, result, call, cause):
    with pytest.raises(shorecount.InvalidInput, match=cause):
        eval(call, vars(shorecount) | {"survey": survey, "result": result})


def test_the_iwcs_block_is_the_services(result):
    lines = result.to_iwc().splitlines()
    last = series()["seasons"][-1]
    wanted = [last["season"] + 1, last["abundance"], last["cv"], 1]
    assert list(map(float, lines[len(result.table)].split())) == pytest.approx(wanted, rel=1e-4)
