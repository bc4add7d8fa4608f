"""Slow, silent and numerous clients, on real gunicorn with 256 open files, as on macOS."""

import contextlib
import http.client
import json
import resource
import socket
import sys
from email.utils import parsedate_to_datetime

import psutil
import pytest

from tests.live_server import PATIENCE, WITH_STAND_INS, live_server, wait_until

OPEN_FILES = 256
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n"
CLOSING = HEALTH.replace(b"\r\n\r\n", b"\r\nConnection: close\r\n\r\n")


@pytest.fixture(scope="module")
def server(gates):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 1024), hard))  # for the clients
    command = ("sh", "-c", f'ulimit -n {OPEN_FILES} && exec "$@"', "sh", *WITH_STAND_INS)
    env = {"GATES": str(gates), "SHORECOUNT_WORKERS": "1", "SHORECOUNT_TOKEN": "s3cret"}
    with live_server(command=command, env=env) as server:
        server.headers["Authorization"] = "Bearer s3cret"
        yield server
        assert [line for line in server.log() if "stack" in line] == []


@pytest.fixture
def connect(server):
    with contextlib.ExitStack() as clients:
        address = ("127.0.0.1", server.port)
        yield lambda: clients.enter_context(socket.create_connection(address, PATIENCE))


def answer(client):
    response = http.client.HTTPResponse(client)
    response.begin()
    return response.status, response.read()


def expecting(length, token="s3cret"):
    return (
        "POST /v1/reciprocal HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\n"
        f"Authorization: Bearer {token}\r\nExpect: 100-Continue\r\nContent-Length: {length}\r\n\r\n"
    ).encode()


def test_clients_that_are_slow_to_close_hold_up_no_one(server, connect):
    # Waited for one after another, at 2 s each, these would outlast the patience twice over.
    for client in [connect() for _ in range(PATIENCE)]:
        client.sendall(CLOSING)
    last = connect()
    last.sendall(CLOSING)
    assert last.makefile("rb").read().startswith(b"HTTP/1.1 200")  # which reads until it closes
    assert server.get("/healthz").ok

    (front,) = psutil.Process(server.process.pid).children()
    wait_until(lambda: front.num_fds() < PATIENCE / 2, "the server to give up on them")


def test_more_connections_than_open_files_are_all_answered(server, connect, hold):
    running = hold(server)
    running.worker()
    clients = []
    for _ in range(OPEN_FILES + 50):
        clients.append(connect())
        clients[-1].sendall(HEALTH)
    assert {answer(client)[0] for client in clients} == {200}
    assert running.release().status_code == 200


def test_silent_connections_give_way_when_there_is_no_room(server, connect, hold):
    running = hold(server)
    running.worker()
    silent = [connect() for _ in range(OPEN_FILES)]
    assert server.get("/healthz").ok
    assert running.release().status_code == 200
    assert silent[0].recv(1) == b""
    silent[-1].sendall(HEALTH)
    assert answer(silent[-1])[0] == 200


@pytest.mark.skipif(sys.platform != "linux", reason="lowers another process's limit")
def test_running_out_of_descriptors_ends_no_request(server, connect, hold):
    running = hold(server)
    running.worker()
    (front,) = psutil.Process(server.process.pid).children()
    front.rlimit(resource.RLIMIT_NOFILE, (3, OPEN_FILES))
    try:
        waiting = connect()
        waiting.sendall(HEALTH)
        wait_until(lambda: "has to wait" in server.log_path.read_text(), "the warning")
        assert running.release().status_code == 200
    finally:
        front.rlimit(resource.RLIMIT_NOFILE, (OPEN_FILES, OPEN_FILES))
    assert answer(waiting)[0] == 200


@pytest.mark.parametrize(("head", "status"), [(expecting(10**10), 413), (expecting(9, "no"), 401)])
def test_a_body_that_will_be_refused_is_not_asked_for(connect, head, status):
    client = connect()
    client.sendall(head)
    lines = iter(client.makefile("rb").readline, b"\r\n")
    assert next(lines).startswith(b"HTTP/1.1 %d" % status)
    assert b"Connection: close\r\n" in lines


def test_a_body_that_will_be_read_is_asked_for(connect):
    client, body = connect(), b'{"matrix": [[4]]}'
    client.sendall(expecting(len(body)))
    assert client.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    client.sendall(body)
    assert json.loads(answer(client)[1]) == {"matrix": [[0.25]]}


def test_head_gives_the_length_of_the_answer_to_get(server):
    whole, head = server.get("/v1/datasets"), server.request("HEAD", "/v1/datasets")
    assert (head.content, int(head.headers["Content-Length"])) == (b"", len(whole.content))


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        (b"/healthz", b"/" + b"a" * 9000, 414),
        (b"test", b"test\r\nExpect: whales", 417),
        (b"test", b"test\r\nLong: " + b"a" * 9000, 431),
        (b"GET ", b"", 400),
        (b"Host: test\r\n", b"", 400),
        (b"test", b"test\r\nHost: other", 400),
        (b"test", b"two words", 400),
        (b"test", b"[::1]:8000", 200),
        (b"test", b"my_service.example:80", 200),
        (b"1.1\r\nHost: test", b"1.0", 200),
    ],
    ids=range(10),
)
def test_every_answer_is_dated_and_a_host_is_required(connect, old, new, status):
    client = connect()
    client.sendall(HEALTH.replace(old, new))
    response = http.client.HTTPResponse(client)
    response.begin()
    (date,) = response.headers.get_all("Date")
    assert (response.status, parsedate_to_datetime(date).tzname()) == (status, "UTC")
    assert len(response.read()) == int(response.headers["Content-Length"])


@pytest.mark.parametrize(
    ("header", "accepted"),
    [({"Content-Encoding": "br"}, "gzip"), ({"Content-Type": "text/plain"}, None)],
)
def test_only_an_unknown_encoding_is_told_which_is_accepted(server, header, accepted):
    headers = {"Content-Type": "application/json"} | header
    response = server.post("/v1/reciprocal", data=b"{}", headers=headers)
    assert (response.status_code, response.headers.get("Accept-Encoding")) == (415, accepted)
