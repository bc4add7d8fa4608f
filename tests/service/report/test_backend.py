"""The report under a notebook's MPLBACKEND. matplotlib reads it once, so each case is a process."""

import os
import subprocess
import sys

import pytest

from tests.live_server import PATIENCE, ROOT
from tests.service.simulated import survey
from tests.service.small_survey import write_survey

DRAW = """
import os, sys
from service.report.drawing import add_axes, house_style, new_sheet, save
import matplotlib
matplotlib.rcParams["font.size"] = 31
before = repr(dict.items(matplotlib.rcParams))
with house_style():
    sheet = new_sheet(2)
    add_axes(sheet, 1, 1, 1, 1).plot([1, 2])
    assert save(sheet, "png") and save(sheet, "svg")
assert repr(dict.items(matplotlib.rcParams)) == before
assert "matplotlib.pyplot" not in sys.modules
print(os.environ["MPLBACKEND"], matplotlib.get_backend(auto_select=False))
"""


def run(backend, *arguments):
    env = os.environ | {"MPLBACKEND": backend, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", *map(str, arguments)]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_command_runs_under_a_notebooks_backend_that_is_not_installed(tmp_path):
    folder = write_survey(tmp_path, survey()["tables"])
    command = ["from service.cli import main; main()", "report", folder, "--output", "-"]
    assert "image/svg+xml" in run("module://matplotlib_inline.backend_inline", *command)


@pytest.mark.parametrize(
    ("first", "backend", "kept"),
    [
        ("", "pdf", "pdf"),
        ("", "module://absent", "module://absent"),
        ("import matplotlib; matplotlib.use('ps')", "pdf", "ps"),
    ],
)
def test_drawing_leaves_the_callers_matplotlib_as_it_was(first, backend, kept):
    assert run(backend, first + DRAW).split() == [backend, kept]
