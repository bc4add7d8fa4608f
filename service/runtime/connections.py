"""gunicorn's threaded process, changed so that no client can hold up the others.

One loop accepts connections and watches the idle ones, so it must never wait for a client. This
module overrides gunicorn's internals, which is why pyproject.toml allows one major version of it.

Each connection is an open file, so fewer are held where the system allows too few of those. A
client that asks before it sends a body (`Expect: 100-continue`) is refused at once if the token is
wrong, the queue is full or the body is too long.
"""

import contextlib
import os
import re
import resource
import socket
import time
from concurrent.futures import Future
from email.utils import formatdate
from functools import partial
from selectors import EVENT_READ
from typing import Any

from gunicorn.http.errors import InvalidHeader
from gunicorn.workers.gthread import TConn, ThreadWorker

from service.runtime.logs import logger

_IDLE_CONNECTIONS = 1000
# For the log, the pages' files and imports, and for the pipes of a worker that is being replaced.
_SPARE_FILES, _FILES_A_WORKER = 48, 8
_LINGER_SECONDS = 2
_CROWDED_IDLE_SECONDS = 2
_PAUSE_SECONDS = 0.5
# A name or a bracketed address, and perhaps a port (RFC 3986, 3.2.2).
_HOST = re.compile(r"(\[[\w.:%~-]+\]|[\w.~%!$&'()*+,;=-]*)(:\d*)?", re.ASCII)


def make_room(threads: int, workers: int) -> int:
    """Raise the limit on open files as far as is needed and allowed. Gives the most connections."""
    spare = _SPARE_FILES + _FILES_A_WORKER * workers
    files = threads + _IDLE_CONNECTIONS + spare
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard != resource.RLIM_INFINITY:
        files = min(files, hard)
    if soft != resource.RLIM_INFINITY and soft < files:
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard))
    return max(files - spare, 1)


class _Dated:
    """A socket that adds `Date` (RFC 9110, 6.6.1) to an error that gunicorn writes itself."""

    def __init__(self, client: socket.socket) -> None:
        self._client = client

    def __getattr__(self, name: str) -> Any:
        return getattr(self._client, name)

    def sendall(self, answer: bytes) -> None:
        date = f"\r\nDate: {formatdate(usegmt=True)}\r\n".encode()
        self._client.sendall(answer.replace(b"\r\n", date, 1))


def _check_host(req: Any) -> None:
    """From HTTP/1.1 on, a request names one valid host (RFC 9112, 3.2)."""
    hosts = [value for name, value in req.headers if name == "HOST"]
    is_missing = not hosts and req.version >= (1, 1)
    if is_missing or len(hosts) > 1 or not all(map(_HOST.fullmatch, hosts)):
        raise InvalidHeader("Host", req)


class Threads(ThreadWorker):
    """Gives a thread only to a connection that has sent something."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._closing: dict[TConn, float] = {}
        self._paused_until = 0.0

    def accept(self, listener: socket.socket) -> None:
        try:
            super().accept(listener)
        except OSError as error:
            # gunicorn would end the process, and every running request with it.
            reason = os.strerror(error.errno or 0)
            logger.warning(f"A new connection has to wait: {reason}")
            self._paused_until = time.monotonic() + _PAUSE_SECONDS
            self.set_accept_enabled(False)

    def set_accept_enabled(self, enabled: bool) -> None:
        super().set_accept_enabled(enabled and time.monotonic() >= self._paused_until)
        # After SIGTERM a new connection is refused, and not left unanswered until the exit.
        if not (enabled or self.alive):
            for listener in self.sockets:
                listener.close()

    def enqueue_req(self, conn: TConn) -> None:
        if conn.data_ready:
            super().enqueue_req(conn)
            return
        # A new connection waits with the idle ones. gunicorn would spend a thread and a second
        # descriptor on waiting for its first byte.
        conn.data_ready = True
        conn.set_timeout()
        self.keepalived_conns.append(conn)
        self.poller.register(conn.sock, EVENT_READ, partial(self.on_client_socket_readable, conn))

    def handle_request(self, req: Any, conn: TConn) -> bool:
        _check_host(req)
        if req._expected_100_continue:
            # gunicorn would ask for the body at once; `pool` asks once the request has a place.
            # The body may thus never come, and the next request could not be told from it.
            req._expected_100_continue = False
            req.force_close()
        return super().handle_request(req, conn)

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: Exception) -> None:
        super().handle_error(req, _Dated(client), addr, exc)

    def finish_request(self, conn: TConn, fs: Future) -> None:
        if fs.cancelled() or fs.exception() or fs.result():
            super().finish_request(conn, fs)
            return
        # The client closes first, so that a reset cannot overtake the answer (RFC 9112, 9.6).
        # gunicorn would stop the loop to wait for that.
        try:
            conn.sock.setblocking(False)
            conn.sock.shutdown(socket.SHUT_WR)
        except OSError:
            self._close(conn)
        else:
            self._closing[conn] = time.monotonic() + _LINGER_SECONDS
            self.poller.register(conn.sock, EVENT_READ, partial(self._drain, conn))

    def murder_keepalived(self, force: bool = False) -> None:
        now = time.monotonic()
        for conn in [conn for conn, deadline in self._closing.items() if force or deadline <= now]:
            self._close(conn)
        if self.keepalived_conns and self.nr_conns >= self.worker_connections:
            # With no room for a new connection, the one that has been idle longest gives way.
            oldest = self.keepalived_conns[0]
            if now - (oldest.timeout - self.cfg.keepalive) >= _CROWDED_IDLE_SECONDS:
                oldest.timeout = now
        super().murder_keepalived(force)

    def handle_quit(self, *_: Any) -> None:
        # Ctrl-C brings two signals, one from the terminal and one from gunicorn, on which its own
        # handler can deadlock. The workers end when this process does.
        os._exit(0)

    def _drain(self, conn: TConn, client: socket.socket) -> None:
        with contextlib.suppress(OSError):
            if client.recv(2**16):
                return
        self._close(conn)

    def _close(self, conn: TConn) -> None:
        if self._closing.pop(conn, None) is not None:
            self.poller.unregister(conn.sock)
        self.nr_conns -= 1
        conn.close()
