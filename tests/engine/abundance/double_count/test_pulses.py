"""`curve_variance: days`, on counts whose daily pulses are known."""

from datetime import datetime

import numpy as np
import pytest

from engine.abundance.double_count.migration.curve import fit_curve, lay_out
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
