"""Each limit on tables lets its own size through, and refuses one more."""

import pytest

from schemas.base.limits import LimitExceeded, Limits, applied, current
from tests.schemas.tiny_survey import changed, check, tables, uploads

SIZES = {
    "rows": 5,
    "columns": 9,
    "cells": 45,
    "seasons": 2,
    "observers": 3,
    "observers_per_season": 3,
    "pods_per_day": 3,
    "periods_per_season": 3,
}


@pytest.mark.parametrize("form", [tables, uploads])
def test_a_survey_at_every_limit_passes(form):
    with applied(Limits(**SIZES)):
        assert len(check(form()).frames) == 5
    assert current() == Limits()


@pytest.mark.parametrize("form", [tables, uploads])
@pytest.mark.parametrize("name", SIZES)
def test_one_more_is_refused_by_name(name, form):
    lower = Limits(**{name: SIZES[name] - 1})
    with applied(lower), pytest.raises(LimitExceeded, match=rf"\({name}\) is {SIZES[name] - 1}"):
        check(form())


@pytest.mark.parametrize(
    ("survey", "name"),
    [
        (changed("effort", 1, observer="x" * 10_001), "cell_characters"),
        (uploads(paired="season\n" + "x" * 10_001), "cell_characters"),
        (uploads(paired="season\n" + "x" * 200_000), "cell_characters"),
        (uploads(paired="," * 1_000_000), "columns"),
        (uploads(paired="season\n" + "1\n" * 2000), "rows"),
        (uploads(paired="season\n" + "\n" * 10_000), "rows"),
        ({"effort": [{f"c{n}": 1} for n in range(201)]}, "columns"),
    ],
)
def test_odd_shapes_meet_a_limit(survey, name):
    with applied(Limits(rows=1000)), pytest.raises(LimitExceeded, match=rf"\({name}\)"):
        check(survey)


def test_a_limit_must_be_positive():
    with pytest.raises(ValueError, match="rows"):
        Limits(rows=0)
