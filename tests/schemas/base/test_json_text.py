import json
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.base import json_text
from schemas.base.json_text import parse_json
from schemas.base.limits import LimitExceeded, Limits, applied
from schemas.readers import UnreadableFile

TEXT = st.text('"\\[]{},a', max_size=5)
VALUES = st.recursive(
    TEXT | st.integers(0, 9), lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner)
)


def depth(value):
    if not isinstance(value, list | dict):
        return 0
    return 1 + max(map(depth, value.values() if isinstance(value, dict) else value), default=0)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(VALUES)
def test_depth_is_exact_whatever_the_strings_hold(inner):
    value = [[inner]]
    data = json.dumps(value).encode()
    with mock.patch.object(json_text, "_BLOCK_BYTES", 7):
        with applied(Limits(json_depth=depth(value))):
            assert parse_json(data, "the body") == value
        with applied(Limits(json_depth=depth(value) - 1)), pytest.raises(LimitExceeded):
            parse_json(data, "the body")


@pytest.mark.parametrize("table", [[{"a": "x,y"}] * 120_000, {"a": [1234567890] * 120_000}])
def test_rows_are_counted_exactly_before_parsing(table):
    data = json.dumps({"tables": {"effort": table}}).encode()
    with applied(Limits(rows=120_000)):
        assert parse_json(data, "the body")["tables"]["effort"] == table
    with applied(Limits(rows=119_999)), pytest.raises(LimitExceeded, match="rows"):
        parse_json(data, "the body")


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b'{"a":\n NaN}', "line 2, column 2: JSON has no NaN"), (b'"\xff"', "UTF-8"), (b"]]", "line")],
)
def test_a_refusal_gives_the_place_and_cause(data, cause):
    with pytest.raises(UnreadableFile, match=cause):
        parse_json(data, "the body")


def test_a_byte_order_mark_is_skipped():
    assert parse_json(b"\xef\xbb\xbf[1]", "the body") == [1]


@pytest.mark.parametrize(
    "table", [[{"a": 1, "b": ","}] * 60_000, dict.fromkeys("abc", [1] * 40_000)]
)
def test_the_cells_of_each_table_are_counted_exactly_before_parsing(table):
    data = json.dumps({"tables": {"effort": table, "seasons": [{"a": 1}]}}).encode()
    with applied(Limits(cells=120_000)):
        assert parse_json(data, "the body")["tables"]["effort"] == table
    with applied(Limits(cells=119_999)), pytest.raises(LimitExceeded, match="cells in a table"):
        parse_json(data, "the body")


def test_utf_16_is_named_as_the_cause():
    with pytest.raises(UnreadableFile, match="UTF-16"):
        parse_json("[1]".encode("utf-16"), "the body")
