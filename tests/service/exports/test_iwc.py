import numpy as np
import pytest

from benchmarks.iwc_file import compare_with_iwc, read_block
from engine.assessment.supplied import supplied_series
from service.exports.iwc import iwc_text
from service.jobs.datasets import read_survey
from tests.real_data import shared
from tests.service.cli.test_cli import run
from tests.service.simulated import refusal, send, series, survey


def read(text):
    """The block, which must end where the trials' next block would start."""
    lines = iter([*text.splitlines(), "the next block"])
    block = read_block(lines)
    assert list(lines) == ["the next block"]
    return block


def ready(name, labels, estimates, variances, night_cv=0):
    numbers = {"estimates": estimates, "matrix": np.diag(variances).tolist(), "night_cv": night_cv}
    return {"name": name, "seasons": labels, "labels": labels} | numbers


def test_the_real_file_is_written_again_from_its_own_numbers():
    text = shared("reference/official/iwc_abundance.dat").read_text()
    theirs = read(text)
    assert (theirs.years[0], theirs.abundances[0], theirs.cvs[0]) == (1968, 13426, 0.094)
    seasons = [year - 1 for year in theirs.years]
    written = iwc_text(
        supplied_series(seasons, np.log(theirs.abundances), theirs.log_matrix, "log", 0)
    )
    ours = read(written)
    assert ours.years == theirs.years
    np.testing.assert_array_equal(ours.abundances, theirs.abundances)
    np.testing.assert_array_equal(ours.biases, theirs.biases)
    np.testing.assert_allclose(ours.cvs, theirs.cvs, atol=1e-3)
    np.testing.assert_allclose(ours.log_matrix, theirs.log_matrix, rtol=1e-9)
    for one, other in zip(written.splitlines(), text.splitlines(), strict=True):
        assert (one.split()[:1], len(one.split())) == (other.split()[:1], len(other.split()))


def test_the_real_file_has_the_archives_covariances_less_the_night_factors():
    tables = read_survey(shared("data/enp")).frames
    found = compare_with_iwc(tables, shared("reference/official/iwc_abundance.dat"))
    archive = next(each for each in found if each.form == "archive")
    assert archive.mean_difference == pytest.approx((0.0338 / 1.0817) ** 2, rel=0.1)
    assert archive.difference_sd < 0.1 * archive.their_mean


@pytest.mark.parametrize("route", ["/v1/series", "/v1/covariance"])
def test_an_estimate_gives_the_year_in_which_each_season_ends(route):
    response = send(f"{route}?format=iwc", survey())
    block, seasons = read(response.text), series()["seasons"]
    assert response.mimetype == "text/plain"
    assert block.years == [each["season"] + 1 for each in seasons]
    np.testing.assert_allclose(block.abundances, [each["abundance"] for each in seasons], atol=0.05)
    np.testing.assert_allclose(block.cvs, [each["cv"] for each in seasons], atol=1e-6)
    np.testing.assert_array_equal(block.log_matrix, series()["covariance"]["log_matrix"])


def test_a_season_that_stands_twice_has_two_lines_and_a_summers_ends_in_its_own_year():
    body = [
        ready("winter", ["2004/05", "2006/07"], [1000, 2000], [100**2, 400**2]),
        ready("again", ["2006/07"], [3000], [900**2]),
        ready("summer", ["2006"], [4000], [1600**2]),
    ]
    block = read(send("/v1/record?format=iwc", {"series": body}).text)
    assert block.years == [2005, 2006, 2007, 2007]
    assert list(block.abundances) == [1000, 4000, 2000, 3000]
    assert list(block.cvs) == [0.1, 0.4, 0.2, 0.3]
    np.testing.assert_allclose(block.log_matrix, np.diag(np.log1p(block.cvs**2)))


def test_plain_text_is_still_the_table_and_the_block_has_no_part_or_scale():
    body = {"series": [ready("r", ["2004/05"], [1000], [1e4])]}
    assert send("/v1/record", body, headers={"Accept": "text/plain"}).text.startswith("season ")
    for query in ("part=matrix", "scale=log"):
        assert "iwc format always holds" in refusal(f"/v1/record?format=iwc&{query}", body)[1]
    assert "takes no --part" in run("estimate", "--format", "iwc", "--part", "matrix").stderr


def test_the_command_marks_simulated_data_on_a_line_that_is_skipped():
    text = run("estimate", "--format", "iwc").stdout
    assert "simulated" in text.splitlines()[len(read(text).years) + 2]
