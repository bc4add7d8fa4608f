"""Runs R in a folder of its own, with its own library, and with no way to a package repository."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.live_server import PATIENCE, ROOT

PACKAGE = ROOT / "clients/r"
TOKEN = "a-token-for-tests"


@dataclass(frozen=True)
class RSession:
    folder: Path
    env: dict

    @classmethod
    def start(cls, folder):
        if not (shutil.which("R") and shutil.which("Rscript")):
            pytest.skip("needs R")
        # R CMD check would otherwise ask CRAN for its list of packages.
        (folder / "repository/src/contrib").mkdir(parents=True)
        (folder / "repository/src/contrib/PACKAGES").touch()
        profile = folder / "profile.R"
        profile.write_text(f'options(repos = c(CRAN = "{(folder / "repository").as_uri()}"))\n')
        (folder / "library").mkdir()
        env = {k: v for k, v in os.environ.items() if not k.startswith("SHORECOUNT_")} | {
            "R_LIBS": os.pathsep.join([str(folder / "library"), os.environ.get("R_LIBS", "")]),
            "R_PROFILE_USER": str(profile),
            "R_ENVIRON_USER": os.devnull,  # the user's own may name another service
            "no_proxy": "127.0.0.1",
            "TZ": "America/Los_Angeles",
        }
        return cls(folder, env)

    def need(self, *packages):
        code = "cat(setdiff(commandArgs(TRUE), .packages(all.available = TRUE)))"
        if missing := self._run(["Rscript", "-e", code, *packages], {}):
            pytest.skip(f"needs these R packages: {missing}")

    def command(self, *arguments, **env):
        return self._run(["R", "CMD", *arguments], env)

    def script(self, code, **env):
        path = self.folder / "script.R"
        path.write_text(code, encoding="utf-8")
        return self._run(["Rscript", path], env)

    def _run(self, command, env):
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=self.env | {name: str(each) for name, each in env.items()},
            capture_output=True,
            text=True,
            timeout=5 * PATIENCE,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout
