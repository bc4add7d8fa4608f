"""R with the package installed, and a service for it to talk to."""

import json

import pandas as pd
import pytest

from tests.clients.r_session import PACKAGE, TOKEN, RSession
from tests.live_server import live_server
from tests.promises.commands import run

# The survey of docs/r.md.
SETTINGS = {"seed": 2, "seasons": 4, "paired_seasons": 2, "abundance": 3000, "periods_a_watch": 1}


@pytest.fixture(scope="session")
def r(tmp_path_factory):
    session = RSession.start(tmp_path_factory.mktemp("r"))
    session.need("curl", "jsonlite")
    session.command("INSTALL", "--no-byte-compile", PACKAGE)
    return session


@pytest.fixture(scope="session")
def survey(r):
    """A simulated survey as a folder, with a workbook of the same beside it."""
    folder = r.folder / "survey"
    run("simulate", folder, "--settings", json.dumps(SETTINGS))
    with pd.ExcelWriter(folder.with_suffix(".xlsx")) as workbook:
        for path in folder.glob("*.csv"):
            pd.read_csv(path, dtype=str).to_excel(workbook, sheet_name=path.stem, index=False)
    return folder


@pytest.fixture(scope="session")
def service(survey):
    """The environment that leads R to a live service, which asks for a token."""
    token = {"SHORECOUNT_TOKEN": TOKEN}
    with live_server("--dataset", f"small={survey}", "--workers", 1, env=token) as server:
        yield token | {"SHORECOUNT_URL": server.url}
