"""A worker: a process that answers one request at a time, and can be stopped at any point."""

import io
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any

from service.runtime.blas import ONE_THREAD

Answer = tuple[bytes, int, list[tuple[str, str]]]


@dataclass(frozen=True)
class Call:
    """A request, in a form that can be sent to another process."""

    environ: dict[str, str]
    body: bytes


class WorkerDied(Exception):
    """The process ended before it answered."""


class TimeLimitPassed(WorkerDied):
    """The process was ended because it took too long."""


class Worker:
    """The server's handle on a worker process. `build_app` is pickled, and called over there."""

    def __init__(self, build_app: Callable[[], Any]) -> None:
        self._connection, theirs = Pipe()
        self._is_overdue = False
        with theirs:
            # A new interpreter, since a fork would inherit other threads' locks and sockets.
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as w; w.work({theirs.fileno()})"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,  # a library's stray print is not a log line
                pass_fds=[theirs.fileno()],
                env=os.environ | ONE_THREAD,
            )
        try:
            self._connection.send(build_app)
            self._connection.recv()
        except (EOFError, OSError):
            self.stop()
            raise WorkerDied from None

    @property
    def is_alive(self) -> bool:
        return not self._is_overdue and self.process.poll() is None

    def answer(self, call: Call, time_limit: float) -> Answer:
        """Run a request. Only a kill stops a computation inside BLAS, so the limit is a kill."""
        timer = threading.Timer(time_limit, self._end_overdue)
        timer.daemon = True
        timer.start()
        try:
            self._connection.send(call.environ)
            self._connection.send_bytes(call.body)
            return self._connection.recv()
        except (EOFError, OSError):
            self.stop()
            raise (TimeLimitPassed if self._is_overdue else WorkerDied) from None
        finally:
            timer.cancel()

    def stop(self) -> None:
        """End the process now."""
        self.process.kill()
        self.process.communicate()
        self._connection.close()

    def _end_overdue(self) -> None:
        self._is_overdue = True
        self.process.kill()


def work(descriptor: int) -> None:
    """The life of a worker process."""
    # A terminal or systemd signals every process at once, but running requests must finish.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_server, daemon=True).start()
    connection = Connection(descriptor)
    try:
        app = connection.recv()()
        connection.send("ready")
        while True:
            connection.send(_answer(app, connection.recv(), connection.recv_bytes()))
    except (EOFError, ConnectionError):
        return


def _answer(app: Any, environ: dict[str, Any], body: bytes) -> Answer:
    streams = {"wsgi.input": io.BytesIO(body), "wsgi.errors": sys.stderr}
    environ |= streams | {"CONTENT_LENGTH": str(len(body))}
    environ.pop("HTTP_TRANSFER_ENCODING", None)
    response = app.response_class.from_app(app, environ, buffered=True)
    return response.get_data(), response.status_code, list(response.headers)


def _end_with_server() -> None:
    # Nothing is ever written to stdin. It closes when the server ends, however that happens.
    os.read(0, 1)
    os._exit(0)
