"""The range of Pythons: that it is true, and that `make` holds to it."""

import re
import shutil
import subprocess
import tomllib
from importlib import metadata

import pytest
from packaging.specifiers import SpecifierSet

from tests.live_server import PATIENCE, ROOT

VERSIONS = [f"3.{minor}" for minor in range(6, 30)]


def allowed(specifier):
    return set(SpecifierSet(specifier).filter(VERSIONS))


def test_the_declared_pythons_are_those_that_every_dependency_allows():
    locked = re.findall(r"^([\w-]+)==\S+$", (ROOT / "requirements.lock").read_text(), re.MULTILINE)
    needs = [metadata.metadata(name).get("Requires-Python", "") for name in locked]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    (listed,) = re.findall(r"^PYTHONS := (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert allowed(project["requires-python"]) == set.intersection(*map(allowed, needs))
    assert allowed(project["requires-python"]) == set(listed.split())


@pytest.fixture
def make(tmp_path):
    """Runs make in a folder of its own, with a stand-in for Python that only gives its version."""
    if shutil.which("make") is None:
        pytest.skip("needs make")
    for name in ("Makefile", "pyproject.toml", "requirements.lock", "requirements-dev.lock"):
        shutil.copy(ROOT / name, tmp_path)

    def run(target, version, place="python"):
        python = tmp_path / place
        if version:
            python.parent.mkdir(parents=True, exist_ok=True)
            python.write_text(f"#!/bin/sh\necho {version}\n")
            python.chmod(0o755)
        command = ["make", "--silent", target, "PYTHON=./python"]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE
        )

    return run


@pytest.mark.parametrize("target", ["serve", "test"])
@pytest.mark.parametrize("version", ["3.1", "3.10", "3.15", None])
def test_make_refuses_another_python_before_it_installs_anything(make, target, version):
    done = make(target, version)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"needs Python 3.11 to 3.14, and ./python is {version or 'not found'}." in done.stderr


def test_an_environment_that_exists_is_judged_by_its_own_python(make):
    assert make("check-python", "3.14").returncode == 0
    assert "Delete the folder .venv" in make("install", "3.15", ".venv/bin/python").stderr
