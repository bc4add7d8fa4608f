"""Tables through marshmallow, and into the OpenAPI document."""

import marshmallow
import numpy as np
import orjson
import pandas as pd
import pytest
from apispec import APISpec
from apispec.ext.marshmallow import MarshmallowPlugin

from engine.core.problems import InvalidInput, NotEstimable
from schemas.base.fields import TableField, TablesField
from schemas.survey.tables import SURVEY
from schemas.tables import date, flag, number, table, text, time, whole_number
from tests.schemas.tiny_survey import changed, tables, uploads

KINDS = table(
    "kinds",
    "Every kind of column.",
    {
        "count": whole_number("", 1),
        "rank": whole_number("", 1, optional=True),
        "size": number("", 1.5, nullable=True),
        "name": text("", "A", optional=True),
        "seen": flag("", optional=True),
        "when": time("", "1987-12-11T09:41:30", optional=True),
        "day": date("", "1987-12-11", optional=True),
    },
)


class Message(marshmallow.Schema):
    tables = TablesField(SURVEY.extended([KINDS], name="step"))
    kinds = TableField(KINDS)


def frame():
    columns = {
        "count": [0, -3, 10**15],
        "rank": [1.0, np.nan, 3.0],
        "size": [0.1 + 0.2, np.nan, 5e-324],
        "name": pd.array(["NA", None, "12.0"], "str"),
        "seen": pd.array([True, None, False], "boolean"),
        "when": np.array(["1967-12-18T12:45:00.000001", "NaT", "2400-01-01"], "M8[us]"),
        "day": np.array(["1967-12-01", "NaT", "2400-01-01"], "M8[us]"),
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, 4))


@pytest.mark.parametrize("rows", [3, 0])
def test_a_frame_comes_back_bit_for_bit(rows):
    sent = frame().iloc[:rows]
    body = orjson.dumps(Message().dump({"tables": {"kinds": sent}, "kinds": sent}))
    loaded = Message().load(orjson.loads(body))
    pd.testing.assert_frame_equal(loaded["tables"].frames["kinds"], sent, check_exact=True)
    pd.testing.assert_frame_equal(loaded["kinds"], sent, check_exact=True)


def test_missing_is_null_and_infinity_is_refused():
    rows = Message().dump({"kinds": frame()})["kinds"]
    assert rows[1] == dict.fromkeys(KINDS.columns) | {"count": -3}
    assert (repr(rows[0]["rank"]), rows[0]["day"]) == ("1", "1967-12-01")
    with pytest.raises(NotEstimable, match="size"):
        Message().dump({"kinds": frame().assign(size=np.inf)})


def test_the_field_takes_json_or_uploads():
    from_json, from_files = (Message().load({"tables": t})["tables"] for t in (tables(), uploads()))
    assert from_json.sha256 == from_files.sha256
    with pytest.raises(InvalidInput, match="pod_size"):
        Message().load({"tables": changed("sightings", 1, pod_size=0)})


def test_every_column_is_documented():
    spec = APISpec("shorecount", "1", "3.0.3", plugins=[MarshmallowPlugin()])
    spec.components.schema("Message", schema=Message)
    components = spec.to_dict()["components"]["schemas"]
    assert list(components["StepTables"]["properties"]) == [*SURVEY.tables, "kinds"]
    for name, schema in SURVEY.tables.items():
        properties = components[f"{name.title()}Row"]["properties"]
        assert list(properties) == list(schema.columns)
        assert all(column["description"] and "example" in column for column in properties.values())
    distance = components["PairedRow"]["properties"]["distance_km"]
    assert (distance["minimum"], distance["exclusiveMinimum"]) == (0, True)
