"""Prometheus metrics.

Every request passes through one process on its way to a worker, and is counted there. So the
counts cover all workers, and include the requests that were turned away or whose worker died.
"""

from flask import Flask, Response, current_app
from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram

from service.runtime.logs import elapsed_seconds, route_and_method

_SECONDS = (0.01, 0.05, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120)


class Metrics:
    """The metrics of one app."""

    def __init__(self, app: Flask) -> None:
        self.registry = registry = CollectorRegistry()
        self.requests = Counter(
            "shorecount_requests",
            "Requests answered.",
            ["method", "route", "status"],
            registry=registry,
        )
        self.seconds = Histogram(
            "shorecount_request_duration_seconds",
            "Time to answer, the wait for a worker included.",
            ["route"],
            buckets=_SECONDS,
            registry=registry,
        )
        self.workers = Gauge("shorecount_workers", "Workers, busy or idle.", registry=registry)
        self.running = Gauge(
            "shorecount_requests_running", "Requests being computed.", registry=registry
        )
        self.waiting = Gauge(
            "shorecount_requests_waiting", "Requests waiting for a worker.", registry=registry
        )
        self.restarts = Counter(
            "shorecount_worker_restarts",
            "Workers replaced, because they died or passed the time limit.",
            registry=registry,
        )
        app.extensions["metrics"] = self
        app.after_request(self._count)

    def _count(self, response: Response) -> Response:
        route, method = route_and_method()
        self.requests.labels(method, route, response.status_code).inc()
        self.seconds.labels(route).observe(elapsed_seconds())
        return response


def current_metrics() -> Metrics:
    """The metrics of the app that is answering."""
    return current_app.extensions["metrics"]
