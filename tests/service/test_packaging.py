"""shorecount as users install it: outside the checkout, from the last commit.

The dependencies take a minute to install, so all the tests share the environment that replaying
the Dockerfile makes. That installs a built wheel, which the last test swaps for a git URL.
"""

import json
import shutil
import subprocess

import pytest

from tests.live_server import ROOT, live_server
from tests.service.dockerfile_replay import outside_env, replay, run
from tests.service.small_survey import write_survey

pytestmark = pytest.mark.skipif(
    not ((ROOT / ".git").exists() and shutil.which("git")), reason="needs a git checkout"
)


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    run(["git", "clone", "--quiet", ROOT, folder])
    return folder


@pytest.fixture(scope="module")
def image(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("docker")
    image = replay((clone / "Dockerfile").read_text(), clone, folder)
    image.env["HOME"] = str(image.root)
    write_survey(image.root / "data/mounted")
    # Compile, once, the modules that the tests' processes all import.
    in_image(image, "shorecount", "validate", "mounted", PYTHONDONTWRITEBYTECODE="")
    in_image(image, "shorecount", "openapi", PYTHONDONTWRITEBYTECODE="")
    yield image
    shutil.rmtree(folder)


def in_image(image, *command, **env):
    return run(command, cwd=image.workdir, env=image.env | env)


def serving(image):
    env = {"SHORECOUNT_WORKERS": "1"}
    return live_server(command=image.command, cwd=image.workdir, base_env=image.env, env=env)


def origin(image):
    """Where pip says that it installed shorecount from."""
    (record,) = image.root.glob("opt/*/lib/*/site-packages/shorecount-*/direct_url.json")
    return json.loads(record.read_text())


def written(image):
    """When each file outside /dev/shm was last changed."""
    scratch = image.root / "dev"
    paths = (path for path in image.root.rglob("*") if scratch not in path.parents)
    return {path: path.lstat().st_mtime_ns for path in paths}


def check_that_estimate_and_serve_agree(image, server):
    printed = json.loads(in_image(image, "shorecount", "estimate", "--format", "json"))
    assert len(printed["seasons"]) == 23
    assert server.post("/v1/series", json={"dataset": "demo"}).json() == printed
    code = "import shorecount as s; print(s.estimate(s.simulate()).to_json())"
    assert json.loads(in_image(image, "python", "-c", code)) == printed


def test_the_wheel_holds_every_file_of_the_packages(image, clone):
    (installed,) = image.root.glob("opt/*/lib/*/site-packages")
    names = run(
        ["git", "ls-files", "engine", "schemas", "service", "shorecount"], cwd=clone
    ).splitlines()
    assert {"service/http/app.py", "shorecount/py.typed"} <= set(names)
    assert [name for name in names if not (installed / name).is_file()] == []


def test_the_image_runs_its_wheel_and_writes_only_to_memory(image):
    assert origin(image)["url"].endswith(".whl")
    assert int(image.user.partition(":")[0]) > 0
    before = written(image)
    with serving(image) as server:
        port = {"SHORECOUNT_PORT": str(server.port)}
        in_image(image, *image.health_check, **port)
        assert server.post("/v1/validate", json={"dataset": "mounted"}).json()["valid"]
        assert server.get("/docs/swagger-ui-bundle.js").ok
        check_that_estimate_and_serve_agree(image, server)
        server.process.terminate()
        assert server.process.wait(90) == 0
    unhealthy = subprocess.run(image.health_check, env=image.env | port, capture_output=True)
    assert unhealthy.returncode == 1
    assert written(image) == before


def test_it_works_when_installed_from_a_git_url(image, clone):
    pip = image.moved("/opt/shorecount/bin/pip")
    run([pip, "uninstall", "--yes", "shorecount"], cwd=image.workdir, env=outside_env())
    run([pip, "install", f"git+{clone.as_uri()}"], cwd=image.workdir, env=outside_env())
    assert origin(image)["vcs_info"]["vcs"] == "git"
    with serving(image) as server:
        check_that_estimate_and_serve_agree(image, server)
