"""The service on real gunicorn, on loopback, and the command line's start."""

import re
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.timing import Row, Tables, seconds, timed_row
from schemas.base.fields import TablesField
from schemas.survey.tables import SURVEY
from service.exports.json_text import to_json
from tests.live_server import LiveServer, live_server

_CLIENTS = 4
_REQUESTS = 8


def requests(tables: Tables, repeats: int) -> Iterator[Row]:
    body = to_json({"tables": TablesField(SURVEY).serialize("tables", {"tables": tables})})

    def post(server: LiveServer) -> None:
        headers = {"Content-Type": "application/json"}
        server.post("/v1/series", data=body, headers=headers).raise_for_status()

    def load(server: LiveServer) -> None:
        with ThreadPoolExecutor(_CLIENTS) as clients:
            list(clients.map(post, [server] * _REQUESTS))

    with live_server("--workers", 1) as one, live_server("--workers", 2) as two:
        work = f"`POST /v1/series`, {len(body) / 1e6:.0f} MB of row objects, round trip"
        yield timed_row(work, partial(post, one), repeats, 2.0)
        yield _peak_memory(one.worker_pids()[0])
        load(two)
        gain = median(
            seconds(partial(load, one)) / seconds(partial(load, two))
            for _ in range(min(repeats, 5))
        )
    yield Row("Two workers against one", f"{gain:.2f} times the throughput", "1.8", gain >= 1.8)


def help_text(_: Tables, repeats: int) -> Iterator[Row]:
    command = [Path(sys.executable).with_name("shorecount"), "--help"]
    work = partial(subprocess.run, command, check=True, capture_output=True)
    yield timed_row("`shorecount --help`", work, repeats, 0.3)


def _peak_memory(pid: int) -> Row:
    work, status = "A worker's peak memory on that request", Path(f"/proc/{pid}/status")
    found = re.search(r"VmHWM:\s+(\d+) kB", status.read_text()) if status.exists() else None
    if not found:
        return Row(work, "needs Linux", "400 MB", None)
    megabytes = int(found[1]) * 1024 / 1e6
    return Row(work, f"{megabytes:.0f} MB", "400 MB", megabytes <= 400)
