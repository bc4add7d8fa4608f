import numpy as np
import pytest
from marshmallow import ValidationError, validate

from engine.core.problems import Notice
from schemas.base import common
from schemas.base.faults import as_refusal


class Night(common.Schema):
    factor = common.Number(load_default=1.08)


class Options(common.Schema):
    number = common.Number(load_default=0.5)
    cutoff = common.Number(allow_none=True, load_default=0.2)
    whole = common.WholeNumber()
    text = common.Text()
    flag = common.Flag()
    choice = common.Choice(["box", "ellipse"])
    names = common.List(common.Choice(["a", "b"]))
    vector = common.Vector()
    years = common.Vector(common.WholeNumber(validate=validate.Range(1900)))
    matrix = common.Matrix()
    night = common.Section(Night)


DEFAULTS = {"number": 0.5, "cutoff": 0.2, "night": {"factor": 1.08}}


def faults(data):
    with pytest.raises(ValidationError) as caught:
        Options().load(data)
    return as_refusal(caught.value)


def test_boxed_scalars_are_read():
    plain = {"number": 4, "whole": 3.0, "text": "007", "flag": False, "choice": "box"}
    loaded = Options().load({name: [value] for name, value in plain.items()})
    assert loaded == Options().load(plain) == DEFAULTS | plain
    assert (type(loaded["number"]), type(loaded["whole"])) == (float, int)


@pytest.mark.parametrize("null", [{}, [], None])
def test_null_leaves_an_option_out_unless_it_may_be_null(null):
    given = {"number": null, "text": null, "night": null, "cutoff": null}
    assert Options().load(given) == DEFAULTS | {"cutoff": None}


def test_an_empty_list_is_not_null():
    assert Options().load([]) == Options().load({"vector": {}}) == DEFAULTS
    assert Options().load({"vector": []})["vector"].shape == (0,)


def test_a_bare_value_is_a_list_of_one():
    loaded = Options().load({"names": "a", "vector": 2, "years": 2006, "matrix": 9})
    assert loaded["names"] == ["a"]
    assert loaded["vector"].tolist() == [2.0]
    assert loaded["years"].dtype == np.int64
    assert loaded["matrix"].tolist() == [[9.0]]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("number", v) for v in (True, "4", ["NA"], [None], [1, 2], np.nan, np.inf, 10**400)],
        *[("whole", v) for v in (True, 2.5, "3", 1e300, np.nan)],
        *[("flag", v) for v in (1, "true", [[True]])],
        ("text", 7),
        ("choice", "circle"),
        ("choice", {"box": 1}),
        ("vector", [1, True]),
        ("vector", [1, None]),
        ("vector", "12"),
        ("years", [2006, 6]),
        ("matrix", [[1, 2], [3]]),
        ("matrix", [[1, np.inf]]),
        ("night", 3),
        ("misspelt", {}),
    ],
)
def test_what_only_looks_right_is_refused(name, value):
    (fault,) = faults({name: value}).faults
    assert fault.column.startswith(name)


def test_a_fault_gives_its_path_and_value():
    refusal = faults({"matrix": [[1, 2], [3, "x"]], "night": {"factor": [True]}})
    assert {(fault.column, fault.value) for fault in refusal.faults} == {
        ("matrix[2][2]", "x"),
        ("night.factor", "true"),
    }


def test_faults_are_capped_and_counted():
    refusal = faults({"vector": ["x" * 5000] * 250})
    assert (len(refusal.faults), refusal.count) == (100, 250)
    assert [fault.column for fault in refusal.faults[8:11]] == [f"vector[{i}]" for i in (9, 10, 11)]
    assert len(refusal.faults[0].value) < 100


def test_numpy_values_dump_as_plain_ones():
    dumped = Options().dump(
        {"whole": np.int64(3), "flag": np.True_, "years": np.array([2006]), "matrix": np.eye(2).T}
    )
    assert repr(dumped) == repr(
        {"whole": 3, "flag": True, "years": [2006], "matrix": [[1.0, 0.0], [0.0, 1.0]]}
    )


def test_a_list_that_is_too_long_is_refused_before_its_items_are_read():
    with pytest.raises(ValidationError) as refused:
        common.List(common.Number(), validate=validate.Length(max=2)).deserialize(["a", "b", "c"])
    assert refused.value.messages == ["Longer than maximum length 2."]


def test_a_warning_keeps_the_severity_that_it_has_for_its_estimate():
    graded = Notice("station_offset", "The clocks differ.", 2006, "note")
    sent = common.NoticeSchema().dump(graded)
    assert common.as_notice(common.NoticeSchema().load(sent)) == graded
    del sent["severity"]  # as release 1.0 stored it
    assert common.as_notice(common.NoticeSchema().load(sent)).severity == "serious"
