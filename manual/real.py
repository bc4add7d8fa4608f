"""The results on the real data that several pages quote. Each is worked out once."""

import warnings
from functools import cache

import shorecount
from tests.real_data import later_folder, shared


@cache
def survey(name: str) -> shorecount.Survey:
    """`enp`, or `granite-canyon` with the drones' calibration."""
    return shorecount.read_survey(shared("data/enp") if name == "enp" else later_folder(True))


@cache
def estimate(name: str, **options: object) -> shorecount.Result:
    with warnings.catch_warnings(action="ignore", category=shorecount.ShorecountWarning):
        return shorecount.estimate(survey(name), **options)


@cache
def pooled_record() -> shorecount.Result:
    surveys = {name: survey(name) for name in ("enp", "granite-canyon")}
    with warnings.catch_warnings(action="ignore", category=shorecount.ShorecountWarning):
        return shorecount.record(surveys, method="pooled")
