import dataclasses
import json

import pytest
from marshmallow import ValidationError

from engine.abundance.double_count.options import MatchingOptions, Options
from engine.simulation import SimulationSettings
from schemas.assessment import trend as assessment  # noqa: F401  (they declare the other records)
from schemas.base.faults import as_refusal
from schemas.base.records import Record
from schemas.double_count import analysis  # noqa: F401  (they declare the other records)
from schemas.double_count.calibration_fit import CalibrationFitSchema
from schemas.double_count.options import OptionsSchema
from schemas.survey.simulation import SimulationSettingsSchema
from tests.real_data import shared


def test_no_options_are_the_engines_defaults():
    assert OptionsSchema().load({}) == Options()


@pytest.mark.parametrize(
    ("schema", "settings"),
    [(OptionsSchema, Options().resolved()), (SimulationSettingsSchema, SimulationSettings())],
)
def test_every_setting_of_the_engine_is_in_its_schema(schema, settings):
    assert schema().dump(settings) == json.loads(json.dumps(dataclasses.asdict(settings)))
    assert schema().load(schema().dump(settings)) == settings


def test_no_field_of_a_product_is_lost_between_steps():
    def descendants(schema):
        return [each for child in schema.__subclasses__() for each in (child, *descendants(child))]

    of_steps = ("schemas.double_count.", "schemas.base.")
    ours = (each for each in descendants(Record) if each.__module__.startswith(of_steps))
    schemas = [each for each in ours if hasattr(each, "makes")]
    assert len(schemas) > 10
    for schema in schemas:
        assert set(schema().fields) == {field.name for field in dataclasses.fields(schema.makes)}


def test_options_as_jsonlite_writes_them():
    given = {"max_pod_size": [30], "distance_breaks_km": 2, "night": [], "size_model": {}}
    loaded = OptionsSchema().load(given | {"matching": {"shape": ["box"]}})
    assert loaded == Options(
        max_pod_size=30, distance_breaks_km=(2.0,), matching=MatchingOptions(shape="box")
    )


@pytest.mark.parametrize(
    ("given", "path"),
    [
        ({"max_visibilty": 3}, "max_visibilty"),
        ({"method": "Revised"}, "method"),
        ({"max_pod_size": 101}, "max_pod_size"),
        ({"max_beaufort": "4"}, "max_beaufort"),
        ({"confidence": 95}, "confidence"),
        ({"distance_breaks_km": [1, 3, 2]}, "distance_breaks_km"),
        ({"distance_breaks_km": [1, 1]}, "distance_breaks_km"),
        ({"distance_breaks_km": [0, 1]}, "distance_breaks_km[1]"),
        ({"matching": {"time_weight": 0}}, "matching.time_weight"),
        ({"night": {"se": -0.1}}, "night.se"),
        ({"detection": {"covariates": ["pod_size + observer"]}}, "detection.covariates[1]"),
        ({"detection": {"conditions": []}}, "detection.conditions"),
    ],
)
def test_a_bad_option_is_refused_by_its_path(given, path):
    with pytest.raises(ValidationError) as raised:
        OptionsSchema().load(given)
    assert [fault.column for fault in as_refusal(raised.value).faults] == [path]


def test_the_archives_calibration_loads_as_it_is():
    given = json.loads(shared("reference/archive-calibration.json").read_text())
    fit = CalibrationFitSchema().load(given)
    assert fit.estimates.tolist() == given["estimates"]
    assert fit.covariance.tolist() == given["covariance"]
