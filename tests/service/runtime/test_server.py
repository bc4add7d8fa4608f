"""The service on real gunicorn. Requests are held at gates, so no test depends on speed."""

import contextlib
import gzip
import http.client
import json
import os
import resource
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.live_server import PATIENCE, WITH_STAND_INS, live_server, wait_until
from tests.service.small_survey import small_survey

MIB = 2**20
JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def running_server(gates):
    env = {
        "GATES": str(gates),
        "SHORECOUNT_QUEUE_SIZE": "1",
        "SHORECOUNT_TOKN": "misspelt-secret",
        "OPENBLAS_NUM_THREADS": "2",
    }
    with live_server(command=WITH_STAND_INS, env=env) as server:
        yield server
        # Stopping it is the test of Ctrl-C, which a terminal sends to every process.
        workers = psutil.Process(server.process.pid).children(recursive=True)
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
        wait_until(lambda: all(has_ended(worker.pid) for worker in workers), "the workers to end")


@pytest.fixture
def server(running_server):
    """Two idle workers, and a queue of one."""
    wait_until(lambda: metric(running_server, "shorecount_workers") == 2, "two workers")
    return running_server


@pytest.fixture(scope="module")
def hasty_server():
    env = {"SHORECOUNT_WORKERS": "1", "SHORECOUNT_TIME_LIMIT": "3", "SHORECOUNT_WAIT_LIMIT": "0.5"}
    with live_server(command=WITH_STAND_INS, env=env) as server:
        yield server


def metric(server, name, **labels):
    families = text_string_to_metric_families(server.get("/metrics").text)
    samples = [sample for family in families for sample in family.samples if sample.name == name]
    return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())


def wait_for_queue(server, length):
    wait_until(lambda: metric(server, "shorecount_requests_waiting") == length, "the queue")


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def refuses_connections(server):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", server.port)) != 0


def detail(response, status):
    assert response.status_code == status
    assert response.headers["Content-Type"] == "application/problem+json"
    return response.json()["detail"]


def send_raw(server, data):
    with socket.create_connection(("127.0.0.1", server.port), PATIENCE) as client:
        client.sendall(data)
        response = http.client.HTTPResponse(client)
        response.begin()
        assert response.headers["Content-Type"] == "application/problem+json"
        return json.loads(response.read())


def post_head(*headers):
    lines = ["POST /v1/validate HTTP/1.1", "Host: test", "Content-Type: application/json", *headers]
    return "\r\n".join([*lines, "", ""]).encode()


def test_a_worker_answers_as_the_app_does(server, client):
    request = {"tables": small_survey()}
    expected = client.post("/v1/validate", json=request).data
    body = json.dumps(request).encode()
    assert server.post("/v1/validate", data=body, headers=JSON).content == expected
    chunks = iter([body[:50], body[50:]])
    assert server.post("/v1/validate", data=chunks, headers=JSON).content == expected


def test_overload_fills_the_queue_then_gets_503_while_healthz_answers(server, hold):
    running = [hold(server), hold(server)]
    assert running[0].worker() != running[1].worker()
    queued = hold(server)
    wait_for_queue(server, 1)

    # The body is far larger than a socket's buffers, and the client must still get its answer.
    refused = server.post("/v1/validate", data=b" " * 16 * MIB, headers=JSON)
    assert "queue is full" in detail(refused, 503)
    assert int(refused.headers["Retry-After"]) > 0
    assert server.get("/healthz").json()["status"] == "ok"
    assert metric(server, "shorecount_requests_running") == 2

    # Whichever worker comes free takes the queued request.
    assert running[1].release().ok
    assert queued.worker() == running[1].worker()
    assert queued.release().ok
    assert running[0].release().ok


def test_no_request_waits_behind_a_busy_worker_while_another_is_idle(server, hold):
    long = hold(server)
    long.worker()
    assert all(hold(server).release().json()["pid"] != long.worker() for _ in range(6))
    assert not long.future.done()


def test_metrics_count_the_requests_of_every_worker(server, hold):
    labels = {"route": "/v1/hold", "method": "POST", "status": "200"}
    before = metric(server, "shorecount_requests_total", **labels)
    timed = metric(server, "shorecount_request_duration_seconds_count", route="/v1/hold")
    both = [hold(server), hold(server)]
    assert both[0].worker() != both[1].worker()
    assert all(held.release().ok for held in both)
    for _ in range(4):
        assert metric(server, "shorecount_requests_total", **labels) == before + 2
    assert (
        metric(server, "shorecount_request_duration_seconds_count", route="/v1/hold") == timed + 2
    )


def test_a_worker_has_one_blas_thread(server):
    assert set(server.post("/v1/threads").json()["threads"]) == {1}


@contextlib.contextmanager
def memory_capped(server, spare):
    """Let each process take only `spare` bytes more than it has."""
    processes = psutil.Process(server.process.pid).children(recursive=True)
    before = resource.getrlimit(resource.RLIMIT_DATA)
    for process in processes:
        process.rlimit(resource.RLIMIT_DATA, (process.memory_info().data + spare, before[1]))
    try:
        yield
    finally:
        for process in processes:
            process.rlimit(resource.RLIMIT_DATA, before)


@pytest.mark.skipif(sys.platform != "linux", reason="caps another process's memory")
def test_the_default_limits_refuse_within_a_cap_on_memory(server):
    restarts = metric(server, "shorecount_worker_restarts_total")
    bodies = {
        "decompressed_bytes": gzip.compress(b" " * MIB) * 1000,
        "json_depth": gzip.compress(b"[" * 5 * MIB),
        "rows": gzip.compress(b'{"tables":{"effort":[' + b'{"a":1},' * 3_000_000 + b"{}]}}", 1),
        "cells": gzip.compress(b"[" * 6 + b"0," * 25_000_000 + b"0" + b"]" * 6, 1),
    }
    too_big_for_the_cap = gzip.compress(b" " * MIB) * 250
    gzipped = JSON | {"Content-Encoding": "gzip"}
    with memory_capped(server, 150 * MIB):
        unsent = send_raw(server, post_head(f"Content-Length: {10**10}"))
        assert unsent["status"] == 413
        assert "body_bytes" in unsent["detail"]
        for limit, body in bodies.items():
            response = server.post("/v1/validate", data=body, headers=gzipped)
            assert f"({limit})" in detail(response, 413)
        # This one is within the limits, and shows that the cap is real.
        response = server.post("/v1/validate", data=too_big_for_the_cap, headers=gzipped)
        assert "more memory" in detail(response, 413)
    assert metric(server, "shorecount_worker_restarts_total") == restarts


def test_malformed_http_gets_problem_json(server):
    assert send_raw(server, b"observer,SECRET\r\n\r\n")["status"] == 400
    chunked = post_head("Transfer-Encoding: chunked") + b"not a size\r\n"
    assert send_raw(server, chunked)["status"] == 400
    assert "SECRET" not in server.log_path.read_text()


def test_logs_are_json_with_a_request_id_and_no_survey_data(server):
    tables = small_survey(observer="PRIVATE")
    tables["sightings"][0]["pod_size"] = "PRIVATE"
    refused = server.post("/v1/validate", json={"tables": tables}, headers={"X-Request-ID": "a-1"})
    assert "PRIVATE" in refused.text
    server.get("/v1/PRIVATE?PRIVATE")
    failed = server.post("/v1/bug", json={"name": "PRIVATE"})
    assert "PRIVATE" not in detail(failed, 500)

    log = server.log()
    (line,) = [line for line in log if line.get("request_id") == "a-1"]
    assert (line["method"], line["route"], line["status"]) == ("POST", "/v1/validate", 422)
    of_failure = [line for line in log if line.get("request_id") == failed.headers["X-Request-ID"]]
    assert [line.get("exception") for line in of_failure] == [None, "KeyError", None]
    assert any(line["message"].startswith("SHORECOUNT_TOKN is not a setting") for line in log)
    for secret in ("PRIVATE", "misspelt-secret"):
        assert secret not in server.log_path.read_text() + server.get("/metrics").text


def test_killed_workers_are_replaced(server, hold):
    old = set(server.worker_pids())
    restarts = metric(server, "shorecount_worker_restarts_total")
    doomed = hold(server)
    (idle,) = old - {doomed.worker()}
    os.kill(idle, signal.SIGKILL)
    os.kill(doomed.worker(), signal.SIGKILL)
    response = doomed.future.result()
    assert "killed" in detail(response, 503)
    assert "Retry-After" in response.headers
    assert server.get("/healthz").ok

    wait_until(lambda: has_ended(idle), "the idle worker to end")
    assert not old & {held.worker() for held in [hold(server), hold(server)]}
    assert metric(server, "shorecount_worker_restarts_total") == restarts + 2


def test_gunicorn_replaces_its_own_killed_process_and_no_worker_is_orphaned(server, hold):
    hold(server).worker()
    workers = server.worker_pids()
    (front,) = psutil.Process(server.process.pid).children()
    front.kill()
    wait_until(lambda: all(map(has_ended, workers)), "the old workers to end")
    assert server.post("/v1/validate", json={"tables": small_survey()}).ok


def test_a_body_that_stalls_is_given_up_on(hasty_server):
    assert send_raw(hasty_server, post_head("Content-Length: 100") + b"{")["status"] == 408
    with socket.create_connection(("127.0.0.1", hasty_server.port), PATIENCE) as client:
        client.sendall(b"POST /v1/vali")
        assert client.recv(1) == b""
    log = hasty_server.log()
    assert [line for line in log if "stack" in line or line["level"] == "error"] == []
    assert any(line["message"].startswith("A client stalled") for line in log)


def test_the_time_limit_stops_a_computation(hasty_server):
    server = hasty_server
    (worker,) = server.worker_pids()
    with ThreadPoolExecutor(1) as clients:
        spinning = clients.submit(server.post, "/v1/spin")
        wait_until(lambda: metric(server, "shorecount_requests_running"), "the computation")
        assert "No worker came free" in detail(server.post("/v1/threads"), 503)
        assert "time limit of 3 s" in detail(spinning.result(), 503)
    assert has_ended(worker)
    wait_until(lambda: server.post("/v1/threads").ok, "a new worker")
    assert metric(server, "shorecount_requests_waiting") == 0


def test_sigterm_lets_running_and_queued_requests_finish(gates, hold):
    env = {"GATES": str(gates), "SHORECOUNT_WORKERS": "1"}
    with live_server(command=WITH_STAND_INS, env=env) as server:
        running = hold(server)
        worker = running.worker()
        queued = hold(server)
        wait_for_queue(server, 1)
        os.killpg(server.process.pid, signal.SIGTERM)  # every process at once, as systemd does
        wait_until(lambda: refuses_connections(server), "the server to stop listening")
        assert running.release().status_code == 200
        assert queued.release().status_code == 200
        assert server.process.wait(PATIENCE) == 0
        assert has_ended(worker)
        assert {line["level"] for line in server.log()} == {"info"}
