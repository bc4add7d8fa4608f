"""What differs between the studies of the estimators. A design says which it is."""

from typing import Any

from engine.simulation.declared import Kind
from engine.simulation.shifts.study import ShiftDesign
from engine.simulation.studies import DOUBLE_COUNT, SHIFTS

AnyDesign = Any


def kind_of(design: AnyDesign) -> Kind:
    kind = (SHIFTS if isinstance(design, ShiftDesign) else DOUBLE_COUNT).kind
    assert kind
    return kind
