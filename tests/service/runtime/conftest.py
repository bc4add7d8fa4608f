import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.live_server import wait_until


@pytest.fixture(scope="module")
def gates(tmp_path_factory):
    return tmp_path_factory.mktemp("gates")


@pytest.fixture
def hold(gates):
    """Sends a request that keeps its worker busy until it is released."""
    sent = []

    class Held:
        def __init__(self, server):
            self.gate = gates / uuid.uuid4().hex
            self.future = clients.submit(server.post, "/v1/hold", json={"name": self.gate.name})
            sent.append(self)

        def worker(self):
            path = self.gate.with_suffix(".pid")
            return int(wait_until(lambda: path.exists() and path.read_text(), "a worker"))

        def release(self):
            self.gate.touch()
            return self.future.result()

    with ThreadPoolExecutor(8) as clients:
        yield Held
        for held in sent:
            held.gate.touch()
