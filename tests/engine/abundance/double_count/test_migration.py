import json
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

from engine.abundance.double_count.migration.curve import fit_migration
from engine.abundance.double_count.options import Options
from engine.core.problems import NotEstimable
from engine.numerics.quasi_poisson import QuasiPoisson
from engine.numerics.smoothers import make_basis
from tests.engine.abundance.double_count.surveys import codes, table

MGCV = json.loads(Path(__file__).with_name("mgcv_curves.json").read_text())
DAYS = np.arange(90) + 0.5


def migration(start, whales, hours=5, smoother="thin_plate"):
    start = np.datetime64("2001-12-01", "us") + (np.array(start) * 86400e6).astype("m8[us]")
    passage = table(
        period=[f"p{index}" for index in range(len(start))],
        start=start,
        end=start + np.timedelta64(hours, "h"),
        recorded_whales=whales,
    )
    return fit_migration(passage, None, Options(smoother=smoother))


def bell(start, seed=1):
    """Counts in five hours, from 20,000 whales whose day of passage is normal(45, 11)."""
    return np.random.default_rng(seed).poisson(20000 * 5 / 24 * norm.pdf(start + 5 / 48, 45, 11))


@pytest.mark.parametrize("case", MGCV)
def test_the_thin_plate_curve_is_mgcvs(case):
    theirs = MGCV[case]
    (curve,) = migration(theirs["start"], theirs["whales"], theirs["hours"]).curves
    for name in ("total", "variance", "edf", "scale", "gcv"):
        assert getattr(curve, name) == pytest.approx(theirs[name], rel=1e-5), name


@pytest.mark.parametrize("smoother", ["thin_plate", "pspline"])
def test_a_normal_migration_is_recovered(smoother):
    start = np.arange(10, 80, 0.5)
    result = migration(start, bell(start), smoother=smoother)
    (curve,) = result.curves
    assert abs(curve.total - 20000) < 2 * curve.curve_variance**0.5
    assert curve.scale == pytest.approx(1, abs=0.25)
    assert curve.multiplier == pytest.approx(24 / 10, rel=0.01)
    days = [each.day for each in curve.passage_dates]
    assert days == pytest.approx(norm.ppf([0.1, 0.5, 0.9], 45, 11), abs=0.5)
    assert curve.passage_dates[1].date in (date(2002, 1, 14), date(2002, 1, 15))
    truth = 20000 * norm.pdf(DAYS, 45, 11)
    assert np.mean(((curve.daily.lower < truth) & (truth < curve.daily.upper))[10:80]) > 0.8
    assert "extrapolated_total" not in codes(result)


def test_the_pspline_is_pygams_fit_at_the_same_smoothing():
    from pygam import PoissonGAM, s

    times = np.arange(10, 80, 0.5)
    counts = bell(times).astype(float)
    basis = make_basis("pspline", times, times)
    fit = QuasiPoisson(basis.periods, counts, np.ones(len(times))).gcv_minima(1e-3)[0]
    theirs = PoissonGAM(s(0, n_splines=10, lam=np.exp(fit.log_penalty)), tol=1e-9)
    theirs.fit(times[:, None], counts)
    assert fit.fitted == pytest.approx(theirs.predict(times[:, None]), rel=1e-4)
    assert fit.edf == pytest.approx(theirs.statistics_["edof"], rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_the_lowest_minimum_is_found_on_thin_data(seed):
    random = np.random.default_rng(seed)
    times = np.sort(random.uniform(10, 75, 16))
    counts = random.poisson(bell(times, seed) * random.gamma(3, 1 / 3, 16) / 4).astype(float)
    model = QuasiPoisson(make_basis("thin_plate", times, DAYS).periods, counts, np.ones(16))
    best = model.gcv_minima(1e-300)[0]
    for step in (-0.1, 0.1):
        fit = best
        while 2.05 < fit.edf < 9.9:
            fit = model.fit_near(fit, fit.log_penalty + step)
            assert fit.gcv >= best.gcv * (1 - 1e-9)
    assert best.at_boundary or abs(best.slope) < 1e-6


def test_a_second_minimum_with_another_total_is_warned_of():
    start = np.linspace(15, 70, 14)
    results = [
        migration(
            start,
            np.random.default_rng(seed).poisson(
                bell(start) * (0.5 + seed % 7 / 7 * np.cos(start) ** 2)
            ),
        )
        for seed in range(40)
    ]
    warned = [each for each in results if "ambiguous_smoothing" in codes(each)]
    assert 0 < len(warned) < len(results)
    assert "more than one minimum" in " ".join(each.message for each in warned[0].warnings)


@pytest.mark.parametrize(
    "start", [np.arange(8, 36, 0.5), np.arange(52, 80, 0.5), np.r_[10:32:0.5, 58:80:0.5]]
)
def test_effort_that_misses_the_peak_is_warned_of(start):
    assert "extrapolated_total" in codes(migration(start, bell(start)))


@pytest.mark.parametrize(
    ("start", "whales", "cause"),
    [
        (np.arange(20, 60), np.zeros(40), "no whales"),
        (np.arange(40, 49), np.full(9, 30), "9 usable periods"),
        (np.arange(20, 60), np.eye(40)[20] * 5, "only 1 of the days"),
        (np.arange(-5, 35), np.ones(40), "within the migration"),
    ],
)
def test_a_season_that_cannot_carry_a_curve_is_refused_by_name(start, whales, cause):
    with pytest.raises(NotEstimable, match=f"2001/02: .*{cause}") as refusal:
        migration(start, whales)
    assert refusal.value.faults[0].season == 2001
