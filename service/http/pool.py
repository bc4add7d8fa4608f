"""The workers, and the one bounded queue from which they all take requests.

With a single queue no request waits behind a busy worker while another is idle.
"""

import contextlib
import queue
import socket
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from dataclasses import dataclass, field

from flask import Flask, Response, request
from werkzeug.exceptions import BadRequest, RequestTimeout, ServiceUnavailable

from service.http.access import is_api
from service.http.body import enforce_length, read_sent_bytes
from service.http.errors import RETRY_SECONDS, busy
from service.runtime.logs import REQUEST_ID, logger
from service.runtime.metrics import Metrics
from service.runtime.settings import Settings
from service.runtime.worker import Answer, Call, TimeLimitPassed, Worker, WorkerDied

_CHECK_SECONDS = 0.25
_DISCARD_SECONDS = 5


@dataclass
class _Job:
    call: Call | None
    answer: Future[Answer] = field(default_factory=Future)


class Pool:
    """Has an app's /v1 requests answered by workers, so that its other routes never wait."""

    def __init__(self, app: Flask, settings: Settings, build_app: Callable[[], Flask]) -> None:
        self._settings = settings
        self._build_app = build_app
        self._metrics: Metrics = app.extensions["metrics"]
        self._places = threading.Semaphore(settings.workers + settings.queue_size)
        self._jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
        self._workers: set[Worker] = set()
        self._is_stopping = False
        app.before_request(self._forward)
        app.after_request(_discard_unread_body)

    def start(self) -> None:
        """Start the workers, and return when all are ready."""
        starts: list[Future[None]] = [Future() for _ in range(self._settings.workers)]
        for started in starts:
            threading.Thread(target=self._keep_a_worker, args=[started], daemon=True).start()
        for started in starts:
            started.result()

    def stop(self) -> None:
        """End the workers, whatever they are doing."""
        self._is_stopping = True
        for worker in list(self._workers):
            worker.process.kill()
            worker.process.wait()

    def _forward(self) -> Response | None:
        if request.url_rule is None or not is_api(request.path):
            return None
        # The place is taken before the body is read, which bounds the memory that bodies take.
        if not self._places.acquire(blocking=False):
            raise busy("Every worker is busy and the queue is full.")
        try:
            body, status, headers = self._wait_for(_Job(self._receive()))
            # As bare bytes the body would set Content-Length, which for HEAD is not its length.
            return Response([body], status, headers)
        finally:
            self._places.release()

    def _receive(self) -> Call:
        _ask_for_body()
        seconds = self._settings.wait_limit
        with _reading_for(request.environ["gunicorn.socket"], seconds) as is_late:
            try:
                body = read_sent_bytes(request)
            except BadRequest:
                if not is_late.is_set():
                    raise
        if is_late.is_set():
            raise RequestTimeout(f"The request's body did not arrive within {seconds:g} s.")
        return Call({k: v for k, v in request.environ.items() if isinstance(v, str)}, body)

    def _wait_for(self, job: _Job) -> Answer:
        self._metrics.waiting.inc()
        self._jobs.put(job)
        wait([job.answer], self._settings.wait_limit)
        if job.answer.cancel():  # which succeeds only if no worker has taken it
            job.call = None
            self._metrics.waiting.dec()
            raise busy(f"No worker came free within {self._settings.wait_limit:g} s.")
        failure = job.answer.exception()
        if isinstance(failure, TimeLimitPassed):
            # No Retry-After: the same request would take as long again.
            raise ServiceUnavailable(
                f"The computation was stopped at the time limit of {self._settings.time_limit:g} s."
                " Ask for less at once, or raise SHORECOUNT_TIME_LIMIT."
            )
        if isinstance(failure, WorkerDied):
            raise busy("The worker was killed before it answered, perhaps for want of memory.")
        return job.answer.result()

    def _keep_a_worker(self, started: Future[None]) -> None:
        while not self._is_stopping:
            try:
                worker = Worker(self._build_app)
            except (WorkerDied, OSError) as error:
                logger.error("A worker could not start")
                if not started.done():
                    started.set_exception(error)
                    return
                time.sleep(RETRY_SECONDS)
                continue
            self._workers.add(worker)
            about = {"worker_pid": worker.process.pid}
            with self._metrics.workers.track_inprogress():
                logger.info("Worker started", extra={"fields": about})
                if not started.done():
                    started.set_result(None)
                while worker.is_alive:
                    self._run_next(worker)
            worker.stop()
            self._workers.remove(worker)
            if not self._is_stopping:
                self._metrics.restarts.inc()
                about["exit_status"] = worker.process.returncode
                logger.warning("Worker ended, and is being replaced", extra={"fields": about})

    def _run_next(self, worker: Worker) -> None:
        try:
            job = self._jobs.get(timeout=_CHECK_SECONDS)
        except queue.Empty:
            return
        if not worker.is_alive:  # it died while idle, which need not cost anyone a request
            self._jobs.put(job)
            return
        if not job.answer.set_running_or_notify_cancel():
            return
        call, job.call = job.call, None
        assert call is not None
        self._metrics.waiting.dec()
        about = {"request_id": call.environ[REQUEST_ID], "worker_pid": worker.process.pid}
        logger.debug("Computing", extra={"fields": about})
        try:
            with self._metrics.running.track_inprogress():
                answer = worker.answer(call, self._settings.time_limit)
        except Exception as error:
            worker.stop()
            logger.warning(type(error).__name__, extra={"fields": about})
            job.answer.set_exception(error)
        else:
            job.answer.set_result(answer)


def _ask_for_body() -> None:
    """Answer `Expect: 100-continue`, unless the body's declared length is enough to refuse it."""
    expects = request.headers.get("Expect", "").lower() == "100-continue"
    if expects and request.environ["SERVER_PROTOCOL"] != "HTTP/1.0":
        enforce_length(request.content_length or 0)
        with contextlib.suppress(OSError):  # a client that has gone is noticed in reading
            request.environ["gunicorn.socket"].sendall(b"HTTP/1.1 100 Continue\r\n\r\n")


@contextlib.contextmanager
def _reading_for(client: socket.socket, seconds: float) -> Iterator[threading.Event]:
    """End the reading of a socket after a time in all, however slowly its bytes come."""
    is_late = threading.Event()

    def hang_up() -> None:
        is_late.set()
        with contextlib.suppress(OSError):
            client.shutdown(socket.SHUT_RD)

    timer = threading.Timer(seconds, hang_up)
    timer.daemon = True
    timer.start()
    try:
        yield is_late
    finally:
        timer.cancel()


def _discard_unread_body(response: Response) -> Response:
    """Let a refused client finish sending. Otherwise it may see a reset, and not the reason."""
    client, stream = request.environ["gunicorn.socket"], request.environ["wsgi.input"]

    def discard() -> None:
        with _reading_for(client, _DISCARD_SECONDS) as is_late, contextlib.suppress(Exception):
            while stream.read(2**16) and not is_late.is_set():
                pass

    if response.status_code >= 400:
        response.call_on_close(discard)
    return response
