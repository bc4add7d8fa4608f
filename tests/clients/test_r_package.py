"""The R package, as R's own tools see it and against a live service."""

import json
import re
import shutil
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

from engine.abundance.double_count.steps import STEPS
from tests.clients.r_session import PACKAGE
from tests.live_server import ROOT
from tests.promises.commands import run
from tests.real_data import shared


def test_its_own_tests_pass_and_none_is_skipped(r, service, survey):
    r.need("testthat", "tibble")
    code = f"""
        results <- testthat::test_dir(
          "{PACKAGE}/tests/testthat", package = "shorecount", load_package = "installed",
          reporter = "check", stop_on_warning = TRUE
        )
        stopifnot(!any(as.data.frame(results)$skipped))
    """
    assert "FAIL 0" in r.script(code, R_SHORECOUNT_TEST_SURVEY=survey, **service)


def test_r_cmd_check_finds_nothing_and_every_example_runs(r, service):
    r.need("testthat", "tibble")
    r.command("build", PACKAGE)
    (built,) = r.folder.glob("shorecount_*.tar.gz")
    log = r.command("check", "--no-manual", "--run-dontrun", built, **service)
    assert "Status: OK" in log, log
    assert "checking examples ... OK" in log
    assert all("\\examples{" in page.read_text() for page in PACKAGE.glob("man/*.Rd"))


def test_it_installs_from_a_git_url(r, tmp_path):
    r.need("remotes")
    if not shutil.which("git"):
        pytest.skip("needs git")
    origin, library = tmp_path / "shorecount.git", tmp_path / "library"
    shutil.copytree(PACKAGE, origin / "clients/r")
    library.mkdir()
    git = ["git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "The package"]):
        subprocess.run([*git, *step], check=True, capture_output=True)
    code = f"""
        remotes::install_git(
          "{origin.as_uri()}", subdir = "clients/r", lib = "{library}", git = "external",
          dependencies = FALSE, upgrade = "never", force = TRUE, quiet = TRUE
        )
        cat(getNamespaceExports(loadNamespace("shorecount", lib.loc = "{library}")))
    """
    assert "sc_estimate" in r.script(code).split()


def test_it_knows_every_step(r):
    assert r.script("cat(shorecount:::STEPS)").split() == list(STEPS)


def test_the_iwcs_block_is_the_command_lines(r, service, survey):
    code = f"""
        library(shorecount)
        sc_iwc(sc_estimate("{survey}", covariance = "joint"), file <- tempfile())
        writeLines(readLines(file))
    """
    assert_same_block(r.script(code, **service), run("record", survey, "--format", "iwc"))


def assert_same_block(ours, theirs):
    """Line by line, but for the digits to which the matrix is written."""
    digits = r"-?\d\.\d{8,}(?:e-\d+)?"
    assert re.sub(digits, "#", ours) == re.sub(digits, "#", theirs)
    numbers = [np.array(re.findall(digits, each), float) for each in (ours, theirs)]
    np.testing.assert_allclose(*numbers, rtol=1e-9)


def test_the_examples_of_the_manual_run(r, service):
    text = (ROOT / "docs/r.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```r\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    printed = r.script("".join(each for each in blocks if "install" not in each), **service)
    assert re.search(r"```text\n(.*?)```", text, re.DOTALL)[1] in printed
    assert "Change a year" in printed
    assert (r.folder / "survey.html").exists()


def test_the_real_survey_gives_the_command_lines_numbers(r, service):
    """As a folder, and as data frames whose times R holds in a zone of their own."""
    folder = shared("data/enp")
    code = f"""
        library(shorecount)
        paths <- list.files("{folder}", "[.]csv$", full.names = TRUE)
        tables <- lapply(paths, function(path) {{
          table <- read.csv(path, na.strings = "", stringsAsFactors = TRUE)
          for (name in intersect(names(table), c("start", "end", "time"))) {{
            table[[name]] <- as.POSIXct(table[[name]], "Asia/Tokyo", format = "%Y-%m-%dT%H:%M:%OS")
          }}
          table
        }})
        names(tables) <- sub("[.]csv$", "", basename(paths))
        for (x in list("{folder}", tables)) {{
          fit <- sc_estimate(x)
          cat(sprintf("%.17g", c(coef(fit), confint(fit), vcov(fit), vcov(fit, "log"))), "\\n")
        }}
    """
    theirs = json.loads(run("estimate", folder, "--format", "json"))
    figures = [[s[name] for s in theirs["seasons"]] for name in ("abundance", "lower", "upper")]
    wanted = np.vstack([figures, *(theirs["covariance"][n] for n in ("matrix", "log_matrix"))])
    ours = np.loadtxt(r.script(code, **service).splitlines())
    np.testing.assert_allclose(ours, [wanted.ravel()] * 2, rtol=1e-9)


BUSY = (503, {"Retry-After": "0"}, {"detail": "The service is busy."})
ANSWER = (200, {}, {"n_min": 90, "pbr": 2.5})


@contextmanager
def stand_in(answers):
    """A server that gives these answers in turn. Yields its address, and the bodies that it got."""
    received = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            received.append(self.rfile.read(int(self.headers["Content-Length"])))
            status, headers, body = answers[min(len(received), len(answers)) - 1]
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", received
        finally:
            server.shutdown()


@pytest.mark.parametrize(
    ("answers", "requests", "printed"),
    [
        ([BUSY, BUSY, ANSWER], 3, "2.5"),
        ([(503, {"Retry-After": "Sat, 01 Jan 2000 00:00:00 GMT"}, ""), ANSWER], 2, "2.5"),
        ([BUSY], 6, "The service is busy."),
        ([(503, {}, {"detail": "Past the time limit."}), ANSWER], 1, "Past the time limit."),
        ([(503, {"Retry-After": "3600"}, {"detail": "Closed."}), ANSWER], 1, "Closed."),
        ([(502, {}, "<html>Bad gateway</html>")], 1, "status 502. Is that shorecount?"),
        ([(200, {}, "<html>Sign in</html>")], 1, "status 200. Is that shorecount?"),
    ],
)
def test_only_a_503_with_retry_after_is_sent_again(r, answers, requests, printed):
    with stand_in(answers) as (url, received):
        call = f'shorecount::sc_pbr(100, 0.062, 1, cv = 0.1, url = "{url}/")$pbr'
        output = r.script(f"cat(tryCatch({call}, shorecount_error = conditionMessage))")
    assert printed in output
    assert received == received[:1] * requests
