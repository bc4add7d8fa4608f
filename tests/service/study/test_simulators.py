"""The settings of a simulator that has no schema of its own."""

from dataclasses import dataclass
from typing import Annotated

import pytest
from marshmallow import ValidationError

from engine.core.declared import Bounds
from engine.simulation.declared import Study
from service.study.simulators import load_settings, settings_schema


@dataclass(frozen=True)
class Settings:
    seed: Annotated[int, "The seed.", Bounds(0)] = 1
    seen: Annotated[float, "The share that is seen.", Bounds(0, 1)] = 0.5


STUDY = Study("toy", Settings, lambda settings, replicate: None)


def test_they_load_and_dump_as_their_dataclass_declares():
    loaded = load_settings(STUDY, {"seen": 0.25})
    assert loaded == Settings(1, 0.25)
    assert settings_schema(STUDY).dump(loaded) == {"seed": 1, "seen": 0.25}


@pytest.mark.parametrize("given", [{"seen": 2}, {"sean": 0.5}])
def test_one_that_is_out_of_bounds_or_misspelt_is_refused(given):
    with pytest.raises(ValidationError, match=next(iter(given))):
        load_settings(STUDY, given)
