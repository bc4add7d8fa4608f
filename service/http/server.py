"""The service on gunicorn.

gunicorn runs one threaded process, which holds the connections and computes nothing. It answers
/healthz, /metrics and /docs itself, and hands /v1 requests to the workers of `pool`.
"""

import contextlib
import math
import os
import socket
import struct
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

import gunicorn.util
from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from service.http.app import ROUTE_PACKAGES, create_app, create_routes
from service.http.errors import problem
from service.http.pool import Pool
from service.runtime.connections import Threads, make_room
from service.runtime.logs import log_as_json, logger
from service.runtime.settings import Settings, unknown_variables

# Beyond one for each place in the queue: these answer /healthz, and turn requests away.
_SPARE_THREADS = 64
# Longer than the 60 s for which load balancers usually keep an idle connection.
_KEEPALIVE_SECONDS = 75
_START_SECONDS = 120
_MEMORY_FOLDER = "/dev/shm"


def serve(settings: Settings, route_packages: Sequence[str] = ROUTE_PACKAGES) -> None:
    """Run until SIGTERM or SIGINT."""
    app = create_app(settings, route_packages)
    log_as_json(settings.log_level)
    for name in unknown_variables():
        logger.warning(f"{name} is not a setting, and is ignored")
    build = partial(_build_worker_app, settings, app.extensions["datasets"], route_packages)
    # gunicorn has no setting for the page with which it answers malformed HTTP.
    gunicorn.util.write_error = _write_problem
    _Gunicorn(app, Pool(app, settings, build), settings).run()


def _build_worker_app(settings: Settings, *parts: Any) -> Flask:
    log_as_json(settings.log_level)
    return create_routes(settings, *parts)


class _Gunicorn(BaseApplication):
    def __init__(self, app: Flask, pool: Pool, settings: Settings) -> None:
        self._app, self._pool, self._settings = app, pool, settings
        super().__init__()

    def load_config(self) -> None:
        settings = self._settings
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        threads = settings.workers + settings.queue_size + _SPARE_THREADS
        options = {
            "bind": f"{host}:{settings.port}",
            "workers": 1,
            "worker_class": Threads,
            "threads": threads,
            "worker_connections": make_room(threads, settings.workers),
            "keepalive": _KEEPALIVE_SECONDS,
            "timeout": _START_SECONDS,
            # The longest that a request can take: to arrive, to wait, and to be computed.
            "graceful_timeout": math.ceil(2 * settings.wait_limit + settings.time_limit) + 5,
            "logger_class": _Logger,
            "loglevel": settings.log_level,
            "when_ready": lambda arbiter: _drop_silent_clients(arbiter, settings.wait_limit + 1),
            "post_worker_init": lambda _: self._pool.start(),
            "worker_exit": lambda _, __: self._pool.stop(),
            # These two let it run on a read-only file system.
            "worker_tmp_dir": _MEMORY_FOLDER if os.access(_MEMORY_FOLDER, os.W_OK) else None,
            "control_socket_disable": True,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        return self._app


class _Logger(Logger):
    """Sends gunicorn's messages to our handler, in place of its own."""

    def setup(self, cfg: Any) -> None:
        self.error_log.setLevel(cfg.loglevel.upper())
        self.error_log.propagate = True

    def exception(self, msg: str, *args: Any, **kwargs: Any) -> None:
        # This is how a socket says that the time set by `_drop_silent_clients` has passed.
        if isinstance(sys.exception(), BlockingIOError):
            logger.info("A client stalled, and its connection was closed")
        else:
            super().exception(msg, *args, **kwargs)


def _drop_silent_clients(arbiter: Any, seconds: float) -> None:
    """Free the thread of a client that stalls. Connections inherit this from the listener."""
    timeout = struct.pack("ll", math.ceil(seconds), 0)
    for listener in arbiter.LISTENERS:
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            with contextlib.suppress(OSError):
                listener.setsockopt(socket.SOL_SOCKET, option, timeout)


def _write_problem(client: socket.socket, status: int, reason: str, message: str) -> None:
    response = problem(status, message or reason)
    headers = "".join(f"{name}: {value}\r\n" for name, value in response.headers)
    head = f"HTTP/1.1 {status} {reason}\r\nConnection: close\r\n{headers}\r\n"
    gunicorn.util.write_nonblock(client, head.encode() + response.get_data())
