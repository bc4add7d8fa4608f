"""Follows a Dockerfile with no Docker engine: each stage is a folder, and paths are moved into it.

The interpreter that runs the tests stands in for the base image's. An instruction that is not
understood is an error, so the Dockerfile cannot outgrow the replay unnoticed.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

_IMAGE_PATH = re.compile(r"(?<![\w/.])(?=/(?:opt|src|data|dev/shm)\b)")


def run(command, **kwargs):
    """The command's stdout. It must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=900, **kwargs)
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def outside_env():
    """This environment, with its settings for pip, but no way to the checkout's code."""
    private = ("PYTHON", "SHORECOUNT_", "VIRTUAL_ENV")
    return {name: value for name, value in os.environ.items() if not name.startswith(private)}


@dataclass
class Image:
    """The last stage. `env` holds what the Dockerfile sets, and nothing of the machine's."""

    root: Path
    env: dict = field(default_factory=dict)
    workdir: Path | None = None
    user: str = "root"
    command: list | None = None
    health_check: list | None = None

    def moved(self, text):
        return _IMAGE_PATH.sub(str(self.root), text)


def replay(dockerfile, context, folder):
    """Build from the files of `context` that its .dockerignore lets in."""
    ignore = (context / ".dockerignore").read_text().splitlines()
    assert "*" in ignore
    base = folder / "base"
    base.mkdir()
    (base / "python").symlink_to(Path(sys.executable).resolve())
    image, stages, stage = None, {}, None
    for line in dockerfile.replace("\\\n", " ").splitlines():
        instruction, _, rest = line.partition(" ")
        words = rest.split()
        if instruction == "FROM":
            assert words[0].startswith("python:")
            # Every stage is built at one path, since a virtual environment cannot be moved.
            if image:
                stages[stage] = image.root.rename(folder / stage)
            stage = words[-1]
            image = Image(folder / "image", {"PATH": f"{base}:{os.defpath}"})
            (image.root / "dev/shm").mkdir(parents=True)
        elif instruction == "WORKDIR":
            image.workdir = image.root / rest.lstrip("/")
            image.workdir.mkdir(parents=True)
        elif instruction == "COPY" and words[0].startswith("--from="):
            source = stages[words[0].removeprefix("--from=")] / words[1].lstrip("/")
            os.renames(source, image.moved(words[2]))
        elif instruction == "COPY":
            for name in words[:-1]:
                assert f"!{name}" in ignore, f".dockerignore leaves out {name}"
                copy = shutil.copytree if (context / name).is_dir() else shutil.copy
                copy(context / name, image.workdir / words[-1])
        elif instruction == "RUN":
            # Compiling every module of every dependency would take most of the time.
            env = outside_env() | image.env | {"PIP_COMPILE": "false"}
            run(image.moved(rest), shell=True, cwd=image.workdir, env=env)
        elif instruction == "ENV":
            for name, _, value in (pair.partition("=") for pair in shlex.split(rest)):
                image.env[name] = image.moved(value).replace("$PATH", image.env["PATH"])
        elif instruction == "USER":
            image.user = rest
        elif instruction == "HEALTHCHECK":
            image.health_check = json.loads(rest.partition(" CMD ")[2])
        elif instruction == "CMD":
            image.command = json.loads(rest)
        else:
            assert instruction in ("", "#", "EXPOSE"), f"cannot replay {line}"
    return image
