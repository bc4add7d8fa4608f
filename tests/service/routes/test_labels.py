"""A labelled matrix or vector is matched to its seasons, or refused, on each route."""

import numpy as np
import pytest

from tests.service.simulated import answer, refusal

YEARS = [2000, 2001, 2002, 2003]
LABELS = ["2000/01", "2001/02", "2002/03", "2003/04"]
SIZES, SES = np.array([12000.0, 18000, 19000, 20000]), np.array([3600.0, 1000, 1000, 1000])
MATRIX = np.diag(SES**2) + np.diag([4e5, 2e5, 1e5], 1) + np.diag([4e5, 2e5, 1e5], -1)
NEWEST_FIRST = {"seasons": YEARS[::-1], "estimates": SIZES[::-1].tolist()}
OLDEST_FIRST = {"matrix": MATRIX.tolist()}
MIXED = [2, 0, 3, 1]


def as_record(body):
    return {"series": [{"name": "r", "night_cv": 0} | body]}


@pytest.mark.parametrize(
    "body",
    [
        NEWEST_FIRST | OLDEST_FIRST | {"row_labels": LABELS},
        NEWEST_FIRST | OLDEST_FIRST | {"row_labels": YEARS, "labels": LABELS[::-1]},
        NEWEST_FIRST | OLDEST_FIRST | {"column_labels": [f"X{y}.{y + 1}" for y in YEARS]},
        NEWEST_FIRST
        | {"matrix": MATRIX[MIXED].tolist(), "column_labels": LABELS}
        | {"row_labels": [LABELS[i] for i in MIXED]},
        OLDEST_FIRST
        | {"estimates": SIZES[MIXED].tolist(), "estimate_labels": [LABELS[i] for i in MIXED]}
        | {"row_labels": LABELS},
        OLDEST_FIRST
        | {"estimates": SIZES[MIXED].tolist(), "estimate_labels": [LABELS[i] for i in MIXED]}
        | {"row_labels": LABELS, "seasons": YEARS[::-1]},
    ],
)
def test_labels_put_each_number_with_its_season(body):
    design = np.column_stack([np.ones(4), np.arange(4)])
    weighted = design.T @ np.linalg.inv(np.log1p(MATRIX / np.outer(SIZES, SIZES)))
    rate = np.linalg.solve(weighted @ design, weighted @ np.log(SIZES))[1]
    assert answer("/v1/trend", body)["gls"]["rate"] == pytest.approx(rate)
    record = answer("/v1/record", as_record(body))
    assert [each["abundance"] for each in record["seasons"]] == list(SIZES)
    np.testing.assert_array_equal(record["covariance"]["matrix"], MATRIX)


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ({"labels": LABELS}, "labels: They are not in the order of seasons"),
        ({"labels": [1999, *YEARS[1:]]}, "None is of the season 2000"),
        ({"row_labels": [year + 1 for year in YEARS]}, "None is of the season 2000"),
        ({"row_labels": LABELS[:3]}, "3 labels for 4 seasons"),
        ({"row_labels": [2003, 2003, 2001, 2000]}, "do not tell which is the season 2003"),
        ({"column_labels": ["V1", "V2", "V3", "V4"]}, "Must be a year"),
        ({"estimate_labels": LABELS}, "the matrix has no labels to go by"),
    ],
)
def test_labels_that_cannot_be_matched_are_refused(labels, cause):
    body = NEWEST_FIRST | OLDEST_FIRST | labels
    assert cause in refusal("/v1/trend", body)[1]
    assert cause in refusal("/v1/record", as_record(body))[1]


def test_seasons_that_are_counted_from_the_first_may_keep_their_labels():
    body = OLDEST_FIRST | {"estimates": SIZES.tolist(), "labels": LABELS}
    rates = [
        answer("/v1/trend", body | {"seasons": s})["gls"]["rate"] for s in (YEARS, [0, 1, 2, 3])
    ]
    assert rates[0] == rates[1]
    assert "labels" in refusal("/v1/trend", body | {"seasons": [3, 2, 1, 0]})[1]


@pytest.fixture(scope="module")
def record():
    again = {"name": "b-2", "seasons": [2003], "estimates": [15000], "matrix": [[9e6]]}
    body = as_record(OLDEST_FIRST | {"seasons": YEARS, "estimates": SIZES.tolist()})
    return answer("/v1/record", {"series": [*body["series"], again | {"night_cv": 0}]})


def test_a_whole_answer_whose_seasons_were_sorted_gives_the_same_trend(record):
    turned = answer("/v1/trend", record | {"seasons": record["seasons"][::-1]})
    assert turned["gls"] == pytest.approx(answer("/v1/trend", record)["gls"])


@pytest.mark.parametrize("added", [{"first_season": 2001}, {"option": {}}, {"scale": "log"}])
def test_a_choice_that_is_misplaced_beside_a_whole_answer_is_refused(record, added):
    assert refusal("/v1/trend", record | added)


def test_the_ends_of_a_range_may_be_labels(record):
    ends = {"first_season": "2001/02", "last_season": "2002/2003"}
    assert answer("/v1/trend", record | {"options": ends})["seasons"] == [2001, 2002]
    assert answer("/v1/trend?first_season=2002/03", record)["seasons"] == [2002, 2003, 2003]
    cut = answer("/v1/record", as_record(NEWEST_FIRST | OLDEST_FIRST | ends))
    assert cut["covariance"]["seasons"] == [2001, 2002]
