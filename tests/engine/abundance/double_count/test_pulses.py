"""`curve_variance: days`, on counts whose daily pulses are known."""

from datetime import datetime
from types import SimpleNamespace

import numpy as np
import pytest

from engine.abundance.double_count.migration.curve import fit_curve, lay_out
from engine.abundance.double_count.migration.pulses import allow_for_pulses
from engine.abundance.double_count.options import Options

DAYS = np.arange(90)
RATE = 900 * np.exp(-(((DAYS - 44.5) / 14) ** 2) / 2)


def seasons(pulse_cv, count, periods=4):
    """Each season's curves under both options, and the whales that truly passed.

    Half of a pulse's variance is its daylight's own, and half lasts, by night too.
    """
    random = np.random.default_rng(1)
    watched = DAYS[(DAYS > 4) & (DAYS < 85) & (DAYS % 7 < 5)].repeat(periods)
    start = watched + 0.3 + np.arange(len(watched)) % periods * 0.4 / periods
    names = tuple(map(str, start))
    watches = lay_out(
        2001, datetime(2001, 12, 1), names, start, start + 0.4 / periods, 90, "thin_plate"
    )
    memory = np.linalg.cholesky(0.5 ** np.abs(DAYS[:, None] - DAYS))
    for _ in range(count):
        own, lasting = pulse_cv * 0.5**0.5 * random.normal(size=(2, 90))
        lasting = 1 + memory @ lasting
        mean = (RATE * np.maximum(lasting + own, 0))[watched] * 0.4 / periods
        counts = 2.0 * random.poisson(mean / 2)
        by_days, by_periods = (
            fit_curve(watches, counts, "naive", Options(curve_variance=form))[0]
            for form in ("days", "periods")
        )
        yield by_days, by_periods, RATE @ lasting


def test_pulses_are_measured_and_the_totals_error_allows_for_them():
    fits = list(seasons(0.25, 150))
    assert np.mean([days.pulse_cv**2 for days, *_ in fits]) ** 0.5 == pytest.approx(0.25, rel=0.08)
    errors = np.array([days.total - truth for days, _, truth in fits])
    variances = np.array(
        [[days.curve_variance, periods.curve_variance] for days, periods, _ in fits]
    )
    by_days, by_periods = np.sqrt(np.mean(errors**2) / variances.mean(axis=0))
    assert by_days == pytest.approx(1, abs=0.13)
    assert by_periods > 1.2
    assert all(days.total == periods.total for days, periods, _ in fits)


@pytest.mark.parametrize("periods", [1, 4])
def test_without_pulses_the_two_variances_agree(periods):
    ratios = [a.curve_variance / b.curve_variance for a, b, _ in seasons(0, 15, periods)]
    assert np.median(ratios) == pytest.approx(1, abs=0.12)


def about_a_flat_curve(watched, counts, scale=0.0):
    """`counts` has a row for each of the `watched` days of 30, whose periods fill the day."""
    observed, periods = np.ravel(counts).astype(float), np.shape(counts)[1]
    fit = SimpleNamespace(
        coefficients=np.log([observed.mean() * periods]),
        fitted=np.full(len(observed), observed.mean()),
        unscaled=np.array([[1 / observed.sum()]]),
    )
    design, by_day = np.ones((len(observed), 1)), np.ones((30, 1))
    return allow_for_pulses(fit, design, by_day, np.repeat(watched, periods), observed, scale)


def unit_pulses(shocks):
    """The days' own pulses and the lasting ones, from a row of 60 standard normal shocks a season.
    Their variances sum to 1."""
    own, lasting = np.hsplit(0.5**0.5 * shocks, 2)
    for day in range(1, 30):
        lasting[:, day] = 0.5 * lasting[:, day - 1] + 0.75**0.5 * lasting[:, day]
    return own, lasting


@pytest.mark.parametrize("watched", [np.arange(8), np.arange(0, 30, 3), np.arange(30)])
def test_a_lasting_pulse_errs_only_as_far_as_it_is_not_in_the_whales_that_passed(watched):
    own, lasting = unit_pulses(np.eye(60))
    errors = 100 * (30 * (own + lasting)[:, watched].mean(axis=1) - lasting.sum(axis=1))
    found = about_a_flat_curve(watched, np.resize([90, 110], (len(watched), 1)))
    # The error is linear in the shocks, so its variance is the sum of their squared effects.
    assert found.variance / found.cv**2 == pytest.approx(errors @ errors)


def test_the_pulses_variance_allows_for_the_freedom_that_the_curve_and_their_memory_take():
    shocks = np.random.default_rng(1).normal(size=(2000, 60))
    rates = 100 * (1 + 0.05 * np.add(*unit_pulses(shocks))[:, :4, None])
    found = np.array([about_a_flat_curve(np.arange(4), each).cv ** 2 for each in rates])
    assert found.mean() == pytest.approx(0.05**2, abs=3 * found.std() / 2000**0.5)


def test_each_day_with_whales_takes_one_degree_of_freedom_from_the_periods():
    """A day of 4, 10 and 16 has a Pearson statistic of 7.2 on two degrees of freedom, and an empty
    day has neither. The scale of all the periods, here 50, counts for five more."""
    found = about_a_flat_curve(np.arange(6), [[4, 10, 16]] * 5 + [[0, 0, 0]], scale=50)
    dispersion = (5 * 7.2 + 5 * 50) / (5 * 2 + 5)
    assert found.cv == 0
    assert found.variance == pytest.approx(dispersion * 150 * (30 / 6) ** 2)
