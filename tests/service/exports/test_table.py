"""`format=table`, as R reads it."""

import io

import pandas as pd

from tests.clients.r_session import RSession
from tests.service.simulated import refusal, send

NAMES = ["a\\b", "a \\ c", 'say "so"', "it's", 'a\\"b', "ends\\", "two \\\\", "#1", "c\td", "x y"]


def record(names):
    numbers = {"estimates": [1000], "matrix": [[1e4]], "night_cv": 0}
    return {"series": [{"name": n, "seasons": [2000 + i]} | numbers for i, n in enumerate(names)]}


def test_r_reads_every_name_as_it_was_given(tmp_path):
    session = RSession.start(tmp_path)
    (tmp_path / "record.txt").write_bytes(send("/v1/record?format=table", record(NAMES)).data)
    assert session.script('writeLines(read.table("record.txt")$series)').splitlines() == NAMES


def test_a_name_that_r_could_not_read_is_refused():
    assert "ask for CSV" in refusal("/v1/record?format=table", record(["a b\\"]))[1]


def test_no_name_is_a_formula_in_csv():
    text = send("/v1/record?format=csv", record(["=1+1", "@a", " -2"])).text
    assert list(pd.read_csv(io.StringIO(text))["series"]) == ["'=1+1", "'@a", "' -2"]
