import json

import pytest
from click.testing import CliRunner

from schemas.base.fields import TablesField
from schemas.survey.tables import SURVEY
from service.cli import main
from service.exports.files import write_tables
from service.http.app import create_app
from service.runtime.settings import Settings
from tests.engine.abundance.double_count.surveys import seasons_of, small_survey
from tests.service import simulated
from tests.service.report.reading import Page


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def folder(tmp_path):
    write_tables(tmp_path / "one season", seasons_of(small_survey().tables, 2001))
    return tmp_path / "one season"


def test_the_route_gives_a_page_that_carries_the_apis_own_csv():
    calibration = {"family": "poisson", "random_effect": "none"}
    season = seasons_of(small_survey().tables, 2005)
    tables = TablesField(SURVEY).serialize("tables", {"tables": season})
    request = {"tables": tables, "options": {"calibration": calibration}}
    response = simulated.send("/v1/report", request)
    assert response.content_type == "text/html; charset=utf-8"
    assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
    page = Page(response.text)
    assert page.downloads == {
        f"{name}.csv": simulated.send(f"/v1/{name}?format=csv", request).data
        for name in ("series", "covariance")
    }


def test_the_route_refuses_as_the_series_does():
    request = {"dataset": "demo", "options": {"method": "other"}}
    assert simulated.refusal("/v1/report", request)[0] == [(None, None, "options.method")]
    assert simulated.send("/v1/report", {"dataset": "absent"}).status_code == 404


def test_the_command_writes_the_page_and_png_figures(folder, tmp_path):
    page, figures = tmp_path / "report.html", tmp_path / "figures"
    done = run("report", folder, "-o", page, "--figures", figures, "--figure-format", "png")
    assert (done.exit_code, done.stdout) == (0, "")
    assert "only the naive count" in done.stderr
    html = page.read_text("utf-8")
    assert "the survey “one season”" in html
    assert str(tmp_path) not in html
    files = {file.name: file.read_bytes()[:4] for file in figures.iterdir()}
    assert files == {f"{name}.png": b"\x89PNG" for name in Page(html).figures}


def test_a_simulated_folder_says_so_at_the_top(tmp_path):
    settings = json.dumps({"seasons": 1, "paired_seasons": 0})
    assert run("simulate", tmp_path / "made", "--settings", settings).exit_code == 0
    done = run("report", tmp_path / "made", "-o", "-", "--options", '{"max_beaufort": 3}')
    text = Page(done.stdout).text
    assert text.startswith("Simulated data.")
    assert text.count("simulated_data") == 1
    assert "max_beaufort (3)" in text

    service = create_app(Settings(datasets={"made": tmp_path / "made"})).test_client()
    assert service.get("/v1/datasets").json["datasets"][1]["simulated"]
    served = service.post("/v1/report", json={"dataset": "made"})
    assert Page(served.text).text.startswith("Simulated data.")


def test_nothing_is_overwritten_or_half_written_without_force(folder, tmp_path):
    page, figure = tmp_path / "report.html", tmp_path / "series.svg"
    figure.write_text("mine")
    done = run("report", folder, "-o", page, "--figures", tmp_path)
    assert (done.exit_code, page.exists(), figure.read_text()) == (1, False, "mine")
    assert "--force" in done.stderr
    assert run("report", folder, "-o", figure).exit_code == 1
    assert run("report", folder, "-o", page, "--figures", tmp_path, "--force").exit_code == 0
    assert figure.read_bytes() == Page(page.read_text("utf-8")).figures["series"]


def test_a_figure_format_needs_a_folder_for_the_figures():
    done = run("report", "-o", "-", "--figure-format", "png")
    assert done.exit_code == 2
    assert "needs --figures" in done.stderr
