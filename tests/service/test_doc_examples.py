"""The examples in the docs, run as they are written against a live server.

Those of r.md need the R package, and are run in tests/clients.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from tests.live_server import PATIENCE, ROOT, live_server
from tests.service.cli.test_cli import run

RUNNERS = {"sh": ["bash", "-euo", "pipefail"], "python": [sys.executable], "r": ["Rscript"]}


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("docs")


@pytest.fixture(scope="module")
def server(folder):
    simulate, serve = (shlex.split(line)[2:] for line in blocks("http.md", "console").splitlines())
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert run(*simulate).exit_code == 0
    with live_server(*serve[1:], "--workers", 1, cwd=folder) as live:
        yield live


def run_script(language, code, server, folder):
    for program in {"sh": ["bash", "curl"], "python": [], "r": ["Rscript"]}[language]:
        if shutil.which(program) is None:
            pytest.skip(f"needs {program}")
    if language == "r":  # exit status 77 says that a package is missing
        code = (
            f'for (p in c("httr", "jsonlite")) if (!requireNamespace(p)) quit(status = 77)\n{code}'
        )
    script = folder / f"example.{language}"
    script.write_text(code.replace("http://127.0.0.1:8000", server.url))
    done = subprocess.run(
        [*RUNNERS[language], script],
        cwd=folder,
        env=os.environ | {"no_proxy": "127.0.0.1", "NO_PROXY": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    if done.returncode == 77:
        pytest.skip("needs the R packages httr and jsonlite")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("page", "language", "printed"),
    [
        (
            "http.md",
            "sh",
            [
                "2004,2004/05,detection",
                '"gls":',
                '"pbr":558.5',
                '"calm seas"',
                '"abundance":18929.75',
            ],
        ),
        ("http.md", "python", ["'season': 2004, 'abundance'"]),
        ("g0.md", "sh", ['"markov":']),
        ("molt.md", "sh", ['"molts_begun":60.0']),
        ("python.md", "python", ["sightings, row 3, pod_size", "Potential biological removal"]),
    ],
)
def test_the_examples_of_a_page_run(server, folder, page, language, printed):
    output = run_script(language, blocks(page, language), server, folder)
    for text in printed:
        assert text in output


def test_r_reads_the_matrix_and_chains_the_steps_without_the_package(server, folder):
    code = """
        url <- "http://127.0.0.1:8000/v1/"
        V <- read.table(paste0(url, "datasets/mine/covariance?format=table"), check.names = FALSE)
        stopifnot(V["2003/2004", "2004/2005"] > 0)
        step <- function(name, document) {
          json <- jsonlite::toJSON(document, auto_unbox = TRUE, digits = NA)
          answer <- httr::POST(paste0(url, "steps/", name), body = json, httr::content_type_json())
          httr::stop_for_status(answer)
          jsonlite::fromJSON(httr::content(answer, "text", encoding = "UTF-8"))
        }
        document <- step("passage", list(dataset = "mine"))
        # This alters the first season, which leaves the others' totals as they were.
        passage <- document$tables$passage
        document$tables$passage <- subset(passage, !startsWith(start, "2002-01-10"))
        document <- step("night", step("migration", document))
        cat(sprintf("%.12g", unlist(step("night", document)$abundances[4, 2:3])))
    """
    output = run_script("r", code, server, folder)
    last = server.get("/v1/datasets/mine/series").json()["seasons"][-1]
    figures = [float(each) for each in output.splitlines()[-1].split()]
    np.testing.assert_allclose(figures, [last["abundance"], last["se"]], rtol=1e-8)


def test_the_commands_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("commands.md", "sh").splitlines():
        assert run(*shlex.split(line)[1:]).exit_code == 0, line
    assert (tmp_path / "my-report.html").exists()


def test_the_tutorial_shows_what_its_commands_print(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [line.partition(" > ")[0] for line in blocks("tutorial.md", "sh").splitlines()]
    results = [run(*shlex.split(line)[1:]) for line in lines]
    assert [each.exit_code for each in results] == [0] * 5
    table = blocks("tutorial.md", "text")
    assert table[table.index("Season ") :] in results[2].stdout


def test_every_link_in_the_manual_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}

    pages, linked, broken = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")], set(), []
    for page in pages:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = (page.parent / path).resolve() if path else page
            linked.add(target)
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.relative_to(ROOT)}: {path}#{anchor}")
    assert not broken, "\n".join(broken)
    assert [str(page.relative_to(ROOT)) for page in pages if page not in linked] == []
