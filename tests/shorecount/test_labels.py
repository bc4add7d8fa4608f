"""The labels that pandas holds are matched to the seasons, or refused."""

import numpy as np
import pandas as pd
import pytest

import shorecount

pytestmark = pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")

YEARS = [2001, 2002, 2003, 2004]
SIZES = np.array([12_000.0, 18_000, 19_000, 20_000])
ERRORS = np.array([3600.0, 1000, 1000, 1000])
# Weighted least squares through the logs, whose variances are log(1 + CV^2).
RATE = np.polyfit(YEARS, np.log(SIZES), 1, w=np.log1p((ERRORS / SIZES) ** 2) ** -0.5)[0]
LABELS = ["2001/02", "2002/03", "2003/04", "2004/05"]
NEWEST_FIRST = {"seasons": YEARS[::-1], "estimates": SIZES[::-1]}


def matrix(rows=LABELS, columns=LABELS):
    return pd.DataFrame(np.diag(ERRORS**2), rows, columns)


@pytest.mark.parametrize(
    "given",
    [
        NEWEST_FIRST | {"matrix": matrix()},
        NEWEST_FIRST | {"matrix": matrix(YEARS, YEARS)},
        NEWEST_FIRST | {"matrix": matrix(np.array(YEARS, float), map(str, YEARS))},
        NEWEST_FIRST | {"matrix": matrix(rows=None)},
        NEWEST_FIRST | {"matrix": matrix(columns=["V1", "V2", "V3", "V4"])},
        NEWEST_FIRST | {"matrix": matrix().iloc[[2, 0, 3, 1], ::-1]},
        {"seasons": YEARS[::-1], "estimates": pd.Series(SIZES, LABELS), "matrix": matrix()},
        {"estimates": pd.Series(SIZES, LABELS)[::-1], "matrix": matrix()},
        NEWEST_FIRST | {"estimates": pd.DataFrame({"whales": SIZES}, LABELS), "matrix": matrix()},
        NEWEST_FIRST | {"estimates": pd.DataFrame([SIZES], columns=LABELS), "matrix": matrix()},
        {"estimates": dict(zip(YEARS, SIZES, strict=True)), "matrix": matrix().iloc[::-1, ::-1]},
        {"seasons": pd.Series(YEARS), "estimates": pd.Series(SIZES), "matrix": matrix(None, None)},
        {
            "seasons": pd.Series(YEARS)[::-1],
            "estimates": pd.Series(SIZES)[::-1],
            "matrix": matrix(None, None).iloc[::-1, ::-1],
        },
    ],
)
def test_labels_in_any_order_give_each_season_its_own_error(given):
    assert shorecount.trend(given).gls.rate == pytest.approx(RATE)
    table = shorecount.record({"theirs": given | {"night_cv": 0}}).table
    np.testing.assert_allclose(table[["abundance", "se"]].T, [SIZES, ERRORS])


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"matrix": matrix(rows=[1991, 1992, 1993, 1994])}, "row_labels"),
        ({"matrix": matrix(columns=list("abcd"))}, "column_labels"),
        ({"matrix": matrix(None, None).iloc[::-1, ::-1]}, "row_labels"),
        ({"matrix": matrix(), "row_labels": LABELS}, "labels of their own"),
        ({"estimates": pd.Series(SIZES, LABELS)[::-1]}, "estimate_labels"),
        ({"seasons": pd.Series(YEARS)[::-1], "estimates": pd.Series(SIZES)}, "another order"),
        (
            {
                "seasons": pd.Series(YEARS)[::-1],
                "estimates": pd.Series(SIZES)[::-1],
                "matrix": matrix([0, 1, 2, 3], [0, 1, 2, 3]),
            },
            "another order",
        ),
    ],
)
def test_labels_that_cannot_be_matched_are_refused(given, cause):
    series = {"seasons": YEARS, "estimates": SIZES, "matrix": np.diag(ERRORS**2)} | given
    with pytest.raises(shorecount.InvalidInput, match=cause):
        shorecount.trend(series)
    with pytest.raises(shorecount.InvalidInput, match=cause):
        shorecount.record({"theirs": series | {"night_cv": 0}})


def test_the_frames_of_a_record_with_a_season_twice_are_read_back():
    early = {"seasons": YEARS, "estimates": SIZES, "matrix": matrix(), "night_cv": 0}
    late = {"seasons": [2004], "estimates": [23_000], "matrix": [[9e6]], "night_cv": 0}
    record = shorecount.record({"early": early, "late": late})
    sizes, errors = np.append(SIZES, 23_000), np.append(ERRORS, 3000)
    line = np.polyfit([*YEARS, 2004], np.log(sizes), 1, w=np.log1p((errors / sizes) ** 2) ** -0.5)
    given = {"estimates": record.table["abundance"][::-1], "matrix": record.covariance}
    assert shorecount.trend(given).gls.rate == pytest.approx(line[0])
    stock = {"r_max": 0.062, "recovery_factor": 1}
    with pytest.raises(shorecount.InvalidInput, match="stands more than once"):
        shorecount.pbr(record, **stock)
    chosen = shorecount.pbr(record, season="2004/2005_late", **stock)
    assert chosen.pbr == pytest.approx(shorecount.pbr(23_000, 3 / 23, **stock).pbr)
