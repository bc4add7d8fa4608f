"""The service on real gunicorn, on a free loopback port.

with live_server("--dataset", f"mine={folder}", env={"SHORECOUNT_TOKEN": "x"}) as server:
    server.post("/v1/validate", json={"dataset": "mine"})
"""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import requests

ROOT = Path(__file__).parents[1]
SERVE = (sys.executable, "-c", "from service.cli import main; main()", "serve")
WITH_STAND_INS = (
    sys.executable,
    "-c",
    "from service.http.server import serve; from service.runtime.settings import Settings;"
    "serve(Settings.from_environment(), ['service.routes', 'tests.service.stand_ins'])",
)
PATIENCE = 90  # seconds: only a failing test waits this long


def wait_until(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


@dataclass
class LiveServer:
    process: subprocess.Popen
    log_path: Path
    port: int = 0
    headers: dict = field(default_factory=dict)  # sent with every request

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def request(self, method, path, **kwargs):
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            session.headers.update(self.headers)
            return session.request(method, self.url + path, **{"timeout": PATIENCE} | kwargs)

    def get(self, path, **kwargs):
        return self.request("GET", path, **kwargs)

    def post(self, path, **kwargs):
        return self.request("POST", path, **kwargs)

    def log(self):
        """The log's complete lines so far. Each must be JSON."""
        return [json.loads(line) for line in self.log_path.read_text().split("\n")[:-1]]

    def worker_pids(self):
        """The workers that have started and are not yet known to have ended."""
        lines = self.log()
        ended = {line["worker_pid"] for line in lines if "exit_status" in line}
        started = [line["worker_pid"] for line in lines if line["message"] == "Worker started"]
        return [pid for pid in started if pid not in ended]


@contextlib.contextmanager
def live_server(*arguments, env=None, command=SERVE, cwd=ROOT, base_env=None):
    """Run `shorecount serve`, or another `command` that does, until the block ends."""
    if base_env is None:
        base_env = {k: v for k, v in os.environ.items() if not k.startswith("SHORECOUNT_")}
        base_env["PYTHONPATH"] = str(ROOT)
    loopback = {"SHORECOUNT_HOST": "127.0.0.1", "SHORECOUNT_PORT": "0"}
    with tempfile.NamedTemporaryFile("ab") as log:
        process = subprocess.Popen(
            [*command, *map(str, arguments)],
            env=base_env | (env or {}) | loopback,
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        server = LiveServer(process, Path(log.name))
        try:
            server.port = wait_until(lambda: _port(server), "the server to listen")
            assert server.get("/healthz").ok
            yield server
        finally:
            # The server leads a process group of its own, with its workers.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _port(server):
    text = server.log_path.read_text()
    assert server.process.poll() is None, f"the server ended:\n{text}"
    found = re.search(r"Listening at: http://127\.0\.0\.1:(\d+)", text)
    return found and int(found[1])
