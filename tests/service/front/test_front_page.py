"""The front page in headless Chromium, on a service that a token guards."""

import shutil
import threading
from types import SimpleNamespace

import pytest
from flask import request
from selenium.webdriver.support.wait import WebDriverWait
from werkzeug.serving import make_server

from schemas.readers import Upload, read_tables
from schemas.survey.tables import SURVEY
from service.exports.files import write_tables
from service.http.app import create_app
from service.jobs.estimators import estimators
from service.runtime.settings import Settings
from tests.browser import chromium, needs_browser, set_width
from tests.engine.abundance.double_count.surveys import seasons_of
from tests.engine.abundance.double_count.surveys import small_survey as simulated_survey
from tests.live_server import PATIENCE
from tests.promises.simulated_logs import as_logs
from tests.schemas.importers.granite_canyon import made_up
from tests.service.report.reading import MARKUP, Page, with_markup
from tests.service.simulated import answer
from tests.service.small_survey import small_survey, write_survey

TOKEN = "let-me-in"
TAB, ENTER, DOWN = "\ue004", "\ue007", "\ue015"


def wait_until(condition, what):
    # Each look costs three processes some work, which would starve the server if done often.
    return WebDriverWait(None, PATIENCE, 0.2).until(lambda _: condition(), f"waiting for {what}")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """`posts` lists the computations asked for. Each waits until `gate` is set."""
    folder = tmp_path_factory.mktemp("lone")
    write_tables(folder, seasons_of(simulated_survey().tables, 2001))
    app = create_app(Settings(token=TOKEN, datasets={"lone": folder}))
    posts, gate = [], threading.Event()

    @app.before_request
    def note():
        if request.method == "POST":
            posts.append(request.path)
            gate.wait(PATIENCE)

    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield SimpleNamespace(url=f"http://127.0.0.1:{server.port}/", posts=posts, gate=gate, app=app)
    gate.set()
    server.shutdown()
    server.server_close()


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


class Visit:
    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def shown(self, selector):
        wait_until(self[selector].is_displayed, selector)
        return self[selector]

    def report_text(self):
        wait_until(lambda: not self["#progress"].is_displayed(), "the answer")
        assert self["#result"].is_displayed(), self["#problem"].text
        return self.script("report.body.innerText")

    def press(self, *keys):
        for key in keys:
            self.browser.switch_to.active_element.send_keys(key)

    def script(self, expression):
        """`report` is the document in the frame."""
        report = "const report = document.querySelector('iframe')?.contentDocument;"
        return self.browser.execute_script(f"{report} return {expression}")

    def sign_in(self):
        self["#token"].send_keys(TOKEN, ENTER)
        wait_until(lambda: self["#token-status"].text == "Accepted.", "the token")

    def upload(self, folder):
        self["[value=upload]"].click()
        for file in folder.glob("*.csv"):
            self[f"#file-{file.stem}"].send_keys(str(file))
        self["#run"].click()

    def downloaded(self, name):
        path = self.folder / name
        wait_until(lambda: path.exists() and path.stat().st_size, name)
        return path.read_text("utf-8")

    def fits_the_width(self):
        fits = "page => page.documentElement.scrollWidth <= page.documentElement.clientWidth"
        return self.script(f"[document, report ?? document].every({fits})")


@pytest.fixture
def visit(service, browser, tmp_path):
    service.posts.clear()
    service.gate.set()
    set_width(browser, 1100)
    folder = tmp_path / "downloads"
    behaviour = {"behavior": "allow", "downloadPath": str(folder)}
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    browser.get(service.url)
    visit = Visit(browser, folder)
    visit.shown("#access")
    yield visit
    fetched = visit.script("performance.getEntriesByType('resource').map(each => each.name)")
    assert all(address.startswith((service.url, "blob:")) for address in fetched)
    # The console would also hold any script error, and any breach of the policy.
    messages = [line["message"] for line in browser.get_log("browser")]
    assert [m for m in messages if "status of 401" not in m and "status of 422" not in m] == []


@needs_browser
def test_the_demo_by_keyboard_with_one_computation(visit, service):
    visit.press(TAB, TAB, TOKEN, ENTER)
    wait_until(lambda: "lone" in visit["#dataset"].text, "the datasets")
    service.gate.clear()
    visit.press(TAB, TAB, TAB, TAB, DOWN, TAB, ENTER, ENTER)
    visit.shown("#progress")
    assert "Estimating" in visit["#status"].text
    service.gate.set()

    text = visit.report_text()
    assert text.startswith("Simulated data.")
    assert "by the revised method" in text
    assert (count := visit.script("report.images.length")) >= 10
    assert visit.script("[...report.images].map(image => image.naturalWidth > 0)") == [True] * count
    visit.press(TAB, ENTER, TAB, ENTER, TAB, ENTER)
    assert len(visit.downloaded("simulated-series.csv").splitlines()) == 1 + 23
    assert visit.downloaded("simulated-covariance.csv").startswith("season,2001/2002,2002/2003,")
    assert visit.downloaded("simulated-report.html").startswith("<!doctype html>")

    visit.script("report.querySelector('nav [href=\"#provenance\"]').click()")
    wait_until(lambda: visit.script("scrollY") > 5000, "the page to scroll to the section")
    visit["#run"].click()
    wait_until(lambda: visit.script("document.activeElement.id") == "result-title", "the report")
    assert service.posts == ["/v1/report"]


@needs_browser
def test_the_n_mixture_model_runs_on_a_demo_of_its_own(visit):
    visit.sign_in()
    visit["[value=n-mixture]"].click()
    assert visit["#dataset"].get_property("value") == "demo-shifts"
    visit["#run"].click()
    assert "by the N-mixture model" in visit.report_text()
    visit["[value='double-count/revised']"].click()
    assert visit["#dataset"].get_property("value") == "demo"


@needs_browser
def test_a_wrong_token_and_then_a_named_dataset_with_no_matrix(visit):
    visit["#token"].send_keys("wrong")
    visit["#run"].click()
    assert "refused" in visit.shown("#problem").text
    assert visit.script("document.activeElement.id") == "token"
    visit["#token"].clear()
    visit.sign_in()
    visit["#dataset"].send_keys("lone")
    visit["#run"].click()
    assert "the dataset “lone”" in visit.report_text()
    assert not visit["#problem"].is_displayed()
    assert not visit["#covariance-csv"].is_displayed()

    browser, first = visit.browser, visit.browser.current_window_handle
    visit["#report-tab"].click()
    (tab,) = wait_until(lambda: set(browser.window_handles) - {first}, "the new tab")
    browser.switch_to.window(tab)
    wait_until(lambda: browser.title == "Gray whale counts, 2001/02", "the report")
    browser.close()
    browser.switch_to.window(first)


@needs_browser
def test_a_bad_row_is_named_on_a_phone_and_a_changed_file_is_asked_for_again(visit, tmp_path):
    set_width(visit.browser, 320)
    tables = small_survey()
    tables["sightings"][1]["pod_size"] = "<b>two</b>"
    visit.sign_in()
    visit.upload(write_survey(tmp_path / "survey", tables))
    visit.shown("#faults")
    cells = visit.script("[...document.querySelectorAll('#faults td')].map(td => td.textContent)")
    assert cells[:4] == ["sightings", "2", "pod_size", "<b>two</b>"]
    assert "must be a number" in cells[4]
    visit["summary"].click()
    assert visit.fits_the_width()

    (tmp_path / "survey/sightings.csv").unlink()
    visit["#run"].click()
    wait_until(lambda: "sightings.csv has changed" in visit["#problem"].text, "the advice")
    visit["#clear"].click()
    visit["#run"].click()
    wait_until(lambda: "Choose your files" in visit["#problem"].text, "the advice")


@needs_browser
def test_an_observer_named_with_markup_stays_text_on_a_phone(visit, tmp_path):
    set_width(visit.browser, 320)
    write_tables(tmp_path / "survey", with_markup(seasons_of(simulated_survey().tables, 2005)))
    visit.sign_in()
    visit.upload(tmp_path / "survey")
    assert MARKUP in visit.report_text()
    assert visit.script("report.querySelectorAll('[onerror], script').length") == 0
    assert visit.fits_the_width()
    visit.script("report.getElementById('series-csv').click()")
    assert "2005/06" in visit.downloaded("series.csv")


@needs_browser
def test_the_census_runs_on_a_zip_of_tables(visit, tmp_path):
    write_tables(tmp_path / "survey", seasons_of(simulated_survey().tables, 2001))
    visit.sign_in()
    visit["[value=upload]"].click()
    for picker in ("#file-effort", "#file-tables"):
        kinds = visit[picker].get_attribute("accept").split(",")
        assert {".xlsx", ".xls", ".ods", ".zip"} <= set(kinds)
    visit["#file-tables"].send_keys(
        shutil.make_archive(tmp_path / "all", "zip", tmp_path / "survey")
    )
    visit["[value='census/revised']"].click()
    visit["#run"].click()
    assert "by the revised shore census" in visit.report_text()


@needs_browser
def test_a_zip_of_logs_with_drones_is_imported_and_estimated(visit, service, tmp_path):
    set_width(visit.browser, 320)
    logs, drones = simulated_logs_and_drones(tmp_path)
    visit.sign_in()
    visit["[value=logs]"].click()
    assert visit["[value=n-mixture]"].is_selected()
    visit["#run"].click()
    assert "The field logs are needed" in visit.shown("#problem").text

    visit["#file-logs"].send_keys(str(logs))
    visit["#file-drones"].send_keys(str(drones))
    assert not visit["[name=ratio_scatter]"].is_displayed()
    visit["[value='double-count/pooled']"].click()
    visit["[name=ratio_scatter]"].send_keys("0.06")
    visit["#run"].click()
    text = visit.report_text()
    assert "by the pooled method" in text
    assert "ratio_scatter (0.06)" in text
    assert "a NOAA draft of 40 pods" in text
    assert service.posts == ["/v1/import/granite-canyon", "/v1/report"]
    assert visit.script("document.activeElement.id") == "imported-title"
    visit["#imported-more summary"].click()
    assert "northbound" in visit["#imported"].text
    assert visit.fits_the_width()
    visit["#imported-notes"].click()
    assert "extra/<b>.dat" in visit.downloaded("import_notes.csv")


@needs_browser
def test_a_log_that_names_no_station_is_refused_until_one_is_chosen(visit, tmp_path):
    (tmp_path / "day.dat").write_text(made_up.day(place=""))
    visit.sign_in()
    visit["[value=logs]"].click()
    visit["#file-logs"].send_keys(str(tmp_path / "day.dat"))
    visit["#run"].click()
    assert "the station cannot be told" in visit.shown("#problem").text
    assert not visit["#imported"].is_displayed()
    visit["#station"].send_keys("primary")
    visit["#run"].click()
    # One day gives no estimate, but what the import found stays in view beside the refusal.
    visit.shown("#imported")
    assert "the station cannot be told" not in visit.shown("#problem").text


def simulated_logs_and_drones(folder):
    """Two zips: a paired season's logs with one made-up day, and 40 made-up pods."""
    settings = {"protocol": "shifts", "seasons": 1, "paired_seasons": 1, "abundance": 6000}
    logs = as_logs(answer("/v1/simulate", settings)["tables"])
    logs["extra/<b>.dat"] = made_up.day("12/05/2001")
    sizes = [(1, 1), (2, 1), (2, 2), (3, 2), (3, 3), (4, 2), (4, 5), (6, 4)] * 5
    rows = [f"2031-01-10_{pod},{true},{seen}\n" for pod, (true, seen) in enumerate(sizes)]
    pods = "SIGHTING_ID,Group_Size,GROUP_SIZE_LAST\n" + "".join(rows)
    (folder / "logs.zip").write_bytes(made_up.zipped(logs))
    (folder / "drones.zip").write_bytes(made_up.zipped({"data/GROUPS_BEST.csv": pods}))
    return folder / "logs.zip", folder / "drones.zip"


def test_every_estimator_and_method_is_offered_with_its_own_words(client):
    page = Page(client.get("/").text)
    offered = [a["value"] for _, a in page.tags if a.get("name") == "method"]
    expected = []
    for name, estimator in estimators().items():
        method = estimator.request().fields["options"].schema.fields.get("method")
        choices = method.validators[0].choices if method else ()
        expected += [f"{name}/{each}" for each in choices] or [name]
        for words in (estimator.description, *estimator.methods.values()):
            assert words.replace("`", "") in page.text
    assert offered == expected
    assert {"double-count/pooled", "census/published", "n-mixture"} <= set(offered)
    assert "In R, the package shorecount" in page.text


def test_the_page_needs_no_token_names_no_dataset_and_allows_no_inline_code(service):
    response = service.app.test_client().get("/")
    assert response.status_code == 200
    assert ">lone<" not in response.text
    policy = response.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'; script-src 'self';")
    assert "unsafe" not in policy


def test_the_blank_tables_are_read_once_filled_in(service):
    client, uploads = service.app.test_client(), []
    for name in SURVEY.tables:
        blank = client.get(f"/templates/{name}.csv").text
        columns = blank.strip().split(",")
        rows = [[str(row.get(c, "")) for c in columns] for row in small_survey().get(name, [])]
        filled = blank + "".join(",".join(row) + "\n" for row in rows)
        uploads.append(Upload(name, f"{name}.csv", filled.encode()))
    assert read_tables(uploads, SURVEY).frames["sightings"]["pod_size"].tolist() == [2, 1, 3]


@pytest.mark.parametrize(
    "path", ["/templates/other.csv", "/front/front.html", "/front/__init__.py"]
)
def test_nothing_else_is_served(client, path):
    assert client.get(path).status_code == 404
